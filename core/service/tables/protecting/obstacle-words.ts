// Why no safe result exists, in words that hold no value: a message may end up in a log.
import { listed } from '../../../messages/phrases.ts';
import type { Obstacle } from '../../../protect/method.ts';
import { type MarkedTable, nameOf } from '../../../rules/marked.ts';
import type { Standard } from '../../../rules/standard.ts';
import { isEmptyCell } from '../../../table/table.ts';

const MOST_NAMED = 5;

function namesOf(table: MarkedTable, cells: readonly number[]): string {
  return listed(
    cells.map((cell) => `(${nameOf(table, cell)})`),
    MOST_NAMED,
  );
}

function shortfall({ threat, direction, needed, possible }: Obstacle): string {
  if (threat === 'insider') return "another cell's sole contributor can work it out";
  if (threat === 'narrowing') return "another cell's contributor can narrow it to within its protection levels";
  if (threat === 'union') return 'it is part of a known sum that fails the rules';
  const way = threat === 'sliding' ? 'down and up together' : direction;
  if (possible === 0) return `it can move no distance ${way} at all`;
  return `it can move only ${Math.max(1, Math.floor((100 * possible) / needed))}% as far ${way} as it needs to`;
}

function remedy(table: MarkedTable, { threat, blockers: all }: Obstacle): string {
  const blockers = all.filter((cell) => !isEmptyCell(table, cell));
  const [own, released] = [true, false].map((isOwn) =>
    blockers.filter((cell) => cell < table.layout.keys.length === isOwn),
  );
  const weaker = threat === 'narrowing' ? 'singletons' : 'intervals';
  const otherwise =
    threat && threat !== 'sliding' ? `use the guard "${weaker}" (--guard)` : 'lower its protection level';
  const sentences = [
    released.length > 0 && `It conflicts with cells that are published already: ${namesOf(table, released)}.`,
    own.length > 0 &&
      `It is held by cells that must be published: ${namesOf(table, own)}. Let one of them be hidden, or ${otherwise}.`,
    own.length === 0 && released.length > 0 && `Merge it with other cells, or ${otherwise}.`,
    blockers.length === 0 &&
      `It is held by empty cells and the public bounds. Widen the bounds, merge it with other cells, or ${otherwise}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

export function whyImpossible(table: MarkedTable, [first, ...others]: readonly Obstacle[]): string {
  const rest = others.map(({ cell }) => cell);
  const more = rest.length > 0 ? ` The same goes for ${namesOf(table, rest)}.` : '';
  return `No pattern can protect the cell ${nameOf(table, first.cell)}: with everything hidden that may be, ${shortfall(first)}. ${remedy(table, first)}${more}`;
}

export function whyInConflict(
  table: MarkedTable,
  { cells, blockers }: { cells: number[]; blockers: number[] },
  standard: Standard,
): string {
  if (standard.method === 'round') {
    if (cells.length > 0)
      return `No rounding exists: these cells must keep their values or bounds, which allow no multiple of the base: ${namesOf(table, cells)}. Let them change, or use another base.`;
    return `No rounding adds up${blockers.length > 0 ? ` while these cells keep their values: ${namesOf(table, blockers)}. Let some of them change` : " within the cells' bounds. Widen them"}, ${standard.maxSteps < Infinity ? 'allow more steps (--max-steps), ' : ''}or use another base.`;
  }
  const need =
    cells.length > 0
      ? `these cells cannot move as far as they must: ${namesOf(table, cells)}.`
      : 'the table cannot be made to add up.';
  if (blockers.length === 0)
    return `No adjusted table exists: ${need} Empty cells and the equations themselves stand in the way. Merge codes, or lower the levels.`;
  return `No adjusted table exists: ${need} In the way are the kept values or the bounds of: ${namesOf(table, blockers)}. Free them, or let them give way (--relax).`;
}
