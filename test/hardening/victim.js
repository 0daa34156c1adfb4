// node victim.js PHASE FOLDER: works on a project until it is ended, and prints a dot for each step that has finished.
import { writeSync } from 'node:fs';
import { flushCompileCache } from 'node:module';
import { join } from 'node:path';
import { Project } from '../../dist/core/project/project.js';

const [phase, folder] = process.argv.slice(2);
const at = (name) => join(folder, name);

async function steps() {
  if (phase === 'migration') return [0, 1, 2, 3, 4, 5].map((n) => () => Project.open(at(`${n}.cellward`)).close());
  const { startCore } = await import('../../dist/core/service/app/host/core.js');
  const { handle } = startCore(({ error }) => {
    if (error) throw new Error(error);
  }, at('p.cellward'));
  const step = (operation, input) => () => handle({ id: '', operation, input });
  const table = Number(process.argv[4]);
  return {
    import: [0, 1].map(() => step('importFiles', { files: [{ path: at('../large.csv') }] })),
    protection: [step('setRules', { table, rules: [{ rule: 'p', p: 20 }] }), step('protect', { table })],
    export: [
      step('release', { table, form: 'csv', path: at('out.csv') }),
      step('exportConfidential', { table, form: 'values', path: at('CONFIDENTIAL.csv'), understood: true }),
      step('release', { table, form: 'html', path: at('out.html') }),
      step('saveProjectAs', { path: at('copy.cellward') }),
    ],
  }[phase];
}

const all = await steps();
// A process that is ended outright would never write its compile cache.
flushCompileCache();
writeSync(1, '>');
for (const step of all) {
  await step();
  writeSync(1, '.');
}
process.kill(process.pid, 'SIGKILL');
