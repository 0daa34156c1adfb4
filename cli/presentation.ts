// The flags that say how a published table looks.

import type { Command } from 'commander';
import { type Derived, derivedName, type Presentation } from '../core/service/index.ts';
import { type Flags, flagFor, repeated } from './flags.ts';
import { assigned, commaList, defined } from './job-parts.ts';

/** The flags whose names differ from their keys in the job. */
const FLAG_NAMES: Record<string, string> = {
  footnotes: 'footnote',
  separator: 'outSeparator',
  decimalMark: 'outDecimalMark',
  'sdmx.dataflow': 'dataflow',
  'sdmx.columns': 'sdmxColumn',
  'sdmx.codes': 'sdmxCode',
  'dimensions.label': 'dimensionLabel',
  'tables.title': 'tableTitle',
  'tables.by': 'tableTitle',
  'derived.per': 'ratio',
  'derived.along': 'share',
};

/** What a measure or a derived figure may have for itself, and the flag for each. */
const OWN_LOOK = {
  label: 'measureLabel',
  unit: 'measureUnit',
  unitLabel: 'measureUnitLabel',
  decimals: 'measureDecimals',
} as const;

const DERIVED_FLAGS = ['mean', 'share', 'ratio', 'percentage'] as const;

/** The flag for a place in a presentation, such as `sdmx.columns`. */
export function presentationFlag(path: string): string {
  const [section, key] = path.split('.');
  const isOfSeries = section === 'measures' || section === 'derived';
  if (isOfSeries && key in OWN_LOOK) return flagFor(OWN_LOOK[key as keyof typeof OWN_LOOK]);
  const name = FLAG_NAMES[key ? `${section}.${key}` : section];
  return name === undefined && section === 'derived' ? DERIVED_FLAGS.map(flagFor).join(', ') : flagFor(name ?? path);
}

/** `audit` takes them all too, since it reads a file by its headings, marks and units. */
export function addPresentationFlags(command: Command): Command {
  return command
    .optionsGroup('Presentation:')
    .option('--unit <power of ten>', 'published figures are divided by this, such as 1000')
    .option('--decimals <number>', "the decimals of the published figures (default: the table's)")
    .option('--title <text>', "the table's title")
    .option('--period <text>', 'the time that the figures refer to')
    .option('--unit-label <text>', 'what the figures are in, such as "thousand euros"')
    .option('--source <text>', 'a line under the table')
    .option('--footnote <text>', 'a note under the table; repeatable', repeated)
    .option('--mean <a>', 'a measure divided by the count, or a/holdings; repeatable', repeated)
    .option('--share <a/dimension>', "a measure in percent of a dimension's total; repeatable", repeated)
    .option('--ratio <a/b>', 'one measure divided by another; repeatable', repeated)
    .option('--percentage <a/b>', 'the same in percent; repeatable', repeated)
    .option('--measure-label <a=text>', 'the heading of a measure or a derived figure; repeatable', repeated)
    .option('--measure-unit <a=1000>', 'its own power of ten; repeatable', repeated)
    .option('--measure-unit-label <a=text>', 'what its figures are in; repeatable', repeated)
    .option('--measure-decimals <a=2>', 'its own decimals; repeatable', repeated)
    .option('--dimension-label <a=text>', "a dimension's heading; repeatable", repeated)
    .option('--table-title <a,b=text>', 'the title of the linked table with these dimensions; repeatable', repeated)
    .option('--contents-label <text>', "the name of a workbook's contents sheet")
    .option('--table-label <text>', "the word before a table's number in a workbook")
    .option('--total-label <text>', "written in place of each dimension's total code")
    .option('--hidden-mark <text>', 'written in a hidden cell (default: x)')
    .option('--empty-mark <text>', "written in a grid's empty cell (default: -)")
    .option('--range-mark <text>', "written between an interval's ends in a grid (default: to)")
    .option('--undefined-mark <text>', 'written for a division by zero (default: ":")')
    .option('--legend <text>', "replaces Cellward's English explanation of the marks and the method")
    .option('--language <code>', 'such as "de", for the formats that state a language')
    .option('--out-decimal-mark <mark>', '"." or "," in the published file (default: ".")')
    .option('--out-separator <character>', '",", ";" or "tab" in the published CSV (default: to suit the decimal mark)')
    .option('--dataflow <id>', "for SDMX-CSV: the receiver's dataflow, such as XX:SBS(1.0)")
    .option('--sdmx-column <a=ID>', "for SDMX-CSV: the receiver's name for a dimension; repeatable", repeated)
    .option(
      '--sdmx-code <a=CODE>',
      "for SDMX-CSV: the receiver's code for a measure or a filter; repeatable",
      repeated,
    );
}

