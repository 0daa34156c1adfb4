// The commands for files of records.

import { type Command, Option } from 'commander';
import { FORMULAS, RECORD_METHODS, type RecordReport, type Risk, runRecords, runRisk } from '../core/service/index.ts';
import { Exit, figure, say, sayBound, sayNotes, showProgress } from './console.ts';
import { addedUp, addOptionFlags, addReadingFlags, optionsOf, repeated } from './flags.ts';
import { type RecordFlags, recordJobFrom } from './jobs.ts';

function recordCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<data>', 'a file of records, or a job (.json)')
    .option('--report <file>', 'an internal report, .json or .html');
}

function addColumnFlags(command: Command): Command {
  command
    .option(
      '--strata <a,b>',
      'keys that are published as they are: records that differ in them are never grouped',
      addedUp,
    )
    .option('--identifiers <a,b>', 'direct identifiers, which are dropped', addedUp)
    .option('--sensitive <column>', 'the column whose l-diversity is measured')
    .option('--weight <column>', 'sample weights, for the individual risk and for means')
    .option('--missing <a=code,code>', 'further codes for "unknown"; repeatable', repeated)
    .addOption(
      new Option(
        '--missing-means <what>',
        'for the risk, a missing key is a category of its own, or matches any value (default: category)',
      ).choices(['category', 'any']),
    );
  return addReadingFlags(command);
}

const KEYS = ['--keys <a,b>', 'the columns that an intruder may know', addedUp] as const;
const CATEGORIES = ['--categories <a,b>', 'keys that are codes, though they look like numbers', addedUp] as const;

function riskLines(before: Risk, after?: Risk): string {
  return FORMULAS.filter(({ key }) => before[key] !== undefined)
    .map(
      ({ key, title }) =>
        `${title}: ${[before, after].flatMap((risk) => (risk ? figure(risk[key] ?? 0, 4) : [])).join(' → ')}`,
    )
    .join('\n');
}

function sayOutcome(report: RecordReport): void {
  sayNotes(report);
  if (!report.safe) {
    say(`Not safe. ${report.reason}`);
    return;
  }
  say(riskLines(report.before, report.after));
  say(
    `Checked in ${report.seconds.toFixed(1)} s: ${figure(report.records)} records in ${figure(report.groups)} groups of at least ${report.smallestGroup}, loss ${figure(report.loss, 4)}.`,
  );
  if (report.dropped.length > 0) say(`Dropped: ${report.dropped.join(', ')}.`);
  if (report.untouched.length > 0) say(`Left untouched: ${report.untouched.join(', ')}.`);
  sayBound(report);
}

function addProtection(command: Command, name: string): void {
  const methods = RECORD_METHODS.filter((method) => method.name === name);
  addColumnFlags(
    command.option('--column-weight <a=2>', "how much a key's loss counts (default: 1); repeatable", repeated),
  )
    .optionsGroup('Method:')
    .option('--algorithm <name>', `${methods.map(({ algorithm }) => algorithm).join(', ')} (default: auto)`);
  addOptionFlags(command, optionsOf(methods)).action(async (input: string, flags: RecordFlags) => {
    const report = await runRecords(
      await recordJobFrom(input, flags, name),
      { job: input, out: flags.out, report: flags.report },
      { onProgress: showProgress },
    );
    sayOutcome(report);
    say(report.safe ? `Wrote ${flags.out}.` : `${flags.out} was not written.`);
    process.exitCode = report.safe ? Exit.safe : Exit.notSafe;
  });
}

export function addRecordCommands(program: Command): void {
  const publishing = (name: string, description: string) =>
    recordCommand(program, name, description)
      .requiredOption('--out <file>', 'the records to publish, as CSV')
      .optionsGroup('Columns:');
  addProtection(
    publishing('microaggregate', 'replace numbers by the means of groups of at least k records').option(
      '--columns <a,b>',
      'the keys (default: every column of numbers)',
      addedUp,
    ),
    'microaggregate',
  );
  addProtection(
    publishing('anonymize', 'replace keys by ranges, sets or broader codes that at least k records share')
      .option(...KEYS)
      .option(...CATEGORIES)
      .option(
        '--hierarchy <a=a.hrc>',
        'a hierarchy file, or a=digits:2,1,1, or a=columns:top,middle; repeatable',
        repeated,
      )
      .option(
        '--bounds <a=0,100>',
        "what a range's width is set against (default: the column's extremes); repeatable",
        repeated,
      ),
    'anonymize',
  );
  addColumnFlags(
    recordCommand(program, 'risk', 'measure how easily records can be recognised')
      .option('-k <number>', 'count the records in classes smaller than this (default: 3)')
      .optionsGroup('Columns:')
      .option(...KEYS)
      .option(...CATEGORIES),
  ).action(async (input: string, flags: RecordFlags) => {
    const report = await runRisk(await recordJobFrom(input, flags), { job: input, report: flags.report });
    sayNotes(report);
    process.stdout.write(`Records: ${figure(report.records)}\n${riskLines(report)}\n`);
  });
}
