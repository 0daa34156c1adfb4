import { resolve } from 'node:path';
import open from 'open';
import { checkProject } from '../../core/service/app/workspace/workspace.ts';
import { InputError } from '../../core/service/index.ts';
import { say } from '../console.ts';
import { startHost } from './host.ts';

export async function runServe(options: { project?: string | undefined; port?: number; open: boolean }): Promise<void> {
  // Its core is a second Node process, and the installed application has no Node to start.
  if (process.versions.electron)
    throw new InputError(
      'The installed application has a window of its own, and does not serve one. Start Cellward itself.',
    );
  const project = options.project && resolve(options.project);
  if (project) checkProject(project);
  const host = await startHost(options.port ?? 0, project);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => host.close());
  console.log(host.address);
  say('Cellward is running at that address, on this machine only. Press Ctrl+C to end it.');
  if (!options.open) return;
  const noBrowser = () => say('No browser could be opened. Copy the address into one.');
  await open(host.address).then((browser) => browser.on('error', noBrowser), noBrowser);
}
