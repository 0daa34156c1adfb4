import { Combine, Ellipsis, FoldVertical, Pencil, Plus, UnfoldVertical } from 'lucide-react';
import { useMemo, useState } from 'react';
import type { ResultOf } from '../../core/service/app/host/protocol.ts';
import { type DatasetView, type TableView, useQuery } from '../client/client.ts';
import { useMeasure } from '../grid/arrangement.ts';
import { Button, IconButton, Select } from '../ui/controls.tsx';
import { counted } from '../ui/format.ts';
import type { MenuEntry } from '../ui/menu.tsx';
import { ContextMenu, MenuButton } from '../ui/menu.tsx';
import { type Target, treeActions } from './actions.ts';
import { itemsOf } from './items.ts';
import { sourceEntries } from './sources.tsx';
import { CODE_MENU, Tree } from './tree.tsx';

const STRAYS_SHOWN = 12;

export function TreePanel({ view, data }: { view: TableView; data: DatasetView }) {
  const [chosen, setChosen] = useState<string>();
  const names = [...new Set([view.spec.by, ...view.linked].flat())];
  const dimension = names.find((name) => name === chosen) ?? names[0];
  const target = { table: view.id, dimension };
  const { data: tree, error } = useQuery('tree', { ...target, measure: useMeasure(view) });
  // The tree stays as the user has unfolded it while another measure's counts are on their way.
  const [last, setLast] = useState({ dimension, tree });
  if (tree && tree !== last.tree) setLast({ dimension, tree });
  const shown = tree ?? (!error && last.dimension === dimension ? last.tree : undefined);
  return (
    <section className="hierarchy" aria-label="Hierarchy">
      <header>
        <Select
          label="Hierarchy of"
          value={dimension}
          options={names.map((name) => [name, name])}
          onChange={setChosen}
        />
        <MenuButton label="Build" entries={sourceEntries(target, data, tree?.groupings ?? 0)} quiet />
      </header>
      {error && <p className="callout error">{error}</p>}
      {shown && <Editor key={dimension} target={target} tree={shown} />}
    </section>
  );
}

function Editor({ target, tree }: { target: Target; tree: ResultOf<'tree'> }) {
  const items = useMemo(() => itemsOf(tree.root), [tree]);
  const [keys, setKeys] = useState(new Set<string>());
  const selected = items.filter(({ key }) => keys.has(key));
  const actions = treeActions(target, selected);
  const below = selected.filter(({ path }) => path.length > 0);
  const parents = below.filter(({ children }) => children.length > 0);
  const isCollapsed = parents.length > 0 && parents.every(({ collapsed }) => collapsed);
  const levels = items.reduce((most, { path }) => Math.max(most, path.length), 0);
  const strays = tree.strays.map(({ code }) => code);
  const common = [
    { label: 'Add a code', icon: Plus, action: actions.add },
    { label: 'Rename', icon: Pencil, action: actions.rename, disabled: selected.length !== 1, keys: 'F2' },
    { label: 'Merge into one code', icon: Combine, action: () => actions.group(true), disabled: below.length < 2 },
    {
      label: isCollapsed ? 'Bring back its detail' : 'Collapse into one code',
      icon: isCollapsed ? UnfoldVertical : FoldVertical,
      action: () => actions.collapse(!isCollapsed),
      disabled: parents.length === 0,
    },
  ];
  const further: MenuEntry[] = [
    { label: 'Group under a new subtotal…', action: () => actions.group(false), disabled: below.length === 0 },
    { label: 'Remove', keys: 'Delete', action: actions.remove, disabled: below.length === 0 },
    'separator',
    ...(['up', 'down', 'out', 'in'] as const).map((way, i) => ({
      label: `Move ${way}`,
      keys: `Alt+${'↑↓←→'[i]}`,
      action: () => actions.nudge(way),
      disabled: below.length === 0,
    })),
  ];
  return (
    <>
      <div className="row tools">
        {common.map(({ label, icon, action, disabled }) => (
          <IconButton key={label} label={label} icon={icon} disabled={disabled} onClick={action} />
        ))}
        <MenuButton
          label="More edits"
          icon={Ellipsis}
          entries={[
            ...further,
            'separator',
            ...Array.from({ length: levels }, (_, i) => ({
              label: i + 1 === levels ? 'Keep every level' : `Keep ${counted(i + 1, 'level')}`,
              action: () => actions.keepLevels(i + 1),
            })),
          ]}
        />
        <span className="end muted">Sensitive</span>
      </div>
      {tree.groupings > 0 && (
        <p className="callout">The table also shows {counted(tree.groupings, 'further grouping')} of these codes.</p>
      )}
      {strays.length > 0 && (
        <div className="callout error" role="alert">
          <strong>In the data, but not in the tree</strong>
          <p>
            {strays.slice(0, STRAYS_SHOWN).join(', ')}
            {strays.length > STRAYS_SHOWN && ` and ${strays.length - STRAYS_SHOWN} more`}
          </p>
          <Button onClick={() => actions.place(strays)}>Add under {(selected[0] ?? items[0]).code}</Button>
        </div>
      )}
      <Tree label={`Hierarchy of ${target.dimension}`} items={items} keys={keys} onSelect={setKeys} actions={actions} />
      <ContextMenu label={CODE_MENU} entries={[...common, ...further]} />
    </>
  );
}
