// Runs a τ-Argus batch file. Its tables are written at the end, and only if every step succeeded.

import { appendFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../data/errors.ts';
import { fileError, outputPathFor, watchedFiles } from '../../formats/files.ts';
import { checkOutputs, foldedPath, PartlyWritten, writeOutputs } from '../../formats/output.ts';
import { filesOf } from '../../job/named-files.ts';
import { packageVersion } from '../installation.ts';
import { compileBatch, type WriteStep } from './compile.ts';
import { type BatchOptions, BatchSteps, NotSafe } from './steps.ts';

/** False if a table has no safe result. Bad input throws. Either way the log says why. */
export async function runBatch(path: string, options: BatchOptions = {}): Promise<boolean> {
  const lines: string[] = [];
  const say = (line: string) => {
    lines.push(line);
    options.onLine?.(line);
  };
  const place = (mentioned: string) => outputPathFor(mentioned, dirname(path), options.outDir);
  const logs = new Set(options.log === undefined ? [] : [await outputPathFor(options.log, '.', options.outDir)]);
  const inputs = new Set([path]);
  const files = watchedFiles(inputs);
  try {
    say(`Cellward ${packageVersion()} runs ${path}.`);
    const batch = await compileBatch(files, path, options.dataDir === undefined ? [] : [join(options.dataDir, '_')]);
    for (const warning of batch.warnings) say(`Warning: ${warning}`);
    if (options.secret) inputs.add(options.secret);
    if (batch.logbook) logs.add(await place(batch.logbook));
    for (const { job } of batch.tables) for (const file of filesOf(job)) inputs.add(file);
    const paths = new Map<WriteStep, string>();
    for (const step of batch.steps) if (step.kind === 'write') paths.set(step, await place(step.file));
    await checkOutputs([...new Set(paths.values()), ...logs], [...inputs]);

    const steps = new BatchSteps(files, options, say);
    const outputs = await steps.outputs(batch, paths);
    if (batch.versionInfo)
      outputs.push({
        path: await place(batch.versionInfo),
        content: [`Cellward ${packageVersion()}\n`],
        confidential: false,
      });
    // Of two files with one name, the later stands; but a report never takes the place of a table.

    const last = [...new Map(outputs.map((output) => [foldedPath(output.path), output])).values()];
    await checkOutputs([...last.map((output) => output.path), ...logs], [...inputs]);
    await writeOutputs(last);
    for (const { path, confidential } of last) {
      const verdict = confidential
        ? 'CONFIDENTIAL: it holds true values or rules, and must not be published'
        : steps.verdicts.has(path) &&
          (steps.verdicts.get(path) === 'checked' ? 'checked, and may be published' : 'proved safe to publish');
      say(`Wrote ${path}${verdict ? ` (${verdict})` : ''}.`);
    }
    if (batch.goesInteractive)
      say('The batch file ends with <GOINTERACTIVE>. To go on by hand, import it in the application.');
    say('The run has ended.');
    return true;
  } catch (error) {
    if (!(error instanceof NotSafe)) {
      lines.push(
        `Error: ${error instanceof InputError ? error.message : 'Cellward met a fault of its own.'} ${error instanceof PartlyWritten ? '' : ' No table was written.'}`,
      );
      throw error;
    }
    say(`Error: ${error.message} No table was written.`);
    return false;
  } finally {
    await appendToLogs(logs, lines, inputs);
  }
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
