// Stacks the layers of a publication into one problem, and adds the equations between them:
//
//     Σ factor·x = 0          for an identity, at each position
//     Σ factor·x = s, s ≥ 0   for an inequality, at each inner position. The slack s is an unlisted cell
//     x = x′                  for a cell that is the same in two editions. A revised cell is two unknowns
//
// Each measure has its own decimals, so the factors include powers of ten.

import { concatenated } from '../../../data/arrays.ts';
import { inputError } from '../../../data/errors.ts';
import { EquationsBuilder, membersOf } from '../../../table/equations.ts';
import { CELL_FIGURES, type Problem, resized, Status } from '../../../table/problem.ts';
import { joinTags, tagOf } from '../../../table/tags.ts';
import { contributorsOf, type Joint, joined, type Placed } from '../linking/joint-problem.ts';
import type { KnownIdentity } from './identities.ts';
import type { Knowledge } from './implied-tables.ts';
import { byLayer, type Edition, type Measure, type Part } from './part.ts';
import { areOtherPeriods } from './periods.ts';

/** The tables of one measure of one edition. `problem` and `tags` are its own, and its cells are numbered from `firstCell`. */
export interface Layer extends Joint<Part> {
  readonly edition: Edition;
  readonly measure: Measure;
  readonly firstCell: number;
}

/** Its `tags` are of a position and a measure together. */
export interface Stack extends Joint<Part> {
  readonly layers: readonly Layer[];
}

export const measureTag = ({ key }: Pick<Measure, 'key'>): number => tagOf('', key);

export async function stacked(parts: readonly Part[], { identities, periods }: Knowledge): Promise<Stack> {
  const layers: Layer[] = [];
  let cellCount = 0;
  for (const members of byLayer(parts)) {
    const [{ edition, measure, table, name }] = members;
    const other = members.find((member) => member.table.problem.decimals !== table.problem.decimals);
    if (other) throw inputError('linking.different-decimals', { table: other.name, other: name });
    const joint = await joined(members, edition.dataset);
    layers.push({ ...joint, edition, measure, firstCell: cellCount });
    cellCount += joint.problem.cellCount;
  }
  const placed = layers.flatMap((layer) =>
    layer.placed.map((part) => ({ ...part, firstCell: layer.firstCell + part.firstCell })),
  );
  const tags = layers.map((layer) => {
    const ofMeasure = measureTag(layer.measure);
    return layer.tags.map((tag) => joinTags(tag, ofMeasure));
  });
  if (layers.length === 1) return { problem: layers[0].problem, placed, tags: tags[0], layers };

  const rows = new Rows(layers, cellCount);
  for (const identity of identities) addIdentity(rows, identity, layers);
  for (const [i, later] of layers.entries()) {
    for (const before of layers.slice(0, i))
      if (before.measure.key === later.measure.key && !areOtherPeriods(periods, before.edition, later.edition))
        equateUnrevised(rows, before, later);
  }
  return { problem: rows.problem(), placed, tags: concatenated([...tags, Float64Array.from(rows.slackTags)]), layers };
}

/** A cell of a layer, and what it is multiplied by. */
type Term = { readonly layer: Layer; readonly cell: number; readonly factor: number };

/** The layers' equations, and those between them with their slack cells. */
class Rows {
  readonly slackTags: number[] = [];
  readonly #layers: readonly Layer[];
  readonly #firstSlack: number;
  readonly #equations = new EquationsBuilder();
  readonly #slacks: { value: number; upper: number; decimals: number }[] = [];

  constructor(layers: readonly Layer[], cellCount: number) {
    this.#layers = layers;
    this.#firstSlack = cellCount;
    for (const { problem, firstCell } of layers) this.#equations.addAll(problem.equations, firstCell);
  }

  /**
   * With a `slackTag`, the terms add up to a new slack cell. Otherwise their sum stays what it is. That is 0 unless the
   * records' amounts were rounded, and a reader is taken to know it, which errs on the safe side.
   */
  add(terms: readonly Term[], slackTag?: number): void {
    const decimals = Math.max(...terms.map(({ layer }) => layer.problem.decimals));
    let [sum, most] = [0, 0];
    if (slackTag !== undefined) this.#equations.addTerm(this.#firstSlack + this.#slacks.length, -1);
    for (const { layer, cell, factor } of terms) {
      const { problem, firstCell } = layer;
      const coefficient = factor * 10 ** (decimals - problem.decimals);
      this.#equations.addTerm(firstCell + cell, coefficient);
      sum += coefficient * problem.value[cell];
      most += coefficient * (coefficient > 0 ? problem.upper : problem.lower)[cell];
    }
    this.#equations.endRow(slackTag === undefined ? sum : 0);
    if (slackTag === undefined) return;
    this.#slacks.push({ value: sum, upper: most, decimals });
    this.slackTags.push(slackTag);
  }

