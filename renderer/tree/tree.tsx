import { ChevronRight, FoldVertical, GripVertical } from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, useEffect, useRef, useState } from 'react';
import {
  Tree as AriaTree,
  Button,
  Collection,
  type Key,
  ListLayout,
  TreeItem,
  TreeItemContent,
  useDragAndDrop,
  Virtualizer,
} from 'react-aria-components';
import { counted, figure } from '../ui/format.ts';
import { openContextMenu } from '../ui/menu.tsx';
import type { TreeActions } from './actions.ts';
import type { Item } from './items.ts';

const NUDGES: Record<string, Parameters<TreeActions['nudge']>[0] | undefined> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowLeft: 'out',
  ArrowRight: 'in',
};

export const CODE_MENU = 'Selected codes';

function renderItem(item: Item) {
  return (
    <TreeItem
      id={item.key}
      data-code={item.key}
      textValue={`${item.code} ${item.label}`.trim()}
      className={`node ${item.records === 0 ? 'unused' : ''}`}
    >
      <TreeItemContent>
        <Button slot="chevron" className="chevron">
          <ChevronRight />
        </Button>
        <span className="name" title={`${item.code} ${item.label}: ${counted(item.records, 'record')}`}>
          <span className={item.label ? 'code' : undefined}>{item.code}</span> {item.label}
        </span>
        {item.collapsed && <FoldVertical role="img" aria-label="collapsed into one code" />}
        <Button slot="drag" className="grip">
          <GripVertical />
        </Button>
        {Boolean(item.sensitive) && <span className="count">{figure(item.sensitive ?? 0)}</span>}
      </TreeItemContent>
      <Collection items={item.collapsed ? [] : item.children}>{renderItem}</Collection>
    </TreeItem>
  );
}

interface Props {
  label: string;
  items: Item[];
  keys: Set<string>;
  onSelect(keys: Set<string>): void;
  actions: TreeActions;
}

export function Tree({ label, items, keys, onSelect, actions }: Props) {
  const [open, setOpen] = useState<Set<Key>>(() => new Set([items[0].key]));
  const withKeys = (wanted: Set<Key>) => items.filter(({ key }) => wanted.has(key));
  const { dragAndDropHooks } = useDragAndDrop({
    getItems: (dragged) => withKeys(dragged).map(({ code }) => ({ 'text/plain': code })),
    getAllowedDropOperations: () => ['move'],
    onMove: ({ keys: moved, target }) =>
      void actions.drop(withKeys(moved), withKeys(new Set([target.key]))[0], target.dropPosition),
  });

  // A selected node that an edit has put under a closed parent stays in view.
  const selection = useRef(keys);
  selection.current = keys;
  useEffect(() => {
    const ancestors = ({ parent }: Item): string[] => (parent ? [parent.key, ...ancestors(parent)] : []);
    setOpen(
      (now) =>
        new Set([...now, items[0].key, ...items.filter(({ key }) => selection.current.has(key)).flatMap(ancestors)]),
    );
  }, [items]);

  function onKey(event: KeyboardEvent) {
    const way = event.altKey ? NUDGES[event.key] : undefined;
    if (way) actions.nudge(way);
    else if (event.key === 'Delete') actions.remove();
    else if (event.key === 'F2' && keys.size === 1) void actions.rename();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  function onMenu(event: MouseEvent) {
    const key = (event.target as HTMLElement).closest<HTMLElement>('[data-code]')?.dataset.code;
    if (key !== undefined && !keys.has(key)) onSelect(new Set([key]));
    openContextMenu(event, CODE_MENU);
  }

  return (
    <div className="tree" onKeyDownCapture={onKey} onContextMenuCapture={onMenu}>
      <Virtualizer layout={ListLayout} layoutOptions={{ rowSize: 26 }}>
        <AriaTree
          aria-label={label}
          items={[items[0]]}
          selectionMode="multiple"
          selectionBehavior="replace"
          selectedKeys={keys}
          onSelectionChange={(chosen) =>
            onSelect(new Set(chosen === 'all' ? items.map(({ key }) => key) : [...chosen].map(String)))
          }
          expandedKeys={open}
          onExpandedChange={setOpen}
          dragAndDropHooks={dragAndDropHooks}
        >
          {renderItem}
        </AriaTree>
      </Virtualizer>
    </div>
  );
}
