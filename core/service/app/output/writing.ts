// How a project's files are written out, and logged.

import { createHash } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { inputError } from '../../../data/errors.ts';
import { baseName, diskFiles, fileError, stemOf } from '../../../formats/files.ts';
import { jobText } from '../../../formats/job-file.ts';
import {
  CONFIDENTIAL_MARK,
  checkOutputs,
  isNamedConfidential,
  type Output,
  writeOutputs,
} from '../../../formats/output.ts';
import type { Report } from '../../../formats/report/report.ts';
import type { Job } from '../../../job/job.ts';
import { filesOf, type NamesFiles, withFiles } from '../../../job/named-files.ts';
import type { DatasetEntry } from '../../../project/document.ts';
import type { NewBinding } from '../../../project/releases.ts';
import type { OpenProject } from '../open/open-project.ts';

export function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return 'unknown';
  }
}

export function checkNamedConfidential(path: string): void {
  if (!isNamedConfidential(path)) throw inputError('request.name-not-confidential', { mark: CONFIDENTIAL_MARK });
}

/**
 * Writes the outputs, and logs them as one entry before they get their final names. However the process ends, there is
 * then no published file that the project does not know of, and that later tables would not be protected against.
 * `form` is that of the first output, and `furtherForms` those of the next. Any others only accompany the first.
 */
export async function writeAndLog(
  { project }: OpenProject,
  outputs: Output[],
  {
    name,
    form,
    furtherForms = [],
    run,
  }: { name: string; form: string; furtherForms?: string[]; run: number | undefined },
  binding?: NewBinding,
): Promise<void> {
  await checkOutputs(
    outputs.map((output) => output.path),
    [project.path],
  );
  await writeOutputs(outputs, async (pending) => {
    const logged = [];
    for (const [i, ownForm] of [form, ...furtherForms].entries()) {
      const hash = createHash('sha256');
      for await (const bytes of diskFiles.read(pending[i])) hash.update(bytes);
      logged.push({ form: ownForm, path: outputs[i].path, sha256: hash.digest('hex') });
    }
    const [first, ...furtherFiles] = logged;
    const entry = project.releases.log(
      { run: run ?? null, tableName: name, ...first, furtherFiles, user: userName() },
      binding,
    );
    return () => project.releases.strike(entry);
  });
}

/** The job, and beside it a folder with the files that it reads. */
export async function jobOutputs(
  open: OpenProject,
  dataset: DatasetEntry,
  job: NamesFiles & Pick<Job, 'method'>,
  report: Pick<Report, 'stopped' | 'work'> | undefined,
  path: string,
): Promise<Output[]> {
  const folder = `${stemOf(path)} files`;
  await mkdir(join(dirname(path), folder), { mode: 0o700 }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw fileError(error, 'write', path);
  });
  // A time limit would give another result on another machine, so the job states the work that the run did instead.
  const method = report
    ? { ...job.method, timeLimit: undefined, workLimit: report.stopped === 'done' ? undefined : report.work }
    : job.method;
  return [
    {
      path,
      content: [jobText(withFiles({ ...job, method }, (file) => `${folder}/${baseName(file)}`))],
      confidential: true,
    },
    ...[...new Set([...dataset.files.map(({ name }) => name), ...filesOf(job)])].map((name) => ({
      path: join(dirname(path), folder, baseName(name)),
      content: open.files(dataset).read(name),
      confidential: true,
    })),
  ];
}
