// A batch file protects each response by itself. Where an identity ties responses, as in costs = wages + other, readers can
// subtract one table from another, and nothing in the run has proved that safe.

import { InputError } from '../../data/errors.ts';
import { type Message, message } from '../../messages/message.ts';
import type { Dataset } from '../input/dataset.ts';
import { identitiesOf } from '../tables/publication/identities.ts';
import { Measures } from '../tables/publication/measures.ts';
import type { Statement } from '../tables/publication/part.ts';
import type { NumberedJob, WriteStep } from './batch.ts';
import type { BuiltTables } from './built-tables.ts';
import { holdsTrueValues } from './outputs.ts';

/** A warning for each identity among the responses of the tables that may be published from one file of microdata. */
export async function warningsOfTiedMeasures(written: readonly WriteStep[], built: BuiltTables): Promise<Message[]> {
  const tables = written
    .filter((step) => step.protectedBy || !holdsTrueValues(step))
    .map(({ table }) => table)
    .filter(({ job }) => job.input.format === 'records');
  const warnings: Message[] = [];
  for (const ofFile of Map.groupBy(tables, ({ job }) => JSON.stringify(job.input)).values()) {
    if (new Set(ofFile.map(({ job }) => job.tables[0].value)).size < 2) continue;
    try {
      warnings.push(...(await warningsAmong(ofFile, await built.dataset(ofFile[0].job))));
    } catch (error) {
      // The search reads columns that the tables do not need, and a fault in those must not cost the run its results.
      if (!(error instanceof InputError)) throw error;
      warnings.push(message('batch-log.measures-unsearched', { tables: numbersOf(ofFile), fault: error.fault }));
    }
  }
  return warnings;
}

const numbersOf = (tables: readonly NumberedJob[]) => [...new Set(tables.map(({ number }) => number))];

async function warningsAmong(tables: readonly NumberedJob[], dataset: Dataset): Promise<Message[]> {
  const measures = new Measures(tables[0].job, dataset);
  const edition = { input: tables[0].job.input, dataset };
  const statements: Statement[] = [];
  for (const { job } of tables) statements.push({ job, edition, measure: await measures.of(job.tables[0]) });
  const identities = (await identitiesOf(statements, measures)).filter(({ isInequality }) => !isInequality);
  return identities.map(({ terms, text }) => {
    const tied = tables.filter((_, i) => terms.some(({ column }) => column.key === statements[i].measure.key));
    return message('batch-log.measures-tied', { tables: numbersOf(tied), identity: text });
  });
}
