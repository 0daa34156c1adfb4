import type { Hierarchy } from '../../data/hierarchy.ts';

/** Each node's own code. τ-Argus lets a parent share its code with another node; we name it by its path. */
export function ownCodes({ codes, bareCodes }: Hierarchy): readonly string[] {
  return bareCodes ?? codes;
}

/** The nodes that each code may mean, in the hierarchy's order. A path means just its own. */
export function nodesByOwnCode(hierarchy: Hierarchy): Map<string, number[]> {
  const own = ownCodes(hierarchy);
  return new Map([
    ...hierarchy.codes.map((code, node): [string, number[]] => [code, [node]]),
    ...Map.groupBy(own.keys(), (node) => own[node]),
  ]);
}
