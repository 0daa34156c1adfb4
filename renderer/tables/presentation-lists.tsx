// The parts of a presentation that have an entry for each measure, dimension or table.

import type { ResultOf } from '../../core/service/app/host/protocol.ts';
import type { TableView } from '../client/client.ts';
import { Select } from '../ui/controls.tsx';
import { UNITS } from './presentation-fields.ts';

type Presentation = TableView['presentation'];
export type Presentable = ResultOf<'presentable'>;

/** While they are edited, the lists have an entry for everything that the table has, even if it says nothing. */
export type Lists = { [Key in 'measures' | 'dimensions' | 'tables' | 'derived']: NonNullable<Presentation[Key]> };

export interface ListProps {
  readonly lists: Lists;
  onChange(changed: Partial<Lists>): void;
}

export const isSame = (one = '', other = '') => one.toLowerCase() === other.toLowerCase();

/** What the presentation says of things that the table no longer has is left out. */
export function listsFor({ measures, dimensions, tables, addedDimensions }: Presentable, stated: Presentation): Lists {
  return {
    measures: measures.map((measure) => ({
      ...stated.measures?.findLast((one) => isSame(one.measure, measure)),
      measure,
    })),
    dimensions: [...dimensions, ...addedDimensions].map((dimension) => ({
      dimension,
      label: stated.dimensions?.findLast((one) => isSame(one.dimension, dimension))?.label ?? '',
    })),
    tables: tables.map((table) => ({ ...table, by: [...table.by] })),
    derived: stated.derived ?? [],
  };
}

const withoutBlanks = (entry: object) =>
  Object.fromEntries(
    Object.entries(entry)
      .map(([key, value]) => [key, typeof value === 'string' && /label|title/i.test(key) ? value.trim() : value])
      .filter(([, value]) => value !== undefined && value !== ''),
  );

/** The entries that say something, as the job holds them. */
export function statedIn({ measures, dimensions, tables, derived }: Lists): Record<string, unknown> {
  const stated = {
    measures: measures.map(withoutBlanks).filter((entry) => Object.keys(entry).length > 1),
    dimensions: dimensions.map(withoutBlanks).filter(({ label }) => label),
    tables: tables.map(withoutBlanks).filter(({ title }) => title),
    derived: derived.map(withoutBlanks),
  };
  return Object.fromEntries(Object.entries(stated).filter(([, entries]) => entries.length > 0));
}

export function TextInput(props: {
  label: string;
  value?: string;
  placeholder?: string;
  onChange(text: string): void;
}) {
  const { label, value = '', placeholder, onChange } = props;
  return (
    <input
      aria-label={label}
      value={value}
      placeholder={placeholder}
      autoComplete="off"
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

export function DecimalsInput(props: { label: string; value?: number; onChange(decimals: number | undefined): void }) {
  return (
    <input
      type="number"
      min={0}
      max={15}
      aria-label={props.label}
      value={props.value ?? ''}
      onChange={({ target }) => props.onChange(target.value === '' ? undefined : Number(target.value))}
    />
  );
}

export function UnitSelect(props: { label: string; usual: string; value?: number; onChange(unit?: number): void }) {
  const { label, usual, value, onChange } = props;
  // A job may hold a unit that the list does not offer.
  const units = [...UNITS.map(([unit]) => Number(unit || 1)), value ?? 1];
  return (
    <Select
      label={label}
      value={String(value ?? '')}
      options={[['', usual], ...units.map((unit) => [String(unit), unit.toLocaleString('en')] as const)]}
      onChange={(text) => onChange(text ? Number(text) : undefined)}
    />
  );
}

export function MeasureList({ lists: { measures }, onChange }: ListProps) {
  return (
    <table>
      <thead>
        <tr>
          <th className="narrow">Measure</th>
          <th>Heading</th>
          <th>Unit</th>
          <th>Divide by</th>
          <th className="narrow">Decimals</th>
        </tr>
      </thead>
      <tbody>
        {measures.map((entry, i) => {
          const { measure, label, unit, unitLabel, decimals } = entry;
          const set = (changed: Partial<typeof entry>) =>
            onChange({ measures: measures.with(i, { ...entry, ...changed }) });
          return (
            <tr key={measure}>
              <th scope="row">{measure}</th>
              <td>
                <TextInput
                  label={`Heading of ${measure}`}
                  value={label}
                  placeholder={measure}
                  onChange={(label) => set({ label })}
                />
              </td>
              <td>
                <TextInput
                  label={`Unit of ${measure}`}
                  value={unitLabel}
                  onChange={(unitLabel) => set({ unitLabel })}
                />
              </td>
              <td>
                <UnitSelect
                  label={`Divide ${measure} by`}
                  usual="As usual"
                  value={unit}
                  onChange={(unit) => set({ unit })}
                />
              </td>
              <td>
                <DecimalsInput
                  label={`Decimals of ${measure}`}
                  value={decimals}
                  onChange={(decimals) => set({ decimals })}
                />
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function HeadingList({ lists: { dimensions, tables }, onChange }: ListProps) {
  // One table needs no title beside the release's, unless a job gave it one.
  const titled = tables.length > 1 || tables[0].title ? tables : [];
  const rows = [
    ...titled.map((table, i) => ({
      label: `Title of ${table.by.join(' × ')}${table.filter ? `, where ${table.filter}` : ''}`,
      value: table.title,
      onChange: (title: string) => onChange({ tables: tables.with(i, { ...table, title }) }),
    })),
    ...dimensions.map(({ dimension, label }, i) => ({
      label: `Heading for ${dimension}`,
      value: label,
      placeholder: dimension,
      onChange: (label: string) => onChange({ dimensions: dimensions.with(i, { dimension, label }) }),
    })),
  ];
  return (
    <table>
      <tbody>
        {rows.map((row) => (
          <tr key={row.label}>
            <th scope="row">{row.label}</th>
            <td>
              <TextInput {...row} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
