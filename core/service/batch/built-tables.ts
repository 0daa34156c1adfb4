// Opens each data file of a batch run once, and builds each version of a table once.

import { InputError, inputError } from '../../data/errors.ts';
import type { Files } from '../../formats/files.ts';
import type { Job } from '../../job/job.ts';
import { message } from '../../messages/message.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { hiddenFromTheStart } from '../../table/problem.ts';
import { type Dataset, datasetOpener } from '../input/dataset.ts';
import { buildTable } from '../tables/building/build.ts';
import { UndeclaredTotals } from '../tables/building/undeclared-totals.ts';
import { reportOn } from '../tables/protecting/reports.ts';
import type { NumberedJob } from './batch.ts';
import { type BatchOptions, forBuilding, type Log } from './options.ts';

export class BuiltTables {
  readonly #files: Files;
  readonly #options: BatchOptions;
  readonly #log: Log;
  readonly #openers = new Map<string, () => Promise<Dataset>>();
  readonly #tables = new Map<Job, MarkedTable>();

  constructor(files: Files, options: BatchOptions, log: Log) {
    this.#files = files;
    this.#options = options;
    this.#log = log;
  }

  dataset(job: Job): Promise<Dataset> {
    const key = JSON.stringify(job.input);
    const open = this.#openers.get(key) ?? datasetOpener(this.#files, job);
    this.#openers.set(key, open);
    return open();
  }

  /** The table's figures and notes go to the log when it is first built. */
  async table({ number, job }: NumberedJob): Promise<MarkedTable> {
    const known = this.#tables.get(job);
    if (known) return known;
    const table = await buildTable(forBuilding(job, this.#options), this.#files, () => this.dataset(job)).catch(
      (error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        // The remedy for undeclared totals is --coincidence, which a batch run does take.
        const keepsFlags = error instanceof UndeclaredTotals;
        throw inputError('batch.cannot-build', { table: number, fault: error.fault, keepsFlags });
      },
    );
    this.#tables.set(job, table);
    const report = reportOn(table, job, { hidden: hiddenFromTheStart(table.problem) }, false, 0);
    const { response, dimensions, cells, empty, sensitive, rules } = report;
    this.#log(
      message('batch-log.table-built', {
        table: number,
        response: response ?? undefined,
        dimensions,
        cells,
        empty,
        sensitive,
        rules,
      }),
    );
    for (const note of table.messages) this.#log(message('batch-log.note', { table: number, note }));
    return table;
  }
}
