// Verdicts, and what a report says of a run on a table.

import { type Excerpt, listedCells } from '../excerpt.ts';
import { counted, figure } from '../phrases.ts';
import type { Section, Voice } from '../wording.ts';

const VERDICT_TITLES = { 'proved safe': 'Proved safe', checked: 'Checked', 'not safe': 'Not safe' };

/** What each guard proves, and what it leaves open. */
const GUARD_MEANINGS = {
  strict:
    'Guard "strict": no reader can narrow a sensitive cell to within its protection levels, and nor can the largest or the sole ' +
    'contributor of another cell, beyond what they could if every cell were hidden. No known sum of all the sensitive cells in a row or column fails the rules.',
  full:
    'Guard "full": no reader can narrow a sensitive cell to within its protection levels, and nor can the sole contributor of another cell, ' +
    'beyond what they could if every cell were hidden. No known sum of all the sensitive cells in a row or column fails the rules. ' +
    'It does not cover the largest of several contributors using their own figure as a floor.',
  singletons:
    'Guard "singletons": no outsider can narrow a sensitive cell to within its protection levels, no sole contributor can work out ' +
    'another sensitive cell exactly, and no known sum of all the sensitive cells in a row or column fails the rules. It does not cover a contributor who comes close.',
  intervals:
    'Guard "intervals": nobody who has only the published table can narrow a sensitive cell to within its protection levels. ' +
    "It does not cover a cell's sole contributor using their own figure, or a sum of hidden cells that is itself sensitive.",
};

const RIVALS = {
  'raised-levels': 'adjustment by the raised levels',
  'same-base': 'such rounding to this base',
  all: 'safe result',
};

const verdicts = {
  'verdict.title': ({ verdict }: { verdict: keyof typeof VERDICT_TITLES }) => VERDICT_TITLES[verdict],
  'guard.meaning': ({ guard }: { guard: keyof typeof GUARD_MEANINGS }) => GUARD_MEANINGS[guard],
  'report.rivals': ({ among }: { among: keyof typeof RIVALS }) => RIVALS[among],
  'report.hidden-in-input': ({ cells }: { cells: number }) =>
    `The input marks ${counted(cells, 'cell')} as hidden, but this method publishes every cell.`,
  'report.narrowed-before': ({ cells }: { cells: number }) =>
    `By means of what was released before, a contributor can narrow ${counted(cells, 'sensitive cell')} to within the protection levels. Nothing that is hidden now can prevent that.`,
  'report.fractional-proof': ({ cells }: { cells: number }) =>
    `For ${counted(cells, 'sensitive cell')}, the proof uses a table with fractions in it. A reader who reasons with whole numbers might get closer.`,
} satisfies Section;

export interface NamedObstacle {
  cell: string;
  threat?: 'sliding' | 'insider' | 'narrowing' | 'union' | undefined;
  direction: 'up' | 'down';
  /** How much of the distance that it needs the cell can move. */
  percent: number;
  /** The cells that hold it in place: this table's, and those of earlier releases. */
  fixed: Excerpt;
  released: Excerpt;
  /** The other cells that no pattern protects. */
  others: Excerpt;
}

function shortfall({ threat, direction, percent }: NamedObstacle): string {
  if (threat === 'insider') return "another cell's sole contributor can work it out";
  if (threat === 'narrowing') return "another cell's contributor can narrow it to within its protection levels";
  if (threat === 'union') return 'it is part of a known sum that fails the rules';
  const way = threat === 'sliding' ? 'down and up together' : direction;
  return percent === 0
    ? `it can move no distance ${way} at all`
    : `it can move only ${percent}% as far ${way} as it needs to`;
}

function remedies({ threat, fixed, released }: NamedObstacle, { flag }: Voice): string {
  const weaker = threat === 'narrowing' ? 'singletons' : 'intervals';
  const otherwise =
    threat && threat !== 'sliding' ? `use the guard "${weaker}"${flag('--guard')}` : 'lower its protection level';
  const conflict =
    released.count > 0 ? `It conflicts with cells that are published already: ${listedCells(released)}. ` : '';
  if (fixed.count > 0)
    return `${conflict}It is held by cells that must be published: ${listedCells(fixed)}. Let one of them be hidden, or ${otherwise}.`;
  if (conflict) return `${conflict}Merge it with other cells, or ${otherwise}.`;
  return `It is held by empty cells and the public bounds. Widen the bounds, merge it with other cells, or ${otherwise}.`;
}

