import { Link, SlidersHorizontal, X } from 'lucide-react';
import { act, type DatasetView, type TableView } from '../client/client.ts';
import { useEdited } from '../client/edited.ts';
import { Next } from '../steps/next.tsx';
import { IconButton, SelectField } from '../ui/controls.tsx';
import { counted } from '../ui/format.ts';
import { MenuButton } from '../ui/menu.tsx';
import { notify } from '../ui/notices.tsx';
import { Relations } from './relations.tsx';
import { askOptions } from './table-options.tsx';

interface DimensionsProps {
  legend: string;
  by: string[];
  codes: string[];
  /** Whether its last dimension may go, and the table with it. */
  isOptional: boolean;
  onChange(by: string[]): void;
}

function Dimensions({ legend, by, codes, isOptional, onChange }: DimensionsProps) {
  const unused = codes.filter((name) => !by.includes(name));
  return (
    <fieldset className="field">
      <legend>{legend}</legend>
      <div className="row wraps">
        {by.map((name) => (
          <span key={name} className="chip">
            {name}
            <IconButton
              label={`Remove ${name}`}
              icon={X}
              disabled={by.length === 1 && !isOptional}
              onClick={() => onChange(by.filter((other) => other !== name))}
            />
          </span>
        ))}
        {unused.length > 0 && (
          <MenuButton
            label="Add a dimension"
            entries={unused.map((name) => ({ label: name, action: () => onChange([...by, name]) }))}
            quiet
          />
        )}
      </div>
    </fieldset>
  );
}

export function TableStep({
  view: { id, spec: savedSpec, linked: savedLinked, isJj, isReadyMade, shape },
  columns,
}: {
  view: TableView;
  columns: DatasetView['columns'];
}) {
  const saved = { shape: savedSpec, linked: savedLinked };
  const [{ shape: spec, linked }, save] = useEdited(saved, async (next) => {
    const answer = await act('setShape', { table: id, ...next });
    if (answer?.dropped)
      notify(
        `Dropped ${counted(answer.dropped, 'decision')} about cells, made for another amount or for a dimension that is gone. Undo brings back the table as it was.`,
        'warning',
      );
    return answer;
  });
  const set = (changes: Partial<typeof spec>) => save({ shape: { ...spec, ...changes }, linked });
  const link = (tables: string[][]) => save({ shape: spec, linked: tables.filter((by) => by.length > 0) });
  const named = (roles: string[], chosen?: string) => [
    ...columns.filter(({ role }) => roles.includes(role)).map(({ name }) => name),
    ...(chosen ? [chosen] : []),
  ];
  const options = (names: string[]) => names.map((name) => [name, name] as const);
  const codes = named(['code']);
  return (
    <div className="ribbon wraps">
      {!isJj && (
        <>
          <Dimensions
            legend="Classify by"
            by={spec.by}
            codes={codes}
            isOptional={false}
            onChange={(by) => set({ by })}
          />
          <SelectField
            label="Each cell shows"
            hint="The column that is summed in each cell, or else the count."
            value={spec.value ?? ''}
            options={[
              ...named(['amount'], spec.value).map((name) => [name, `Sum of ${name}`] as const),
              ['', isReadyMade ? 'Number of contributors' : 'Number of records'],
            ]}
            onChange={(value) => set({ value: value || undefined })}
          />
          {!isReadyMade && (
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
        label="A cell costs"
        hint="Cellward hides or changes the cells that cost least."
        value={spec.cost ?? (isJj ? '' : 'value')}
        options={[
          isJj ? ['', 'What the file says'] : ['count', 'Its contributors'],
          ['value', 'Its value'],
          ['unit', 'The same for all'],
          ['inverse', '1 ÷ its value'],
          ['inverse-root', '1 ÷ the root of its value'],
          ...(isJj ? [] : [['distance', 'Its distance from a sensitive cell'] as const]),
          ...options(named(['amount']).filter((name) => name !== 'value')),
        ]}
        onChange={(cost) => set({ cost: cost || undefined })}
      />
      <div className="row end">
        {!isJj && (
          <IconButton
            label="More options"
            icon={SlidersHorizontal}
            onClick={() => askOptions(spec, columns, isReadyMade).then((changes) => changes && set(changes))}
          />
        )}
        {!isJj && !isReadyMade && (
          <MenuButton
            label="Link a table"
            icon={Link}
            entries={codes.map((name) => ({
              label: `Link a table by ${name}`,
              action: () => link([...linked, [name]]),
            }))}
          />
        )}
        <Next step={isJj ? 'Protect' : 'Rules'} isReady={shape !== undefined} />
      </div>
      {linked.length > 0 && (
        <div className="linked">
          {[...linked.entries()].map(([place, by]) => (
            <Dimensions
              key={place}
              legend={`Linked table ${place + 2}`}
              by={by}
              codes={codes}
              isOptional
              onChange={(next) => link(linked.with(place, next))}
            />
          ))}
          <p className="muted">Linked tables share their totals, so they are protected and released together.</p>
        </div>
      )}
      <Relations table={id} relations={shape?.relations ?? []} />
    </div>
  );
}
