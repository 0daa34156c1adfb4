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
    'table adds up exactly. Keep the rules, costs and directions private: they would help a reader to undo the changes.',
  rounding:
    'Guard "rounding": every value is a multiple of a base no smaller than any protection level, and the table adds up exactly. ' +
    'Rounding promises no more: by the totals, a reader may narrow a sensitive cell to within its levels. An audit gives each range.',
};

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
  /** False if they can only narrow it. */
  readonly exact: boolean;
}

/** Hidden parts of one total whose sum is known, and fails the rules. */
export interface UnionExposure {
  readonly total: string;
  readonly cells: string[];
}

/** For the office's own use: it names the rules, and an audit's holds true values. */
export interface Report {
  readonly safe: boolean;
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
  readonly lowerBound: number | null;
  /** The share of the loss that might yet be saved: (loss − lowerBound) / loss. */
  readonly gap: number | null;
  readonly optimal: boolean;
  readonly stopped: Stopped;
  /** As `workLimit`, it replays a run that was ended early. */
  readonly work?: number;
  readonly seconds: number;
  readonly notes: string[];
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
