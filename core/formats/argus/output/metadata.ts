// Writes τ-Argus metadata (.rda) and hierarchy files (.hrc).

import { inputError } from '../../../data/errors.ts';
import type { Dimension } from '../../../table/layout.ts';

export interface WrittenVariable {
  readonly name: string;
  /** What follows the name on its line. */
  readonly header?: string;
  readonly keywords: readonly string[];
}

/** Refuses a name or a code with a quote, a tab or a line end, because τ-Argus's files have no way to escape those. */
export function inQuotes(text: string): string {
  if (/["\r\n\t]/.test(text)) throw inputError('argus-output.unwritable-text', { text });
  return `"${text}"`;
}

export function metadataLines(separator: string, variables: readonly WrittenVariable[]): string[] {
  return [
    `<SEPARATOR> "${separator}"`,
    ...variables.flatMap(({ name, header, keywords }) => [
      [/^[\p{L}\p{N}_.]+$/u.test(name) ? name : inQuotes(name), header].filter(Boolean).join(' '),
      ...keywords.map((keyword) => `  ${keyword}`),
    ]),
  ];
}

/** A dimension's keywords, and the lines of the hierarchy file that they name. The file also fixes the order of flat codes. */
export function describeDimension(
  { hierarchy }: Dimension,
  codes: readonly string[],
  file: string,
): { keywords: string[]; lines: string[]; missing: string[] } {
  const { depth, missing } = hierarchy;
  // τ-Argus knows two missing codes, and puts them last, under the total.
  const isLast = (node: number) =>
    node >= codes.length - 2 &&
    depth[node] === 1 &&
    missing?.has(node) &&
    (node === codes.length - 1 || missing.has(node + 1));
  const lead = [...'@#%&~^'].find((mark) => !codes.some((code) => code.trimStart().startsWith(mark))) ?? '@';
  const nodes = [...codes.keys()].slice(1);
  return {
    keywords: [
      '<RECODEABLE>',
      `<TOTCODE> ${inQuotes(codes[0])}`,
      '<HIERARCHICAL>',
      `<HIERCODELIST> ${inQuotes(file)}`,
      `<HIERLEADSTRING> "${lead}"`,
    ],
    lines: nodes.filter((node) => !isLast(node)).map((node) => lead.repeat(depth[node] - 1) + codes[node]),
    missing: nodes.filter(isLast).map((node) => inQuotes(codes[node])),
  };
}
