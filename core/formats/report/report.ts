import type { Guard } from '../../audit/release.ts';

/** What each guard proves, and what it leaves open, in the words of every report. */
export const GUARD_MEANING: Record<Guard, string> = {
  full:
    'Guard "full": no reader can narrow a sensitive cell to within its protection levels, no sole contributor can work out ' +
    'another sensitive cell from their own figures, and no known sum of hidden cells in a row or column fails the rules.',
  intervals:
    'Guard "intervals": nobody who has only the published table can narrow a sensitive cell to within its protection levels. ' +
    "It does not cover a cell's sole contributor using their own figure, or a sum of hidden cells that is itself sensitive.",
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

/** A cell that a sole contributor can work out, and the cells that they hold alone. */
export interface InsiderExposure {
  readonly cell: string;
  readonly insiderCells: string[];
}

/** Hidden parts of one total whose sum is known, and fails the rules. */
export interface UnionExposure {
  readonly total: string;
  readonly cells: string[];
}

/** For the office's own use: it names the rules, and an audit's holds true values. */
export interface Report {
  readonly safe: boolean;
  readonly guard: Guard;
  readonly guardMeaning: string;
  /** Why there is no safe result. */
  readonly reason?: string;
  readonly dimensions: string[];
  readonly response: string | null;
  readonly rules: string[];
  readonly method?: Record<string, unknown>;
  /** Empty ones included. */
  readonly cells: number;
  readonly empty: number;
  readonly sensitive: number;
  readonly secondary: number;
  readonly loss: number;
  readonly lowerBound: number | null;
  /** The share of the loss that might yet be saved: (loss − lowerBound) / loss. */
  readonly gap: number | null;
  readonly optimal: boolean;
  readonly stopped: 'done' | 'time-limit' | 'cancelled';
  /** As `workLimit`, it replays a run that was ended early. */
  readonly work?: number;
  readonly seconds: number;
  readonly notes: string[];
  readonly underProtected?: number;
  /** From an audit with the guard `full`. */
  readonly exposedToInsider?: number;
  readonly exposedUnions?: number;
  readonly insiders?: InsiderExposure[];
  readonly unions?: UnionExposure[];
  readonly ranges?: CellRange[];
}
