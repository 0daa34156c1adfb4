// The jobs that flags compile to.

import {
  diskFiles,
  InputError,
  type Job,
  jobSchema,
  type OptionInfo,
  parseRules,
  RECORD_METHODS,
  type RecordJob,
  readJob,
  readRecordJob,
  recordJobSchema,
  validated,
} from '../core/service/index.ts';
import { say } from './console.ts';
import { type Flags, flagFor, METHOD_OPTIONS, optionsOf } from './flags.ts';
import { warnOfReplaced } from './repeats.ts';

type Variable = Job['variables'][number];

const VARIABLE_FLAGS = ['hierarchy', 'labels', 'total', 'recode', 'missing'] as const;

const commaList = (text: string) => text.split(',').map((name) => name.trim());

const defined = (entries: Record<string, unknown>) =>
  Object.fromEntries(Object.entries(entries).filter(([, value]) => value !== undefined));

function hierarchyFrom(text: string): NonNullable<Variable['hierarchy']> {
  const [, kind, list] = /^(digits|columns):(.*)$/.exec(text) ?? [];
  if (kind === 'digits') return { digits: commaList(list).map(Number) };
  return kind === 'columns' ? { columns: commaList(list) } : { file: text };
}

/** Each `name=text` of a repeatable flag. */
function assigned(flag: string, assignments: readonly string[] = []): [name: string, text: string][] {
  return assignments.map((assignment) => {
    const [, name, text] = /^\s*([^=]*?)\s*=(.+)$/s.exec(assignment) ?? [];
    if (name) return [name, text];
    throw new InputError(
      `--${flag} ${assignment}: put the column's name and "=" in front, as in --${flag} region=${assignment}.`,
    );
  });
}

/** The same for a flag that takes one value for each column. */
function lastAssigned(flag: string, assignments: readonly string[] | undefined): [name: string, text: string][] {
  const last = new Map<string, [string, string]>();
  for (const [name, text] of assigned(flag, assignments)) {
    const [, before = text] = last.get(name.toLowerCase()) ?? [];
    if (before !== text) warnOfReplaced(`--${flag} ${name}`, before, text);
    last.set(name.toLowerCase(), [name, text]);
  }
  return [...last.values()];
}

function inputFrom(flags: Flags, earlier: Job['input']) {
  const { format, sheet, metadata, encoding, decimalMark } = flags;
  const separator = flags.separator === 'tab' || flags.separator === '\\t' ? '\t' : flags.separator;
  return {
    ...earlier,
    ...defined({
      format,
      sheet,
      metadata,
      encoding,
      decimalMark,
      separator,
      names: flags.names && commaList(flags.names),
    }),
  };
}

function optionsFrom(flags: Flags, options: readonly OptionInfo[]) {
  const values = options.map(({ key, type }) => [
    key,
    type === 'number' && flags[key] !== undefined ? Number(flags[key]) : flags[key],
  ]);
  return defined({ name: flags.method, algorithm: flags.algorithm, ...Object.fromEntries(values) });
}

function variablesFrom(flags: Flags, earlier: Variable[]): Variable[] {
  const variables = new Map(earlier.map((variable) => [variable.name.toLowerCase(), variable]));
  for (const key of VARIABLE_FLAGS) {
    const seen = new Set<string>();
    for (const [name, text] of assigned(key, flags[key])) {
      const id = name.toLowerCase();
      const variable = { name, ...variables.get(id) };
      if (key !== 'hierarchy') {
        if (seen.has(id) && key !== 'missing')
          throw new InputError(`--${key} is given twice for ${name}. Keep one of them.`);
        if (key === 'recode') variable.recode = /^\d+$/.test(text) ? { levels: Number(text) } : { file: text };
        else if (key === 'missing')
          variable.missing = [...((seen.has(id) && variable.missing) || []), ...commaList(text)];
        else variable[key] = text;
      } else if (seen.has(id)) variable.groupings = [...(variable.groupings ?? []), hierarchyFrom(text)];
      else Object.assign(variable, { hierarchy: hierarchyFrom(text), groupings: undefined });
      seen.add(id);
      variables.set(id, variable);
    }
  }
  return [...variables.values()];
}

