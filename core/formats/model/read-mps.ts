// MPS, free or in fixed columns, with ranges, whole variables and a diagonal quadratic objective.
import { errorAt, InputError } from '../../data/errors.ts';
import { quoted } from '../../messages/phrases.ts';
import type { Model } from '../../solve/model/model.ts';
import { transpose } from '../../solve/sparse.ts';
import type { Files } from '../files.ts';
import { readLines } from '../text.ts';

export interface NamedModel {
  /** Always to be minimised. */
  readonly model: Model;
  readonly variables: readonly string[];
  readonly rows: readonly string[];
  /** −1 if the file asked for a maximum, and the objective was turned round. */
  readonly sense: number;
}

const SECTIONS = ['NAME', 'OBJSENSE', 'ROWS', 'COLUMNS', 'RHS', 'RANGES', 'BOUNDS', 'QUADOBJ', 'QMATRIX', 'ENDATA'];
const UNREAD = ['QSECTION', 'QCMATRIX', 'CSECTION', 'SOS', 'INDICATORS', 'OBJNAME', 'GENCONS', 'PWLOBJ', 'LAZYCONS'];
const FIXED_FIELDS = [1, 4, 14, 24, 39, 49, 61];
const INFINITE = 1e20;

/** Fixed columns allow blank names and names with spaces, so a file that fails as free is tried as fixed. */
export async function readMps(files: Files, name: string): Promise<NamedModel> {
  const failures: { error: InputError; line: number }[] = [];
  for (const isFixed of [false, true]) {
    const parser = new Parser(name, isFixed);
    try {
      await readLines(files, name, (text, line) => parser.take(text, line));
      return parser.finish();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push({ error, line: parser.line });
    }
  }
  throw failures[Number(failures[1].line > failures[0].line)].error;
}

interface Row {
  readonly kind: string;
  readonly place: number;
  rhs: number;
  range?: number;
}

interface Variable {
  readonly entries: Map<Row, number>;
  lower?: number;
  upper?: number;
  quadratic: number;
  isWhole: boolean;
}

class Parser {
  line = 0;
  readonly #name: string;
  readonly #isFixed: boolean;
  readonly #rows = new Map<string, Row>();
  readonly #variables = new Map<string, Variable>();
  /** Of several right sides, ranges or bounds, the first set counts. */
  readonly #sets = new Map<string, string>();
  #objective: Row | undefined;
  #constraints = 0;
  #section = '';
  #sense = 1;
  #isWhole = false;
  #lastColumn = '';

  constructor(name: string, isFixed: boolean) {
    this.#name = name;
    this.#isFixed = isFixed;
  }

