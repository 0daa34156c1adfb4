import './fixed-secret.js';
import { startCore } from '../../core/service/app/host/core.ts';

/** The application's core in this process, with its profile in `folder`. One call at a time. */
export function coreIn(folder, project) {
  process.env.CELLWARD_HOME = folder;
  let reply;
  const { handle, close } = startCore((message) => {
    if ('id' in message) reply = JSON.parse(JSON.stringify(message));
  }, project);
  async function call(operation, input = {}) {
    await handle({ id: '', operation, input });
    if (reply.error) throw new Error(reply.error);
    return reply.result;
  }
  return { call, close };
}

/** Imports a file, and makes its first table under the 15% rule. */
export async function tableFrom(call, path) {
  const { dataset } = await call('importFiles', { files: [{ path }] });
  const table = await call('addTable', { dataset });
  await call('setRules', { table, rules: [{ rule: 'p', p: 15 }] });
  return table;
}