/** The job in a `.json` file, or one for a data file; flags replace what they name. */
export async function tableJobFrom(input: string, flags: Flags): Promise<Job> {
  if (/\.arb$/i.test(input)) throw new InputError(`${input} is a batch file. Run it with "cellward batch".`);
  const base = /\.json$/i.test(input)
    ? await readJob(diskFiles, input)
    : jobSchema.parse({ input: { file: input || '.' } });
  const { value, contributor, weight, shadow, count, status, totals, cost, missingIsSafe } = flags;
  const [lambda, manualRange] = [flags.lambda, flags.manualRange].map((text) =>
    text === undefined ? undefined : Number(text),
  );
  const [column, codes = ''] = flags.request?.split('=') ?? [];
  const request = flags.request && { column, codes: commaList(codes).filter(Boolean) };
  const largest = flags.largest && commaList(flags.largest);
  const { coincidence, related, unrelated } = statementsFrom(flags);
  const isOtherMethod = flags.method !== undefined && flags.method !== base.method.name;
  const draft = {
    ...base,
    input: inputFrom(flags, base.input),
    variables: variablesFrom(flags, base.variables),
    tables: (flags.by?.map(commaList) ?? base.tables.map(({ by }) => by)).map((by) => ({
      ...base.tables[0],
      ...defined({ by, value, contributor, weight, shadow, request, count, largest, status, totals }),
      ...defined({ cost, lambda, missingIsSafe, manualRange, coincidence }),
    })),
    ...(flags.apriori && { apriori: flags.apriori.map((file) => ({ file })) }),
    rules: flags.rule?.flatMap(parseRules) ?? base.rules,
    ...defined({ secret: flags.secret, related, unrelated }),
    method: {
      ...(!isOtherMethod && base.method),
      ...optionsFrom(flags, METHOD_OPTIONS),
    },
  };
  const job = validated(jobSchema, draft, (path) => {
    const [section, key = section === 'tables' ? 'by' : section] = path.replace(/\[\d+\]/g, '').split('.');
    return flagFor(section === 'method' && key === 'name' ? 'method' : key);
  });
  warnOfIdleFlags(flags, job);
  return job;
}

export function statementsFrom({ coincidence, related, unrelated }: Flags) {
  return {
    coincidence: coincidence === undefined ? undefined : commaList(coincidence),
    related: related?.map(commaList),
    unrelated: unrelated?.map(commaList),
  };
}

/** Flags that the rest of the job leaves nothing to do. */
function warnOfIdleFlags(flags: Flags, { input, tables, rules, method }: Job): void {
  const dimensions = new Set(tables.flatMap(({ by }) => by.map((name) => name.toLowerCase())));
  const idle = [
    ...VARIABLE_FLAGS.flatMap((flag) =>
      assigned(flag, flags[flag])
        .filter(([name]) => dimensions.size > 0 && !dimensions.has(name.toLowerCase()))
        .map(([name]) => `--${flag} ${name}=… has no effect, for ${name} is not a dimension (--by)`),
    ),
    flags.shadow && !tables[0].value && '--shadow has no effect in a table of counts',
    flags.largest && !tables[0].value && '--largest has no effect in a table of counts',
    flags.request && !rules.some(({ rule }) => rule === 'request') && '--request has no effect without the rule REQ',
    flags.sheet &&
      /\.(csv|tsv|txt|parquet)$/i.test(input.file) &&
      '--sheet has no effect, for the input is no workbook',
    flags.omega && method.distance !== 'mixed' && '--omega has no effect without --distance mixed',
    flags.padding && method.ends === 'bare' && '--padding has no effect with --ends bare',
  ];
  for (const warning of idle) if (warning) say(`Warning: ${warning}.`);
}

type Column = RecordJob['columns'][number];

export type RecordFlags = Flags & { out: string; report?: string; columnWeight?: string[]; bounds?: string[] };

const ROLE_FLAGS = {
  keys: 'key',
  columns: 'key',
  strata: 'stratum',
  identifiers: 'identifier',
  sensitive: 'sensitive',
  weight: 'weight',
} as const;

function columnsFrom(flags: RecordFlags, earlier: Column[]): Column[] {
  let columns = earlier;
  for (const [flag, role] of Object.entries(ROLE_FLAGS)) {
    const names = flags[flag];
    if (typeof names === 'string')
      columns = [
        ...columns.filter((own) => own.role !== role),
        ...[...new Set(commaList(names))].map((name) => ({ name, role })),
      ];
  }
  const amend = (flag: string, name: string, change: Partial<Column>) => {
    const key = columns.find((own) => own.role === 'key' && own.name.toLowerCase() === name.toLowerCase());
    if (!key)
      throw new InputError(`${flag} names "${name}", which is not among the keys. Add it to them, or leave it out.`);
    columns = columns.map((own) => (own === key ? { ...own, ...change } : own));
  };
  for (const name of flags.categories ? commaList(String(flags.categories)) : [])
    amend('--categories', name, { kind: 'category' });
  for (const [name, text] of lastAssigned('column-weight', flags.columnWeight))
    amend('--column-weight', name, { weight: Number(text) });
  for (const [name, text] of lastAssigned('bounds', flags.bounds))
    amend('--bounds', name, { bounds: commaList(text).map(Number) as [number, number] });
  return columns;
}

export async function recordJobFrom(input: string, flags: RecordFlags, name?: string): Promise<RecordJob> {
  const base = /\.json$/i.test(input)
    ? await readRecordJob(diskFiles, input)
    : recordJobSchema.parse({ input: { file: input || '.' } });
  const draft = {
    ...base,
    input: inputFrom(flags, base.input),
    variables: variablesFrom(flags, base.variables),
    columns: columnsFrom(flags, base.columns),
    missingMeans: flags.missingMeans ?? base.missingMeans,
    method: {
      ...((name ?? base.method.name) === base.method.name ? base.method : { name, k: base.method.k }),
      ...optionsFrom(flags, optionsOf(RECORD_METHODS)),
    },
  };
  return validated(recordJobSchema, draft, (path) => {
    const [section, key = section] = path.replace(/\[\d+\]/g, '').split('.');
    return flagFor(section === 'columns' && key === 'weight' ? 'columnWeight' : key);
  });
}
