// Windows' own Node, under Wine. Wine keeps Windows' paths, sharing modes and code pages, but it is not Windows.
import { spawnSync } from 'node:child_process';
import { hasReference, reference } from '../support/reference.js';

export const hasWine = process.platform === 'linux' && hasReference;

export const windowsNode = (args, options) =>
  spawnSync('bash', [reference('tools/windows-node.sh'), ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 1 << 28,
    ...options,
    // Wine reads names and arguments in the locale's encoding.
    env: { ...process.env, ...options?.env, LC_ALL: 'C.UTF-8' },
  });

/** Fetches Node once, before the test files ask for it side by side. */
export function setup() {
  const { status, stderr } = hasWine ? windowsNode(['--version']) : { status: 0 };
  if (status !== 0) throw new Error(`Windows' Node did not start under Wine: ${stderr}`);
}
