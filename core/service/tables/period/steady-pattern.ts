// Keeps a pattern close to last period's, and counts how far it has moved.
//
// Only the method sees the discounted costs. No discounted cost is above the true one, so a lower bound that the method
// finds also holds for the true loss, although it is a weak one.

import type { PreviousCounts } from '../../../formats/report/report.ts';
import { message, say } from '../../../messages/message.ts';
import type { Progress } from '../../../protect/method.ts';
import { type MarkedTable, type Previous, Was } from '../../../rules/marked.ts';
import { measuresIn } from '../../../rules/measures.ts';
import { isEmptyCell } from '../../../table/table.ts';

/**
 * What a cell that was hidden costs, as a share of its true cost. Over six pairs of periods, 429 cells changed status at
 * full cost, 275 at a half, 232 at a quarter and 224 at a tenth. A tenth lost up to 4% more than a quarter.
 */
const DISCOUNTED_SHARE = 0.25;

/** The table that the method is given. */
export function discounted(table: MarkedTable): MarkedTable {
  const { previous, problem } = table;
  if (!previous) return table;
  const cost = problem.cost.map((full, cell) => (previous.isCheap[cell] ? full * DISCOUNTED_SHARE : full));
  return { ...table, problem: { ...problem, cost } };
}

/** A run's loss and bound are in the discounted costs until it ends, so its phase says that. */
export function inDiscountedCosts(progress: Progress): Progress {
  const phase = message('previous.phase', { phase: progress.phase });
  return { ...progress, phase, title: say(phase) };
}

export function changesSince(table: MarkedTable, previous: Previous, hidden: Uint8Array): PreviousCounts {
  let [compared, hiddenInBoth, newlyHidden, newlyPublished, added] = [0, 0, 0, 0, 0];
  for (const { firstCell } of measuresIn(table)) {
    for (const position of table.layout.keys.keys()) {
      const cell = firstCell + position;
      const was = previous.was[cell];
      if (was === Was.absent) added += Number(!isEmptyCell(table, cell));
      else compared++;
      if (was === Was.published) newlyHidden += hidden[cell];
      else if (was === Was.hidden && hidden[cell]) hiddenInBoth++;
      else if (was === Was.hidden) newlyPublished++;
    }
  }
  const changed = newlyHidden + newlyPublished;
  const { vanished, bounds } = previous;
  return { compared, hiddenInBoth, newlyHidden, newlyPublished, changed, new: added, vanished, ...bounds };
}
