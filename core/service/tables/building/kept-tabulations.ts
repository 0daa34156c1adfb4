// The window builds a table again after every edit, so the latest tabulations of each file are kept.

import type { Table } from '../../../table/table.ts';
import type { Dataset } from '../../input/dataset.ts';

const tabulations = new WeakMap<Dataset, Map<string, Table>>();
const MOST_KEPT = 24;

export async function keptTabulation(
  dataset: Dataset | undefined,
  key: string,
  tabulate: () => Promise<Table>,
): Promise<Table> {
  if (!dataset) return tabulate();
  const kept = tabulations.get(dataset) ?? new Map<string, Table>();
  const table = kept.get(key) ?? (await tabulate());
  kept.delete(key);
  tabulations.set(dataset, new Map([...kept.set(key, table)].slice(-MOST_KEPT)));
  return table;
}
