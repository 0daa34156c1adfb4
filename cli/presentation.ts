// The flags that say how a published table looks.

import type { Command } from 'commander';
import type { Presentation } from '../core/service/index.ts';
import { type Flags, flagFor, repeated } from './flags.ts';
import { assigned, defined } from './job-parts.ts';

/** The flags whose names differ from their keys in the job. */
const FLAG_NAMES: Record<string, string> = {
  footnotes: 'footnote',
  separator: 'outSeparator',
  decimalMark: 'outDecimalMark',
  'sdmx.dataflow': 'dataflow',
  'sdmx.columns': 'sdmxColumn',
};

/** The flag for a place in a presentation, such as `sdmx.columns`. */
export const presentationFlag = (path: string): string =>
  flagFor(FLAG_NAMES[path.split('.').slice(0, 2).join('.')] ?? path);

/** The flags that a reader of the published file needs too. */
export function addFigureFlags(command: Command): Command {
  return command
    .optionsGroup('Presentation:')
    .option('--unit <power of ten>', 'published figures are divided by this, such as 1000')
    .option('--decimals <number>', "the decimals of the published figures (default: the table's)")
    .option('--total-label <text>', "written in place of each dimension's total code")
    .option('--hidden-mark <text>', 'written in a hidden cell (default: x)')
    .option('--empty-mark <text>', "written in a grid's empty cell (default: -)")
    .option('--range-mark <text>', "written between an interval's ends in a grid (default: to)")
    .option('--out-decimal-mark <mark>', '"." or "," in the published file (default: ".")')
    .option('--source <text>', 'a line under the table')
    .option('--footnote <text>', 'a note under the table; repeatable', repeated);
}

export function addPresentationFlags(command: Command): Command {
  return addFigureFlags(command)
    .option('--title <text>', "the table's title")
    .option('--period <text>', 'the time that the figures refer to')
    .option('--unit-label <text>', 'what the figures are in, such as "thousand euros"')
    .option('--legend <text>', "replaces Cellward's English explanation of the marks and the method")
    .option('--language <code>', 'such as "de", for the formats that state a language')
    .option('--out-separator <character>', '",", ";" or "tab" in the published CSV (default: to suit the decimal mark)')
    .option('--dataflow <id>', "for SDMX-CSV: the receiver's dataflow, such as XX:SBS(1.0)")
    .option('--sdmx-column <a=ID>', "for SDMX-CSV: the receiver's name for a dimension; repeatable", repeated);
}

/** A job's presentation, with what the flags name replaced. Undefined if neither says anything. */
export function presentationFrom(flags: Flags, earlier: Presentation | undefined) {
  const { title, period, source, legend, language, unitLabel, totalLabel, hiddenMark, emptyMark, rangeMark } = flags;
  const [unit, decimals] = [flags.unit, flags.decimals].map((text) =>
    text === undefined ? undefined : text === '' ? Number.NaN : Number(text),
  );
  const columns =
    flags.sdmxColumn && assigned('sdmx-column', flags.sdmxColumn).map(([dimension, id]) => ({ dimension, id }));
  const sdmx = defined({ dataflow: flags.dataflow, columns });
  const given = defined({
    ...{ title, period, source, legend, language, unitLabel, totalLabel, hiddenMark, emptyMark, rangeMark },
    unit,
    decimals,
    footnotes: flags.footnote,
    separator: flags.outSeparator === 'tab' || flags.outSeparator === '\\t' ? '\t' : flags.outSeparator,
    decimalMark: flags.outDecimalMark,
    sdmx: Object.keys(sdmx).length > 0 ? { ...earlier?.sdmx, ...sdmx } : undefined,
  });
  return Object.keys(given).length > 0 ? { ...earlier, ...given } : earlier;
}