const numberIn = (text: unknown) => (text === undefined ? undefined : text === '' ? Number.NaN : Number(text));

const listIn = (flags: Flags, key: string) => (flags[key] as string[] | undefined) ?? [];

const assignedIn = (flags: Flags, key: string) => assigned(flagFor(key).slice(2), listIn(flags, key));

/** Each is `a/b`, or `name=a/b`. */
function derivedFrom(flags: Flags): Derived[] {
  return DERIVED_FLAGS.flatMap((flag) =>
    listIn(flags, flag).map((text) => {
      const [, name, of, second] = /^(?:([^=]*)=)?([^/]*)(?:\/(.*))?$/s.exec(text)?.map((part) => part?.trim()) ?? [];
      const kind = flag === 'percentage' ? { kind: 'ratio', percent: true } : { kind: flag };
      return defined({ ...kind, of, [flag === 'share' ? 'along' : 'per']: second, name }) as Derived;
    }),
  );
}

/** Derived figures that flags state replace the job's. What flags say of one measure leaves the others as the job has them. */
function seriesFrom(flags: Flags, earlier: Presentation = {}) {
  const stated = derivedFrom(flags);
  const derived = structuredClone(stated.length > 0 ? stated : (earlier.derived ?? []));
  const measures = structuredClone(earlier.measures ?? []);
  for (const [key, flag] of Object.entries(OWN_LOOK))
    for (const [name, text] of assignedIn(flags, flag)) {
      const isNamed = (other: string) => other.toLowerCase() === name.toLowerCase();
      const entry =
        derived.find((one) => isNamed(derivedName(one))) ??
        measures.findLast(({ measure }) => isNamed(measure)) ??
        measures[measures.push({ measure: name }) - 1];
      Object.assign(entry, { [key]: key === 'unit' || key === 'decimals' ? numberIn(text) : text });
    }
  return { derived: derived.length > 0 ? derived : undefined, measures: measures.length > 0 ? measures : undefined };
}

/** Later entries overrule earlier ones. */
const appended = <Entry>(earlier: readonly Entry[] = [], added: readonly Entry[]) =>
  added.length > 0 ? [...earlier, ...added] : undefined;

function sdmxFrom(flags: Flags, earlier: Presentation['sdmx']) {
  const columns = flags.sdmxColumn && assignedIn(flags, 'sdmxColumn').map(([dimension, id]) => ({ dimension, id }));
  // A filter has "=" in it, and a code has none.
  const codes = assignedIn(flags, 'sdmxCode').map((parts) => {
    const pieces = parts.join('=').split('=');
    return { for: pieces.slice(0, -1).join('='), code: pieces[pieces.length - 1] };
  });
  const sdmx = defined({ dataflow: flags.dataflow, columns, codes: appended(earlier?.codes, codes) });
  return Object.keys(sdmx).length > 0 ? { ...earlier, ...sdmx } : undefined;
}

/** A job's presentation, with what the flags name replaced. Undefined if neither says anything. */
export function presentationFrom(flags: Flags, earlier: Presentation | undefined) {
  const { title, period, source, legend, language, unitLabel, totalLabel, contentsLabel, tableLabel } = flags;
  const { hiddenMark, emptyMark, rangeMark, undefinedMark } = flags;
  const dimensions = assignedIn(flags, 'dimensionLabel').map(([dimension, label]) => ({ dimension, label }));
  const tables = assignedIn(flags, 'tableTitle').map(([by, text]) => ({ by: commaList(by), title: text }));
  const given = defined({
    ...{ title, period, source, legend, language, unitLabel, totalLabel, contentsLabel, tableLabel },
    ...{ hiddenMark, emptyMark, rangeMark, undefinedMark },
    unit: numberIn(flags.unit),
    decimals: numberIn(flags.decimals),
    footnotes: flags.footnote,
    ...seriesFrom(flags, earlier),
    dimensions: appended(earlier?.dimensions, dimensions),
    tables: appended(earlier?.tables, tables),
    separator: flags.outSeparator === 'tab' || flags.outSeparator === '\\t' ? '\t' : flags.outSeparator,
    decimalMark: flags.outDecimalMark,
    sdmx: sdmxFrom(flags, earlier?.sdmx),
  });
  return Object.keys(given).length > 0 ? { ...earlier, ...given } : earlier;
}
