// Runs a τ-Argus batch file. Its tables are written at the end, and only if every step succeeded.

import { appendFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../data/errors.ts';
import { fileError, outputPathFor, watchedFiles } from '../../formats/files.ts';
import { checkOutputs, foldedPath, type Output, PartlyWritten, writeOutputs } from '../../formats/output.ts';
import { filesOf } from '../../job/named-files.ts';
import type { WrittenFileStatus } from '../../messages/english/batch/log.ts';
import { message, say, words } from '../../messages/message.ts';
import { packageVersion } from '../installation.ts';
import type { WriteStep } from './batch.ts';
import { compileBatch } from './compile.ts';
import type { BatchOptions, Log } from './options.ts';
import { NotSafe } from './protecting.ts';
import { type BatchOutputs, takeSteps } from './steps.ts';

/** The files that a run has come upon so far. They outlast a failure, since the log is written even then. */
interface RunFiles {
  /** No output or log may replace one of these. */
  readonly inputs: Set<string>;
  readonly logs: Set<string>;
}

/** Returns false if a table has no safe result, and throws on bad input. Either way the log says why. */
export async function runBatch(path: string, options: BatchOptions = {}): Promise<boolean> {
  const lines: string[] = [];
  const log: Log = (entry) => {
    const line = say(entry);
    lines.push(line);
    options.onLine?.(line);
  };
  const logs = new Set(options.log === undefined ? [] : [await outputPathFor(options.log, '.', options.outDir)]);
  const inputs = new Set([path]);
  try {
    log(message('batch-log.started', { version: packageVersion(), path }));
    await compileAndRun(path, options, { inputs, logs }, log);
    log(message('batch-log.ended'));
    return true;
  } catch (error) {
    if (error instanceof NotSafe) {
      log(message('batch-log.not-safe', { cause: error.why }));
      return false;
    }
    // The caller shows the error itself, so this line goes only to the log files.
    const fault = error instanceof InputError ? error.fault : message('batch-log.internal-error');
    lines.push(words('batch-log.failed', { fault, wroteSome: error instanceof PartlyWritten }));
    throw error;
  } finally {
    await appendToLogs(logs, lines, inputs);
  }
}

async function compileAndRun(path: string, options: BatchOptions, { inputs, logs }: RunFiles, log: Log): Promise<void> {
  const files = watchedFiles(inputs);
  const outputPath = (mentioned: string) => outputPathFor(mentioned, dirname(path), options.outDir);
  // `compileBatch` searches the folders of the files that it is given, so any name in the data folder will do.
  const batch = await compileBatch(files, path, options.dataDir === undefined ? [] : [join(options.dataDir, '_')]);
  for (const warning of batch.warnings) log(message('batch-log.warning', { warning }));
  if (options.secret) inputs.add(options.secret);
  if (batch.logbook) logs.add(await outputPath(batch.logbook));
  for (const { job } of batch.tables) for (const file of filesOf(job)) inputs.add(file);
  const paths = new Map<WriteStep, string>();
  for (const step of batch.steps) if (step.kind === 'write') paths.set(step, await outputPath(step.file));
  await checkOutputs([...new Set(paths.values()), ...logs], [...inputs]);

  const { outputs, verdicts } = await takeSteps(batch, paths, { files, options, log });
  if (batch.versionInfo)
    outputs.push({
      path: await outputPath(batch.versionInfo),
      content: [`Cellward ${packageVersion()}\n`],
      confidential: false,
    });
  // Of two outputs with one name, the later is written.
  const distinct = [...new Map(outputs.map((output) => [foldedPath(output.path), output])).values()];
  await checkOutputs([...distinct.map((output) => output.path), ...logs], [...inputs]);
  await writeOutputs(distinct);
  for (const output of distinct)
    log(message('batch-log.wrote', { path: output.path, status: statusOf(output, verdicts) }));
  if (batch.goesInteractive) log(message('batch-log.goes-interactive'));
}

/** Undefined for a file that holds no figures, such as metadata. */
function statusOf({ path, confidential }: Output, verdicts: BatchOutputs['verdicts']): WrittenFileStatus | undefined {
  if (confidential) return 'confidential';
  if (!verdicts.has(path)) return undefined;
  return verdicts.get(path) === 'checked' ? 'checked' : 'proved-safe';
}

async function appendToLogs(
  logs: Iterable<string>,
  lines: readonly string[],
  inputs: ReadonlySet<string>,
): Promise<void> {
  const text = lines.map((line) => `${new Date().toISOString()} : ${line.replace(/\p{Cc}/gu, ' ')}\n`).join('');
  for (const path of logs) {
    await checkOutputs([path], [...inputs]);
    await appendFile(path, text, { mode: 0o600 }).catch((error: unknown) =>
      Promise.reject(fileError(error, 'write', path)),
    );
  }
}
