// Takes a batch file's steps, and gathers the files that they ask for.

import { InputError } from '../../data/errors.ts';
import { type Files, withEnding } from '../../formats/files.ts';
import type { Output } from '../../formats/output.ts';
import { internalReportHtml } from '../../formats/report/internal.ts';
import type { VerdictWord } from '../../formats/report/report.ts';
import { mayLogLoss, type Report, rivalsOf } from '../../formats/report/report.ts';
import { type Job, parseJob } from '../../job/job.ts';
import { counted } from '../../messages/phrases.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { changesValues } from '../../rules/standard.ts';
import { hiddenFromTheStart, Status } from '../../table/problem.ts';
import type { Dataset } from '../input/dataset.ts';
import { datasetOpener } from '../input/dataset.ts';
import type { Hooks } from '../running.ts';
import { buildTable, findingsIn } from '../tables/building/build.ts';
import { checkSomethingIsAsked } from '../tables/building/job-checks.ts';
import { UndeclaredTotals } from '../tables/building/undeclared-totals.ts';
import { linkedTogether } from '../tables/linking/linked-tables.ts';
import { protectTable } from '../tables/protecting/protect.ts';
import { reportOn } from '../tables/protecting/reports.ts';
import type { Batch, NumberedJob, ProtectStep, WriteStep } from './compile.ts';
import { holdsTrueValues, tableOutputs, type Writable } from './outputs.ts';

export interface BatchOptions extends Hooks {
  /** Where everything is written, whatever the batch file says. */
  readonly outDir?: string | undefined;
  /** Used unless the batch file names a <LOGBOOK>, and then as well. */
  readonly log?: string | undefined;
  /** Another folder in which to look for its files. */
  readonly dataDir?: string | undefined;
  /** Replace those that its methods map to. */
  readonly method?: { readonly guard?: unknown; readonly effort?: unknown };
  /** As in a job, for every table: a batch file has no words for these. */
  readonly secret?: string | undefined;
  readonly related?: string[][] | undefined;
  readonly unrelated?: string[][] | undefined;
  readonly coincidence?: string[] | undefined;
  readonly onLine?: (line: string) => void;
}

type Protected = Writable & { readonly report: Report };

export class NotSafe extends Error {}

export class BatchSteps {
  /** The verdict on each table that was written, by its path. */
  readonly verdicts = new Map<string, VerdictWord>();
  readonly #files: Files;
  readonly #options: BatchOptions;
  readonly #say: (line: string) => void;
  readonly #datasets = new Map<string, () => Promise<Dataset>>();
  readonly #tables = new Map<Job, MarkedTable>();
  readonly #protected = new Map<Job, Protected>();

  constructor(files: Files, options: BatchOptions, say: (line: string) => void) {
    this.#files = files;
    this.#options = options;
    this.#say = say;
  }

  async outputs({ steps, tables }: Batch, paths: ReadonlyMap<WriteStep, string>): Promise<Output[]> {
    const [reports, outputs]: Output[][] = [[], []];
    for (const step of steps) {
      if (step.kind === 'protect') await this.#protect(step);
      else {
        const path = paths.get(step) as string;
        const writable = (step.protectedBy && this.#protected.get(step.table.job)) || (await this.#asItStands(step));
        outputs.push(...(await tableOutputs(step, path, writable, await this.#dataset(step.table.job)())));
        this.verdicts.set(path, writable.report.verdict);
        reports.push({
          path: withEnding(path, '.html'),
          content: [internalReportHtml(writable.report)],
          confidential: true,
        });
      }
    }
    for (const table of tables) await this.#table(table);
    this.#warnOfUnlinked(steps);
    return [...reports, ...outputs];
  }

  #dataset(job: Job): () => Promise<Dataset> {
    const key = JSON.stringify(job.input);
    if (!this.#datasets.has(key)) this.#datasets.set(key, datasetOpener(this.#files, job));
    return this.#datasets.get(key) as () => Promise<Dataset>;
  }

  async #table({ number, job }: NumberedJob): Promise<MarkedTable> {
    const known = this.#tables.get(job);
    if (known) return known;
    const { secret, coincidence } = this.#options;
    const stated = {
      ...job,
      secret: secret ?? job.secret,
      tables: job.tables.map((spec) => ({ ...spec, coincidence })),
    };
    const table = await buildTable(stated, this.#files, this.#dataset(job)).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `Table ${number}: ${error instanceof UndeclaredTotals ? error.message : error.withoutFlags}`,
      );
    });
    this.#tables.set(job, table);
    const { dimensions, response, cells, empty, sensitive, rules } = reportOn(
      table,
      job,
      { hidden: hiddenFromTheStart(table.problem) },
      false,
      0,
    );
    this.#say(
      `Table ${number}, ${response ?? 'records'} by ${dimensions.join(' × ')}: ${counted(cells, 'cell')}, ${empty} empty, ${sensitive} sensitive. Rules: ${rules.join(', ') || 'none'}.`,
    );
    for (const note of table.notes) this.#say(`Warning, table ${number}: ${note}`);
    return table;
  }

