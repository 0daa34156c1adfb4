// Where the user is in the project. None of it is an edit.
import { create } from 'zustand';
import type { WorkspaceState } from '../../core/service/app/workspace.ts';

export const STEPS = ['Data', 'Table', 'Rules', 'Protect', 'Release'] as const;
export type Step = (typeof STEPS)[number];
export type ProjectState = NonNullable<WorkspaceState['project']>;

interface Place {
  step: Step;
  dataset?: number | undefined;
  table?: number | undefined;
  /** What the centre shows in place of the grid. */
  page?: 'runs' | 'log' | undefined;
  /** What is being brought in, while that takes. */
  busy?: string | undefined;
}

export const usePlace = create<Place>(() => ({ step: 'Table' }));

export function go(place: Partial<Place>): void {
  usePlace.setState({ page: undefined, ...place });
}

/** The chosen dataset and table, or the nearest that still exist. */
export function chosenIn(project: ProjectState | undefined, place: Place) {
  const table = project?.tables.find(({ id }) => id === place.table);
  const dataset = project?.datasets.find(({ id }) => id === (table?.dataset ?? place.dataset)) ?? project?.datasets[0];
  return { dataset, table: table ?? project?.tables.find((other) => other.dataset === dataset?.id) };
}
