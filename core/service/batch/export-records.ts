import { basename } from 'node:path';
import { InputError } from '../../data/errors.ts';
import { ownCodes } from '../../formats/argus/codes.ts';
import { describeDimension, metadataLines, token, type WrittenVariable } from '../../formats/argus/output/metadata.ts';
import { withEnding } from '../../formats/files.ts';
import type { Output } from '../../formats/output.ts';
import type { Job } from '../../job/job.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import type { Dataset } from '../input/dataset.ts';
import { columnsRead, specOf } from '../tables/building/spec.ts';
import { textOutput } from './outputs.ts';

/** Free-format microdata with just the columns in use. Recodes are applied, so each record has its leaf's code. */
export async function recordOutputs(
  path: string,
  { layout }: MarkedTable,
  job: Job,
  dataset: Dataset,
): Promise<Output[]> {
  const spec = specOf(dataset, job);
  const columns: (WrittenVariable & { text(record: number): string })[] = [];
  const outputs: Output[] = [];
  const widest = (texts: Iterable<string>) =>
    Iterator.from(texts).reduce((most, text) => Math.max(most, text.length), 1);
  const add = (column: (typeof columns)[number]) => {
    const twin = columns.findIndex(({ name }) => name === column.name);
    if (twin < 0) columns.push(column);
    else if (column.keywords.join() !== columns[twin].keywords.join())
      throw new InputError(
        `A batch file cannot use the column ${token(column.name)} in two ways. Export the job instead.`,
      );
  };
  for (const [d, dimension] of layout.dimensions.entries()) {
    const { name, hierarchy } = dimension;
    const { codes, index } = await dataset.codes(name);
    const leaves = codes.map((code) => token(ownCodes(hierarchy)[hierarchy.leafOf.get(code) as number]));
    const hierarchyPath = withEnding(path, `_${d + 1}.hrc`);
    const { keywords, lines, missing } = describeDimension(dimension, ownCodes(hierarchy), basename(hierarchyPath));
    if (spec.missingIsSafe && missing.length < (hierarchy.missing?.size ?? 0))
      throw new InputError(
        `A batch file has room for two missing codes, which come last under the total. Move those of ${token(name)} there, or export the job instead.`,
      );
    const distance = dataset.variable(name, job.variables)?.distance ?? dataset.described(name).distance;
    add({
      name,
      header: [widest(ownCodes(hierarchy).slice(1)), ...missing].join(' '),
      text: (record) => leaves[index[record]],
      keywords: [...keywords, ...(distance ? [`<DISTANCE> ${distance.map(Math.round).join(' ')}`] : [])],
    });
    outputs.push(textOutput(hierarchyPath, lines, false, dataset));
  }
  for (const name of columnsRead(dataset, job).numbers) {
    const column = await dataset.numbers(name);
    const text = (record: number) => column.values[record].toFixed(column.decimals);
    add({
      name: column.name,
      header: String(widest(column.values.keys().map(text))),
      keywords: [name === spec.weight ? '<WEIGHT>' : '<NUMERIC>', `<DECIMALS> ${column.decimals}`],
      text,
    });
  }
  const holding = spec.contributor === undefined ? undefined : await dataset.codes(spec.contributor);
  if (holding)
    add({
      name: holding.name,
      header: '10',
      keywords: ['<HOLDING>'],
      text: (record) => String(holding.index[record] + 1),
    });
  if (spec.request) {
    const { name, codes, index } = await dataset.codes(spec.request.column);
    add({
      name,
      header: String(widest(codes)),
      keywords: [`<REQUEST> ${spec.request.codes.map(token).join(' ')}`],
      text: (record) => token(codes[index[record]]),
    });
  }
  // τ-Argus needs each holding's records together.
  const records = (await dataset.codes(layout.dimensions[0].name)).index.map((_, record) => record);
  if (holding) records.sort((a, b) => holding.index[a] - holding.index[b] || a - b);
  const rows = records.values().map((record) => columns.map(({ text }) => text(record)).join(';'));
  return [
    textOutput(path, rows, true, dataset),
    textOutput(withEnding(path, '.rda'), metadataLines(';', columns), false, dataset),
    ...outputs,
  ];
}
