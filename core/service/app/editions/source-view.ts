// What the Data step says of a dataset beside its columns: what it resembles, and what its tables inherit.

import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { isJjInput } from '../../../job/input.ts';
import type { DatasetEntry } from '../../../project/document.ts';
import type { Binding } from '../../../project/releases.ts';
import { summarise } from '../../input/roles.ts';
import { packagePath } from '../../installation.ts';
import { orInputError } from '../faults.ts';
import { inherited } from '../intake/first-settings.ts';
import { dataOf } from '../open/binding.ts';
import { identityOfRelease } from '../open/kinship.ts';
import type { OpenProject } from '../open/open-project.ts';

const SAMPLE = { first: 'survey-2023.csv', correction: 'survey-2023-corrected.csv', period: 'survey-2024.csv' };

/** The sample's further editions that have not been taken yet, if the dataset is the sample's. */
export async function sampleEditions(open: OpenProject, entry: DatasetEntry) {
  const { file } = entry.input;
  if (file !== SAMPLE.first && file !== SAMPLE.correction) return undefined;
  const path = (name: string) => packagePath('assets', 'sample', name);
  const digest = createHash('sha256').update(await readFile(path(file)));
  const hasPeriod = open.document.datasets.some(({ input }) => input.file === SAMPLE.period);
  if (hasPeriod || digest.digest('hex') !== dataOf(open.project, entry)) return undefined;
  return { correction: file === SAMPLE.first ? path(SAMPLE.correction) : undefined, period: path(SAMPLE.period) };
}

/** Releases by the dataset that now has their data or a correction of them, or by their data if none has. */
function bySource(open: OpenProject, bindings: readonly Binding[]) {
  const holderOf = (identity: string) =>
    open.document.datasets.find(
      (dataset) => open.kinship.identity(dataset) === identity || dataset.corrects?.includes(identity),
    );
  const groups = Map.groupBy(bindings, (binding) => holderOf(identityOfRelease(binding)) ?? identityOfRelease(binding));
  return [...groups].map(([holder, all]) => ({
    identities: [...new Set(all.map(identityOfRelease))],
    file: all.at(-1)?.edition?.input.file ?? '',
    releases: [...new Set(all.map(({ earlier }) => earlier.name))],
    dataset: typeof holder === 'string' ? undefined : { id: holder.id, name: holder.name },
  }));
}

async function inheritedBy(open: OpenProject, entry: DatasetEntry) {
  const data = await open.dataset(entry);
  const { columns } = await summarise(data.file, entry);
  const { contributor, weight, rules } = inherited(open.document, entry, data, columns);
  const ofTables = open.document.tables.flatMap(({ dataset, settings }) =>
    dataset === entry.id ? settings.variables : [],
  );
  const classified = [...(entry.source?.variables ?? []), ...ofTables].filter(({ hierarchy }) => hierarchy);
  const isReadyMade = columns.some(({ role }) => role === 'count');
  return {
    ...(!isReadyMade && { contributor, weight }),
    rules: rules.length,
    hierarchies: [...new Set(classified.map(({ name }) => name))],
  };
}

export async function sourceView(open: OpenProject, entry: DatasetEntry) {
  const { resembled, denied } = await open.kinship.of(entry);
  const { tables, recordFiles } = open.document;
  const own = tables.filter(({ dataset }) => dataset === entry.id);
  return {
    resembled: bySource(open, resembled),
    denied: bySource(open, denied),
    /** Only a dataset with nothing of its own can become the correction of another. */
    isBare: own.length === 0 && !recordFiles.some(({ dataset }) => dataset === entry.id),
    inherited: isJjInput(entry.input) ? undefined : (await orInputError(inheritedBy(open, entry))).value,
    previous: own.flatMap(({ id, name, settings: { previous } }) =>
      previous ? [{ table: id, name, within: previous.within }] : [],
    ),
  };
}
