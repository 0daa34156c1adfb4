// Measures, filters and decisions in the window.

import { counted, figure, quoted } from '../../phrases.ts';
import type { Section } from '../../wording.ts';

const names = (list: readonly string[]) => list.map(quoted).join(', ');

const HIDDEN_FOR = {
  sensitive: (measures: string) => `This position is sensitive in ${measures}, and all measures share one pattern.`,
  secondary: (measures: string) =>
    `It is hidden only because the position protects others in ${measures}, and all measures share one pattern.`,
  implied: (measures: string) =>
    `This position is sensitive in ${measures}, which is not published here, but follows from what is.`,
};

const STATUSES = { safe: 'Safe', sensitive: 'Sensitive', publish: 'Must publish', hide: 'Hide' };

export interface DecidedFields {
  readonly status?: keyof typeof STATUSES | undefined;
  readonly cost?: number | undefined;
  readonly lowerLevel?: number | undefined;
  readonly upperLevel?: number | undefined;
}

function described({ status, cost, lowerLevel, upperLevel }: DecidedFields): string {
  const amounts = Object.entries({ Cost: cost, 'Level down': lowerLevel, 'Level up': upperLevel });
  return [
    ...(status ? [STATUSES[status]] : []),
    ...amounts.flatMap(([name, amount]) => (amount === undefined ? [] : `${name} ${figure(amount)}`)),
  ].join('; ');
}

export const publication = {
  'cell.hidden-for': ({ cause, measures }: { cause: keyof typeof HIDDEN_FOR; measures: readonly string[] }) =>
    HIDDEN_FOR[cause](names(measures)),
  'cell.serves-only': ({ serves, measure }: { serves: 'measures' | 'implied'; measure: string }) =>
    serves === 'implied'
      ? 'It is hidden only to protect figures that are not published, but follow from those that are.'
      : `No proof in ${quoted(measure)} depends on it. It is hidden for the sake of other measures.`,
  'obstacle.implied':
    'No table shows this cell, but readers can work it out from the published measures. Leaving one of those out may free it.',

  'decision.described': described,
  'decision.needs-reason': ({ cells }: { cells: number }) =>
    `${counted(cells, 'sensitive cell')} may then be published. Your reason is kept with your name, and the internal report lists it.`,
  'decision.passed-over': ({ cells, setsStatus }: { cells: number; setsStatus: boolean }) =>
    `Passed over ${counted(cells, 'cell')}: ${setsStatus ? 'a sensitive cell stays sensitive' : 'only sensitive cells have levels'}.`,
  'decision.also-in': ({ publications }: { publications: readonly string[] }) =>
    `The same cells are in ${names(publications)}, so it applies there too.`,
  'decision.set-aside': ({ count }: { count: number }) =>
    `Set aside ${counted(count, 'decision')} about cells that are in none of the tables now. A decision comes back with its cell.`,
  'decision.waits': 'Not in these tables now',

  'measure.method-takes-one': 'The chosen method takes one measure. To add more, choose another on the Protect step.',
  'measure.no-identities': 'No identity or inequality between these measures holds in every record.',
  'rule.not-for-counts': 'not for counts',

  'differences.explained':
    "Each of these figures differs from an earlier edition's by one contributor who came or went, so the difference is that contributor's own figure. The proof does not cover that, unless you hide them.",
  'differences.reason': 'Differs from an earlier edition by one contributor',
  'previous.changed': (counts: { compared: number; newlyHidden: number; newlyPublished: number }) =>
    `Of the ${counted(counts.compared, 'cell')} that last period had too, ${counted(counts.newlyHidden + counts.newlyPublished, 'cell')} changed status: ${counts.newlyHidden} newly hidden, ${counts.newlyPublished} newly published.`,
} satisfies Section;
