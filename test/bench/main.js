// The benchmark's command line. docs/benchmarks.md, which it writes, says how to use it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTestHome } from '../support/home.js';
import { hasReference } from '../support/reference.js';
import { SEED } from '../support/seed.js';
import { measurePart } from './measure.js';
import { renderPart } from './page.js';
import { SECTIONS } from './parts/index.js';
import { readRequest } from './request.js';
import { storeResult, writePage } from './results.js';
import { runInProcesses } from './schedule.js';

/** Measures one part in this process, and says whether it passed. */
async function runHere(part, { inputs, isStored }) {
  const result = await measurePart(part, inputs);
  if (isStored) storeResult(part.name, result);
  console.log(`${renderPart(part, result)}\n`);
  return result.faults.length === 0;
}

async function run(request) {
  setTestHome();
  // The first process owns the cache of generated tables, and the processes that it starts inherit it.
  const cache = process.env.CELLWARD_BENCH_CACHE ? undefined : mkdtempSync(join(tmpdir(), 'cellward-bench-cache-'));
  process.env.CELLWARD_BENCH_CACHE ||= cache;
  try {
    const { parts, jobs } = request;
    if (parts.length === 1) return await runHere(parts[0], request);
    const failed = await runInProcesses(parts, jobs, [process.execPath, import.meta.filename]);
    if (failed.length > 0) console.error(`These parts failed: ${failed.join(', ')}.`);
    return failed.length === 0;
  } finally {
    if (cache) rmSync(cache, { recursive: true });
  }
}

let request;
try {
  request = readRequest(
    process.argv.slice(2),
    SECTIONS.flatMap(({ parts }) => parts),
    SEED,
  );
} catch (error) {
  console.error(error.message);
  process.exit(2);
}
if (request.parts.length > 0) {
  if (!hasReference) process.exit(2);
  if (!(await run(request))) process.exitCode = 1;
}
if (request.isStored) writePage();
