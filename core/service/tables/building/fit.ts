// Whether a job asks anything, and nothing that its data cannot serve.

import { InputError } from '../../../data/errors.ts';
import { ruleText } from '../../../formats/argus/rule-text.ts';
import { isJjInput } from '../../../job/input.ts';
import type { Job } from '../../../job/job.ts';
import { depthNeeded, type Rule } from '../../../rules/rules.ts';
import { Status } from '../../../table/problem.ts';
import type { Table } from '../../../table/table.ts';
import type { Dataset } from '../../input/dataset.ts';
import { holdsCells, specOf } from './spec.ts';

/** Refuses rules and options that the data cannot serve. */
export function checkFit(dataset: Dataset, job: Job): void {
  const { value, contributor, weight, count, largest = [], status, request, totals } = specOf(dataset, job);
  const refuseRule = (fits: (rule: Rule) => boolean, fault: (rule: Rule) => string) => {
    const unfit = job.rules.find((rule) => !fits(rule));
    if (unfit) throw new InputError(`The rule ${ruleText(unfit)} ${fault(unfit)}`);
  };
  refuseRule(
    ({ rule }) => value !== undefined || rule === 'frequency',
    () =>
      'judges amounts, but this table counts records. Choose a column to sum (--value), or a frequency rule such as FREQ(3,30).',
  );
  if (!holdsCells(dataset, job)) {
    if (largest.length > 0 || status || totals)
      throw new InputError(
        "A ready-made table needs a column with each cell's number of contributors. Name it (--count), or say that there is none (--format table).",
      );
    refuseRule(
      ({ rule }) => rule !== 'request' || request !== undefined,
      () => 'needs the column in which contributors ask for protection. Name it with its codes (--request).',
    );
    return;
  }
  if (contributor || weight)
    throw new InputError(
      `A ready-made table has no ${contributor ? 'contributor' : 'weight'} column. Leave it out, or leave out the count.`,
    );
  if (!value && !count)
    throw new InputError('A ready-made table needs a column of values (--value) or of counts (--count). Name one.');
  refuseRule(
    (rule) => depthNeeded(rule) <= largest.length,
    (rule) =>
      `needs each cell's ${depthNeeded(rule)} largest contributions, but the table gives ${largest.length}. Name their columns (--largest), or use another rule.`,
  );
  refuseRule(
    ({ rule }) => count !== undefined || (rule !== 'frequency' && (rule !== 'zero' || largest.length > 0)),
    () =>
      "needs each cell's number of contributors, which the table does not give. Name its column (--count, or <FREQUENCY> in the metadata), or use another rule.",
  );
  refuseRule(
    ({ rule }) => rule !== 'request',
    () => 'needs the records, for a ready-made table does not say who asked for protection. Use another rule.',
  );
}

/** With no rule and no statuses, "safe" would mean only that nobody looked. */
export function checkSomethingIsAsked(table: Table, job: Job): void {
  if (job.rules.length > 0 || job.apriori?.length || table.stated || table.problem.status.includes(Status.sensitive))
    return;
  const remedy = table.contributions
    ? `Add a rule (--rule), such as ${table.response ? 'P(15)' : 'FREQ(3,30)'}.`
    : `Give its sensitive cells the status u${isJjInput(job.input) ? '' : ', in a column (--status) or an a priori file (--apriori)'}.`;
  throw new InputError(`Nothing says which cells of ${job.input.file} are sensitive. ${remedy}`);
}
