import { measureNames, summedColumns } from '../../../job/measures.ts';
import type { Settings } from '../../../project/document.ts';

/** A publication's settings as the window's forms edit them. */
export function formSettings(settings: Settings) {
  const { tables, rules, method, withHoldings = false, identities = [], pattern = 'shared' } = settings;
  const columns = summedColumns(settings);
  const linked = tables.slice(1);
  return {
    spec: tables[0],
    linked: linked.map(({ by }) => by),
    rules,
    method,
    /** The filter of each linked table. */
    filters: linked.map(({ where = [] }) => where),
    amounts: columns.filter((column) => column !== undefined),
    hasCount: columns.includes(undefined),
    measureNames: measureNames(settings),
    withHoldings,
    identities,
    pattern,
  };
}
