// From a batch file to ordinary jobs, and the steps to take with them. Nothing is read here but metadata.

import { isSameName } from '../../data/columns.ts';
import { errorAt, InputError } from '../../data/errors.ts';
import { NUMBERED_COSTS, readBatch } from '../../formats/argus/arb.ts';
import { type Metadata, readMetadata } from '../../formats/argus/rda.ts';
import { baseName, type Files, withEnding } from '../../formats/files.ts';
import { type Job, type JobDraft, parseJob } from '../../job/job.ts';
import { listed, quoted } from '../../messages/phrases.ts';
import { changesValues } from '../../rules/standard.ts';

type Named<Name> = Extract<Command, { name: Name }>;

export interface NumberedJob {
  readonly number: number;
  readonly job: Job;
}

export interface ProtectStep {
  readonly kind: 'protect';
  /** τ-Argus's method. */
  readonly asked: string;
  /** Several are linked. */
  readonly tables: readonly NumberedJob[];
}

export interface WriteStep extends Pick<Named<'WRITETABLE'>, 'type' | 'options' | 'file'> {
  readonly kind: 'write';
  readonly table: NumberedJob;
  readonly protectedBy: ProtectStep | undefined;
}

export interface Batch {
  readonly steps: (ProtectStep | WriteStep)[];
  /** Each table as it stands at the end, or at the <CLEAR> after it. */
  readonly tables: NumberedJob[];
  readonly warnings: readonly string[];
  readonly logbook: string | undefined;
  readonly versionInfo: string | undefined;
  readonly goesInteractive: boolean;
}

/** A batch file has no command for a secret, so it takes the file beside it that has its name and this ending. */
export const SECRET_ENDING = '.secret';

/** A table as the commands so far have left it. */
interface Specified {
  job: Job;
  readonly metadata: Metadata;
  hasRules?: boolean;
  protectedBy?: ProtectStep | undefined;
}

/** `beside` lists files in whose folders the batch's own are sought, after its own. */
export async function compileBatch(files: Files, name: string, beside: readonly string[] = []): Promise<Batch> {
  const { commands, goesInteractive } = await readBatch(files, name);
  const secret = await files.locate(withEnding(baseName(name), SECRET_ENDING), [name]);
  const compiler = new Compiler(files, [name, ...beside], secret);
  for (const command of commands) {
    await compiler.take(command).catch((error: unknown) => {
      throw error instanceof InputError ? errorAt(name, command.line, error.message) : error;
    });
  }
  compiler.clear();
  if (compiler.tables.length === 0)
    throw new InputError(`${name} specifies no table. Check that this is the right file.`);
  const fileOf = (wanted: string) =>
    commands.findLast(
      (command): command is Named<'LOGBOOK' | 'VERSIONINFO' | 'OPENMICRODATA' | 'OPENTABLEDATA' | 'OPENMETADATA'> & { line: number } =>
        command.name === wanted,
    )?.file;
  return {
    steps: compiler.steps,
    tables: compiler.tables,
    warnings: compiler.warnings,
    logbook: fileOf('LOGBOOK'),
    versionInfo: fileOf('VERSIONINFO'),
    goesInteractive,
  };
}

class Compiler {
  readonly steps: Batch['steps'] = [];
  readonly tables: NumberedJob[] = [];
  readonly warnings: string[] = [];
  readonly #files: Files;
  readonly #beside: readonly string[];
  readonly #secret: string | undefined;
  #input: JobDraft['input'] | undefined;
  #metadata: Metadata | undefined;
  #specified: Specified[] = [];

  constructor(files: Files, beside: readonly string[], secret: string | undefined) {
    this.#files = files;
    this.#secret = secret;
    this.#beside = beside;
  }

