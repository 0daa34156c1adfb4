import { mkdir } from 'node:fs/promises';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { InputError, packageVersion, runAudit, runBatch, runProtect, runTabulate } from '../core/service/index.ts';
import {
  counts,
  Exit,
  printRanges,
  say,
  sayFaults,
  sayNotes,
  sayVerdict,
  showProgress,
  showStatus,
} from './console.ts';
import { addMethodFlags, addTableFlags, type Flags, jobFrom, TABLE_INPUT } from './flags.ts';
import { addModelCommands } from './models.ts';
import { addRecordCommands } from './records.ts';

const program = new Command('cellward')
  .description('Statistical disclosure control: confidential records in, a proved-safe table out.')
  .version(packageVersion())
  .exitOverride()
  .addHelpText('after', '\nExit codes: 0 done and safe; 1 not safe, or no safe result exists; 2 bad input or usage.');

const protect = program
  .command('protect')
  .description('protect a table, and write it only if it is proved safe')
  .argument('<input>', TABLE_INPUT)
  .requiredOption('--out <file>', 'the table to publish: .csv, .xlsx or .html')
  .option('--report <file>', 'an internal report, .json or .html');
addMethodFlags(addTableFlags(protect)).action(
  async (input: string, flags: Flags & { out: string; report?: string }) => {
    const report = await runProtect(
      await jobFrom(input, flags),
      { job: input, out: flags.out, report: flags.report },
      { onProgress: showProgress },
    );
    sayVerdict(report);
    say(report.safe ? `Wrote ${flags.out}.` : `${flags.out} was not written.`);
    process.exitCode = report.safe ? Exit.safe : Exit.notSafe;
  },
);

const tabulate = program
  .command('tabulate')
  .description('write a table with its true values and its sensitive cells marked')
  .argument('<input>', TABLE_INPUT)
  .requiredOption('--out <file>', 'the confidential table, .csv or .jj');
addTableFlags(tabulate).action(async (input: string, flags: Flags & { out: string }) => {
  const report = await runTabulate(await jobFrom(input, flags), { job: input, out: flags.out });
  sayNotes(report);
  say(`Wrote ${flags.out}: ${counts(report)}. It holds true values, and is confidential.`);
});

const audit = program
  .command('audit')
  .description("judge anyone's published table, and print the range that it leaves to each sensitive cell")
  .argument('<input>', TABLE_INPUT)
  .argument('[published]', 'the published table; without it, the pattern in the input')
  .option('--report <file>', 'an internal report, .json or .html')
  .addOption(
    new Option('--ranges <cells>', 'whose ranges to work out; "failing" is much faster')
      .choices(['all', 'failing'])
      .default('all'),
  );
addMethodFlags(addTableFlags(audit), ['guard', 'base', 'maxSteps', 'fixTotals', 'relax']).action(
  async (
    input: string,
    published: string | undefined,
    flags: Flags & { report?: string; ranges: 'all' | 'failing' },
  ) => {
    const onProgress = (done: number, total: number) => showStatus(`Auditing: ${done} of ${total} sensitive cells`);
    const report = await runAudit(
      await jobFrom(input, flags),
      { job: input, published, report: flags.report },
      { ranges: flags.ranges, onProgress },
    );
    printRanges(report.ranges ?? []);
    sayVerdict(report);
    sayFaults(report);
    process.exitCode = report.safe ? Exit.safe : Exit.notSafe;
  },
);

const batch = program
  .command('batch')
  .description('run a τ-Argus batch file; "cellward JOB.arb LOGFILE" does the same')
  .argument('<job>', 'the batch file (.arb)')
  .argument('[log]', 'a log file to add to')
  .argument('[temporary]', 'accepted as τ-Argus accepts it, but nothing is put there')
  .argument('[data]', 'another folder in which to look for its files')
  .option('--out-dir <folder>', 'write everything there, whatever the batch file says');
addMethodFlags(batch, ['guard', 'effort'], false).action(
  async (
    job: string,
    log: string | undefined,
    _,
    dataDir: string | undefined,
    { outDir, guard, effort }: Flags & { outDir?: string },
  ) => {
    // If it cannot be made, the first output names the fault.
    if (outDir) await mkdir(outDir, { recursive: true }).catch(() => {});
    const isSafe = await runBatch(job, {
      log,
      dataDir,
      outDir,
      method: { guard, effort },
      onLine: say,
      onProgress: showProgress,
    });
    process.exitCode = isSafe ? Exit.safe : Exit.notSafe;
  },
);

addRecordCommands(program);
addModelCommands(program);

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Use a number from 0 to 65535.');
  return Number(text);
}

program
  .command('serve')
  .description('run the application in a browser, on this machine only')
  .argument('[project]', 'a project file to open, or to create')
  .option('--port <number>', 'the port (default: any that is free)', parsePort)
  .option('--no-open', 'print the address, but do not open a browser')
  .action(async (project: string | undefined, flags: { port?: number; open: boolean }) => {
    const { runServe } = await import('./serve/command.ts');
    await runServe({ project, ...flags });
  });

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  const words = process.argv.slice(2);
  await program.parseAsync(/\.arb$/i.test(words[0] ?? '') ? ['batch', ...words] : words, { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? Exit.safe : Exit.badInput;
  else if (error instanceof InputError) {
    say(error.message);
    process.exitCode = Exit.badInput;
  } else {
    const detail = error instanceof Error ? (process.env.CELLWARD_DEBUG ? error.stack : error.message) : error;
    say(`Cellward met a fault of its own, and published nothing: ${detail}\nSet CELLWARD_DEBUG=1 to see where.`);
    process.exitCode = Exit.notSafe;
  }
}
