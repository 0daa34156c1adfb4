// A table's optimisation model, for an outside solver.

import { inputError } from '../../../data/errors.ts';
import { mathOptLines, mpsLines } from '../../../formats/model/write.ts';
import { type Output, writeOutputs } from '../../../formats/output.ts';
import type { Job } from '../../../job/job.ts';
import { methodNamed } from '../../../methods/tables/index.ts';

import { type MarkedTable, nameOf } from '../../../rules/marked.ts';
import { bridged } from '../../../solve/model/bridges.ts';
import { checkEnding, withOutputsChecked } from '../../command-files.ts';
import { buildTable } from '../building/build.ts';
import { checkSomethingIsAsked } from '../building/job-checks.ts';

/** The model as a file in MPS or MathOptFormat, according to the path's ending. Its first variables are the cells. */
export function modelOutput(table: MarkedTable, job: Job, path: string): Output {
  checkEnding(path, ['.mps', '.mof.json'], 'model');
  checkSomethingIsAsked(table, job);
  const model = methodNamed(job.method.name).model?.(table, job.method);
  if (!model) throw inputError('method.has-no-model');
  const labelOf = (cell: number) => (cell < table.problem.cellCount ? nameOf(table, cell) : undefined);
  return {
    path,
    content: (/\.mps$/i.test(path) ? mpsLines : mathOptLines)(bridged(model).model, labelOf),
    confidential: true,
  };
}

export async function runExportModel(job: Job, paths: { job?: string; out: string }): Promise<void> {
  const table = await withOutputsChecked([paths.out], [job.input.file, paths.job], (files) => buildTable(job, files));
  await writeOutputs([modelOutput(table, job, paths.out)]);
}
