import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomNumbers } from '../../../core/solve/random.ts';
import { SEED } from '../../support/seed.js';
import { BASELINE_SECONDS, timesHighs } from '../baseline.js';
import { verdictsIn } from '../findings.js';
import { CSPLIB, chosenFrom, publicProblem, survey, surveyJob } from '../inputs.js';
import { listed } from '../markdown.js';
import { againstReleased, NOT_COMPARED, RELEASED_GUARDS } from '../released.js';
import { FIRST_RESULT, lossColumns, measured, protect } from '../timing.js';

/**
 * The guard and the effort of each run. `optimal` is an algorithm, and stands where the effort would. The released
 * commit is slow, so it repeats only the runs that are marked for it.
 */
const RUNS = {
  'small-2d': ['intervals optimal', 'singletons optimal', 'full normal', 'full optimal', 'strict normal'],
  'small-3d': ['intervals normal released', 'singletons normal released', 'full normal'],
  'small-4d': ['intervals normal released', 'full normal'],
  'medium-2d': ['intervals optimal', 'intervals normal released', 'singletons normal released', 'full normal'],
  'medium-3d': ['intervals normal released', 'full normal'],
  'large-1h2d': ['intervals normal released', 'full normal'],
  'large-3d': ['singletons normal released', 'full normal'],
  'huge-3d': ['singletons fast released', 'singletons normal', 'full fast'],
};

/** The columns of one run of `protect` under a guard, and of the released commit's if it is compared. */
function suppressed(args, guard, out, isCompared) {
  const under = (name) => ['protect', ...args, '--guard', name];
  const run = measured(under(guard), out);
  const releasedGuard = isCompared && RELEASED_GUARDS[guard];
  return {
    ...lossColumns(run),
    [FIRST_RESULT]: run.firstSeconds,
    ...(releasedGuard ? againstReleased(run, under(releasedGuard), out) : NOT_COMPARED),
  };
}

/** Has the first judge also ask whether an insider can work out a cell exactly, and whether a union fails P(15). */
const INSIDERS_AND_UNIONS = ['--insiders', '--unions', '15'];

/** The judges' flags for a survey. They solve the entire table for each cell, so on large ones they get a sample. */
function judgeFlags(shape, { at }) {
  const sample = { medium: 100, large: 20, huge: 2 }[shape.split('-')[0]] ?? (shape === 'small-4d' ? 100 : 1e9);
  return ['--cells', at('cells.csv'), '--sample', String(sample)];
}

/** A JJ problem states its number of cells on its second line. */
const cellsIn = (problem) => Number(readFileSync(problem).toString('latin1', 0, 64).split('\n')[1]);

export const targets = {
  name: 'targets',
  title: 'Business surveys',
  about: [
    `Each row suppresses cells in one survey, from its records to the published file. The [guard](guarantee.md#the-guards)
    says whom the pattern must withstand: \`intervals\` is about outsiders only, and the others add insiders. The effort
    \`normal\` is the default, and \`optimal\` stands for \`--algorithm optimal\`. The table huge-3d runs only when it is named.
    The released commit is not run with \`optimal\`, nor on huge-3d at the default effort.`,
    `_Times HiGHS_ is about the first pass alone, which finds the first safe pattern. The pass is timed on one thread, and
    then again with each of its searches done by warm-started HiGHS on the entire table. Both sides use the same
    relaxation, and the same shortcut, which looks for a hypercube. The figure is the second time
    divided by the first, so above 1 Cellward is the faster. "Over" means that HiGHS was stopped after ${BASELINE_SECONDS} s.
    It is measured at the default guard and effort only, and left empty if Cellward's own pass takes longer than that.`,
    `Under every guard but \`intervals\`, the first judge also checks that no insider can work out a cell exactly, and that
    no union of hidden cells fails the rule. The judge of insiders runs under \`full\` and \`strict\`.`,
  ],
  inputs: Object.keys(RUNS).filter((shape) => shape !== 'huge-3d'),
  minutes: 23,
  async *measure(shape, { folder, judge, judgeInsiders }) {
    const runs = chosenFrom(RUNS, shape).map((run) => run.split(' '));
    const table = survey(shape);
    const [problem, out] = [table.at('problem.jj'), join(folder, 'out.csv')];
    const judged = [problem, out, ...judgeFlags(shape, table)];
    for (const [guard, effort, released] of runs) {
      const args = [...table.data, effort === 'optimal' ? '--algorithm' : '--effort', effort];
      yield {
        Table: shape,
        Cells: cellsIn(problem),
        Guard: guard,
        Effort: effort,
        ...suppressed(args, guard, out, released !== undefined),
        'Times HiGHS': guard === 'full' && effort === 'normal' ? await timesHighs(surveyJob(table), guard) : '',
        Judge: judge(...judged, ...(guard === 'intervals' ? [] : INSIDERS_AND_UNIONS)),
        'Judge of insiders': guard === 'full' || guard === 'strict' ? judgeInsiders(...judged) : '',
      };
    }
  },
  findings: (rows) => verdictsIn(rows, ['Judge', 'Judge of insiders']),
};

