import { createHash } from 'node:crypto';
import { decimalsOf, decimalsThatFit, fromUnits, parseNumber, shiftPoint, toUnits } from '../../data/decimal.ts';
import { errorAt, InputError } from '../../data/errors.ts';
import { plainList } from '../../data/hierarchy.ts';
import { MOST } from '../../data/limits.ts';
import { counted, overLimit, quoted } from '../../messages/phrases.ts';
import { EquationsBuilder } from '../../table/equations.ts';
import { frameOf } from '../../table/layout.ts';
import { type Problem, Status } from '../../table/problem.ts';
import type { Table } from '../../table/table.ts';
import type { Files } from '../files.ts';
import { readLines } from '../text.ts';

// `x` and `w` are sdcTable's: a secondary cell, and one that is never published.
const STATUSES = new Map<string, Status>([
  ['s', Status.safe],
  ['u', Status.sensitive],
  ['m', Status.hidden],
  ['x', Status.hidden],
  ['w', Status.hidden],
  ['z', Status.fixed],
]);
const FIELDS = ['value', 'cost', 'lower', 'upper', 'lowerLevel', 'upperLevel', 'slidingLevel'] as const;

export async function readJj(files: Files, name: string): Promise<Table> {
  const parser = new JjParser(name);
  await readLines(files, name, (text, line) => parser.take(text, line));
  return parser.finish();
}

