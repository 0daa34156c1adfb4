// The log of releases and the notes name tables, so no two tables may have the same name.
import { isSameName } from '../data/columns.ts';
import type { ProjectDocument } from './document.ts';

type Named = { readonly id: number; readonly name: string };

/** Tables and files of records, which share one list of names. */
export const subjectsIn = ({ tables, recordFiles }: ProjectDocument): Named[] => [...tables, ...recordFiles];

/** The name that is wanted or, if an entry other than `self` has it, the same with the first free number after it. */
export function freeName(entries: readonly Named[], wanted: string, self?: number): string {
  const isTaken = (name: string) => entries.some((entry) => entry.id !== self && isSameName(entry.name, name));
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = `${wanted} (${number})`;
  return name;
}
