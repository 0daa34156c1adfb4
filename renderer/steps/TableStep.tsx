import { X } from 'lucide-react';
import { act, type DatasetView, type TableView } from '../core/client.ts';
import { useEdited } from '../core/edited.ts';
import { IconButton, MenuButton, SelectField } from '../ui/controls.tsx';
import { Next } from './Next.tsx';

export function TableStep({
  view: { id, spec: saved, isJj, shape },
  columns,
}: {
  view: TableView;
  columns: DatasetView['columns'];
}) {
  const [spec, setSpec] = useEdited(saved, (next) => act('setShape', { table: id, shape: next }));
  const set = (changes: Partial<typeof spec>) => setSpec({ ...spec, ...changes });
  const named = (roles: string[], chosen?: string) => [
    ...columns.filter(({ role }) => roles.includes(role)).map(({ name }) => name),
    ...(chosen ? [chosen] : []),
  ];
  const options = (names: string[]) => names.map((name) => [name, name] as const);
  const unused = named(['code']).filter((name) => !spec.by.includes(name));
  return (
    <div className="ribbon">
      {!isJj && (
        <>
          <fieldset className="field">
            <legend>Classify by</legend>
            <div className="row wraps">
              {spec.by.map((name) => (
                <span key={name} className="chip">
                  {name}
                  <IconButton
                    label={`Remove ${name}`}
                    icon={X}
                    disabled={spec.by.length === 1}
                    onClick={() => set({ by: spec.by.filter((other) => other !== name) })}
                  />
                </span>
              ))}
              {unused.length > 0 && (
                <MenuButton
                  label="Add a dimension"
                  entries={unused.map((name) => ({ label: name, action: () => set({ by: [...spec.by, name] }) }))}
                  quiet
                />
              )}
            </div>
          </fieldset>
          <SelectField
            label="Each cell shows"
            value={spec.value ?? ''}
            options={[
              ...named(['amount'], spec.value).map((name) => [name, `Sum of ${name}`] as const),
              ['', spec.count ? 'Number of contributors' : 'Number of records'],
            ]}
            onChange={(value) => set({ value: value || undefined })}
          />
          {!spec.count && (
            <SelectField
              label="Contributor"
              hint="Records of one contributor are added up before the rules judge a cell."
              value={spec.contributor ?? ''}
              options={[
                ['', 'Each record'],
                ...options(
                  named(['contributor', 'code', 'unused'], spec.contributor).filter(
                    (name) => name && !spec.by.includes(name),
                  ),
                ),
              ]}
              onChange={(contributor) => set({ contributor: contributor || undefined })}
            />
          )}
        </>
      )}
      <SelectField
        label="Hiding a cell costs"
        hint="Cellward hides the cells that cost least."
        value={spec.cost ?? (isJj ? '' : 'value')}
        options={[
          isJj ? ['', 'What the file says'] : ['count', 'Its contributors'],
          ['value', 'Its value'],
          ['unit', 'The same for all'],
          ...options(named(['amount']).filter((name) => name !== 'value')),
        ]}
        onChange={(cost) => set({ cost: cost || undefined })}
      />
      <div className="row end">
        <Next step={isJj ? 'Protect' : 'Rules'} isReady={shape !== undefined} />
      </div>
    </div>
  );
}
