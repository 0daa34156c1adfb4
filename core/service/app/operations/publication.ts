// What a publication has beyond one table of one measure.

import { z } from 'zod';
import { allNodes } from '../../../data/hierarchy.ts';
import { type Job, jobSchema } from '../../../job/job.ts';
import { jobsByMeasure } from '../../../job/measures.ts';
import { message } from '../../../messages/message.ts';
import type { Dataset } from '../../input/dataset.ts';
import { differencesLeft } from '../../tables/publication/differences.ts';
import { editionOf } from '../../tables/publication/earlier-releases.ts';
import { identitiesOf } from '../../tables/publication/identities.ts';
import { Measures } from '../../tables/publication/measures.ts';
import type { Statement } from '../../tables/publication/part.ts';
import { orInputError } from '../faults.ts';
import { id, name } from '../fields.ts';
import { placeOf } from '../views/explanation.ts';
import { change, editSettings, query } from './operation.ts';

/** Throws if an identity of the job is malformed, or a record breaks it. */
async function checkIdentities(job: Job, dataset: Dataset): Promise<void> {
  const [measures, edition] = [new Measures(job, dataset), editionOf(job.input, dataset)];
  const statements: Statement[] = [];
  for (const single of jobsByMeasure(job))
    statements.push({ job: single, edition, measure: await measures.of(single.tables[0]) });
  await identitiesOf(statements, measures);
}

export const publicationOperations = {
  setPattern: change({ table: id, pattern: jobSchema.shape.pattern }, (workspace, { table, pattern }) =>
    editSettings(workspace, table, message('undo.change-pattern'), (settings) => {
      // The default is left out, so that going back to it makes an earlier result current again.
      settings.pattern = pattern === 'separate' ? pattern : undefined;
    }),
  ),

  /** Replaces the stated identities. If a new one is refused, nothing changes, and `cause` says why. */
  setIdentities: change(
    { table: id, identities: z.array(z.string().trim().min(1).max(1000)) },
    async (workspace, input) => {
      const { open } = workspace;
      const { job, dataset } = open.entries(input.table);
      const identities = [...new Set(input.identities)];
      const added = identities.filter((text) => !job.identities?.includes(text));
      if (added.length > 0) {
        const check = open.dataset(dataset).then((data) => checkIdentities({ ...job, identities: added }, data));
        const { error } = await orInputError(check);
        if (error) return { cause: error.fault };
      }
      editSettings(workspace, input.table, message('undo.change-identities'), (settings) => {
        settings.identities = identities.length > 0 ? identities : undefined;
      });
      return { cause: undefined };
    },
  ),

  /** The codes that a column has in the data, from which a filter chooses. */
  filterCodes: query({ table: id, column: name }, async ({ open }, { table, column }) => {
    const { job, dataset } = open.entries(table);
    const data = await open.dataset(dataset);
    const { codes, index } = await data.codes(column);
    const records = codes.map(() => 0);
    for (const place of index) records[place]++;
    const { value: described } = await orInputError(data.tree(column, job.variables));
    const labels = new Map(allNodes(described?.tree ?? []).map(({ code, label }) => [code, label]));
    const { compare } = new Intl.Collator('en', { numeric: true });
    return codes
      .map((code, place) => ({ code, label: labels.get(code) ?? '', records: records[place] }))
      .filter(({ code }) => code !== '')
      .sort((a, b) => compare(a.code, b.code));
  }),

  /** The cells that the result leaves to readers, and that differ from an earlier edition's by one contributor. */
  differences: query({ table: id }, async ({ open }, { table }) => {
    const built = await open.table(table);
    const result = open.result(table, built);
    return ((result && differencesLeft(built.table, result.claim)) ?? []).map(({ cell, release }) => ({
      ...placeOf(built, cell),
      release,
    }));
  }),
};