/** Why there is no safe result. These hold no cell's value, because they may end up in a log. */
const failures = {
  'run.impossible': (obstacle: NamedObstacle, voice) => {
    const more = obstacle.others.count > 0 ? ` The same goes for ${listedCells(obstacle.others)}.` : '';
    return `No pattern can protect the cell ${obstacle.cell}: with everything hidden that may be, ${shortfall(obstacle)}. ${remedies(obstacle, voice)}${more}`;
  },
  'run.cancelled': 'The run was stopped before it had a safe result.',
  'run.time-limit': 'The limit was reached before there was a safe result. Allow more time.',
  'run.found-nothing': (_: unknown, { flag }) =>
    `No safe result was found, though one may exist. Try more effort${flag('--effort')}, or keep fewer cells as they are.`,
  'run.unsettled-cell': ({ cell }: { cell: string }) =>
    `No solver could settle whether the cell ${cell} can be protected. Check it for an extreme level or cost.`,
} satisfies Section;

/** Why a cell fails a rule, with the arithmetic. These hold confidential amounts, and are only for the inspector. */
const findings = {
  'finding.p-title': ({ p, q }: { p: number; q: number }) => (q === 100 ? `${p}% rule` : `(${p}, ${q}) rule`),
  'finding.p': (sum: { known: number; terms: number[]; others: number; p: number; q: number; needed: number }) =>
    `Apart from the ${sum.known} largest, the others give ${sum.terms.map(figure).join(' − ')} = ${figure(sum.others)}. ` +
    `${sum.q === 100 ? 'That' : `${sum.q}% of that`} is less than ${sum.p}% of the largest, ${figure(sum.needed)}.`,
  'finding.p-with-waiver': (sum: Record<'p' | 'q' | 'intruders' | 'target' | 'others' | 'needed', number>) =>
    `Apart from the largest without a waiver and the ${sum.intruders === 1 ? 'largest other' : `${sum.intruders} largest others`}, the rest give ${figure(sum.others)}. ` +
    `${sum.q === 100 ? 'That' : `${sum.q}% of that`} is less than ${sum.p}% of ${figure(sum.target)}, which is ${figure(sum.needed)}.`,
  'finding.nk-with-waiver': ({
    n,
    k,
    part,
    total,
    percent,
  }: Record<'n' | 'k' | 'part' | 'total' | 'percent', number>) =>
    `The largest without a waiver ${n === 1 ? 'gives' : `and the ${n === 2 ? 'largest other' : `${n - 1} largest others`} give`} ${figure(part)} of ${figure(total)}: ${figure(percent)}%, which is more than ${k}%.`,
  'finding.all-waived': 'Every contributor here has a waiver.',
  'finding.largest-waived': ({ target }: { target: number }) =>
    `The largest contributor has a waiver. The largest without one gives ${figure(target)}.`,
  'finding.nk-title': ({ n, k }: { n: number; k: number }) => `(${n}, ${k}) dominance`,
  'finding.nk': ({ n, k, part, total, percent }: Record<'n' | 'k' | 'part' | 'total' | 'percent', number>) =>
    `The ${n === 1 ? 'largest gives' : `${n} largest give`} ${figure(part)} of ${figure(total)}: ${figure(percent)}%, which is more than ${k}%.`,
  'finding.frequency-title': 'Too few contributors',
  'finding.frequency': ({ count, minimum }: { count: number; minimum: number }) =>
    `It has ${figure(count)}, and needs at least ${minimum}.`,
  'finding.request-title': 'Protection requested',
  'finding.request': ({ part, total, count }: { part: number; total: number; count: number }) =>
    `A contributor who asked for it gives ${figure(part)} of ${figure(total)}, as one of ${count}.`,
  'finding.zero-title': 'Zero cell',
  'finding.zero': "Its contributors' amounts add up to zero.",
} satisfies Section;

export const reports = { ...verdicts, ...failures, ...findings };