  clear(): void {
    this.tables.push(...this.#specified.map(({ job }, i) => ({ number: i + 1, job })));
    this.#specified = [];
    this.#input = undefined;
    this.#metadata = undefined;
  }

  async take(command: Command): Promise<void> {
    switch (command.name) {
      case 'OPENMICRODATA':
      case 'OPENTABLEDATA':
        if (/\.z?sav$/i.test(command.file))
          throw new InputError(
            'that is an SPSS file, which Cellward does not read. Save the data as CSV, and describe that.',
          );
        this.#input = {
          file: await this.#locate(command.file),
          format: command.name === 'OPENTABLEDATA' ? 'table' : 'records',
        };
        this.#metadata = undefined;
        break;
      case 'OPENMETADATA':
        if (!this.#input) throw new InputError('no data are open. Put <OPENMICRODATA> or <OPENTABLEDATA> before this.');
        this.#input = { ...this.#input, metadata: await this.#locate(command.file) };
        this.#metadata = await readMetadata(
          this.#files,
          this.#input.metadata as string,
          this.#input.format === 'table',
        );
        break;
      case 'SPECIFYTABLE':
        this.#specify(command);
        break;
      case 'SAFETYRULE':
        this.#setRules(command);
        break;
      case 'READTABLE':
        for (const specified of this.#specified)
          if (specified.job.input.format === 'table') editSpec(specified, { totals: command.totals });
        break;
      case 'RECODE':
        await this.#recode(command);
        break;
      case 'APRIORI': {
        const { file, separator, ignoreErrors, expandTrivial } = command;
        const specified = this.#numbered(command.table);
        edit(specified, {
          apriori: [
            ...(specified.job.apriori ?? []),
            { file: await this.#locate(file), separator, ignoreErrors, expandTrivial },
          ],
        });
        break;
      }
      case 'SUPPRESS':
        this.#suppress(command);
        break;
      case 'WRITETABLE': {
        const { job, protectedBy } = this.#numbered(command.table);
        const { type, options, file } = command;
        if (protectedBy && changesValues(job.method.name) && type > 3)
          throw new InputError(
            `type ${type} has no place for the values that ${protectedBy.asked} publishes. Use a type from 1 to 3, or write it before the <SUPPRESS>.`,
          );
        this.steps.push({ kind: 'write', table: { number: command.table, job }, protectedBy, type, options, file });
        break;
      }
      case 'CLEAR':
        this.clear();
    }
  }

  async #locate(mentioned: string): Promise<string> {
    const found = await this.#files.locate(mentioned, this.#beside);
    if (!found)
      throw new InputError(`the file ${quoted(baseName(mentioned))} was not found. Put it beside the batch file.`);
    return found;
  }

  #numbered(number: number): Specified {
    const specified = this.#specified[number - 1];
    if (!specified)
      throw new InputError(
        `there is no table ${number}, for ${this.#specified.length} have been specified. Put <SPECIFYTABLE> before this, or correct the number.`,
      );
    return specified;
  }

  #specify({ by, response, shadow, cost, lambda }: Named<'SPECIFYTABLE'>): void {
    const metadata = this.#metadata;
    if (!this.#input || !metadata)
      throw new InputError('no data and metadata are open. Put <OPENMETADATA> before this.');
    const named = (name: string) => variableIn(metadata, name).name;
    const value = response.toLowerCase() === '<freq>' ? undefined : named(response);
    const costName =
      cost === '' ? undefined : (NUMBERED_COSTS.get(cost) ?? (cost.toLowerCase() === '<freq>' ? 'count' : named(cost)));
    const table = {
      by: by.map(named),
      value,
      conventions: 'tau-argus' as const,
      shadow: value && shadow ? named(shadow) : undefined,
      cost: costName !== undefined && costName === value ? 'value' : costName,
      lambda: lambda === 1 ? undefined : lambda,
    };
    this.#specified.push({ job: parseJob({ input: this.#input, tables: [table], secret: this.#secret }), metadata });
  }

