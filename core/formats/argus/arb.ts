// The commands of a τ-Argus batch file, each parsed by itself.

import { parseNumber } from '../../data/decimal.ts';
import { errorAt, InputError, inputError } from '../../data/errors.ts';
import type { ArbCommandName } from '../../messages/english/batch/syntax.ts';
import { message } from '../../messages/message.ts';
import type { Files } from '../files.ts';
import { cleanField } from '../text.ts';
import { parseSafetyRule, type SafetyRule } from './safety-rule.ts';
import { keywordIn, linesOf, split, tokens } from './syntax.ts';

const FILE_COMMANDS = ['OPENMICRODATA', 'OPENTABLEDATA', 'OPENMETADATA', 'LOGBOOK', 'VERSIONINFO'] as const;
const BARE_COMMANDS = ['READMICRODATA', 'CLEAR'] as const;
/** These are ignored: they choose a solver, steer the runs that τ-Argus starts internally, or do nothing. */
const IGNORED_COMMANDS = ['SOLVER', 'COMMENT', 'COVER', 'ANCO', 'JJ'];
const METHODS = ['GH', 'MOD', 'OPT', 'NET', 'RND', 'CTA'] as const;
const OPTIONS = ['AS', 'SE', 'FL', 'QU', 'HL', 'SO', 'AR', 'HI', 'TR', 'AO', 'AD', 'AC'] as const;

/** The costs that <SPECIFYTABLE> names by a number, with a job's words for them. */
export const NUMBERED_COSTS = new Map([
  ['-1', 'count'],
  ['-2', 'unit'],
  ['-3', 'distance'],
]);

/**
 * `V3` is not one of τ-Argus's options. It marks a command in the syntax of τ-Argus 3, whose intermediate files have a
 * space before each figure.
 */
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

/** Reads the commands up to the end of the file, or up to <GOINTERACTIVE>. */
export async function readBatch(
  files: Files,
  name: string,
): Promise<{ commands: BatchCommand[]; goesInteractive: boolean }> {
  const commands: BatchCommand[] = [];
  for (const { text, line } of await linesOf(files, name)) {
    const found = keywordIn(text);
    if (found?.keyword === 'GOINTERACTIVE') return { commands, goesInteractive: true };
    if (!found) throw errorAt(name, line, message('arb.no-command'));
    if (IGNORED_COMMANDS.includes(found.keyword)) continue;
    try {
      commands.push({ ...parse(found.keyword, found.rest), line });
    } catch (error) {
      throw error instanceof InputError ? errorAt(name, line, error.fault) : error;
    }
  }
  return { commands, goesInteractive: false };
}

function malformed(command: ArbCommandName): InputError {
  return inputError('arb.malformed', { command });
}

/** The integer from 0 to 9999 that a field holds, or NaN. */
const integerIn = (text: string | undefined) =>
  /^\d{1,4}$/.test(cleanField(text ?? '')) ? Number(cleanField(text ?? '')) : Number.NaN;