  take(text: string, line: number): void {
    if (text.startsWith('*') || this.#section === 'ENDATA') return;
    this.line = line;
    const words = text.trim().split(/\s+/);
    const keyword = /^\S/.test(text) ? words[0].toUpperCase() : '';
    if (UNREAD.includes(keyword))
      throw this.#fault(`the section ${keyword} is not supported. Remove it, or use another solver.`);
    if (SECTIONS.includes(keyword) && (words.length < 3 || keyword === 'NAME')) {
      this.#section = keyword;
      if (keyword !== 'OBJSENSE' || words.length === 1) return;
    }
    if (this.#section === 'OBJSENSE') this.#takeSense(words[words.length - 1]);
    else this.#takeFields(this.#isFixed ? this.#fixedFields(text) : words);
  }

  finish(): NamedModel {
    if (this.#section !== 'ENDATA')
      throw new InputError(`${this.#name} ends without ENDATA. Check that it is an MPS file, and that it is whole.`);
    const rows = [...this.#rows].filter(([, { kind }]) => kind !== 'N');
    const variables = [...this.#variables.values()];
    const each = (figure: (variable: Variable) => number) => Float64Array.from(variables, figure);
    const entries = variables.map((variable) => [...variable.entries].filter(([{ kind }]) => kind !== 'N'));
    const starts = new Int32Array(variables.length + 1);
    for (const [j, { length }] of entries.entries()) starts[j + 1] = starts[j] + length;
    const all = entries.flat();
    const [columns, values] = [
      Int32Array.from(all, ([{ place }]) => place),
      Float64Array.from(all, ([, value]) => value),
    ];
    const ends = rows.map(([, row]) => endsOf(row));
    const quadratic = each((variable) => this.#sense * variable.quadratic + 0);
    if (quadratic.some((own) => own < 0))
      throw new InputError(
        `${this.#name} has an objective that is not convex. Check the signs of its quadratic terms.`,
      );
    const model: Model = {
      matrix: transpose({ rowCount: variables.length, columnCount: rows.length, starts, columns, values }),
      rowLower: Float64Array.from(ends, ([lower]) => lower),
      rowUpper: Float64Array.from(ends, ([, upper]) => upper),
      // By custom, a negative upper bound frees the lower one.
      lower: each(({ lower, upper = 0 }) => lower ?? (upper < 0 ? -Infinity : 0)),
      upper: each(({ upper = Infinity }) => upper),
      cost: each(({ entries }) => this.#sense * (entries.get(this.#objective as Row) ?? 0) + 0),
      offset: 0 - this.#sense * (this.#objective?.rhs ?? 0),
      quadratic: quadratic.some(Boolean) ? quadratic : undefined,
      integer: variables.some(({ isWhole }) => isWhole)
        ? Uint8Array.from(variables, ({ isWhole }) => Number(isWhole))
        : undefined,
    };
    return { model, variables: [...this.#variables.keys()], rows: rows.map(([name]) => name), sense: this.#sense };
  }

  /** As the words of a free line would be. A blank column's name repeats the last, and "$" starts a comment. */
  #fixedFields(text: string): string[] {
    const fields = FIXED_FIELDS.slice(1).map((end, i) => text.slice(FIXED_FIELDS[i], end).trim());
    const comment = [2, 4].find((i) => fields[i].startsWith('$'));
    if (this.#section === 'COLUMNS') fields[1] ||= this.#lastColumn;
    return fields.slice(0, comment).filter(Boolean);
  }

  #takeSense(word: string): void {
    if (!/^(MAX|MIN)(IMIZE)?$/i.test(word)) throw this.#fault(`the sense is ${quoted(word)}. Use MIN or MAX.`);
    this.#sense = /^MAX/i.test(word) ? -1 : 1;
  }

  #takeFields(fields: string[]): void {
    const section = this.#section;
    if (section === 'ROWS') this.#takeRow(fields);
    else if (section === 'COLUMNS') this.#takeColumn(fields);
    else if (section === 'BOUNDS') this.#takeBound(fields);
    else if (section === 'RHS' || section === 'RANGES') {
      const hasSet = fields.length % 2 === 1;
      for (const [row, text] of this.#isFirstSet(hasSet ? fields[0] : '')
        ? this.#pairs(fields.slice(Number(hasSet)))
        : [])
        row[section === 'RHS' ? 'rhs' : 'range'] = this.#number(
          text,
          row.kind !== 'E' && row.kind !== 'N' ? row.kind : section === 'RANGES' ? 'any' : undefined,
        );
    } else if (section.startsWith('Q')) {
      this.#expect(fields.length === 3, 'two variables and a number');
      const value = this.#number(fields[2]);
      if (fields[0] === fields[1]) this.#variable(fields[0]).quadratic += value;
      else if (value !== 0)
        throw this.#fault('only squares are supported in the objective. Use another solver for products.');
    } else throw this.#fault('a section such as ROWS should begin here. Check that this is an MPS file.');
  }

  #takeRow(fields: string[]): void {
    const kind = fields[0]?.toUpperCase();
    this.#expect(fields.length === 2 && /^[NELG]$/.test(kind), "N, E, L or G, and a row's name");
    if (this.#rows.has(fields[1])) throw this.#fault(`the row ${quoted(fields[1])} is named twice. Rename one.`);
    const row = { kind, place: kind === 'N' ? -1 : this.#constraints++, rhs: 0 };
    this.#rows.set(fields[1], row);
    if (kind === 'N') this.#objective ??= row;
  }

  #takeColumn([name, ...rest]: string[]): void {
    if (rest[0] === "'MARKER'") {
      this.#expect(rest[1] === "'INTORG'" || rest[1] === "'INTEND'", "'INTORG' or 'INTEND' after 'MARKER'");
      this.#isWhole = rest[1] === "'INTORG'";
      return;
    }
    const variable = this.#variables.get(name) ?? {
      entries: new Map<Row, number>(),
      quadratic: 0,
      isWhole: this.#isWhole,
    };
    this.#variables.set(name, variable);
    this.#lastColumn = name;
    for (const [row, text] of this.#pairs(rest)) {
      if (variable.entries.has(row)) throw this.#fault(`${quoted(name)} is in the same row twice. Keep one entry.`);
      variable.entries.set(row, this.#number(text));
    }
  }

  #takeBound([word = '', ...rest]: string[]): void {
    const kind = word.toUpperCase();
    const needsValue = ['UP', 'LO', 'FX', 'LI', 'UI'].includes(kind);
    const hasSet = rest.length > 1 + Number(needsValue);
    const isKnown = needsValue || ['FR', 'MI', 'PL', 'BV'].includes(kind);
    this.#expect(
      isKnown && rest.length > Number(needsValue) && rest.length <= 3,
      'UP, LO, FX, FR, MI, PL, BV, LI or UI, a variable and its bound',
    );
    if (!this.#isFirstSet(hasSet ? rest[0] : '')) return;
    const variable = this.#variable(rest[Number(hasSet)]);
    const side = kind === 'FX' ? undefined : kind.startsWith('U') ? 'L' : 'G';
    const value = needsValue ? this.#number(rest[rest.length - 1], side) : 0;
    if (['LO', 'LI', 'FX', 'BV'].includes(kind)) variable.lower = value;
    if (['UP', 'UI', 'FX', 'BV'].includes(kind)) variable.upper = kind === 'BV' ? 1 : value;
    if (kind === 'FR' || kind === 'MI') variable.lower = -Infinity;
    if (kind === 'FR' || kind === 'PL') variable.upper = Infinity;
    variable.isWhole ||= ['BV', 'LI', 'UI'].includes(kind);
  }

  #pairs(fields: string[]): [Row, string][] {
    this.#expect(fields.length === 2 || fields.length === 4, 'a name, and then one or two pairs of a row and a number');
    return [0, 2]
      .filter((i) => i < fields.length)
      .map((i) => {
        const row = this.#rows.get(fields[i]);
        if (!row) throw this.#fault(`there is no row ${quoted(fields[i])}. Add it under ROWS, or correct its name.`);
        return [row, fields[i + 1]];
      });
  }

  #variable(name: string): Variable {
    const variable = this.#variables.get(name);
    if (!variable)
      throw this.#fault(`there is no variable ${quoted(name)}. Add it under COLUMNS, or correct its name.`);
    return variable;
  }

  #isFirstSet(name: string): boolean {
    if (!this.#sets.has(this.#section)) this.#sets.set(this.#section, name);
    return name === '' || this.#sets.get(this.#section) === name;
  }

  /** An upper limit (L) may be infinite, and a lower one (G) infinitely negative. */
  #number(text: string, open?: string): number {
    const isNumber = /^[+-]?((\d+\.?\d*|\.\d+)([ed][+-]?\d+)?|inf(inity)?)$/i.test(text);
    const value = isNumber ? Number(text.replace(/d/i, 'e').replace(/inf.*/i, 'Infinity')) : Number.NaN;
    if (Math.abs(value) < INFINITE) return value;
    if (isNumber && (open === 'any' || open === (value > 0 ? 'L' : 'G'))) return value * Infinity;
    throw this.#fault(`${quoted(text)} is not a ${isNumber ? 'finite ' : ''}number. Correct it.`);
  }

  #expect(holds: boolean, what: string): void {
    if (!holds) throw this.#fault(`a line under ${this.#section} should have ${what}. Correct it.`);
  }

  #fault(message: string): InputError {
    return errorAt(this.#name, this.line, message);
  }
}

function endsOf({ kind, rhs, range }: Row): number[] {
  const width = Math.abs(range ?? (kind === 'E' ? 0 : Infinity));
  const isUpper = kind === 'L' || (kind === 'E' && (range ?? 0) < 0);
  const other = Number.isFinite(rhs) ? rhs + (isUpper ? -width : width) : -rhs;
  return isUpper ? [other, rhs] : [rhs, other];
}