/** `sizes` are the numbers of codes. With a `skew` above 1, the first codes get most of the records. */
const AWKWARD = {
  sparse: {
    label: '3000×10×2×75×10 codes, 1,000 records',
    sizes: [3000, 10, 2, 75, 10],
    records: 1000,
    skew: 1,
    by: ['a,b,c,d,e'],
  },
  linked: {
    label: '157×53×5 linked with 157×53×3, 120,000 records',
    sizes: [156, 52, 4, 2],
    records: 120_000,
    skew: 2,
    by: ['a,b,c', 'a,b,d'],
  },
};

/** The files of all the shapes, by name. They are drawn in turn from one stream of random numbers. */
function awkwardFiles() {
  const random = randomNumbers(SEED);
  const amount = () =>
    Math.ceil(200 * Math.exp(1.5 * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random())));
  return Object.fromEntries(
    Object.entries(AWKWARD).map(([name, { sizes, records, skew }]) => {
      const record = () => [...sizes.map((size) => Math.floor(size * random() ** skew)), amount()];
      return [name, [[...'abcde'.slice(0, sizes.length), 'v'], ...Array.from({ length: records }, record)].join('\n')];
    }),
  );
}

export const awkward = {
  name: 'awkward',
  title: 'Awkward shapes',
  about: [
    `These are shapes on which other tools run out of time or memory: a very sparse table of five dimensions, and two
    linked tables of three. The records are random, and the effort is the default. The judges are not given these results.`,
  ],
  inputs: Object.keys(AWKWARD),
  minutes: 21,
  async *measure(name, { folder }) {
    const { label, by } = chosenFrom(AWKWARD, name);
    const [data, out] = [join(folder, 'data.csv'), join(folder, 'out.csv')];
    writeFileSync(data, awkwardFiles()[name]);
    const args = [data, ...by.flatMap((names) => ['--by', names]), '--value', 'v', '--rule', 'P(15)'];
    const job = {
      input: { file: data },
      tables: by.map((names) => ({ by: names.split(','), value: 'v' })),
      rules: [{ rule: 'p', p: 15 }],
    };
    for (const guard of ['singletons', 'full'])
      yield {
        Table: label,
        Guard: guard,
        ...suppressed(args, guard, out, true),
        'Times HiGHS': guard === 'full' ? await timesHighs(job, guard) : '',
      };
  },
};

export const files = {
  name: 'files',
  title: 'Public problems',
  about: [
    `These are public problems in the JJ format, protected under the guard \`intervals\`. All but the first two are
    tables of the library CSPLIB, rebuilt from Castro's adjustment models of them with cost equal to value, so their losses
    are not strictly comparable with published ones. Secondary cells that a file already has
    are published again first. The hier and nine tables are the densest, and the judge is given very few of their cells.`,
  ],
  inputs: ['DEP_ACTIVITE_jjformat.JJ', 'test.jj', ...CSPLIB],
  minutes: 19,
  async *measure(name, { folder, judge }) {
    const [file, out] = [join(folder, 'problem.jj'), join(folder, 'out.csv')];
    writeFileSync(file, readFileSync(publicProblem(name), 'utf8').replaceAll(' m ', ' s '));
    yield {
      File: name,
      ...suppressed([file], 'intervals', out, true),
      'Times HiGHS': await timesHighs({ input: { file } }, 'intervals'),
      Judge: judge(file, out, '--sample', /hier|nine/.test(name) ? '2' : '100'),
    };
  },
  findings(rows) {
    // A ratio that is empty or starts with "over" is not a number here, and rightly so: it does not show that HiGHS is the faster.
    const slower = rows.filter((row) => Number.parseFloat(row['Times HiGHS']) < 1).map((row) => row.File);
    const speed = slower.length > 0 ? `Cellward's searches are slower than HiGHS's on ${listed(slower)}.` : '';
    return `${verdictsIn(rows)} ${speed}`;
  },
};

export const safety = {
  name: 'safety',
  title: 'Safety on other seeds',
  about: [
    `This part hands the judges surveys from three more seeds, and fails if either finds a fault. Each survey is protected
    twice: from its JJ problem under the guard \`intervals\`, and from its records under the guard \`full\`.`,
  ],
  inputs: ['tiny-2d', 'small-2d', 'small-3d', 'small-4d', 'medium-2d', 'medium-3d'],
  minutes: 12,
  isUntimed: true,
  *measure(shape, { folder, judge, judgeInsiders }) {
    const out = join(folder, 'out.csv');
    for (const seed of [SEED + 1, SEED + 2, SEED + 3]) {
      const table = survey(shape, seed);
      const judged = [table.at('problem.jj'), out, ...judgeFlags(shape, table)];
      yield {
        Table: shape,
        Seed: String(seed),
        'Loss, `intervals`': protect(table.jj, out).Loss,
        'Judge, `intervals`': judge(...judged),
        'Loss, `full`': protect(table.data, out).Loss,
        'Judge, `full`': judge(...judged, ...INSIDERS_AND_UNIONS),
        'Judge of insiders': judgeInsiders(...judged),
      };
    }
  },
  findings: (rows) => verdictsIn(rows, ['Judge, `intervals`', 'Judge, `full`', 'Judge of insiders']),
};
