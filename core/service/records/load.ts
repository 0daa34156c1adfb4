// From a job's columns to the records that are protected.

import { largestOf, leastOf } from '../../data/arrays.ts';
import { BLANK_CODE, type CodeColumn } from '../../data/columns.ts';
import { InputError } from '../../data/errors.ts';
import { ENDS_IN_TOTAL, endsInTotal } from '../../data/total-row.ts';
import { readNumber } from '../../formats/numbers.ts';
import { BLANKS, decimalMarkOf, findColumn, firstRecords, RECORDS_SAMPLED } from '../../formats/records/file.ts';
import type { ColumnUses } from '../../formats/report/records.ts';
import type { RecordColumn, RecordJob } from '../../job/records.ts';
import { listed, quoted } from '../../messages/phrases.ts';
import type { Category, CategoryKey, NumberKey, RecordSet } from '../../microdata/records.ts';
import type { Dataset } from '../input/dataset.ts';
import { looksLikeIdentifier, looksLikeNumbers } from '../input/guesses.ts';
import { hierarchyOf } from '../input/hierarchy.ts';

export interface LoadedRecords {
  readonly set: RecordSet;
  readonly uses: ColumnUses;
  /** Where the keys, the strata and the identifiers are in the file. */
  readonly places: { readonly keys: number[]; readonly strata: number[]; readonly dropped: number[] };
  readonly notes: string[];
}

type Placed = RecordColumn & { readonly place: number };

const ROLE_WORDS = {
  key: 'a key',
  stratum: 'a stratum',
  identifier: 'an identifier',
  sensitive: 'the sensitive column',
  weight: 'the weight',
};

function placed({ file }: Dataset, columns: readonly RecordColumn[]): Placed[] {
  const all = columns.map((column) => {
    const place = findColumn(file, column.name);
    return { ...column, place, name: file.columns[place].name };
  });
  for (const column of all) {
    const first = all.find(
      ({ place, role }) =>
        place === column.place || (role === column.role && (role === 'weight' || role === 'sensitive')),
    );
    if (!first || first === column) continue;
    throw new InputError(
      first.place === column.place
        ? `${quoted(column.name)} is named as ${ROLE_WORDS[first.role]}, and again as ${ROLE_WORDS[column.role]}. Keep one of them.`
        : `Both ${quoted(first.name)} and ${quoted(column.name)} are ${ROLE_WORDS[column.role]}. Keep one of them.`,
    );
  }
  return all;
}

