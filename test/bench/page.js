// Renders docs/benchmarks.md from the parts' descriptions and their results.
import { JUDGE_SECONDS, UNFINISHED } from './judges.js';
import { fixed, paragraph, table } from './markdown.js';
import { RELEASED_COMMIT, TIME_RATIO } from './released.js';
import { PAGE_SEED } from './request.js';
import { ABOVE_BOUND, FIRST_RESULT } from './timing.js';

/** The decimal places of the columns that several parts have. */
const DECIMALS = { Seconds: 1, [ABOVE_BOUND]: 1, [FIRST_RESULT]: 1, [TIME_RATIO]: 2 };

const OPENING = `This page says how much information Cellward's methods lose, how long they take and how much memory
  they need. \`npm run bench\` writes all of it, so do not edit it: the text is in \`test/bench\`, and the figures are in
  \`test/bench/results\`. The last section says [how to run the benchmark](#running-the-benchmark).`;

const READING = [
  `Tables with names such as small-2d and large-3d are synthetic business surveys, from the generator in the reference
  folder with seed ${PAGE_SEED}. The name gives the size and the number of dimensions; large-1h2d has two dimensions, of
  which one is a hierarchy. Unless a part says otherwise, a cell is sensitive under the rule \`P(15)\`, and its cost is its
  value.`,
  `_Loss_ is what a method minimises, such as the total cost of the secondary cells. No result can lose less than the
  _lower bound_, and "proved" in its place means that the result is optimal. _Above bound_ is by how much the loss
  exceeds the bound, as a percentage of the bound. Losses repeat exactly, because the benchmark
  fixes [the secret](guarantee.md#the-secret); only runs that a time limit ends can differ. Another secret can move a loss
  by a few percent.`,
  `_Seconds_ are for an entire command, from reading its input through the audit to writing its output, unless a part
  says otherwise. On a shared machine seconds, and their ratios, can vary twofold from run to run. _MB_ is the command's
  peak resident memory. Under each table, a line says where it was measured, how many cores the part could use, and how
  many were busy on average with the part and with anything else. _First result_ is the time from the command's start until
  its progress first showed a safe result, which the audit has yet to check. If it showed none, it is the
  command's entire time.`,
  `_Released loss_ and _Time ratio_ set a row against the released commit ${RELEASED_COMMIT}, which the benchmark takes from
  git, builds, and runs straight after the row's own command. The ratio is the row's seconds divided by the released
  commit's, so below 1 today's program is the faster. That commit has the guard \`intervals\`, and has \`singletons\` under
  the name \`full\`. It has nothing like today's \`full\` or \`strict\`, so their rows leave these columns empty.`,
  `The _judges_ are two programs in the reference folder that share no code with Cellward, and check a published file
  against its problem. The first checks the protection levels, and that a table of changed values adds up. The judge of
  insiders checks that no sole contributor of one cell can narrow another sensitive cell to within its levels. For hidden
  cells and intervals they solve linear programs over the entire table for each sensitive cell, so on larger tables they
  are given an evenly spread sample, and the verdict says how many cells were judged. A judge is stopped after
  ${JUDGE_SECONDS} s, and "${UNFINISHED}" then says nothing either way. Cellward's own audit always covers every cell.`,
];

const COMMANDS = [
  ['npm run bench', 'Measures every part, one after another, and writes this page'],
  ['npm run bench -- PART…', 'Measures the parts named, and writes this page'],
  ['npm run bench -- --jobs 2', 'Measures two parts at a time, each confined to one core'],
  ['npm run bench -- PART INPUT…', 'Prints one part for the inputs named, and stores nothing'],
  ['npm run bench -- page', 'Writes this page from the stored results, and measures nothing'],
];

const RUNNING = `Measuring needs the reference folder. The comparison with the released commit also needs git, tar and a
  clone that has the commit; without them, the benchmark says so and leaves those columns empty. Each part stores its result as soon as it ends, so parts can be
  measured at different times. A run with another \`CELLWARD_SEED\` only prints. A part's judges start after its last timed
  run. If a part fails or a judge finds a fault, this page says so, the other parts still run, and the command exits with 1.
  Parts that show no timings can run beside other work.`;

const minutesOf = ({ seconds }) => fixed(seconds / 60, 1);

function provenance({ name }, result) {
  const { date, machine, node, cores, busyCores, seed } = result;
  return `The part \`${name}\` was measured on ${date} with seed ${seed}, on ${machine} and Node ${node}. It took
    ${minutesOf(result)} minutes and could use ${cores} ${cores === 1 ? 'core' : 'cores'}; ${fixed(busyCores, 1)} were busy.`;
}

function resultBlocks(part, result) {
  if (!result) return [paragraph(`This part has no stored result. \`npm run bench -- ${part.name}\` measures it.`)];
  const { rows, faults } = result;
  const failures = new Set(faults.map(({ input, fault }) => `On ${input}, ${fault}.`));
  // Conclusions from a run that failed could mislead, and its rows may be too few to draw them.
  const findings = faults.length > 0 ? `**This part failed.** ${[...failures].join(' ')}` : part.findings?.(rows);
  return [
    ...(rows.length > 0 ? [table(rows, { ...DECIMALS, ...part.decimals })] : []),
    ...(findings ? [paragraph(findings)] : []),
    paragraph(provenance(part, result)),
  ];
}

export const renderPart = (part, result) =>
  [`### ${part.title}`, ...part.about.map(paragraph), ...resultBlocks(part, result)].join('\n\n');

function runningBlocks(parts, resultOf) {
  const results = parts.flatMap(({ name }) => resultOf(name) ?? []);
  const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
  const total = `The parts that have a result took ${minutesOf({ seconds })} minutes in all.`;
  return [
    table(COMMANDS.map(([command, effect]) => ({ Command: `\`${command}\``, Effect: effect }))),
    paragraph(results.length > 0 ? `${RUNNING} ${total}` : RUNNING),
    table(
      parts.map(({ name, inputs, isUntimed }) => ({
        Part: `\`${name}\``,
        Inputs: inputs.join(', '),
        Timings: isUntimed ? 'no' : 'yes',
        Minutes: resultOf(name) ? minutesOf(resultOf(name)) : '',
      })),
    ),
  ];
}

/** `resultOf` gives a part's result by its name, or undefined. */
export function renderPage(sections, resultOf) {
  const blocks = [
    '# Benchmarks',
    paragraph(OPENING),
    '## How to read the tables',
    ...READING.map(paragraph),
    ...sections.flatMap(({ title, parts }) => [
      `## ${title}`,
      ...parts.map((part) => renderPart(part, resultOf(part.name))),
    ]),
    '## Running the benchmark',
    ...runningBlocks(
      sections.flatMap(({ parts }) => parts),
      resultOf,
    ),
  ];
  return `${blocks.join('\n\n')}\n`;
}
