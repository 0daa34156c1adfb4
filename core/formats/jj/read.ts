// Reads a problem in the JJ format, which τ-Argus and sdcTable write. A file has these lines, in order:
//
//     0
//     the number of cells
//     for each cell:      id  value  cost  status  lower bound  upper bound  lower level  upper level  sliding level
//     the number of equations
//     for each equation:  right-hand side  number of terms  :  id (coefficient)  id (coefficient)  …

import { createHash } from 'node:crypto';
import { parseNumber } from '../../data/decimal.ts';
import { errorAt, type InputError, inputError } from '../../data/errors.ts';
import { MOST } from '../../data/limits.ts';
import { type Message, message } from '../../messages/message.ts';
import { EquationsBuilder } from '../../table/equations.ts';
import { Status } from '../../table/problem.ts';
import type { Table } from '../../table/table.ts';
import type { Files } from '../files.ts';
import { readLines } from '../text.ts';
import { JJ_FIELDS, tableFromJj } from './table.ts';

// `x` and `w` are sdcTable's: a secondary cell, and one that is never published.
const STATUSES = new Map<string, Status>([
  ['s', Status.safe],
  ['u', Status.sensitive],
  ['m', Status.hidden],
  ['x', Status.hidden],
  ['w', Status.hidden],
  ['z', Status.fixed],
]);

export async function readJj(files: Files, name: string): Promise<Table> {
  const parser = new JjParser(name);
  await readLines(files, name, (text, line) => parser.take(text, line));
  return parser.finish();
}

class JjParser {
  readonly #name: string;
  readonly #columns = JJ_FIELDS.map((): number[] => []);
  readonly #statuses: Status[] = [];
  readonly #equations = new EquationsBuilder();
  readonly #equationLines: number[] = [];
  /** The lines that hold one number, as far as they have been read: the opening 0, and the numbers of cells and equations. */
  readonly #counts: number[] = [];
  /** Cells are numbered from 0 or from 1. */
  #firstId = 0;
  /** The first fault that only some methods mind. See `Table.flaw`. */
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
    const fields = text.split(/[\s:()]+/).filter(Boolean);
    const [, cellCount, equationCount] = this.#counts;
    if (cellCount === undefined) this.#takeCount(fields, message('jj.no-header'));
    else if (cellCount > MOST.cells)
      throw this.#fault(message('jj.too-many-cells', { count: cellCount, most: MOST.cells }));
    else if (this.#statuses.length < cellCount) this.#takeCell(fields);
    else if (equationCount === undefined)
      this.#takeCount(fields, message('jj.no-relation-count', { cells: cellCount }));
    else if (this.#equationLines.length < equationCount) this.#takeEquation(fields, text);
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
    return tableFromJj({
      file: this.#name,
      columns: this.#columns,
      statuses: this.#statuses,
      equations: this.#equations.build(cellCount),
      equationLines: this.#equationLines,
      firstId: this.#firstId,
      flaw: this.#flaw,
    });
  }

  #fault(fault: Message): InputError {
    return errorAt(this.#name, this.#line, fault);
  }

  #number(field: string, ifNone: () => Message): number {
    const value = parseNumber(field);
    if (Number.isNaN(value)) throw this.#fault(ifNone());
    return value;
  }

  #takeCount(fields: string[], complaint: Message): void {
    if (fields.length !== 1 || !/^\d+$/.test(fields[0])) throw this.#fault(complaint);
    this.#counts.push(Number(fields[0]));
  }

  #takeCell(fields: string[]): void {
    const cell = this.#statuses.length;
    // An early sdcTable wrote no status.
    if (fields.length === 8 && !Number.isNaN(parseNumber(fields[3]))) fields.splice(3, 0, 's');
    if (fields.length !== 9) {
      throw this.#fault(
        message('jj.wrong-field-count', { place: cell + 1, cells: this.#counts[1], found: fields.length }),
      );
    }
    const [id, valueText, costText, letter, ...rest] = fields;
    if (cell === 0 && id === '1') this.#firstId = 1;
    if (parseNumber(id) !== cell + this.#firstId)
      throw this.#fault(message('jj.cell-out-of-order', { expected: cell + this.#firstId }));
    const status = STATUSES.get(letter.toLowerCase());
    if (status === undefined) throw this.#fault(message('jj.unknown-status', { status: letter }));
    const numbers = [valueText, costText, ...rest].map((field, i) =>
      this.#number(field, () => message('jj.field-not-a-number', { field: JJ_FIELDS[i], id })),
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
}
