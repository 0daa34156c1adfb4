import type { InputOf } from '../../core/service/app/host/protocol.ts';
import { act } from '../client/client.ts';
import { askText } from '../ui/dialogs.tsx';
import type { Item } from './items.ts';

export type Target = InputOf<'tree'>;
export type TreeActions = ReturnType<typeof treeActions>;

const placeOf = ({ path }: Item) => path[path.length - 1];

/** What can be done to the selected nodes. */
export function treeActions(target: Target, selected: Item[]) {
  const edit = (edit: InputOf<'editTree'>['edit']) => act('editTree', { ...target, edit });
  const nodes = selected.map(({ path }) => path).filter((path) => path.length > 0);
  const [first] = selected;
  const move = (moved: Item[], parent: Item, index?: number) =>
    edit({ kind: 'move', nodes: moved.map(({ path }) => path), parent: parent.path, index });
  const place = (codes: string[]) => edit({ kind: 'add', parent: first?.path ?? [], codes });
  return {
    place,
    drop: (moved: Item[], onto: Item, position: 'on' | 'before' | 'after') =>
      position === 'on' || !onto.parent
        ? move(moved, onto)
        : move(moved, onto.parent, placeOf(onto) + Number(position === 'after')),
    async add() {
      const answers = await askText(`Add a code under ${first?.code ?? 'the total'}`, 'Add', [{ label: 'Code' }]);
      if (answers) await place(answers);
    },
    async rename() {
      const label = first.parent ? [{ label: 'Label', value: first.label, optional: true }] : [];
      const answers = await askText(`Rename ${first.code}`, 'Rename', [{ label: 'Code', value: first.code }, ...label]);
      if (answers) await edit({ kind: 'rename', node: first.path, code: answers[0], label: answers[1] ?? '' });
    },
    async group(collapsed: boolean) {
      const questions = [
        {
          label: 'Code',
          value: selected
            .map(({ code }) => code)
            .join('+')
            .slice(0, 40),
        },
        { label: 'Label', optional: true },
      ];
      const answers = await (collapsed
        ? askText(
            'Merge into one code',
            'Merge',
            questions,
            'The table will show only their sum. You can bring the detail back later.',
          )
        : askText('Group under a new subtotal', 'Group', questions));
      if (answers) await edit({ kind: 'group', nodes, code: answers[0], label: answers[1], collapsed });
    },
    collapse: (collapsed: boolean) => edit({ kind: 'collapse', nodes, collapsed }),
    keepLevels: (levels: number) => edit({ kind: 'levels', levels }),
    remove: () => nodes.length > 0 && edit({ kind: 'remove', nodes }),
    /** Moves the selection as an outline editor does: past a sibling, out to follow its parent, or in under the sibling above. */
    nudge(way: 'up' | 'down' | 'out' | 'in') {
      const parent = first?.parent;
      if (!parent) return;
      const above = parent.children[placeOf(first) - 1];
      const last = selected.findLast((item) => item.parent === parent) as Item;
      if (way === 'up' && above) void move(selected, parent, placeOf(above));
      if (way === 'down') void move(selected, parent, placeOf(last) + 2);
      if (way === 'out' && parent.parent) void move(selected, parent.parent, placeOf(parent) + 1);
      if (way === 'in' && above) void move(selected, above);
    },
  };
}