class JjParser {
  readonly #name: string;
  readonly #columns = FIELDS.map((): number[] => []);
  readonly #statuses: Status[] = [];
  readonly #equations = new EquationsBuilder();
  readonly #equationLines: number[] = [];
  readonly #counts: number[] = [];
  #firstId = 0;
  #flaw: InputError | undefined;
  #line = 0;
  // An early sdcTable wrote the whole problem twice. That is harmless if the copy is exact.
  readonly #original = createHash('sha256');
  readonly #copy = createHash('sha256');
  #copyLine: number | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  take(text: string, line: number): void {
    this.#line = line;
    const tokens = text.split(/[\s:()]+/).filter(Boolean);
    const [, cellCount, equationCount] = this.#counts;
    if (cellCount === undefined)
      this.#takeCount(tokens, 'a JJ file starts with a line "0" and then the number of cells. Check that this is one.');
    else if (cellCount > MOST.cells)
      throw this.#fault(`the file declares ${overLimit(cellCount, 'cell', MOST.cells)}. Use a smaller table.`);
    else if (this.#statuses.length < cellCount) this.#takeCell(tokens);
    else if (equationCount === undefined)
      this.#takeCount(
        tokens,
        `the number of relations should follow the ${cellCount} cells. Correct the number of cells at the top.`,
      );
    else if (this.#equationLines.length < equationCount) this.#takeEquation(tokens, text);
    else this.#copyLine ??= line;
    (this.#copyLine ? this.#copy : this.#original).update(`${text.trim()}\n`);
  }

  finish(): Table {
    const [, cellCount = 0, equationCount] = this.#counts;
    if (cellCount === 0) throw new InputError(`${this.#name} has no cells. Check that this is the right file.`);
    if (equationCount === undefined || this.#equationLines.length < equationCount) {
      const got =
        equationCount === undefined
          ? `${this.#statuses.length} of ${cellCount} cells, and no relations`
          : `${this.#equationLines.length} of ${equationCount} relations`;
      throw this.#fault(`the file ends after ${got}. It is cut short: copy or write it again.`);
    }
    if (this.#copyLine && !this.#copy.digest().equals(this.#original.digest())) {
      throw errorAt(
        this.#name,
        this.#copyLine,
        `there is more after the ${equationCount} relations announced. Correct their number.`,
      );
    }
    const [values, cost, ...amounts] = this.#columns.map((column) => Float64Array.from(column));
    const wanted = values.reduce((most, value) => Math.max(most, decimalsOf(value)), 0);
    const decimals = decimalsThatFit(
      wanted,
      values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    );
    if (decimals < 0)
      throw new InputError(
        `${this.#name} has values above 10¹⁵, which cannot be summed exactly. Give them in thousands or millions.`,
      );
    const inUnits = (column: Float64Array) => column.map((amount) => shiftPoint(amount, decimals));
    const [lower, upper, lowerLevel, upperLevel, slidingLevel] = amounts.map(inUnits);
    const value = values.map((amount) => toUnits(amount, decimals));
    const equations = this.#equations.build(cellCount);
    const problem: Problem = {
      cellCount,
      decimals,
      isCounts: false,
      value,
      cost,
      status: Uint8Array.from(this.#statuses),
      // Rounding may take a value just past its bound.
      lower: lower.map((bound, cell) => Math.min(bound, value[cell])),
      upper: upper.map((bound, cell) => Math.max(bound, value[cell])),
      lowerLevel,
      upperLevel,
      slidingLevel,
      equations: { ...equations, rhs: inUnits(equations.rhs) },
    };
    this.#checkAdditivity(problem, decimals < wanted);
    const ids = Array.from(value, (_, cell) => String(cell + this.#firstId));
    return {
      problem,
      flaw: this.#flaw?.message,
      layout: { ...frameOf([{ name: 'id', hierarchy: plainList(ids) }]), keys: value.map((_, cell) => cell) },
      notes:
        decimals < wanted
          ? [`Values were rounded to ${counted(decimals, 'decimal')}: with more, totals would not be exact.`]
          : [],
    };
  }

  #fault(message: string): InputError {
    return errorAt(this.#name, this.#line, message);
  }

  #number(token: string, what: string): number {
    const value = parseNumber(token);
    if (Number.isNaN(value)) throw this.#fault(`the ${what} is not a number. Correct it; the decimal mark is a point.`);
    return value;
  }

  #takeCount(tokens: string[], complaint: string): void {
    if (tokens.length !== 1 || !/^\d+$/.test(tokens[0])) throw this.#fault(complaint);
    this.#counts.push(Number(tokens[0]));
  }

  #takeCell(tokens: string[]): void {
    const cell = this.#statuses.length;
    // An early sdcTable wrote no status.
    if (tokens.length === 8 && !Number.isNaN(parseNumber(tokens[3]))) tokens.splice(3, 0, 's');
    if (tokens.length !== 9) {
      throw this.#fault(
        `cell ${cell + 1} of ${this.#counts[1]} should have 9 fields (index, value, cost, status, two bounds, three levels), but the line has ${tokens.length}. ` +
          'The file may be cut short, or the number of cells wrong.',
      );
    }
    const [id, valueText, costText, letter, ...rest] = tokens;
    if (cell === 0 && id === '1') this.#firstId = 1;
    if (parseNumber(id) !== cell + this.#firstId)
      throw this.#fault(`cell ${cell + this.#firstId} should come next. Cells are numbered in order, without gaps.`);
    const status = STATUSES.get(letter.toLowerCase());
    if (status === undefined)
      throw this.#fault(
        `${quoted(letter)} is not a status. Use s (safe), u (sensitive), m (hidden) or z (must be published).`,
      );
    const numbers = [valueText, costText, ...rest].map((token, i) =>
      this.#number(token, `${FIELDS[i].replace('Level', ' level').replace(/er$/, 'er bound')} of cell ${id}`),
    );
    const [value, cost, lower, upper, ...levels] = numbers;
    if (value < lower || value > upper)
      throw this.#fault(
        `the value of cell ${id} lies outside its bounds. Widen them: they state what every reader knows.`,
      );
    if (cost < 0) throw this.#fault(`the cost of cell ${id} is negative. Use its absolute size.`);
    if (status === Status.sensitive && levels.some((level) => level < 0))
      this.#flaw ??= this.#fault(
        `a protection level of cell ${id} is negative. Use 0 or more; only adjustment (--method cta) takes less.`,
      );
    for (const [i, number] of numbers.entries()) this.#columns[i].push(number);
    this.#statuses.push(status);
  }

  #takeEquation([rhs = '', count, ...terms]: string[], text: string): void {
    if (terms.length !== 2 * parseNumber(count ?? '') || (text.includes('(') && !text.trimEnd().endsWith(')'))) {
      throw this.#fault(
        'the relation does not have the terms that it announces. The file may be cut short; the form is "0 3 : 0 (-1) 1 (1) 2 (1)".',
      );
    }
    const coefficients = new Map<number, number>();
    for (let i = 0; i < terms.length; i += 2) {
      const cell = parseNumber(terms[i]) - this.#firstId;
      if (this.#statuses[cell] === undefined)
        throw this.#fault(`the relation names a cell ${quoted(terms[i])}, which the file does not have. Correct it.`);
      coefficients.set(
        cell,
        (coefficients.get(cell) ?? 0) + this.#number(terms[i + 1], `coefficient of cell ${terms[i]}`),
      );
    }
    for (const [cell, coefficient] of coefficients) if (coefficient !== 0) this.#equations.addTerm(cell, coefficient);
    this.#equations.endRow(this.#number(rhs, 'right-hand side'));
    this.#equationLines.push(this.#line);
  }

  #checkAdditivity({ equations, value, decimals }: Problem, wasRounded: boolean): void {
    const { starts, columns, values, rhs } = equations;
    for (const [row, line] of this.#equationLines.entries()) {
      let difference = -rhs[row];
      // Whole coefficients and values add up exactly; anything else gets what rounding can explain.
      let allowed = 0;
      let total = starts[row];
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        const term = values[k] * value[columns[k]];
        difference += term;
        allowed += (wasRounded ? Math.abs(values[k]) : 0) + (Number.isInteger(values[k]) ? 0 : 1e-14 * Math.abs(term));
        if (values[k] < values[total]) total = k;
      }
      if (Math.abs(difference) <= allowed) continue;
      const size = fromUnits(Math.abs(difference), decimals);
      const subject =
        starts[row + 1] > starts[row] ? `the relation for cell ${columns[total] + this.#firstId}` : 'the relation';
      this.#flaw ??= errorAt(
        this.#name,
        line,
        `${subject} does not add up: it is off by ${size}. Correct the values, or compute the totals again; adjustment (--method cta) can also mend it.`,
      );
    }
  }
}
