// The user's decisions on the selected cells.

import type { InputOf } from '../../core/service/app/host/protocol.ts';
import type { Block } from '../../core/service/app/views/grid.ts';
import { act } from '../client/client.ts';
import { askText } from '../ui/dialogs.tsx';
import { notify } from '../ui/notices.tsx';
import { windowText } from '../ui/wording.ts';
import type { Pivot } from './pivot.ts';

export const DECISIONS = [
  ['safe', 'Safe', 'Not sensitive in this measure, whatever the rules say. It may then be published.'],
  ['sensitive', 'Sensitive', 'Protect it in every measure, whatever the rules say.'],
  ['publish', 'Must publish', 'Never hide it to protect others.'],
  ['hide', 'Hide', 'Hide it in any case, in every measure. It gets no protection of its own.'],
] as const;

export const NO_DECISION = { status: null, cost: null, lowerLevel: null, upperLevel: null };

/** The last reason is offered again, since cells are often declared safe one after another for the same one. */
let lastReason = '';

async function askReason(cells: number): Promise<string | undefined> {
  const question = { label: 'Reason', value: lastReason, pattern: '.*\\S.*' };
  const answers = await askText(
    'Declare safe',
    'Declare safe',
    [question],
    windowText('decision.needs-reason', { cells }),
  );
  lastReason = answers?.[0] ?? lastReason;
  return answers?.[0];
}

export const blocksOf = (cells: readonly number[][]): Block[] =>
  cells.map((at) => ({ at, down: { dimension: 0, nodes: [at[0]] } }));

/** Records a decision, asking for the reason where one is needed, and says what else came of it. */
export async function record(input: InputOf<'override'>): Promise<void> {
  const { passedOver = 0, unexplained, alsoIn } = (await act('override', { ...input, demandsReason: true })) ?? {};
  if (unexplained) {
    const reason = await askReason(unexplained);
    if (reason) await record({ ...input, reason });
    return;
  }
  const remarks = [
    passedOver > 0 && windowText('decision.passed-over', { cells: passedOver, setsStatus: Boolean(input.set.status) }),
    alsoIn && windowText('decision.also-in', { publications: alsoIn }),
  ].filter(Boolean);
  if (remarks.length > 0) notify(remarks.join(' '));
}

/** Applies the user's decision to the selection. */
export const decide = (table: number, pivot: Pivot, set: InputOf<'override'>['set'], reason?: string): Promise<void> =>
  record({ table, blocks: [pivot.selection()], measure: pivot.measure, set, reason });
