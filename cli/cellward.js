#!/usr/bin/env node
// Plain JavaScript, so that any Node can run it: an older one hands over to the Node that comes with the package.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const NEEDED = 24;
const main = new URL('../dist/cli/main.js', import.meta.url);

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function bundledNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    const path = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

if (!existsSync(main)) refuse('Cellward is not built yet. Run "npm ci" in its folder.');
if (Number.parseInt(process.versions.node, 10) >= NEEDED) {
  await import(main);
} else {
  const node = bundledNode();
  if (!node)
    refuse(
      `Cellward needs Node ${NEEDED}, and this is ${process.versions.node}. Install it, or run "npm rebuild node" in Cellward's folder.`,
    );
  const child = spawn(node, [fileURLToPath(main), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => refuse(`Cannot start ${node}: ${error.message}. Install Node ${NEEDED}.`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}
