// A publication's tables and measures, as the Table step and the list of tables edit them.

import { act, type DatasetView, type TableView } from '../client/client.ts';
import { useEdited } from '../client/edited.ts';
import { notify } from '../ui/notices.tsx';
import { windowText } from '../ui/wording.ts';

export type Spec = TableView['spec'];
export type Columns = DatasetView['columns'];
export type Filter = TableView['filters'][number];

export interface ListedTable {
  readonly by: string[];
  readonly where: Filter;
}

export interface Draft extends Pick<TableView, 'amounts' | 'hasCount' | 'withHoldings'> {
  /** What all the tables have in common. */
  readonly spec: Spec;
  readonly tables: ListedTable[];
}

export interface Drafted {
  readonly draft: Draft;
  edit(changes: Partial<Draft>): Promise<void>;
}

export const tablesOf = ({ spec, linked, filters }: TableView): ListedTable[] => [
  { by: spec.by, where: spec.where ?? [] },
  ...linked.map((by, place) => ({ by, where: filters[place] })),
];

export const filterName = (where: Filter): string =>
  where.map(({ column, codes }) => `${column} = ${codes.join(' or ')}`).join(', ');

export const tableName = ({ by, where }: ListedTable): string =>
  by.join(' × ') + (where.length > 0 ? `, where ${filterName(where)}` : '');

/** The names of the columns with one of the roles, and of the chosen columns whatever their roles. */
export const namesWith = (roles: string[], columns: Columns, ...chosen: (string | undefined)[]): string[] => [
  ...new Set([
    ...columns.filter(({ role }) => roles.includes(role)).map(({ name }) => name),
    ...chosen.filter((name) => name !== undefined),
  ]),
];

export function useDraft(view: TableView): Drafted {
  const { spec, amounts, hasCount, withHoldings } = view;
  const saved: Draft = { spec, tables: tablesOf(view), amounts, hasCount, withHoldings };
  const [draft, save] = useEdited(saved, async (next) => {
    const [first, ...linked] = next.tables;
    const [value, ...measures] = next.amounts;
    const answer = await act('setShape', {
      table: view.id,
      shape: { ...next.spec, ...first, value },
      linked: linked.map(({ by }) => by),
      filters: linked.map(({ where }) => where),
      measures,
      withCount: next.hasCount && value !== undefined,
      withHoldings: next.withHoldings && next.spec.contributor !== undefined,
    });
    if (answer?.dropped) notify(windowText('decision.set-aside', { count: answer.dropped }), 'warning');
  });
  return { draft, edit: (changes) => save({ ...draft, ...changes }) };
}