  #setRules({ rules, hasHoldings, isWeighted, missingIsSafe, manualRange }: Named<'SAFETYRULE'>): void {
    const specified = this.#numbered(Math.max(1, this.#specified.length));
    const marked = (keyword: string, isIt: (variable: Metadata['variables'][number]) => boolean | undefined) => {
      const name = specified.metadata.variables.find(isIt)?.name;
      if (!name)
        throw new InputError(
          `these rules need a variable that the metadata marks as <${keyword}>. Mark one, or change the rules.`,
        );
      return name;
    };
    if (hasHoldings && !specified.job.tables[0].value)
      throw new InputError(
        'a table that counts holdings does not add up, and so cannot be proved safe. Use rules for records, or a response variable.',
      );
    if (specified.hasRules)
      this.warnings.push(
        `Table ${this.#specified.length} has a second <SAFETYRULE>, which replaces the first. To apply both, join them with "|".`,
      );
    specified.hasRules = true;
    edit(specified, { rules });
    editSpec(specified, {
      contributor: hasHoldings ? marked('HOLDING', ({ isContributor }) => isContributor) : undefined,
      weight: isWeighted ? marked('WEIGHT', ({ isWeight }) => isWeight) : undefined,
      missingIsSafe: missingIsSafe || undefined,
      manualRange,
    });
  }

  async #recode({ table, variable, recode }: Named<'RECODE'>): Promise<void> {
    const specified = this.#numbered(table);
    const { name } = variableIn(specified.metadata, variable);
    if (!specified.job.tables[0].by.includes(name))
      throw new InputError(`table ${table} is not classified by ${quoted(name)}. Correct the variable or the table.`);
    const own = {
      name,
      recode: typeof recode === 'number' ? { levels: recode } : { file: await this.#locate(recode) },
    };
    edit(specified, { variables: [...specified.job.variables.filter((other) => other.name !== name), own] });
  }

  #suppress({ table, method, parameters }: Named<'SUPPRESS'>): void {
    const numbers =
      table === 0 ? Array.from({ length: Math.max(1, this.#specified.length) }, (_, i) => i + 1) : [table];
    const singletons = { GH: [2], MOD: [1, 2, 3], OPT: [], NET: [], RND: [], CTA: [] }[method];
    const isPlain = singletons.length > 0 && singletons.every((place) => parameters[place] === 0);
    const [first, , minutes, , stopRule, unitCost] = parameters;
    const methods = {
      GH: {},
      MOD: {},
      OPT: { algorithm: 'optimal', timeLimit: 60 * (first || 10) },
      NET: { algorithm: 'paths' },
      RND: {
        name: 'round',
        base: first,
        timeLimit: 60 * (minutes || 10),
        effort: stopRule === 1 ? 'fast' : stopRule === 3 ? 'thorough' : 'normal',
      },
      CTA: { name: 'cta' },
    };
    const tables = numbers.map((number) => {
      const specified = this.#numbered(number);
      editSpec(specified, { prior: method === 'GH' && first > 0 && first < 100 ? first : undefined });
      edit(specified, {
        method: { ...methods[method], ...(isPlain && { guard: 'intervals' }) },
      });
      if (method === 'RND' && unitCost !== 0) editSpec(specified, { cost: 'unit', lambda: undefined });
      return { number, job: specified.job };
    });
    const step: ProtectStep = { kind: 'protect', asked: method, tables };
    for (const number of numbers) this.#numbered(number).protectedBy = step;
    this.steps.push(step);
  }
}

/** Any change undoes the table's protection. */
function edit(specified: Specified, changes: Partial<JobDraft>): void {
  specified.job = parseJob({ ...specified.job, ...changes });
  specified.protectedBy = undefined;
}

function editSpec(specified: Specified, changes: Partial<Job['tables'][number]>): void {
  edit(specified, { tables: [{ ...specified.job.tables[0], ...changes }] });
}

function variableIn({ variables }: Metadata, name: string): Metadata['variables'][number] {
  const variable = variables.find((other) => isSameName(other.name, name));
  if (!variable)
    throw new InputError(
      `the metadata has no variable ${quoted(name)}. Use one of: ${listed(
        variables.map((other) => quoted(other.name)),
        30,
      )}.`,
    );
  return variable;
}
