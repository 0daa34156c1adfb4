import { onTestFinished } from 'vitest';
import { startCore } from '../../core/service/app/server.ts';

/** The application's core in this process, with its profile in `folder`. */
export function openCore(folder, project) {
  process.env.CELLWARD_HOME = folder;
  let reply;
  const core = startCore((message) => {
    if ('id' in message) reply = JSON.parse(JSON.stringify(message));
  }, project);
  onTestFinished(core.close);
  return async (operation, input = {}) => {
    await core.handle({ id: '', operation, input });
    if (reply.error) throw new Error(reply.error);
    return reply.result;
  };
}