  #withMethod(job: Job): Job {
    const stated = Object.entries(this.#options.method ?? {}).filter(
      ([key, value]) => value !== undefined && (key !== 'guard' || !changesValues(job.method.name)),
    );
    const { related, unrelated } = this.#options;
    return parseJob({ ...job, related, unrelated, method: { ...job.method, ...Object.fromEntries(stated) } });
  }

  async #protect({ asked, tables }: ProtectStep): Promise<void> {
    const members = [];
    for (const numbered of tables) {
      const member = {
        name: `table ${numbered.number}`,
        job: this.#withMethod(numbered.job),
        table: await this.#table(numbered),
      };
      checkHasRules(numbered, member.table);
      members.push(member);
    }
    const [first] = members;
    const inputs = new Set(members.map(({ job }) => JSON.stringify(job.input)));
    const areRecords = members.some(({ job }) => job.input.format === 'records');
    if (areRecords && inputs.size > 1)
      throw new InputError(
        'Linked tables from microdata must all come from one file. Protect the others after a <CLEAR>.',
      );
    const joint =
      members.length > 1
        ? await linkedTogether(members, areRecords ? await this.#dataset(first.job)() : undefined)
        : first.table;
    const protection = await protectTable(joint, first.job, this.#options).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${asked} on ${first.name}: ${error.withoutFlags}`) : error;
    });
    if (!protection.release)
      throw new NotSafe(`${asked} on ${members.map(({ name }) => name).join(' and ')}: ${protection.report.reason}`);

    const releases = [protection.release, ...protection.linked];
    for (const [i, { table, job, name }] of members.entries()) {
      const firstCell = joint.others[i - 1]?.firstCell ?? 0;
      const hidden = protection.claim.hidden.subarray(firstCell, firstCell + table.problem.cellCount);
      const alone = members.length === 1;
      const report = alone
        ? protection.report
        : {
            ...reportOn(table, job, { hidden }, true, performance.now()),
            verdict: protection.report.verdict,
            method: job.method,
            seconds: protection.report.seconds,
            secretFingerprint: protection.report.secretFingerprint,
            notes: [
              ...new Set([
                ...table.notes,
                ...protection.report.notes.filter((note) => i === 0 || !first.table.notes.includes(note)),
              ]),
            ],
          };
      this.#protected.set(tables[i].job, {
        ...patterned(table, job, hidden),
        release: releases[i],
        published: protection.claim.published,
        report,
        joint: { table: joint, hidden: protection.claim.hidden, firstCell },
      });
      this.#say(
        `${asked} on ${name} ran as "${job.method.algorithm}"${alone ? '' : ', linked with the others'}: ${report.verdict} under the guard "${report.guard}", ` +
          `with ${report.changed === undefined ? counted(report.secondary, 'secondary cell') : counted(report.changed, 'changed cell')}${mayLogLoss(report) ? ` and a loss of ${report.loss}` : ''}${report.optimal ? `; no ${rivalsOf(report)} loses less` : ''}.`,
      );
      for (const note of report.notes) if (!table.notes.includes(note)) this.#say(`Warning, ${name}: ${note}`);
    }
  }

  /** Without a <SUPPRESS>, only a file of true values can be written, unless the table is safe with nothing more hidden. */
  async #asItStands(step: WriteStep): Promise<Protected> {
    const table = await this.#table(step.table);
    const { method } = step.table.job;
    const job = this.#withMethod({
      ...step.table.job,
      method: changesValues(method.name) ? { name: 'suppress', algorithm: 'auto' } : method,
    });
    const hidden = hiddenFromTheStart(table.problem);
    const unproved = { ...patterned(table, job, hidden), joint: { table, hidden, firstCell: 0 } };
    const reason = `Table ${step.table.number} has not been protected as it now is.`;
    if (holdsTrueValues(step)) {
      this.#say(`Warning: ${reason} Its statuses are not a safe pattern.`);
      return {
        ...unproved,
        release: undefined,
        report: { ...reportOn(table, job, { hidden }, false, performance.now()), reason },
      };
    }
    checkHasRules(step.table, table);
    const status = table.problem.status.map((own) => (own === Status.safe ? Status.fixed : own));
    const { release, report } = await protectTable(
      { ...table, problem: { ...table.problem, status } },
      job,
      this.#options,
    );
    if (!release) throw new NotSafe(`${reason} Put a <SUPPRESS> before its <WRITETABLE>.`);
    return { ...unproved, release, report };
  }

  #warnOfUnlinked(steps: Batch['steps']): void {
    const written = steps.flatMap((step) => (step.kind === 'write' ? [step] : []));
    const alike = Map.groupBy(written, ({ table: { job } }) => JSON.stringify([job.input, job.tables[0].value]));
    for (const group of alike.values()) {
      if (new Set(group.map(({ protectedBy }) => protectedBy).filter(Boolean)).size < 2) continue;
      const numbers = [...new Set(group.map(({ table }) => table.number))].join(', ');
      this.#say(
        `Warning: the results for table ${numbers} show the same data, and were protected apart. Published together they may give each other away. To link them, use table 0, as in MOD(0).`,
      );
    }
  }
}

function patterned(table: MarkedTable, job: Job, hidden: Uint8Array) {
  return { table, hidden, findingsAt: (cell: number) => findingsIn(table, job, cell) };
}

function checkHasRules({ number, job }: NumberedJob, table: MarkedTable): void {
  try {
    checkSomethingIsAsked(table, job);
  } catch {
    throw new InputError(
      `Nothing says which cells of table ${number} are sensitive. Give it a <SAFETYRULE>, statuses or an <APRIORI> file.`,
    );
  }
}