  problem(): Problem {
    const problem = resized(this.#layers[0].problem, this.#equations.build(this.#firstSlack + this.#slacks.length));
    const byCell = { decimals: new Uint8Array(problem.cellCount), isCount: new Uint8Array(problem.cellCount) };
    for (const { problem: own, firstCell } of this.#layers) {
      for (const figure of [...CELL_FIGURES, 'status'] as const) problem[figure].set(own[figure], firstCell);
      byCell.decimals.fill(own.decimals, firstCell, firstCell + own.cellCount);
      byCell.isCount.fill(Number(own.isCounts), firstCell, firstCell + own.cellCount);
    }
    for (const [i, { value, upper, decimals }] of this.#slacks.entries()) {
      const cell = this.#firstSlack + i;
      problem.status[cell] = Status.unlisted;
      problem.value[cell] = value;
      problem.lower[cell] = Math.min(0, value);
      problem.upper[cell] = upper;
      byCell.decimals[cell] = decimals;
    }
    return { ...problem, byCell };
  }
}

function addIdentity(rows: Rows, { terms, isInequality, edition, text }: KnownIdentity, all: readonly Layer[]): void {
  const found = terms.map(({ column }) =>
    all.find((layer) => layer.edition === edition && layer.measure.key === column.key),
  );
  const layers = found.filter((layer) => layer !== undefined);
  if (layers.length < terms.length) return;
  // The rows of a table have their total first, with the factor −1. An identity's follow that form where they can.
  const total = terms.findIndex(({ factor }) => terms.filter((other) => other.factor * factor > 0).length === 1);
  const sign = isInequality || total < 0 ? 1 : -Math.sign(terms[total].factor);
  const [first, ...others] = layers.map((layer) => positionsIn(layer));
  const ofRelation = tagOf('', text);
  for (const [shape, positions] of first) {
    const alike = others.map((ofLayer) => ofLayer.get(shape));
    for (const [tag, { cell, isInner }] of positions) {
      const cells = [cell, ...alike.map((other) => other?.get(tag)?.cell ?? -1)];
      if (cells.includes(-1) || (isInequality && !isInner)) continue;
      const row = terms.map(({ factor }, i) => ({ layer: layers[i], cell: cells[i], factor: sign * factor }));
      rows.add([...row.splice(Math.max(0, total), 1), ...row], isInequality ? joinTags(tag, ofRelation) : undefined);
    }
  }
}

/** Stands for the shape of the cells that link a layer's tables, and of its crossings. Their tags name all their codes. */
const UNLISTED = 'unlisted';

/** A layer's cells by their shapes and tags. A cell is inner if it is the total of no others. */
type Positions = Map<string, Map<number, { cell: number; isInner: boolean }>>;

function positionsIn({ problem, placed, tags }: Layer): Positions {
  const shapes = new Array<string>(problem.cellCount).fill(UNLISTED);
  const isTotal = new Uint8Array(problem.cellCount);
  for (const { table, shape, firstCell, isCrossing } of placed) {
    const { equations } = table.problem;
    const listed = table.layout.keys.length;
    if (!isCrossing) shapes.fill(shape, firstCell, firstCell + listed);
    for (let row = 0; row < equations.rowCount; row++) {
      const cells = membersOf(equations, row);
      if (cells.every((cell) => cell < listed)) isTotal[firstCell + cells[0]] = 1;
    }
  }
  const positions: Positions = new Map([...new Set(shapes)].map((shape) => [shape, new Map()]));
  for (const [cell, shape] of shapes.entries()) {
    const ofShape = positions.get(shape);
    if (!ofShape?.has(tags[cell])) ofShape?.set(tags[cell], { cell, isInner: !isTotal[cell] });
  }
  return positions;
}

/**
 * A reader is taken to know which figures were revised. So two cells with the same codes and the same value are one unknown,
 * unless each has a single contributor and those differ.
 */
function equateUnrevised(rows: Rows, one: Layer, other: Layer): void {
  const decimals = Math.max(one.problem.decimals, other.problem.decimals);
  const amountAt = ({ problem }: Layer, cell: number) => problem.value[cell] * 10 ** (decimals - problem.decimals);
  const [soleInOne, soleInOther] = [one, other].map(soleContributors);
  const byTag = Map.groupBy(one.tags.keys(), (cell) => one.tags[cell]);
  for (const [cell, tag] of other.tags.entries()) {
    const sole = soleInOther(cell);
    const same = byTag.get(tag)?.find((candidate) => {
      const before = soleInOne(candidate);
      const areOthers = sole && before && sole.kind === before.kind && sole.who !== before.who;
      return amountAt(one, candidate) === amountAt(other, cell) && !areOthers;
    });
    if (same === undefined) continue;
    rows.add([
      { layer: one, cell: same, factor: -1 },
      { layer: other, cell, factor: 1 },
    ]);
  }
}

function soleContributors({ placed }: Layer): (cell: number) => { kind: string; who: number } | undefined {
  const kinds = new Map(placed.map((part) => [part, contributorsOf(part)]));
  return (cell) => {
    const part = placed.findLast(({ firstCell }) => firstCell <= cell) as Placed<Part>;
    const who = part.table.contributions?.sole[cell - part.firstCell] ?? -1;
    return who < 0 ? undefined : { kind: kinds.get(part) as string, who: part.numbering?.numbers[who] ?? who };
  };
}
