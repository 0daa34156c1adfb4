// All the decisions of one publication: those that its job has as overrides, and those that wait for their cells.
//
// A cell has at most one decision about its position (sensitive, hide or publish), and one about each measure (safe, a cost
// and levels).

import { isSameName } from '../../../data/columns.ts';
import type { Override } from '../../../job/table.ts';
import type { Decision } from '../../../project/decisions.ts';
import type { TableEntry } from '../../../project/document.ts';
import type { Naming, Position } from './naming.ts';

/** Null clears a field, and undefined leaves it. */
export type Changes = { [Key in 'status' | 'cost' | 'lowerLevel' | 'upperLevel']?: Override[Key] | null };
export type Signature = Pick<Decision, 'reason' | 'author'>;
/** A cell of one measure. */
export type Figure = Position & Pick<Decision, 'measure' | 'basis'>;

const positionKey = ({ at, filter = '' }: Position) =>
  JSON.stringify([at.map(({ column, code }) => [column.toLowerCase(), code]).sort(), filter]);

/** Two decisions with one key are about the same thing. */
export const keyOf = (decision: Figure): string =>
  positionKey(decision) + JSON.stringify([decision.measure?.toLowerCase(), decision.basis]);

const isStated = (value: unknown) => value !== undefined && value !== null;

const withChanges = <Fields extends object>(fields: Fields, changes: object) =>
  Object.fromEntries(
    [...Object.entries(fields), ...Object.entries(changes).filter(([, value]) => value !== undefined)].filter(
      ([key, value]) => isStated(value) && changes[key as keyof typeof changes] !== null,
    ),
  ) as Fields;

/**
 * Overrides apply in turn. Marking a position as sensitive sets its levels and "safe" resets a status, so a measure's
 * decision comes after the first and before the other statuses.
 */
function turnOf({ measure, status }: Decision): number {
  if (measure === undefined) return status === 'sensitive' ? 0 : 2;
  return status === 'hide' ? 3 : 1;
}

export class Decisions {
  /** The decisions at each position. */
  readonly #byPosition = new Map<string, Decision[]>();

  static of({ settings, waiting = [] }: Pick<TableEntry, 'settings' | 'waiting'>, naming: Naming): Decisions {
    const decisions = new Decisions();
    for (const decision of waiting) decisions.put(decision);
    for (const override of settings.overrides) decisions.#read(override, naming);
    return decisions;
  }

  get all(): Decision[] {
    return [...this.#byPosition.values()].flat();
  }

  get(about: Figure): Decision | undefined {
    return this.#at(about).find(({ measure, basis }) => isSameName(measure, about.measure) && basis === about.basis);
  }

  marksSensitive(position: Position): boolean {
    return this.#at(position).some(({ status }) => status === 'sensitive');
  }

  /** Takes the place of any decision about the same thing. */
  put(decision: Decision): void {
    const old = this.get(decision);
    const others = this.#at(decision).filter((other) => other !== old);
    const { status, cost, lowerLevel, upperLevel } = decision;
    const saysAnything = [status, cost, lowerLevel, upperLevel].some(isStated);
    this.#byPosition.set(positionKey(decision), saysAnything ? [...others, decision] : others);
  }

  remove({ at, filter, measure, basis }: Figure): void {
    this.put({ at, filter, measure, basis });
  }

  /**
   * Applies what the user decided about a cell of one measure. "Safe" takes the place of the position's status, unless
   * other measures need it to stay sensitive. Without any changes, it only signs the decisions that are there.
   */
  decide(figure: Figure, { status, ...amounts }: Changes, signature: Signature, hasOtherMeasures: boolean): void {
    const position = { at: figure.at, filter: figure.filter };
    const setsAmounts = Object.values(amounts).some((amount) => amount !== undefined);
    if (status === undefined && !setsAmounts) {
      for (const about of [position, figure]) this.#change(about, signature);
      return;
    }
    if (status === null) {
      // An imported job may have a status other than "safe" for one measure. Freeing the position clears that too.
      this.#clearStatuses(position, (other) => other.status !== 'safe' || other === this.get(figure));
    } else if (status === 'safe') {
      if (!hasOtherMeasures || this.get(position)?.status !== 'sensitive') this.remove(position);
      this.#change(figure, { status, ...signature });
    } else if (status === 'sensitive' || (status && !this.marksSensitive(position))) {
      if (status !== 'publish') this.#clearStatuses(position, (other) => other.status === 'safe');
      this.put(withChanges({}, { ...position, status, ...signature }) as Decision);
    }
    if (setsAmounts) this.#change(figure, { ...amounts, ...(Object.values(amounts).some(isStated) && signature) });
  }

  /** The overrides of a publication that names its cells thus, and the decisions whose cells it lacks. */
  placedBy(naming: Naming): { overrides: Override[]; waiting: Decision[] } {
    const { placed = [], waiting = [] } = Object.groupBy(this.all, (one) => (naming.has(one) ? 'placed' : 'waiting'));
    const overrides = placed.sort((a, b) => turnOf(a) - turnOf(b)).map((decision) => naming.overrideFor(decision));
    return { overrides, waiting };
  }

  #at(position: Position): Decision[] {
    return this.#byPosition.get(positionKey(position)) ?? [];
  }

  #change(about: Figure, changes: Changes & Signature): void {
    this.put(withChanges(this.get(about) ?? about, changes));
  }

  #clearStatuses(position: Position, isCleared: (decision: Decision) => boolean): void {
    for (const decision of this.#at(position).filter(isCleared)) this.#change(decision, { status: null });
  }

  /** In a job, "safe" without a measure is about all the job's measures, and a cost or a level is about the first. */
  #read({ cell, measure, status, reason, author, ...amounts }: Override, naming: Naming): void {
    const position = naming.positionOf(cell);
    const figureOf = (name: string) => ({ ...position, measure: name, basis: naming.basisOf(position) });
    const signature = { reason, author };
    if (Object.values(amounts).some(isStated))
      this.#change(figureOf(measure ?? naming.measures[0]), { ...amounts, ...signature });
    if (status === 'safe') {
      for (const name of measure === undefined ? naming.measures : [measure])
        this.#change(figureOf(name), { status, ...signature });
    } else if (status) {
      const about = measure === undefined ? position : figureOf(measure);
      if (measure === undefined && status === 'sensitive')
        this.#clearStatuses(position, (other) => other.status === 'safe' && naming.has(other));
      // "Hide" and "publish" do not apply to a sensitive cell.
      if (this.get(about)?.status !== 'sensitive') this.#change(about, { status, ...signature });
    }
  }
}
