import { inputError } from './errors.ts';
import type { Hierarchy } from './hierarchy.ts';

/** Several groupings of one variable, shown as one hierarchy. */
export interface Groupings {
  /** The first grouping, and after it the nodes that only the others have. Its `parent` is only for display: no equation comes from it. */
  readonly shown: Hierarchy;
  /** For each grouping, the place in `shown` of each of its nodes. */
  readonly nodeOf: Int32Array[];
}

/** For each node, the data's codes that it holds, joined into a string so that two nodes can be compared. */
function contents({ codes, parent, leafOf }: Hierarchy, inData: readonly string[]): string[] {
  const held = codes.map((): number[] => []);
  for (const [i, code] of inData.entries()) {
    for (let node = leafOf.get(code) ?? -1; node >= 0; node = parent[node]) held[node].push(i);
  }
  return held.map(String);
}

/** Merges the groupings. A code that occurs in two of them becomes one node, so it must cover the same data in both. */
export function overlay(variable: string, groupings: readonly Hierarchy[], inData: readonly string[]): Groupings {
  const [first] = groupings;
  if (groupings.length === 1) return { shown: first, nodeOf: [first.parent.map((_, node) => node)] };
  const nodes: { code: string; label: string; parent: number; depth: number; content: string }[] = [];
  const placeOf = new Map<string, number>();
  const nodeOf = groupings.map((grouping) => {
    const firstNew = nodes.length;
    const places = new Int32Array(grouping.codes.length);
    for (const [node, content] of contents(grouping, inData).entries()) {
      const code = grouping.codes[node];
      places[node] = placeOf.get(code) ?? nodes.length;
      if (placeOf.has(code)) {
        if (nodes[places[node]].content === content) continue;
        throw inputError('hierarchy.groupings-disagree', { variable, code });
      }
      let above = grouping.parent[node];
      while (above > 0 && places[above] < firstNew) above = grouping.parent[above];
      const parent = above < 0 ? -1 : places[above];
      placeOf.set(code, nodes.length);
      nodes.push({
        code,
        label: grouping.labels[node],
        parent,
        depth: parent < 0 ? 0 : nodes[parent].depth + 1,
        content,
      });
    }
    return places;
  });
  const shown = {
    codes: nodes.map(({ code }) => code),
    labels: nodes.map(({ label }) => label),
    parent: Int32Array.from(nodes, ({ parent }) => parent),
    depth: Uint8Array.from(nodes, ({ depth }) => depth),
    leafOf: first.leafOf,
    missing: first.missing,
  };
  return { shown, nodeOf };
}
