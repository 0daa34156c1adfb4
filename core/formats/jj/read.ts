import { createHash } from 'node:crypto';
import { decimalsOf, decimalsThatFit, fromUnits, parseNumber, shiftPoint, toUnits } from '../../data/decimal.ts';
import { errorAt, type InputError, inputError } from '../../data/errors.ts';
import { plainList } from '../../data/hierarchy.ts';
import { MOST } from '../../data/limits.ts';
import { type Message, message } from '../../messages/message.ts';
import { noted } from '../../messages/noted.ts';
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
    if (cellCount === undefined) this.#takeCount(tokens, message('jj.no-header'));
    else if (cellCount > MOST.cells)
      throw this.#fault(message('jj.too-many-cells', { count: cellCount, most: MOST.cells }));
    else if (this.#statuses.length < cellCount) this.#takeCell(tokens);
    else if (equationCount === undefined)
      this.#takeCount(tokens, message('jj.no-relation-count', { cells: cellCount }));
    else if (this.#equationLines.length < equationCount) this.#takeEquation(tokens, text);
    else this.#copyLine ??= line;
    (this.#copyLine ? this.#copy : this.#original).update(`${text.trim()}\n`);
  }

  finish(): Table {
    const [, cellCount = 0, equationCount] = this.#counts;
    if (cellCount === 0) throw inputError('jj.no-cells', { file: this.#name });
    if (equationCount === undefined)
      throw this.#fault(message('jj.ends-among-cells', { found: this.#statuses.length, expected: cellCount }));
    if (this.#equationLines.length < equationCount)
      throw this.#fault(
        message('jj.ends-among-relations', { found: this.#equationLines.length, expected: equationCount }),
      );
    if (this.#copyLine && !this.#copy.digest().equals(this.#original.digest())) {
      throw errorAt(this.#name, this.#copyLine, message('jj.more-after-relations', { expected: equationCount }));
    }
    const [values, cost, ...amounts] = this.#columns.map((column) => Float64Array.from(column));
    const wanted = values.reduce((most, value) => Math.max(most, decimalsOf(value)), 0);
    const decimals = decimalsThatFit(
      wanted,
      values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    );
    if (decimals < 0) throw inputError('jj.values-too-large', { file: this.#name });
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
      flawMessage: this.#flaw?.fault,
      layout: { ...frameOf([{ name: 'id', hierarchy: plainList(ids) }]), keys: value.map((_, cell) => cell) },
      ...noted([decimals < wanted && message('jj.values-rounded', { decimals })]),
    };
  }

  #fault(fault: Message): InputError {
    return errorAt(this.#name, this.#line, fault);
  }

  #number(token: string, ifNone: () => Message): number {
    const value = parseNumber(token);
    if (Number.isNaN(value)) throw this.#fault(ifNone());
    return value;
  }

  #takeCount(tokens: string[], complaint: Message): void {
    if (tokens.length !== 1 || !/^\d+$/.test(tokens[0])) throw this.#fault(complaint);
    this.#counts.push(Number(tokens[0]));
  }

  #takeCell(tokens: string[]): void {
    const cell = this.#statuses.length;
    // An early sdcTable wrote no status.
    if (tokens.length === 8 && !Number.isNaN(parseNumber(tokens[3]))) tokens.splice(3, 0, 's');
    if (tokens.length !== 9) {
      throw this.#fault(
        message('jj.wrong-field-count', { place: cell + 1, cells: this.#counts[1], found: tokens.length }),
      );
    }
    const [id, valueText, costText, letter, ...rest] = tokens;
    if (cell === 0 && id === '1') this.#firstId = 1;
    if (parseNumber(id) !== cell + this.#firstId)
      throw this.#fault(message('jj.cell-out-of-order', { expected: cell + this.#firstId }));
    const status = STATUSES.get(letter.toLowerCase());
    if (status === undefined) throw this.#fault(message('jj.unknown-status', { status: letter }));
    const numbers = [valueText, costText, ...rest].map((token, i) =>
      this.#number(token, () => message('jj.field-not-a-number', { field: FIELDS[i], id })),
    );
    const [value, cost, lower, upper, ...levels] = numbers;
    if (value < lower || value > upper) throw this.#fault(message('jj.value-out-of-bounds', { id }));
    if (cost < 0) throw this.#fault(message('jj.negative-cost', { id }));
    if (status === Status.sensitive && levels.some((level) => level < 0))
      this.#flaw ??= this.#fault(message('jj.negative-level', { id }));
    for (const [i, number] of numbers.entries()) this.#columns[i].push(number);
    this.#statuses.push(status);
  }

  #takeEquation([rhs = '', count, ...terms]: string[], text: string): void {
    if (terms.length !== 2 * parseNumber(count ?? '') || (text.includes('(') && !text.trimEnd().endsWith(')'))) {
      throw this.#fault(message('jj.wrong-term-count'));
    }
    const coefficients = new Map<number, number>();
    for (let i = 0; i < terms.length; i += 2) {
      const cell = parseNumber(terms[i]) - this.#firstId;
      if (this.#statuses[cell] === undefined) throw this.#fault(message('jj.unknown-cell', { id: terms[i] }));
      coefficients.set(
        cell,
        (coefficients.get(cell) ?? 0) +
          this.#number(terms[i + 1], () => message('jj.coefficient-not-a-number', { id: terms[i] })),
      );
    }
    for (const [cell, coefficient] of coefficients) if (coefficient !== 0) this.#equations.addTerm(cell, coefficient);
    this.#equations.endRow(this.#number(rhs, () => message('jj.right-side-not-a-number')));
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
      const totalId = starts[row + 1] > starts[row] ? columns[total] + this.#firstId : undefined;
      this.#flaw ??= errorAt(this.#name, line, message('jj.not-additive', { total: totalId, difference: size }));
    }
  }
}
