// A job's override names its cell by one code for each of the job's dimensions. A decision names it by columns and codes,
// so that it can follow the cell into other tables. This translates between the two.

import { isSameName } from '../../../data/columns.ts';
import { allNodes, codesHeld, DEFAULT_TOTAL, type TreeNode } from '../../../data/hierarchy.ts';
import { filterText, hasFilterDimension } from '../../../job/filter.ts';
import { isJjInput } from '../../../job/input.ts';
import { dimensionsOf } from '../../../job/job.ts';
import { measureNames } from '../../../job/measures.ts';
import type { Override } from '../../../job/table.ts';
import type { Decision } from '../../../project/decisions.ts';
import { type DatasetEntry, jobOf, type Settings } from '../../../project/document.ts';
import { holdsCells } from '../../tables/building/spec.ts';
import { orInputError } from '../faults.ts';
import { fingerprintOf } from '../open/fingerprint.ts';
import type { OpenProject } from '../open/open-project.ts';

export type Position = Pick<Decision, 'at' | 'filter'>;

interface Column {
  readonly name: string;
  /** Absent in a JJ problem, whose cells are only numbered. */
  readonly total: string | undefined;
  readonly nodes: ReadonlyMap<string, TreeNode>;
}

const CELL_NUMBERS: Column = { name: 'cell', total: undefined, nodes: new Map() };

/** A column whose tree cannot be read just now still gets a total, so that its decisions keep their cells. */
async function columnOf(open: OpenProject, dataset: DatasetEntry, settings: Settings, name: string): Promise<Column> {
  const { value: trees = [] } = await orInputError(
    open
      .dataset(dataset)
      .then((data) => data.groupings(name, settings.variables, holdsCells(data, jobOf(dataset, settings)))),
  );
  const stated = settings.variables.find((variable) => isSameName(variable.name, name))?.total;
  const nodes = trees.toReversed().flatMap(({ tree }) => allNodes(tree));
  return {
    name,
    total: trees[0]?.total ?? stated ?? DEFAULT_TOTAL,
    nodes: new Map(nodes.map((node) => [node.code, node])),
  };
}

/** How one publication names its cells. */
export class Naming {
  readonly measures: readonly string[];
  readonly #settings: Settings;
  readonly #columns: readonly Column[];
  readonly #tables: readonly { readonly by: readonly string[]; readonly filter: string }[];
  readonly #hasFilterDimension: boolean;
  readonly #isJj: boolean;

  private constructor(settings: Settings, columns: readonly Column[]) {
    this.measures = measureNames(settings);
    this.#settings = settings;
    this.#columns = columns;
    this.#isJj = columns[0] === CELL_NUMBERS;
    this.#hasFilterDimension = hasFilterDimension(settings);
    this.#tables = settings.tables.map(({ by, where }) => ({
      by: this.#isJj ? [CELL_NUMBERS.name] : by,
      filter: filterText(where),
    }));
  }

  static async of(open: OpenProject, dataset: DatasetEntry, settings: Settings): Promise<Naming> {
    if (isJjInput(dataset.input)) return new Naming(settings, [CELL_NUMBERS]);
    const columns: Column[] = [];
    for (const name of dimensionsOf(settings)) columns.push(await columnOf(open, dataset, settings, name));
    return new Naming(settings, columns);
  }

  positionOf(codes: readonly string[]): Position {
    const count = this.#columns.length + Number(this.#hasFilterDimension);
    // An imported job may have an override with too few codes or too many. It must not come to name a cell.
    if (codes.length !== count) return { at: [{ column: '', code: codes.join(', ') }] };
    const at = this.#columns.flatMap(({ name, total }, d) =>
      codes[d] === total ? [] : [{ column: name, code: codes[d] }],
    );
    const filter = this.#hasFilterDimension ? codes[count - 1] : this.#tables[0].filter;
    return filter === '' || filter === DEFAULT_TOTAL ? { at } : { at, filter };
  }

  /** What a cell's figure is made of: the codes of the data beneath each of its codes, and the weight. */
  basisOf({ at }: Position): string {
    const held = at.map(({ column, code }) => {
      const node = this.#columns.find(({ name }) => isSameName(name, column))?.nodes.get(code);
      return JSON.stringify([column.toLowerCase(), node ? codesHeld(node).toSorted() : [code]]);
    });
    return fingerprintOf(held.sort(), this.#settings.tables[0].weight?.toLowerCase()).slice(0, 16);
  }

  /** Whether some table has a decision's cell, in the measure that the decision is about. */
  has(decision: Decision): boolean {
    const { at, filter = '', measure, basis } = decision;
    const isInTable = this.#tables.some(
      (table) => table.filter === filter && at.every(({ column }) => table.by.some((name) => isSameName(name, column))),
    );
    if (!isInTable || measure === undefined) return isInTable;
    return this.measures.some((name) => isSameName(name, measure)) && basis === this.basisOf(decision);
  }

  /** For a decision that this publication `has`. */
  overrideFor({ at, filter, measure, basis: _, ...fields }: Decision): Override {
    const codes = this.#columns.map(
      ({ name, total }) => at.find(({ column }) => isSameName(column, name))?.code ?? (total as string),
    );
    return {
      cell: this.#hasFilterDimension ? [...codes, filter ?? DEFAULT_TOTAL] : codes,
      ...(measure !== undefined && !this.#isJj && { measure }),
      ...fields,
    };
  }
}
