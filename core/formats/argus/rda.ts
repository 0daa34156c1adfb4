// τ-Argus metadata for microdata, in fixed or free format.
import { errorAt, InputError, quoted } from '../../data/errors.ts';
import type { Files } from '../files.ts';
import type { ColumnInfo } from '../records.ts';
import { readLines } from '../text.ts';

export interface ArgusVariable extends ColumnInfo {
  /** From 0; meaningless in free format. */
  readonly start: number;
  readonly width: number;
}

export interface Metadata {
  readonly separator: string | undefined;
  readonly variables: ArgusVariable[];
}

/** One variable's lines, as written. */
interface Entry {
  readonly line: number;
  readonly header: string[];
  readonly keywords: Map<string, { line: number; values: string[] }>;
}

const USED = [
  'RECODEABLE',
  'RECODABLE',
  'NUMERIC',
  'DECIMALS',
  'TOTCODE',
  'CODELIST',
  'HIERARCHICAL',
  'HIERLEVELS',
  'HIERCODELIST',
  'HIERLEADSTRING',
  'HOLDING',
  'WEIGHT',
];
/** Valid, but they change nothing unless a job asks for what they describe. */
const IGNORED = [
  'DISTANCE',
  'REQUEST',
  'TRUNCABLE',
  'RECORDKEY',
  'PFILE',
  'PFILE_FREQ',
  'PFILE_CONT',
  'PFILE_SEP',
  'CKM',
  'INCLUDEZEROS',
  'PARITY',
  'SEPARATION',
  'SCALING',
];
const TABULAR = [
  'SAFE',
  'UNSAFE',
  'PROTECT',
  'SHADOW',
  'COST',
  'COSTVAR',
  'LOWERPL',
  'UPPERPL',
  'FREQUENCY',
  'MAXSCORE',
  'STATUS',
];

function tokens(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"|\S+/g)].map(([bare, inQuotes]) => inQuotes ?? bare);
}

export async function readMetadata(files: Files, name: string): Promise<Metadata> {
  const entries: Entry[] = [];
  let separator: string | undefined;
  await readLines(files, name, (raw, line) => {
    const text = raw.trim();
    if (text.startsWith('//')) return;
    const match = /^<([^>]*)>(.*)$/s.exec(text);
    if (!match) return void entries.push({ line, header: tokens(text), keywords: new Map() });
    const keyword = match[1].toUpperCase();
    const values = tokens(match[2]);
    const entry = entries.at(-1);
    if (keyword === 'SEPARATOR') {
      if (entry || values[0]?.length !== 1)
        throw errorAt(name, line, '<SEPARATOR> must come first, with one character: <SEPARATOR> ",".');
      separator = values[0];
    } else if (keyword === 'SPSS' || TABULAR.includes(keyword)) {
      const kind = keyword === 'SPSS' ? 'an SPSS file' : 'a ready-made table';
      throw errorAt(
        name,
        line,
        `<${keyword}> describes ${kind}, and this version reads τ-Argus metadata only for records in text files.`,
      );
    } else if (!USED.includes(keyword) && !IGNORED.includes(keyword)) {
      throw errorAt(name, line, `${quoted(`<${match[1]}>`)} is not a τ-Argus keyword. Correct it, or remove the line.`);
    } else if (!entry)
      throw errorAt(name, line, `<${keyword}> comes before any variable. Put it under the variable that it describes.`);
    else entry.keywords.set(keyword, { line, values });
  });
  if (entries.length === 0) throw new InputError(`${name} describes no variables. Check that this is the right file.`);
  return { separator, variables: entries.map((entry) => variableOf(name, entry, separator === undefined)) };
}

function variableOf(file: string, { line, header, keywords }: Entry, isFixed: boolean): ArgusVariable {
  const [name, ...rest] = header;
  const place = rest.splice(0, isFixed ? 2 : 1);
  if (
    place.length < (isFixed ? 2 : 1) ||
    !place.every((number) => /^0*[1-9]\d{0,6}$/.test(number)) ||
    rest.length > 2
  ) {
    const form = isFixed ? 'name, start (from 1), width' : 'name, width';
    throw errorAt(file, line, `a variable is described as: ${form}, and up to two missing codes. Correct this line.`);
  }
  function values(keyword: string, pattern = /./): string[] | undefined {
    const found = keywords.get(keyword);
    if (found && (found.values.length === 0 || !found.values.every((value) => pattern.test(value)))) {
      throw errorAt(file, found.line, `<${keyword}> lacks its value, or has one of the wrong kind. Correct this line.`);
    }
    return found?.values;
  }
  const width = Number(place.at(-1));
  const digits = values('HIERLEVELS', /^\d{1,2}$/)
    ?.map(Number)
    .filter(Boolean);
  const list = values('HIERCODELIST')?.join(' ');
  if (digits && digits.reduce((sum, digit) => sum + digit, 0) !== width) {
    throw errorAt(
      file,
      line,
      `the <HIERLEVELS> of ${quoted(name)} do not add up to its width, ${width}. Correct one of them.`,
    );
  }
  if (keywords.has('HIERARCHICAL') && !digits && !list) {
    throw errorAt(
      file,
      line,
      `${quoted(name)} is <HIERARCHICAL>, but has no hierarchy. Add <HIERLEVELS> or <HIERCODELIST>.`,
    );
  }
  return {
    name,
    start: isFixed ? Number(place[0]) - 1 : 0,
    width,
    missing: rest.map((code) => code.trim()).filter(Boolean),
    isDimension: keywords.has('RECODEABLE') || keywords.has('RECODABLE'),
    isNumber: keywords.has('NUMERIC') || keywords.has('WEIGHT'),
    isContributor: keywords.has('HOLDING'),
    decimals: Number(values('DECIMALS', /^\d{1,2}$/)?.[0] ?? 0),
    total: values('TOTCODE')?.[0].trim(),
    labels: values('CODELIST')?.join(' '),
    hierarchy: list ? { file: list, lead: values('HIERLEADSTRING')?.[0] } : digits && { digits },
  };
}
