// Decisions follow their cells: through changes to a publication's tables, and into the dataset's other publications.

import { isDeepStrictEqual } from 'node:util';
import { overrideSchema } from '../../../job/table.ts';
import type { Message } from '../../../messages/message.ts';
import type { Decision } from '../../../project/decisions.ts';
import { type DatasetEntry, entryIn, type Settings, type TableEntry } from '../../../project/document.ts';
import type { OpenProject } from '../open/open-project.ts';
import { Decisions } from './decisions.ts';
import { Naming } from './naming.ts';

/** The parts of a publication's entry that hold its decisions. */
export type Decided = Pick<TableEntry, 'settings' | 'waiting'>;

const hasDecisions = ({ settings, waiting }: Decided) => settings.overrides.length > 0 || waiting !== undefined;

export const publicationsOf = (open: OpenProject, dataset: DatasetEntry): TableEntry[] =>
  open.document.tables.filter((entry) => entry.dataset === dataset.id);

export async function decisionsOf(open: OpenProject, dataset: DatasetEntry, entry: Decided) {
  const naming = await Naming.of(open, dataset, entry.settings);
  return { naming, decisions: Decisions.of(entry, naming) };
}

/** Those of some publications together. Where two differ about one cell, the later publication's holds. */
async function gathered(open: OpenProject, dataset: DatasetEntry, entries: readonly Decided[]): Promise<Decision[]> {
  const lists: Decision[][] = [];
  for (const entry of entries.filter(hasDecisions)) lists.push((await decisionsOf(open, dataset, entry)).decisions.all);
  return lists.flat();
}

/** For comparing lists of overrides, whatever their order. */
const sorted = (overrides: Settings['overrides']) =>
  overrides.map((override) => JSON.stringify(override, overrideSchema.keyof().options)).sort();

/** What a job's overrides say, in the form in which decisions are written. Undefined if one of them has no cell in the tables. */
function statedIn(settings: Settings, naming: Naming): Settings['overrides'] | undefined {
  const { overrides, waiting } = Decisions.of({ settings }, naming).placedBy(naming);
  return waiting.length === 0 ? overrides : undefined;
}

/**
 * Writes decisions into settings. Overrides that say the same as `before` are left exactly as they are, because a
 * result stays current only as long as its job does.
 */
function written(settings: Settings, decisions: Decisions, naming: Naming, before?: Settings['overrides']): Decided {
  const { overrides, waiting } = decisions.placedBy(naming);
  const isSame = before !== undefined && isDeepStrictEqual(sorted(before), sorted(overrides));
  return {
    settings: isSame ? settings : { ...settings, overrides },
    waiting: waiting.length > 0 ? waiting : undefined,
  };
}

/** A new publication, with the decisions that were made in the dataset's others. */
export async function withInherited(open: OpenProject, dataset: DatasetEntry, settings: Settings): Promise<Decided> {
  const all = await gathered(open, dataset, [...publicationsOf(open, dataset), { settings }]);
  if (all.length === 0) return { settings };
  const decisions = new Decisions();
  for (const decision of all) decisions.put(decision);
  return written(settings, decisions, await Naming.of(open, dataset, settings));
}

/** A publication with other tables or measures, and how many of its decisions have lost their cells by that. */
export async function reshaped(open: OpenProject, tableId: number, settings: Settings) {
  const { entry, dataset } = open.entries(tableId);
  const publications = publicationsOf(open, dataset);
  if (!publications.some(hasDecisions)) return { decided: { settings }, setAside: 0 };
  const { naming: old, decisions } = await decisionsOf(open, dataset, entry);
  const naming = await Naming.of(open, dataset, settings);
  const before = statedIn(entry.settings, old);
  const setAside = decisions.all.filter((decision) => old.has(decision) && !naming.has(decision)).length;
  const others = publications.filter(({ id }) => id !== tableId);
  for (const decision of await gathered(open, dataset, others))
    if (naming.has(decision) && !old.has(decision) && !decisions.get(decision)) decisions.put(decision);
  // An override that names no measure would come to be about a measure that was added.
  const hasSameMeasures = isDeepStrictEqual(old.measures, naming.measures);
  return { decided: written(settings, decisions, naming, hasSameMeasures ? before : undefined), setAside };
}

/** A publication as it was for a run. Of its present decisions it keeps those about cells that it did not have then. */
export async function restored(open: OpenProject, tableId: number, settings: Settings): Promise<Decided> {
  const { entry, dataset } = open.entries(tableId);
  if (!hasDecisions(entry)) return { settings };
  const { decisions } = await decisionsOf(open, dataset, entry);
  return { settings, waiting: written(settings, decisions, await Naming.of(open, dataset, settings)).waiting };
}

/** Makes one edit to the decisions of every publication of a table's dataset. Returns the names of the others whose jobs changed. */
export async function editDecisions(
  open: OpenProject,
  tableId: number,
  label: Message,
  edit: (decisions: Decisions) => void,
): Promise<string[]> {
  const { dataset } = open.entries(tableId);
  const edited = new Map<TableEntry, Decided>();
  for (const entry of publicationsOf(open, dataset)) {
    const { naming, decisions } = await decisionsOf(open, dataset, entry);
    edit(decisions);
    edited.set(entry, written(entry.settings, decisions, naming, statedIn(entry.settings, naming)));
  }
  open.edit(label, (document) => {
    for (const [{ id }, decided] of edited) Object.assign(entryIn(document.tables, id), decided);
  });
  return [...edited]
    .filter(([entry, { settings }]) => entry.id !== tableId && settings !== entry.settings)
    .map(([{ name }]) => name);
}
