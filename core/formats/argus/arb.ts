// The commands of a τ-Argus batch file, each parsed by itself.
import { parseNumber } from '../../data/decimal.ts';
import { errorAt, InputError } from '../../data/errors.ts';
import { listed, quoted } from '../../messages/phrases.ts';
import type { Files } from '../files.ts';
import { cleanField } from '../text.ts';
import { parseSafetyRule, type SafetyRule } from './safety-rule.ts';
import { keywordIn, linesOf, split, tokens } from './syntax.ts';

const FILE_COMMANDS = ['OPENMICRODATA', 'OPENTABLEDATA', 'OPENMETADATA', 'LOGBOOK', 'VERSIONINFO'] as const;
const BARE_COMMANDS = ['READMICRODATA', 'CLEAR'] as const;
/** They choose a solver, steer τ-Argus's own inner runs, or do nothing. */
const IDLE_COMMANDS = ['SOLVER', 'COMMENT', 'COVER', 'ANCO', 'JJ'];
const METHODS = ['GH', 'MOD', 'OPT', 'NET', 'RND', 'CTA'] as const;
const OPTIONS = ['AS', 'SE', 'FL', 'QU', 'HL', 'SO', 'AR', 'HI', 'TR', 'AO', 'AD', 'AC'] as const;

/** The costs that <SPECIFYTABLE> names by a number, with a job's words for them. */
export const NUMBERED_COSTS = new Map([
  ['-1', 'count'],
  ['-2', 'unit'],
  ['-3', 'distance'],
]);

/** `V3` is ours: the job is of version 3, whose intermediate files put a space before each figure. */
export type OutputOption = (typeof OPTIONS)[number] | 'V3';

type Body =
  | { readonly name: (typeof FILE_COMMANDS)[number]; readonly file: string }
  | { readonly name: (typeof BARE_COMMANDS)[number] }
  | {
      readonly name: 'SPECIFYTABLE';
      readonly by: string[];
      readonly response: string;
      readonly shadow: string;
      readonly cost: string;
      readonly lambda: number;
    }
  | ({ readonly name: 'SAFETYRULE' } & SafetyRule)
  | { readonly name: 'READTABLE'; readonly totals: 'check' | 'recompute' | 'keep' }
  | { readonly name: 'RECODE'; readonly table: number; readonly variable: string; readonly recode: string | number }
  | {
      readonly name: 'APRIORI';
      readonly table: number;
      readonly file: string;
      readonly separator: string;
      readonly ignoreErrors: boolean;
      readonly expandTrivial: boolean;
    }
  | {
      readonly name: 'SUPPRESS';
      readonly table: number;
      readonly method: (typeof METHODS)[number];
      readonly parameters: number[];
    }
  | {
      readonly name: 'WRITETABLE';
      readonly table: number;
      readonly type: number;
      readonly options: ReadonlySet<OutputOption>;
      readonly file: string;
    };

export type BatchCommand = Body & { readonly line: number };

const isOneOf = <Word extends string>(words: readonly Word[], word: string): word is Word =>
  words.includes(word as Word);

/** Up to the end, or to <GOINTERACTIVE>. */
export async function readBatch(
  files: Files,
  name: string,
): Promise<{ commands: BatchCommand[]; goesInteractive: boolean }> {
  const commands: BatchCommand[] = [];
  for (const { text, line } of await linesOf(files, name)) {
    const found = keywordIn(text);
    if (found?.keyword === 'GOINTERACTIVE') return { commands, goesInteractive: true };
    if (!found)
      throw errorAt(name, line, 'a line starts with a <COMMAND>, or with // for a comment. Correct this one.');
    if (IDLE_COMMANDS.includes(found.keyword)) continue;
    try {
      commands.push({ ...parse(found.keyword, found.rest), line });
    } catch (error) {
      throw error instanceof InputError ? errorAt(name, line, error.message) : error;
    }
  }
  return { commands, goesInteractive: false };
}

function expected(name: string, form: string): InputError {
  return new InputError(`write it as <${name}> ${form}`);
}

const whole = (text: string | undefined) =>
  /^\d{1,4}$/.test(cleanField(text ?? '')) ? Number(cleanField(text ?? '')) : Number.NaN;

