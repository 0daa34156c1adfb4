// What τ-Argus's output files have in common: every position in order, with its codes as τ-Argus spells them.

import { inputError } from '../../../data/errors.ts';
import { type Layout, nodesAt, positions } from '../../../table/layout.ts';
import { withFormulaGuard } from '../../csv-field.ts';
import type { OutputOption } from '../arb/commands.ts';

const MOST_POSITIONS = 50_000_000;

export interface Style {
  /** For each dimension, each node's code with its padding. */
  readonly codes: readonly (readonly string[])[];
  readonly options: ReadonlySet<OutputOption>;
  /** The decimals that the metadata declares for the response. Without them, a value has all that the table has. */
  readonly decimals?: number | undefined;
}

/** Text is quoted if the option QU+ is on, or if it holds a quote or a separator. */
export function quoter({ options }: Style): (text: string) => string {
  return (text) =>
    options.has('QU') || /[",;]/.test(text)
      ? `"${withFormulaGuard(text).replaceAll('"', '""')}"`
      : withFormulaGuard(text);
}

/** Each position's nodes, and its cell or −1. */
export function* rowsOf(layout: Layout, withEmpty: boolean): Generator<{ nodes: number[]; cell: number }> {
  const { size } = layout;
  if (withEmpty && size > MOST_POSITIONS) throw inputError('argus-output.too-many-rows', { rows: size });
  for (const [key, cell] of positions(layout, withEmpty)) yield { nodes: nodesAt(layout, key), cell };
}
