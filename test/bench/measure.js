// Runs one part: first its timed runs, one after another, and then its untimed work on every core.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { SEED } from '../support/seed.js';
import { createJudges } from './judges.js';

/** The milliseconds that the machine's cores have spent at work, on anything, since it started. */
const busyMilliseconds = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);

/** A field that is a function stands for untimed work. Each is replaced by its result, several at a time. */
async function settleFields(rows, failWith) {
  const pending = rows.flatMap(({ input, row }) =>
    Object.keys(row).flatMap((column) => (typeof row[column] === 'function' ? [{ input, row, column }] : [])),
  );
  async function drain() {
    while (pending.length > 0) {
      const { input, row, column } = pending.shift();
      try {
        row[column] = await row[column]();
      } catch (error) {
        row[column] = 'failed';
        failWith(input, error);
      }
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, drain));
}

/** Measures a part on its inputs, or on those chosen. An input that fails is a fault, and the others still run. */
export async function measurePart(part, inputs = part.inputs, log = console.error) {
  const [started, busyAtStart] = [performance.now(), busyMilliseconds()];
  const [rows, faults, folders] = [[], [], []];
  function failWith(input, error) {
    // The error may name paths of this machine, so it is logged and not stored.
    log(error);
    faults.push({ input, fault: 'the run ended with an error' });
  }
  for (const input of inputs) {
    const fail = (fault) => faults.push({ input, fault });
    // Each input has a folder of its own, which is kept until the judges have read its files.
    const folder = mkdtempSync(join(tmpdir(), 'cellward-bench-'));
    folders.push(folder);
    try {
      for await (const row of part.measure(input, { folder, fail, ...createJudges(folder, fail) })) {
        log(`${part.name}: ${JSON.stringify(row)}`);
        rows.push({ input, row });
      }
    } catch (error) {
      failWith(input, error);
    }
  }
  await settleFields(rows, failWith);
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });

  const milliseconds = performance.now() - started;
  return {
    date: new Date().toISOString().slice(0, 10),
    machine: `${cpus().length} × ${cpus()[0].model.trim()}`,
    node: process.versions.node,
    cores: Math.min(availableParallelism(), Number(process.env.CELLWARD_THREADS) || Infinity),
    busyCores: Number(((busyMilliseconds() - busyAtStart) / milliseconds).toFixed(1)),
    seed: SEED,
    seconds: Math.round(milliseconds / 1000),
    faults,
    rows: rows.map(({ row }) => row),
  };
}
