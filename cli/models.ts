// The commands for optimisation models.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { runExportModel, runSolve, SOLVER_CHOICES } from '../core/service/index.ts';
import { Exit, say, showStatus } from './console.ts';
import { addMethodFlags, addTableFlags, type Flags, TABLE_INPUT } from './flags.ts';
import { tableJobFrom } from './jobs.ts';

function parseSeconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Use a number above 0.');
  return Number(text);
}

export function addModelCommands(program: Command): void {
  const model = program
    .command('model')
    .description("write a table's adjustment or rounding model for an outside solver")
    .argument('<input>', TABLE_INPUT)
    .requiredOption('--out <file>', 'the confidential model, .mps or .mof.json');
  addMethodFlags(addTableFlags(model), ['distance', 'omega', 'directions', 'fixTotals', 'base']).action(
    async (input: string, flags: Flags & { out: string }) => {
      await runExportModel(await tableJobFrom(input, flags), { job: input, out: flags.out });
      say(`Wrote ${flags.out}. It gives away true values, and is confidential.`);
    },
  );

  program
    .command('solve')
    .description('solve a linear or diagonal quadratic model, and print the outcome as JSON')
    .argument('<model>', 'an MPS file')
    .addOption(new Option('--algorithm <name>', 'the solver').choices(SOLVER_CHOICES).default('auto'))
    .option('--time-limit <seconds>', 'ends with the status "limit" after this', parseSeconds)
    .option('--out <file>', "each variable's value, as CSV")
    .action(async (path: string, flags: Parameters<typeof runSolve>[1]) => {
      const onProgress = (done: number) => showStatus(`Solving: ${Math.floor(100 * done)}%`);
      const solved = await runSolve(path, { ...flags, onProgress });
      say(
        solved.status === 'limit'
          ? 'The solver did not finish. Allow more time, or try another (--algorithm).'
          : `The model is ${solved.status === 'optimal' ? 'solved' : solved.status}.`,
      );
      process.stdout.write(`${JSON.stringify(solved)}\n`);
      process.exitCode = solved.status === 'limit' ? Exit.notSafe : Exit.safe;
    });
}