function parse(name: string, rest: string): Body {
  if (isOneOf(BARE_COMMANDS, name)) return { name };
  if (isOneOf(FILE_COMMANDS, name)) {
    const file = rest.startsWith('"') ? tokens(rest)[0] : rest;
    if (!file) throw expected(name, '"file".');
    return { name, file };
  }
  switch (name) {
    case 'SPECIFYTABLE':
      return parseTable(rest);
    case 'SAFETYRULE':
      return { name, ...parseSafetyRule(rest) };
    case 'READTABLE': {
      const mode = /^([012]?)T?$/i.exec(cleanField(rest))?.[1];
      if (mode === undefined) throw expected(name, '0, 1, 1T or 2.');
      return { name, totals: (['check', 'recompute', 'keep'] as const)[Number(mode)] };
    }
    case 'RECODE': {
      const [table, variable, recode = '', more] = split(rest, ',');
      if (!whole(table) || !cleanField(recode) || more)
        throw expected(name, 'table, variable, "file.grc", or with a level in place of the file.');
      return { name, table: whole(table), variable: cleanField(variable), recode: whole(recode) || cleanField(recode) };
    }
    case 'APRIORI':
    case 'APRIORY': {
      const [file, table, mark = '', ignoreErrors = '1', expandTrivial = '0'] = split(rest, ',');
      const separator = tokens(mark)[0];
      if (!cleanField(file) || !whole(table) || separator?.length !== 1)
        throw expected(name, '"file", table, "separator", ignoreErrors, expandTrivial.');
      return {
        name: 'APRIORI',
        file: cleanField(file),
        table: whole(table),
        separator,
        ignoreErrors: whole(ignoreErrors) !== 0,
        expandTrivial: whole(expandTrivial) === 1,
      };
    }
    case 'SUPPRESS':
      return parseMethod(rest);
    case 'WRITETABLE':
      return parseOutput(rest);
    default:
      throw new InputError(`${quoted(`<${name}>`)} is not a τ-Argus command. Correct it, or remove the line.`);
  }
}

function parseTable(rest: string): Body {
  const [spanning, response = '', shadow = '', last = '', afterBar] = split(rest, '|');
  const [cost, afterComma] = split(last, ',');
  const lambda = parseNumber(cleanField(afterBar || afterComma || '1'));
  const by = tokens(spanning.replace(/"\s*,\s*"/g, '" "')).map((name) => name.trim());
  if (by.length === 0 || by.includes('') || !cleanField(response))
    throw expected('SPECIFYTABLE', '"first""second"|"response"|"shadow"|"cost",λ');
  if (!(lambda >= 0 && lambda <= 1)) throw new InputError('λ must be from 0 to 1. Correct it.');
  return {
    name: 'SPECIFYTABLE',
    by,
    response: cleanField(response),
    shadow: cleanField(shadow),
    cost: cleanField(cost),
    lambda,
  };
}

function parseMethod(rest: string): Body {
  const [, word = '', list = ''] = /^(\w+)\s*\(([^()]*)\)/.exec(rest) ?? [];
  const method = word.toUpperCase();
  if (method === 'CKM')
    throw new InputError(`CKM is the cell key method, which Cellward does not have. Use one of: ${listed(METHODS)}.`);
  const [table, ...parameters] = list.split(',').map((text) => text.trim());
  const numbers = parameters.map(parseNumber);
  if (
    !isOneOf(METHODS, method) ||
    Number.isNaN(whole(table)) ||
    numbers.some((number, i) => !(number >= 0) && parameters[i] !== '')
  )
    throw expected('SUPPRESS', `MOD(table, …), with one of: ${listed(METHODS)}.`);
  if (whole(table) === 0 && method !== 'GH' && method !== 'MOD')
    throw new InputError('table 0, for linked tables, goes only with GH or MOD. Correct it.');
  if (method === 'RND' && !(numbers[0] > 0)) throw expected('SUPPRESS', 'RND(table, base, …).');
  return { name: 'SUPPRESS', method, table: whole(table), parameters: numbers };
}

/** Version 3 has a number in place of the options, whose meaning depends on the type. */
const NUMBERED_OPTIONS: Record<number, OutputOption[][]> = {
  2: [[], ['AS']],
  3: [[], ['AS'], ['SE'], ['AS', 'SE']],
  5: [['SO'], []],
};

function parseOutput(rest: string): Body {
  const [table, kind, given = '', file = '', more] = split(/^\((.*)\)$/s.exec(rest)?.[1] ?? '', ',');
  const type = whole(kind);
  if (type === 7)
    throw new InputError(
      'type 7 belongs to the cell key method, which Cellward does not have. Use a type from 1 to 6.',
    );
  if (!whole(table) || !(type >= 1 && type <= 6) || !cleanField(file) || more !== undefined)
    throw expected('WRITETABLE', '(table, type, options, "file"), with a type from 1 to 6.');
  const options = new Set<OutputOption>(['QU']);
  const text = cleanField(given).replace(/\s/g, '').toUpperCase();
  if (whole(text) >= 0)
    for (const option of ['V3' as const, ...(NUMBERED_OPTIONS[type]?.[whole(text)] ?? [])]) options.add(option);
  else {
    for (const piece of text.match(/.{1,3}/g) ?? []) {
      const [option, sign] = [piece.slice(0, 2), piece[2]];
      if (!isOneOf(OPTIONS, option) || (sign !== '+' && sign !== '-'))
        throw new InputError(
          `${quoted(piece)} is not an output option. Write two letters and + or -, from: ${listed(OPTIONS, 12)}.`,
        );
      if (sign === '+') options.add(option);
      else options.delete(option);
    }
  }
  return { name: 'WRITETABLE', table: whole(table), type, options, file: cleanField(file) };
}
