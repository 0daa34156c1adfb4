// node build/smoke.js PROGRAM [ARGUMENT…]: an installed Cellward must protect its sample.
import { spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const PORT = 9377;
const [program, ...args] = process.argv.slice(2);
// The fuses shut Node's inspector, so the window is driven through Chromium's.
const child = spawn(program, [`--remote-debugging-port=${PORT}`, ...args], {
  stdio: 'inherit',
  env: { ...process.env, CELLWARD_HOME: mkdtempSync(join(tmpdir(), 'cellward-smoke-')) },
});

async function connect() {
  for (let tries = 120; ; tries--) {
    try {
      return await chromium.connectOverCDP(`http://127.0.0.1:${PORT}`);
    } catch (error) {
      if (tries === 0 || child.exitCode !== null) throw error;
      await setTimeout(1000);
    }
  }
}

try {
  const [context] = (await connect()).contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  await page.getByRole('button', { name: 'Try a single table', exact: true }).click();
  await page.getByRole('navigation', { name: 'Steps' }).getByRole('button', { name: 'Protect' }).click();
  await page.getByRole('button', { name: 'Protect the table', exact: true }).click();
  await page.getByRole('status', { name: 'Protection' }).filter({ hasText: 'Proved safe' }).waitFor();
  await page.close();
  console.log(`${program} protects its sample.`);
} finally {
  child.kill();
}
