// The largest tables in the real shell, where no array may pass 2 GiB and all threads share one heap of 4 GB.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOfCheckout, electronFolder } from '../desktop/runtime.js';
import { launch, startDisplay } from '../desktop/support.js';
import { generate } from '../support/reference.js';
import { measured, SEED, timed } from './support.js';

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

function survey(shape, folder) {
  const { at, by } = generate(shape, SEED, folder);
  return {
    input: { file: at('data.csv') },
    variables: by.map((name) => ({ name, hierarchy: { file: at(`${name}.hrc`) } })),
    tables: [{ by, value: 'turnover' }],
    rules: [{ rule: 'p', p: 15 }],
    method: { effort: 'fast' },
  };
}

/** Imports, protects and releases a table in the window, and then replays its exported job. `many-cells` is only tabulated. */
export async function desktop(folder, shapes = ['many-cells', 'large-3d']) {
  chmodSync(folder, 0o755);
  const command = [join(electronFolder(), 'electron'), copyOfCheckout(join(folder, 'checkout'))];
  const display = await startDisplay();
  const at = (name) => join(folder, name);
  const rows = [];
  try {
    for (const shape of shapes) {
      const job = shape === 'many-cells' ? manyCells(folder) : survey(shape, folder);
      writeFileSync(at('job.json'), JSON.stringify(job));
      const app = await launch(command, { folder, display: display.name });
      try {
        let table, view;
        const seconds = await timed(async () => {
          ({ table } = await app.call('importFiles', { files: [{ path: at('job.json') }] }));
          view = await app.call('table', { table });
          if (view.fault) throw new Error(view.fault);
          if (!job.rules) return;
          await app.call('protect', { table });
          await app.call('release', { table, form: 'csv', path: at('window.csv') });
        });
        const MB = Math.round(
          Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${app.corePid()}/status`, 'utf8'))[1]) / 1024,
        );
        const row = { table: shape, cells: view.shape.cells - view.shape.empty, seconds: seconds.toFixed(1), MB };
        rows.push({
          ...row,
          ...(job.rules ? await replayed(app, table, at, seconds) : { 'times the command': '', bytes: '' }),
        });
      } finally {
        await app.kill();
      }
    }
  } finally {
    display.stop();
  }
  return rows;
}

async function replayed(app, table, at, seconds) {
  await app.call('exportConfidential', { table, form: 'job', path: at('CONFIDENTIAL.json'), understood: true });
  const baseline = measured(['protect', at('CONFIDENTIAL.json')], at('command.csv'));
  const isSame = readFileSync(at('window.csv')).equals(readFileSync(at('command.csv')));
  if (!isSame) process.exitCode = 1;
  return { 'times the command': (seconds / baseline.seconds).toFixed(2), bytes: isSame ? 'the same' : 'DIFFERENT' };
}
