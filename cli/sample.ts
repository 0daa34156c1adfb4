// The command that gives a newcomer something to try.
import type { Command } from 'commander';
import { writeSample } from '../core/service/sample.ts';
import { tell } from './console.ts';

export function addSampleCommand(program: Command): void {
  program
    .command('sample')
    .description('write an invented survey, with its hierarchies and a job, to try the commands on')
    .argument('[folder]', 'a folder that does not hold these files yet', 'sample')
    .action(async (folder: string) => tell('console.wrote-sample', { files: await writeSample(folder), folder }));
}
