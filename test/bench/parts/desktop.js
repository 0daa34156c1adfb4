// The largest tables in the desktop application.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOfCheckout, electronFolder } from '../../desktop/runtime.js';
import { launch, startDisplay } from '../../desktop/support.js';
import { generate } from '../../support/reference.js';
import { SEED } from '../../support/seed.js';
import { surveyJob } from '../inputs.js';
import { measured, timed } from '../timing.js';

/** Few records with many totals above them: 250,000 of them make over 12 million cells. */
function manyCells(folder) {
  const [side, by] = [9973, [...'abcdef']];
  const record = (i) => [
    ...by.map((_, d) => ((i * [1, 7, 31, 127, 509, 2039][d] + Math.floor(i / side) * (d + 1) ** 3) % side) % 400),
    11 + ((i * i) % 977),
  ];
  writeFileSync(
    join(folder, 'cells.csv'),
    [[...by, 'v'], ...Array.from({ length: 250_000 }, (_, i) => record(i))].join('\n'),
  );
  return { input: { file: 'cells.csv' }, tables: [{ by, value: 'v' }] };
}

const peakMegabytes = (pid) =>
  Math.round(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024);

/** Imports the job, and if it has rules, protects and releases its table. */
async function workInWindow(app, job, at) {
  let table, view;
  const seconds = await timed(async () => {
    ({ table } = await app.call('importFiles', { files: [{ path: at('job.json') }] }));
    view = await app.call('table', { table });
    if (view.fault) throw new Error(view.fault);
    if (!job.rules) return;
    await app.call('protect', { table });
    await app.call('release', { table, form: 'csv', path: at('window.csv') });
  });
  return { table, cells: view.shape.cells - view.shape.empty, seconds };
}

/** Exports the table's job, and has the command line run it. */
async function replay(app, table, at) {
  await app.call('exportConfidential', { table, form: 'job', path: at('CONFIDENTIAL.json'), understood: true });
  const { seconds } = measured(['protect', at('CONFIDENTIAL.json')], at('command.csv'));
  return { seconds, isSame: readFileSync(at('window.csv')).equals(readFileSync(at('command.csv'))) };
}

async function* measure(shape, { folder, fail }) {
  const at = (name) => join(folder, name);
  // The application may run as another user, who is given this folder. So its survey cannot be the shared one.
  chmodSync(folder, 0o755);
  const job =
    shape === 'many-cells'
      ? manyCells(folder)
      : { ...surveyJob(generate(shape, SEED, folder)), method: { effort: 'fast' } };
  writeFileSync(at('job.json'), JSON.stringify(job));
  const electron = electronFolder();
  const command = [join(electron, 'electron'), copyOfCheckout(at('checkout'))];
  const display = await startDisplay();
  let app;
  try {
    app = await launch(command, { folder, display: display.name });
    const { table, cells, seconds } = await workInWindow(app, job, at);
    const row = {
      Table: shape,
      Electron: readFileSync(join(electron, 'version'), 'utf8').trim().replace(/^v/, ''),
      'Non-empty cells': cells,
      Seconds: seconds,
      MB: peakMegabytes(app.corePid()),
    };
    if (job.rules) {
      const replayed = await replay(app, table, at);
      if (!replayed.isSame) fail('the command line wrote other bytes than the window');
      row['Times the command'] = seconds / replayed.seconds;
      row["The command's bytes"] = replayed.isSame ? 'the same' : 'DIFFERENT';
    }
    yield row;
  } finally {
    await app?.kill();
    display.stop();
  }
}

export const desktop = {
  name: 'desktop',
  title: 'Large tables on the desktop',
  about: [
    `This part works in the desktop application itself. In Electron no array may pass 2 GiB, and all threads share one
    heap of 4 GB. It imports a table, protects it with the effort \`fast\` and the guard \`full\`, and releases it; the seconds
    are for all three steps, and MB is the peak of the core's process. The table many-cells has few records and very many
    totals, and is only tabulated.`,
    `The command line then replays the exported job, and must write the same bytes. _Times the command_ is the window's
    time divided by the command's. The project draws a secret of its own, so its pattern differs from run to run.`,
  ],
  inputs: ['many-cells', 'large-3d'],
  minutes: 4,
  decimals: { 'Times the command': 2 },
  measure,
};

export const huge = {
  ...desktop,
  name: 'huge',
  title: 'The largest survey on the desktop',
  about: ['This part takes the same steps on huge-3d, which has ten million records and about a million cells.'],
  inputs: ['huge-3d'],
  minutes: 24,
};
