// A publication's tables and its measures, each with its sensitive cells and its loss.

import { Ellipsis } from 'lucide-react';
import { type TableView, useCore } from '../../client/client.ts';
import { rearrange, showTable, useMeasure, useShownTable } from '../../grid/arrangement.ts';
import { figure } from '../../ui/format.ts';
import { MenuButton, type MenuEntry } from '../../ui/menu.tsx';
import { lossPercentText } from '../../ui/method-words.ts';
import { windowText } from '../../ui/wording.ts';
import { type Columns, type Drafted, type ListedTable, tableName } from '../draft.ts';
import { askFilter } from '../filter-dialog.tsx';

type Share = Pick<NonNullable<TableView['result']>, 'secondary' | 'lossPercent'>;

const FigureHeadings = ({ names }: { names: string[] }) =>
  names.map((name) => (
    <th key={name} scope="col" className="number">
      {name}
    </th>
  ));

function Figures({ sensitive, share }: { sensitive: number | undefined; share: Share | undefined }) {
  return (
    <>
      <td className="number">{sensitive === undefined ? '' : figure(sensitive)}</td>
      <td className="number">{share?.secondary === undefined ? '–' : figure(share.secondary)}</td>
      <td className="number">{share?.lossPercent === undefined ? '–' : lossPercentText(share.lossPercent)}</td>
    </>
  );
}

type Props = Drafted & { view: TableView; columns: Columns };

function editsOf({ view: { id }, columns, draft: { tables }, edit }: Props, place: number): MenuEntry[] {
  const table = tables[place];
  const set = (next: ListedTable[], shown: number) => edit({ tables: next }).then(() => showTable(id, shown));
  const others = tables.toSpliced(place, 1);
  const moveTo = (to: number) => set(others.toSpliced(to, 0, table), to);
  async function filter(isCopy: boolean) {
    const where = await askFilter(id, table, columns);
    const at = place + Number(isCopy);
    if (where) await set(tables.toSpliced(at, Number(!isCopy), { ...table, where }), at);
  }
  return [
    { label: 'Filter…', action: () => filter(false) },
    { label: 'Add a filtered copy…', action: () => filter(true) },
    { label: 'Move up', action: () => moveTo(place - 1), disabled: place === 0 },
    { label: 'Move down', action: () => moveTo(place + 1), disabled: place === others.length },
    'separator',
    { label: 'Remove', action: () => set(others, Math.max(0, place - 1)), disabled: others.length === 0 },
  ];
}

export function TableList(props: Props & { isEditable: boolean }) {
  const { view, draft, isEditable } = props;
  const { id, shape, result } = view;
  const shown = useShownTable(id, draft.tables.length);
  const badge = useCore(({ state }) => (state?.running === id ? 'working' : view.badgeCode));
  // The figures arrive after the list of tables has changed.
  const listed = shape?.listed.length === draft.tables.length ? shape.listed : [];
  return (
    <table className="plain list" aria-label="Tables">
      <thead>
        <tr>
          <th scope="col">Table</th>
          <th scope="col">State</th>
          <FigureHeadings names={['Cells', 'Sensitive', 'Secondary', 'Loss']} />
          {isEditable && <td />}
        </tr>
      </thead>
      <tbody>
        {[...draft.tables.entries()].map(([place, table]) => {
          const counts = listed.at(place);
          return (
            <tr key={place} aria-current={place === shown || undefined}>
              <th scope="row">
                <button type="button" title={tableName(table)} onClick={() => showTable(id, place)}>
                  {place + 1}. {tableName(table)}
                </button>
              </th>
              <td className={badge === 'proved' ? 'good' : 'muted'}>{windowText('badge.label', { badge })}</td>
              <td className="number">{counts && figure(counts.cells)}</td>
              <Figures sensitive={counts?.sensitive} share={counts && (result?.tables?.[counts.place] ?? result)} />
              {isEditable && (
                <td className="actions">
                  <MenuButton label={`Edit table ${place + 1}`} icon={Ellipsis} entries={editsOf(props, place)} />
                </td>
              )}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function MeasureList({ view }: { view: TableView }) {
  const shown = useMeasure(view);
  return (
    <table className="plain list narrow" aria-label="Measures">
      <thead>
        <tr>
          <th scope="col">Measure</th>
          <FigureHeadings names={['Sensitive', 'Secondary', 'Loss']} />
        </tr>
      </thead>
      <tbody>
        {view.shape?.measures.map(({ name, sensitive }, place) => (
          <tr key={name} aria-current={name === shown || undefined}>
            <th scope="row">
              <button type="button" onClick={() => rearrange(view.id, { measure: name })}>
                {name}
              </button>
            </th>
            <Figures sensitive={sensitive} share={view.result?.measures?.[place]} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}
