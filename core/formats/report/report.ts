import type { Standard } from '../../rules/standard.ts';
import type { Stopped } from '../../solve/budget.ts';

/** What each guard proves, and what it leaves open, in the words of every report. */
export const GUARD_MEANING: Record<Standard['guard'], string> = {
  strict:
    'Guard "strict": no reader can narrow a sensitive cell to within its protection levels, and nor can the largest or the sole ' +
    'contributor of another cell, beyond what they could if every cell were hidden. No known sum of all the sensitive cells in a row or column fails the rules.',
  full:
    'Guard "full": no reader can narrow a sensitive cell to within its protection levels, and nor can the sole contributor of another cell, ' +
    'beyond what they could if every cell were hidden. No known sum of all the sensitive cells in a row or column fails the rules. ' +
    'It does not cover the largest of several contributors using their own figure as a floor.',
  singletons:
    'Guard "singletons": no outsider can narrow a sensitive cell to within its protection levels, no sole contributor can work out ' +
    'another sensitive cell exactly, and no known sum of all the sensitive cells in a row or column fails the rules. It does not cover a contributor who comes close.',
  intervals:
    'Guard "intervals": nobody who has only the published table can narrow a sensitive cell to within its protection levels. ' +
    "It does not cover a cell's sole contributor using their own figure, or a sum of hidden cells that is itself sensitive.",
  adjustment:
    'Guard "adjustment": every sensitive cell is published at least its protection level away from its true value, and the ' +
    'table adds up exactly. That is checked, and no more is promised: nothing is proved of how near a reader can come. ' +
    'Keep the rules, costs and directions private, for they would help to undo the changes.',
  rounding:
    'Guard "rounding": every value is a multiple of the base, the table adds up exactly, and nobody who has only the table and ' +
    'the base can narrow a sensitive cell to within its protection levels. It does not cover a contributor using their own figure.',
};

/** In place of the meaning of the guard `rounding`, where the levels do not hold. */
export const SHORT_ROUNDING =
  'Every value is a multiple of the base, and the table adds up exactly. That is checked, and no more is promised: ' +
  'a reader can narrow some sensitive cells to within their protection levels.';

/**
 * What the audit found. `proved safe`: witnesses show the levels, against the guard named. `checked`: the digits follow
 * the method and its parameters, and no more is promised.
 */
export type VerdictWord = 'proved safe' | 'checked' | 'not safe';

/** "Proved safe", as a heading. */
export const verdictTitle = ({ verdict }: { verdict: VerdictWord }): string =>
  verdict[0].toUpperCase() + verdict.slice(1);

/** The range that everything published leaves to a sensitive cell. Amounts, not units. */
export interface CellRange {
  readonly cell: string;
  readonly value: number;
  readonly requiredLower: number;
  readonly requiredUpper: number;
  readonly lower: number;
  readonly upper: number;
  /** False if the true range may be wider. */
  readonly exact: boolean;
  readonly protected: boolean;
}

/** A cell that a contributor can work out or narrow too far, and the cells of which they know something. */
export interface InsiderExposure {
  readonly cell: string;
  readonly insiderCells: string[];
  /** Present if they cannot work it out exactly. */
  readonly isOnlyNarrowed?: true;
}

/** Hidden parts of one total whose sum is known, and fails the rules. */
export interface UnionExposure {
  readonly total: string;
  readonly cells: string[];
}

/** For the office's own use: it names the rules, and an audit's holds true values. */
export interface Report {
  /** Whether the audit passed what the method promises. */
  readonly safe: boolean;
  readonly verdict: VerdictWord;
  readonly guard: Standard['guard'];
  readonly guardMeaning: string;
  /** Why there is no safe result. */
  readonly reason?: string;
  readonly dimensions: string[];
  readonly response: string | null;
  readonly rules: string[];
  readonly method?: Record<string, unknown>;
  /** Two runs of one job give the same bytes if this is the same. */
  readonly secretFingerprint?: string;
  /** Empty ones included. */
  readonly cells: number;
  readonly empty: number;
  readonly sensitive: number;
  /** The cells that are not sensitive, yet are hidden or changed. */
  readonly secondary: number;
  readonly loss: number;
  /** The loss as a share of the whole table's: of hiding every cell or, where values change, of changing each by all of itself. */
  readonly lossPercent?: number;
  /** Of an adjustment or a rounding. */
  readonly changed?: number;
  readonly largestChange?: number;
  /** The distance that an adjustment minimised, before it was rounded to the table's last decimal. */
  readonly objective?: number;
  /** The cells whose bounds or kept values gave way. */
  readonly relaxed?: string[];
  /** Of a rounding: the most steps that a cell took beyond the multiples next to its value, and how many cells took any. */
  readonly base?: number;
  readonly steps?: number;
  readonly beyondAdjacent?: number;
  /** Of an adjustment whose levels were raised by secret factors. Its bound and its optimality are for those. */
  readonly raisedLevels?: boolean;
  readonly lowerBound: number | null;
  /** The share of the loss that might yet be saved: (loss − lowerBound) / loss. */
  readonly gap: number | null;
  readonly optimal: boolean;
  readonly stopped: Stopped;
  /** As `workLimit`, it replays a run that was ended early. */
  readonly work?: number;
  readonly seconds: number;
  readonly notes: string[];
  /** From an audit, and of a rounding: the sensitive cells that fall short of their levels. */
  readonly underProtected?: number;
  /** From an audit with any guard but `intervals`. */
  readonly exposedToInsider?: number;
  readonly exposedUnions?: number;
  readonly insiders?: InsiderExposure[];
  readonly unions?: UnionExposure[];
  readonly ranges?: CellRange[];
}

/** False if the loss is that of so few cells that it would give their values away. */
export function mayLogLoss({ loss, changed, secondary }: Report): boolean {
  return loss === 0 || (changed ?? secondary) >= 3;
}

/** The results among which a report's lower bound holds. */
export function rivalsOf({ raisedLevels, base }: Pick<Report, 'raisedLevels' | 'base'>): string {
  return raisedLevels
    ? 'adjustment by the raised levels'
    : base === undefined
      ? 'safe result'
      : 'such rounding to this base';
}