export async function loadRecords(dataset: Dataset, job: RecordJob): Promise<LoadedRecords> {
  const { file } = dataset;
  const columns = placed(dataset, job.columns);
  const withRole = (role: RecordColumn['role']) => columns.filter((column) => column.role === role);
  const [keys, strata, dropped, [sensitive], [weight]] = (
    ['key', 'stratum', 'identifier', 'sensitive', 'weight'] as const
  ).map(withRole);
  if (keys.length === 0) throw new InputError('No column is a key. Choose those that an intruder may know (--keys).');
  if (keys.every((key) => key.weight === 0))
    throw new InputError('Every key has the weight 0. Give one a weight above 0 (--column-weight).');
  const sample = await firstRecords(file, RECORDS_SAMPLED);
  const fieldsAt = (place: number) => sample.map((fields) => fields[place]);
  const wantsMeans = job.method.name === 'microaggregate';
  const category = wantsMeans && keys.find(({ kind }) => kind !== undefined && kind !== 'number');
  if (category)
    throw new InputError(
      `${quoted(category.name)} is a category, which has no mean. Make it a stratum (--strata), or publish ranges and sets.`,
    );
  const hasTree = (name: string) =>
    [dataset.variable(name, job.variables), dataset.described(name)].some((own) => own?.hierarchy || own?.recode);
  const isNumber = ({ name, kind, place }: Placed) =>
    wantsMeans ||
    (kind
      ? kind === 'number'
      : !hasTree(name) && looksLikeNumbers(fieldsAt(place), decimalMarkOf(file, sample, place)));
  const namesOf = (list: readonly (Placed | undefined)[]) => list.flatMap((column) => column?.name ?? []);
  await dataset
    .load(
      namesOf([...keys.filter((key) => !isNumber(key)), ...strata, sensitive]),
      namesOf([...keys.filter(isNumber), weight]),
    )
    .catch((error: unknown) => {
      const isGuess =
        !wantsMeans &&
        error instanceof InputError &&
        keys.some(({ name }) => error.message.includes(`${quoted(name)} holds`));
      throw isGuess
        ? new InputError(`${error.message} If the column holds codes, make it a category (--categories).`)
        : error;
    });

  const declared = (name: string) =>
    dataset.variable(name, job.variables)?.missing ?? dataset.described(name).missing ?? [];
  const categoryOf = async ({ name }: Placed) => asCategory(await dataset.codes(name), declared(name));
  async function categoryKey(column: Placed): Promise<CategoryKey> {
    const { name } = column;
    const own = await categoryOf(column);
    const missing = [...(own.missing ?? [])].map((code) => own.codes[code]);
    const tree =
      column.kind !== 'set' &&
      hasTree(name) &&
      (await dataset.tree(name, [{ ...dataset.variable(name, job.variables), name, missing }]));
    return {
      ...own,
      kind: 'category',
      weight: column.weight ?? 1,
      hierarchy: tree ? hierarchyOf(file.name, tree) : undefined,
    };
  }
  async function numberKey({ name, weight = 1, bounds }: Placed): Promise<NumberKey> {
    const { values: read, decimals } = await dataset.numbers(name, true);
    const unknown = declared(name).map((code) => readNumber(code, '.'));
    const values = read.map((own) => (unknown.includes(own) ? Number.NaN : own + 0));
    const known = values.filter((own) => !Number.isNaN(own));
    const least = leastOf(known);
    const most = largestOf(known);
    const [lower, upper] = bounds ?? [least, most];
    if (least < lower || most > upper)
      throw new InputError(
        `${quoted(name)} has values outside its bounds, ${lower} to ${upper}. Widen them (--bounds).`,
      );
    return { kind: 'number', name, weight, values, decimals, lower, upper };
  }
  const weights = weight && (await dataset.weights(weight.name));
  const loaded = await Promise.all(keys.map((key) => (isNumber(key) ? numberKey(key) : categoryKey(key))));

  const placesOf = (list: readonly Placed[]) => list.map(({ place }) => place);
  const changed = placesOf([...keys, ...strata, ...dropped]);
  const untouched = [...file.columns.entries()].filter(([place]) => !changed.includes(place));
  const suspects = untouched
    .filter(([place, column]) => looksLikeIdentifier(column, fieldsAt(place)))
    .map(([, { name }]) => quoted(name));
  return {
    set: {
      count: loaded[0].kind === 'number' ? loaded[0].values.length : loaded[0].index.length,
      keys: loaded,
      strata: await Promise.all(strata.map(categoryOf)),
      weights: weights?.values,
      sensitive: sensitive && (await categoryOf(sensitive)),
    },
    uses: {
      keys: namesOf(keys),
      strata: namesOf(strata),
      dropped: namesOf(dropped),
      untouched: untouched.map(([, { name }]) => name),
    },
    places: { keys: placesOf(keys), strata: placesOf(strata), dropped: placesOf(dropped) },
    notes: [
      suspects.length > 0 &&
        `These look like direct identifiers, but are not dropped: ${listed(suspects)}. If they are, mark them so (--identifiers).`,
      loaded.some((key) => key.kind === 'number' && endsInTotal(key.values)) && ENDS_IN_TOTAL,
    ].filter((note) => note !== false),
  };
}

function asCategory({ name, codes, index }: CodeColumn, declared: readonly string[]): Category {
  const isMissing = (code: string) => code === BLANK_CODE || BLANKS.has(code) || declared.includes(code);
  return {
    name,
    codes,
    index,
    count: codes.length,
    missing: new Set([...codes.keys()].filter((code) => isMissing(codes[code]))),
  };
}
