import { resolve } from 'node:path';
import open from 'open';
import { checkProject } from '../../core/service/app/workspace/workspace.ts';
import { inputError } from '../../core/service/index.ts';
import { tell } from '../console.ts';
import { startHost } from './host.ts';

export async function runServe(options: { project?: string | undefined; port?: number; open: boolean }): Promise<void> {
  // Its core is a second Node process, and the installed application has no Node to start.
  if (process.versions.electron) throw inputError('serve.has-own-window');
  const project = options.project && resolve(options.project);
  if (project) checkProject(project);
  const host = await startHost(options.port ?? 0, project);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => host.close());
  console.log(host.address);
  tell('serve.running');
  if (!options.open) return;
  const noBrowser = () => tell('serve.no-browser');
  await open(host.address).then((browser) => browser.on('error', noBrowser), noBrowser);
}
