// Which position an entry of a published file is at.

import type { Layout } from '../../table/layout.ts';
import { bareCodesOf, nodesByBareCode } from '../argus/codes.ts';
import type { Entry } from './entries.ts';
import { headingText } from './grid.ts';

/**
 * Finds nodes by code or by heading. We name a parent that shares its code by its path. In a file without
 * paths, the code is taken for each of its nodes in turn, as τ-Argus lists them.
 */
export function nodeReader({ dimensions }: Layout, entries: readonly Entry[]): (codes: Entry['codes']) => number[] {
  const finders = dimensions.map(({ hierarchy }, d) => {
    const unique = hierarchy.codes.flatMap((code, node) =>
      [headingText({ code, label: hierarchy.labels[node] }), code].map((text): [string, number[]] => [text, [node]]),
    );
    const paths = new Set(
      unique.flatMap(([text, [node]]) => (hierarchy.codes[node] === bareCodesOf(hierarchy)[node] ? [] : [text])),
    );
    const usesPaths = paths.size > 0 && entries.some(({ codes }) => paths.has(codes[d] ?? ''));
    return new Map([...unique, ...(usesPaths ? [] : nodesByBareCode(hierarchy))]);
  });
  const seen = new Map<string, number>();
  return (codes) => {
    const choices = codes.map((code, d) => (code === undefined ? [0] : (finders[d].get(code) ?? [-1])));
    if (choices.every((nodes) => nodes.length === 1)) return choices.flat();
    let turn = seen.get(codes.join('\n')) ?? 0;
    seen.set(codes.join('\n'), turn + 1);
    const nodes = choices.toReversed().map((candidates) => {
      const node = candidates[turn % candidates.length];
      turn = Math.floor(turn / candidates.length);
      return node;
    });
    return nodes.reverse();
  };
}
