#!/usr/bin/env node
// Plain JavaScript, so that any Node can run it: an older one hands over to one that is new enough.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { fileURLToPath } from 'node:url';
import { findNode, isSuitable, NEEDED } from './find-node.js';

const main = new URL('../dist/cli/main.js', import.meta.url);

function refuse(message) {
  console.error(message);
  process.exit(2);
}

if (!existsSync(main)) refuse('Cellward is not built yet. Run "npm ci" in its folder.');
if (isSuitable(process.versions.node)) {
  await import(main);
} else {
  const node = findNode();
  if (!node)
    refuse(
      `Cellward needs Node ${NEEDED} or later, and this is ${process.versions.node}. Install it from nodejs.org or conda-forge, or run "npm rebuild node" where Cellward was installed.`,
    );
  const child = spawn(node, [fileURLToPath(main), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => refuse(`Cannot start ${node}: ${error.message}. Install Node ${NEEDED}.`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}
