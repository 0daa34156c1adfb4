import type { InputOf } from '../../core/service/app/host/protocol.ts';
import { act, type DatasetView, showFailure } from '../client/client.ts';
import { handOver, pickFiles } from '../client/files.ts';
import { FormSelect } from '../ui/controls.tsx';
import { ask, askText, DialogForm } from '../ui/dialogs.tsx';
import type { MenuEntry } from '../ui/menu.tsx';
import type { Target } from './actions.ts';

const LEVELS = ['Top level', 'Second level', 'Third level', 'Fourth level'];

function askColumns(dimension: string, names: string[]) {
  return ask<string[]>('Build from columns', (finish) => (
    <DialogForm
      action="Build"
      onCancel={() => finish()}
      onSubmit={(form) => finish(form.getAll('column').map(String).filter(Boolean))}
    >
      <p className="muted">Choose the columns that hold the parents of each {dimension} code.</p>
      {LEVELS.slice(0, Math.max(1, names.length)).map((level, i) => (
        <FormSelect
          key={level}
          label={level}
          name="column"
          required={i === 0}
          options={[['', '(none)'], ...names.map((name) => [name, name] as const)]}
        />
      ))}
    </DialogForm>
  ));
}

/** The ways to replace a hierarchy, or to add to it. */
export function sourceEntries(target: Target, data: DatasetView, groupings: number): MenuEntry[] {
  const build = (from: InputOf<'buildTree'>['from']) => act('buildTree', { ...target, from });
  async function pick(accept: string) {
    const [file] = await pickFiles({ accept });
    return file && handOver(file).catch(showFailure);
  }
  const others = data.columns
    .filter(({ name, role }) => role === 'code' && name !== target.dimension)
    .map(({ name }) => name);
  const explanation = 'With 2, 1, 1 the code 4711 goes under 471, and that under 47.';
  return [
    {
      label: 'From an .hrc file…',
      action: () => pick('.hrc,.txt').then((file) => file && build({ hierarchyFile: file })),
    },
    {
      label: 'From columns…',
      action: () => askColumns(target.dimension, others).then((columns) => columns && build({ columns })),
    },
    {
      label: 'From code digits…',
      action: () =>
        askText(
          'Build from code digits',
          'Build',
          [{ label: 'Characters at each level', pattern: String.raw`\s*[1-9]\d*([,\s]+[1-9]\d*)*\s*` }],
          explanation,
        ).then((answers) => answers && build({ digits: (answers[0].match(/\d+/g) ?? []).map(Number) })),
    },
    { label: 'Flat, from the data', action: () => build({ columns: [] }) },
    'separator',
    {
      label: 'Add an overlapping grouping from an .hrc file…',
      action: () => pick('.hrc,.txt').then((file) => file && act('regroup', { ...target, file })),
    },
    { label: 'Remove the added groupings', disabled: groupings === 0, action: () => act('regroup', target) },
    'separator',
    {
      label: 'Labels from a .cdl file…',
      action: () => pick('.cdl,.csv,.txt').then((file) => file && build({ labelFile: file })),
    },
  ];
}