function parse(name: string, rest: string): Body {
  if (isOneOf(BARE_COMMANDS, name)) return { name };
  if (isOneOf(FILE_COMMANDS, name)) {
    const file = rest.startsWith('"') ? tokens(rest)[0] : rest;
    if (!file) throw inputError('arb.no-file', { command: name });
    return { name, file };
  }
  switch (name) {
    case 'SPECIFYTABLE':
      return parseTable(rest);
    case 'SAFETYRULE':
      return { name, ...parseSafetyRule(rest) };
    case 'READTABLE': {
      const mode = /^([012]?)T?$/i.exec(cleanField(rest))?.[1];
      if (mode === undefined) throw malformed(name);
      return { name, totals: (['check', 'recompute', 'keep'] as const)[Number(mode)] };
    }
    case 'RECODE': {
      const [table, variable, recode = '', more] = split(rest, ',');
      if (!integerIn(table) || !cleanField(recode) || more) throw malformed(name);
      return {
        name,
        table: integerIn(table),
        variable: cleanField(variable),
        recode: integerIn(recode) || cleanField(recode),
      };
    }
    case 'APRIORI':
    case 'APRIORY': {
      const [file, table, mark = '', ignoreErrors = '1', expandTrivial = '0'] = split(rest, ',');
      const separator = tokens(mark)[0];
      if (!cleanField(file) || !integerIn(table) || separator?.length !== 1) throw malformed(name);
      return {
        name: 'APRIORI',
        file: cleanField(file),
        table: integerIn(table),
        separator,
        ignoreErrors: integerIn(ignoreErrors) !== 0,
        expandTrivial: integerIn(expandTrivial) === 1,
      };
    }
    case 'SUPPRESS':
      return parseMethod(rest);
    case 'WRITETABLE':
      return parseOutput(rest);
    default:
      throw inputError('arb.unknown-command', { command: name });
  }
}

function parseTable(rest: string): Body {
  const [spanning, response = '', shadow = '', last = '', afterBar] = split(rest, '|');
  const [cost, afterComma] = split(last, ',');
  const lambda = parseNumber(cleanField(afterBar || afterComma || '1'));
  const by = tokens(spanning.replace(/"\s*,\s*"/g, '" "')).map((name) => name.trim());
  if (by.length === 0 || by.includes('') || !cleanField(response)) throw malformed('SPECIFYTABLE');
  if (!(lambda >= 0 && lambda <= 1)) throw inputError('arb.lambda-out-of-range');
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
  if (method === 'CKM') throw inputError('arb.cell-key-method', { methods: METHODS });
  const [table, ...parameters] = list.split(',').map((text) => text.trim());
  const numbers = parameters.map(parseNumber);
  if (
    !isOneOf(METHODS, method) ||
    Number.isNaN(integerIn(table)) ||
    numbers.some((number, i) => !(number >= 0) && parameters[i] !== '')
  )
    throw inputError('arb.malformed-method', { methods: METHODS });
  if (integerIn(table) === 0 && method !== 'GH' && method !== 'MOD') throw inputError('arb.method-cannot-link');
  if (method === 'RND' && !(numbers[0] > 0)) throw inputError('arb.no-rounding-base');
  return { name: 'SUPPRESS', method, table: integerIn(table), parameters: numbers };
}

/** τ-Argus 3 has a number in place of the options, whose meaning depends on the type. */
const NUMBERED_OPTIONS: Record<number, OutputOption[][]> = {
  2: [[], ['AS']],
  3: [[], ['AS'], ['SE'], ['AS', 'SE']],
  5: [['SO'], []],
};

function parseOutput(rest: string): Body {
  const [table, kind, given = '', file = '', more] = split(/^\((.*)\)$/s.exec(rest)?.[1] ?? '', ',');
  const type = integerIn(kind);
  if (type === 7) throw inputError('arb.cell-key-output');
  if (!integerIn(table) || !(type >= 1 && type <= 6) || !cleanField(file) || more !== undefined)
    throw malformed('WRITETABLE');
  const options = new Set<OutputOption>(['QU']);
  const text = cleanField(given).replace(/\s/g, '').toUpperCase();
  if (integerIn(text) >= 0)
    for (const option of ['V3' as const, ...(NUMBERED_OPTIONS[type]?.[integerIn(text)] ?? [])]) options.add(option);
  else {
    for (const piece of text.match(/.{1,3}/g) ?? []) {
      const [option, sign] = [piece.slice(0, 2), piece[2]];
      if (!isOneOf(OPTIONS, option) || (sign !== '+' && sign !== '-'))
        throw inputError('arb.unknown-output-option', { option: piece, options: OPTIONS });
      if (sign === '+') options.add(option);
      else options.delete(option);
    }
  }
  return { name: 'WRITETABLE', table: integerIn(table), type, options, file: cleanField(file) };
}
