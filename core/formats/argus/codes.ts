import type { Hierarchy } from '../../data/hierarchy.ts';

/**
 * Each node's code as τ-Argus writes it. τ-Argus lets a parent share its code with another node, whereas the
 * hierarchy's `codes` name such a parent by its path.
 */
export function bareCodesOf({ codes, bareCodes }: Hierarchy): readonly string[] {
  return bareCodes ?? codes;
}

/** The nodes that each code may mean, in the hierarchy's order. A path is accepted too, and means exactly one node. */
export function nodesByBareCode(hierarchy: Hierarchy): Map<string, number[]> {
  const bareCodes = bareCodesOf(hierarchy);
  return new Map([
    ...hierarchy.codes.map((code, node): [string, number[]] => [code, [node]]),
    ...Map.groupBy(bareCodes.keys(), (node) => bareCodes[node]),
  ]);
}
