import { SlidersHorizontal } from 'lucide-react';
import { useState } from 'react';
import type { ResultOf } from '../../core/service/app/host/protocol.ts';
import type { OptionInfo } from '../../core/service/index.ts';
import type { TableView } from '../client/client.ts';
import { useEdited } from '../client/edited.ts';
import { Field, IconButton, SelectField } from '../ui/controls.tsx';
import { Entry, NumberEntry } from '../ui/entry.tsx';
import { capitalised } from '../ui/format.ts';

function Option({
  option,
  value,
  onChange,
}: {
  option: OptionInfo;
  value: unknown;
  onChange(value: unknown): unknown;
}) {
  const { title, description, type, choices = [] } = option;
  if (type === 'choice') {
    const automatic = option.default === undefined ? [['', 'Automatic'] as const] : [];
    const options = [
      ...automatic,
      ...choices
        .filter((choice) => automatic.length === 0 || choice !== 'auto')
        .map((choice) => [choice, option.labels?.[choice] ?? capitalised(choice)] as const),
    ];
    return (
      <SelectField
        label={title}
        hint={description}
        value={String(value ?? '')}
        options={options}
        onChange={(choice) => onChange(choice || undefined)}
      />
    );
  }
  return (
    <Field label={title} hint={description}>
      {type === 'number' && (
        <NumberEntry
          label={title}
          value={value as number | undefined}
          placeholder={option.placeholder ?? 'none'}
          onCommit={onChange}
        />
      )}
      {type === 'text' && (
        <Entry label={title} value={String(value ?? '')} onCommit={(text) => onChange(text || undefined)} />
      )}
      {type === 'boolean' && (
        <input type="checkbox" checked={Boolean(value)} onChange={({ target }) => onChange(target.checked)} />
      )}
    </Field>
  );
}

/** Drawn wholly from the core's list of methods: a new method needs nothing here. */
export function MethodForm({
  methods = [],
  saved,
  save,
}: {
  methods: ResultOf<'methods'> | undefined;
  saved: TableView['method'];
  save(method: TableView['method']): Promise<unknown>;
}) {
  const [method, set] = useEdited(saved, save);
  const [showsAll, setShowsAll] = useState(false);
  const place = methods.findIndex(({ name, algorithm }) => name === method.name && algorithm === method.algorithm);
  if (place < 0) return null;
  const algorithms = methods.filter(({ name }) => name === method.name);
  const { options } = methods[place];
  return (
    <>
      <SelectField
        label="Method"
        hint={algorithms[0].description}
        value={method.name}
        options={[...new Map(methods.map(({ name, family }) => [name, family]))]}
        onChange={(name) => set({ name, algorithm: methods.find((other) => other.name === name)?.algorithm ?? '' })}
      />
      {algorithms.length > 1 && (
        <SelectField
          label="Algorithm"
          hint={methods[place].description}
          value={method.algorithm}
          options={algorithms.map(({ algorithm, title }) => [algorithm, title])}
          onChange={(algorithm) => set({ ...method, algorithm })}
        />
      )}
      {options
        .filter(({ key, isExpert }) => showsAll || !isExpert || method[key] !== undefined)
        .map((option) => (
          <Option
            key={option.key}
            option={option}
            value={method[option.key]}
            onChange={(value) => set({ ...method, [option.key]: value })}
          />
        ))}
      {options.some(({ isExpert }) => isExpert) && (
        <IconButton
          label="Options for experts"
          icon={SlidersHorizontal}
          aria-pressed={showsAll}
          onClick={() => setShowsAll(!showsAll)}
        />
      )}
    </>
  );
}
