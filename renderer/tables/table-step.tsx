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
  /** Whether the last dimension may be removed, which removes the table. */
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

type Spec = TableView['spec'];
type Columns = DatasetView['columns'];

/** The names of the columns with one of the roles, and of the chosen column whatever its role. */
const namesWith = (roles: string[], columns: Columns, chosen?: string) => [
  ...columns.filter(({ role }) => roles.includes(role)).map(({ name }) => name),
  ...(chosen ? [chosen] : []),
];

const asOptions = (names: string[]) => names.map((name) => [name, name] as const);

interface FieldProps {
  spec: Spec;
  columns: Columns;
  set(changes: Partial<Spec>): unknown;
}

function ResponseFields({ spec, columns, set, isReadyMade }: FieldProps & { isReadyMade: boolean }) {
  const contributors = namesWith(['contributor', 'code', 'unused'], columns, spec.contributor).filter(
    (name) => name && !spec.by.includes(name),
  );
  return (
    <>
      <SelectField
        label="Each cell shows"
        hint="The column that is summed in each cell, or else the count."
        value={spec.value ?? ''}
        options={[
          ...namesWith(['amount'], columns, spec.value).map((name) => [name, `Sum of ${name}`] as const),
          ['', isReadyMade ? 'Number of contributors' : 'Number of records'],
        ]}
        onChange={(value) => set({ value: value || undefined })}
      />
      {!isReadyMade && (
        <SelectField
          label="Contributor"
          hint="Records of one contributor are added up before the rules judge a cell."
          value={spec.contributor ?? ''}
          options={[['', 'Each record'], ...asOptions(contributors)]}
          onChange={(contributor) => set({ contributor: contributor || undefined })}
        />
      )}
    </>
  );
}

function CostField({ spec, columns, set, isJj }: FieldProps & { isJj: boolean }) {
  return (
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
        ...asOptions(namesWith(['amount'], columns).filter((name) => name !== 'value')),
      ]}
      onChange={(cost) => set({ cost: cost || undefined })}
    />
  );
}

function LinkedTables({
  linked,
  codes,
  onChange,
}: {
  linked: string[][];
  codes: string[];
  onChange(linked: string[][]): unknown;
}) {
  if (linked.length === 0) return null;
  return (
    <div className="linked">
      {[...linked.entries()].map(([place, by]) => (
        <Dimensions
          key={place}
          legend={`Linked table ${place + 2}`}
          by={by}
          codes={codes}
          isOptional
          onChange={(next) => onChange(linked.with(place, next))}
        />
      ))}
      <p className="muted">Linked tables share their totals, so they are protected and released together.</p>
    </div>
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
  const codes = namesWith(['code'], columns);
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
          <ResponseFields spec={spec} columns={columns} set={set} isReadyMade={isReadyMade} />
        </>
      )}
      <CostField spec={spec} columns={columns} set={set} isJj={isJj} />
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
        <Next step={isJj ? 'protect' : 'rules'} isReady={shape !== undefined} />
      </div>
      <LinkedTables linked={linked} codes={codes} onChange={link} />
      <Relations table={id} relations={shape?.relations ?? []} />
    </div>
  );
}
