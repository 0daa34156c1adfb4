// Runs several parts, each in a process of its own: none inherits another's heap, and a crash ends only one.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';

/**
 * What to put before a command to confine it to one core, so that the threads of one part cannot slow another's timed
 * runs. Where `taskset` is lacking or the core is not ours, the nearest thing is to ask Cellward for one thread.
 */
function confinedTo(core) {
  const prefix = ['taskset', '--cpu-list', String(core)];
  const canPin = spawnSync(prefix[0], [...prefix.slice(1), 'true']).status === 0;
  return canPin ? { prefix } : { env: { CELLWARD_THREADS: '1' } };
}

/** Runs `command` with each part's name added, `jobs` at a time, and returns the names of those that failed. */
export async function runInProcesses(parts, jobs, command) {
  const failed = [];
  async function drain(queue, { prefix = [], env } = {}) {
    while (queue.length > 0) {
      const { name } = queue.shift();
      const [program, ...args] = [...prefix, ...command, name];
      const [status] = await once(spawn(program, args, { stdio: 'inherit', env: { ...process.env, ...env } }), 'exit');
      if (status !== 0) failed.push(name);
    }
  }
  const runsAlone = (part) => jobs === 1 || part.needsAllCores;
  await drain(parts.filter(runsAlone));
  // With the longest parts first, the cores finish at nearly the same time.
  const queue = parts.filter((part) => !runsAlone(part)).sort((a, b) => b.minutes - a.minutes);
  await Promise.all(Array.from({ length: Math.min(jobs, queue.length) }, (_, core) => drain(queue, confinedTo(core))));
  return failed;
}
