// The commands that compare two editions of a source, and that save its template.

import type { Command } from 'commander';
import { say } from '../core/messages/message.ts';
import { runCompare, runTemplate } from '../core/service/editions/commands.ts';
import { tell } from './console.ts';
import { addTableFlags, type Flags, TABLE_INPUT } from './flags.ts';
import { tableJobFrom } from './table-job.ts';

export function addSourceCommands(program: Command): void {
  const compare = program
    .command('compare')
    .description("say how another edition of the data changes the records, the codes and a job's cells")
    .argument('<input>', TABLE_INPUT)
    .argument('<edition>', 'the other data file: a correction, or the next period')
    .option('--report <file>', 'the same as an internal report, .json');
  addTableFlags(compare).action(async (input: string, edition: string, flags: Flags & { report?: string }) => {
    const { summary } = await runCompare(await tableJobFrom(input, flags), edition || '.', {
      job: input,
      report: flags.report,
    });
    process.stdout.write(summary.map((line) => `${say(line)}\n`).join(''));
  });

  const template = program
    .command('template')
    .description("save a job's classifications and rules, without its data, for --template")
    .argument('<input>', TABLE_INPUT)
    .requiredOption('--out <file>', 'the template, .json');
  addTableFlags(template).action(async (input: string, flags: Flags & { out: string }) => {
    const contents = await runTemplate(await tableJobFrom(input, flags), { job: input, out: flags.out });
    tell('template.saved', { ...contents, path: flags.out });
  });
}
