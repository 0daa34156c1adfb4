// The means, shares and ratios of a presentation.

import { Plus, X } from 'lucide-react';
import type { Derived } from '../../core/service/index.ts';
import { Button, Field, IconButton, SelectField } from '../ui/controls.tsx';
import {
  DecimalsInput,
  isSame,
  type ListProps,
  type Presentable,
  TextInput,
  UnitSelect,
} from './presentation-lists.tsx';

const KINDS = [
  ['mean', 'Mean'],
  ['share', 'Share of a total'],
  ['ratio', 'Ratio'],
  ['percentage', 'Ratio in percent'],
] as const;

type Kind = (typeof KINDS)[number][0];

/** A mean is divided by one of these. */
const COUNTS = ['count', 'holdings'];

/** The same figure as another kind, with the first choice of what that kind needs. */
function asKind(kind: Kind, { of, label, name }: Derived, { measures, dimensions }: Presentable): Derived {
  if (kind === 'mean') return { kind, of, label, name };
  if (kind === 'share') return { kind, of, along: dimensions[0], label, name };
  const per = measures.find((measure) => !isSame(measure, of)) ?? of;
  return { kind: 'ratio', of, per, percent: kind === 'percentage' || undefined, label, name };
}

function NameSelect(props: { label: string; names: string[]; value: string; onChange(name: string): void }) {
  const { label, names, value, onChange } = props;
  // A figure may name a measure that has been removed since. It stays in view, so that the error makes sense.
  const chosen = names.find((name) => isSame(name, value)) ?? value;
  return (
    <SelectField
      label={label}
      value={chosen}
      options={[...names, chosen].map((name) => [name, name])}
      onChange={onChange}
    />
  );
}

function DerivedFigure(props: { figure: Derived; presentable: Presentable; onChange(figure?: Derived): void }) {
  const { figure, presentable, onChange } = props;
  const { kind, of, per, along, percent, label, name, unit, unitLabel, decimals } = figure;
  const set = (changed: Partial<Derived>) => onChange({ ...figure, ...changed });
  const counts = presentable.measures.filter((measure) => COUNTS.includes(measure));
  const kinds = KINDS.filter(([offered]) => offered !== 'mean' || kind === 'mean' || counts.length > 0);
  return (
    <fieldset className="derived-figure" aria-label="Derived figure">
      <SelectField<Kind>
        label="Kind"
        value={kind === 'ratio' && percent ? 'percentage' : kind}
        options={kinds}
        onChange={(other) => onChange(asKind(other, figure, presentable))}
      />
      <NameSelect label="Of" names={presentable.measures} value={of} onChange={(of) => set({ of })} />
      {along === undefined ? (
        <NameSelect
          label="Divided by"
          names={kind === 'mean' ? counts : presentable.measures}
          value={per ?? counts[0] ?? COUNTS[0]}
          onChange={(per) => set({ per })}
        />
      ) : (
        <NameSelect
          label="In the total of"
          names={presentable.dimensions}
          value={along}
          onChange={(along) => set({ along })}
        />
      )}
      <IconButton label="Remove this figure" icon={X} onClick={() => onChange()} />
      <Field label="Heading">
        <TextInput
          label="Heading of this figure"
          value={label}
          placeholder={name}
          onChange={(label) => set({ label })}
        />
      </Field>
      <Field label="Unit">
        <TextInput label="Unit of this figure" value={unitLabel} onChange={(unitLabel) => set({ unitLabel })} />
      </Field>
      <div className="pairs">
        <Field label="Decimals">
          <DecimalsInput label="Decimals of this figure" value={decimals} onChange={(decimals) => set({ decimals })} />
        </Field>
        {kind === 'mean' && (
          <Field label="Divide by">
            <UnitSelect
              label="Divide this figure by"
              usual="As usual"
              value={unit}
              onChange={(unit) => set({ unit })}
            />
          </Field>
        )}
      </div>
    </fieldset>
  );
}

export function DerivedList({ lists: { derived }, presentable, onChange }: ListProps & { presentable: Presentable }) {
  const { measures } = presentable;
  const canBeMean = measures.length > 1 && measures.some((measure) => COUNTS.includes(measure));
  const added = () => asKind(canBeMean ? 'mean' : 'share', { kind: 'mean', of: measures[0] }, presentable);
  return (
    <>
      <p className="muted">
        They are worked out from the figures as published, and are hidden where one of those is.
        {!canBeMean && ' A mean needs the count among the measures.'}
      </p>
      {[...derived.entries()].map(([place, figure]) => (
        <DerivedFigure
          key={place}
          figure={figure}
          presentable={presentable}
          onChange={(changed) =>
            onChange({ derived: changed ? derived.with(place, changed) : derived.toSpliced(place, 1) })
          }
        />
      ))}
      <Button icon={Plus} onClick={() => onChange({ derived: [...derived, added()] })}>
        Add a figure
      </Button>
    </>
  );
}
