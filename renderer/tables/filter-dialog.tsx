import { X } from 'lucide-react';
import { useState } from 'react';
import { useQuery } from '../client/client.ts';
import { Check, Field, IconButton, SelectField } from '../ui/controls.tsx';
import { ask, DialogForm } from '../ui/dialogs.tsx';
import { counted, figure } from '../ui/format.ts';
import { type Columns, type Filter, filterName, type ListedTable, namesWith } from './draft.ts';

const MOST_SHOWN = 200;
/** A longer list has a field for finding codes. */
const SHORT_LIST = 10;

function Codes(props: { table: number; column: string; chosen: string[]; onChange(codes: string[]): void }) {
  const { table, column, chosen, onChange } = props;
  const { data: codes = [], error } = useQuery('filterCodes', { table, column });
  const [sought, setSought] = useState('');
  const found = codes.filter(({ code, label }) => `${code} ${label}`.toLowerCase().includes(sought.toLowerCase()));
  const set = (some: string[], isChosen: boolean) =>
    onChange(isChosen ? [...new Set([...chosen, ...some])] : chosen.filter((code) => !some.includes(code)));
  if (error) return <p className="callout error">{error}</p>;
  return (
    <>
      {codes.length > SHORT_LIST && (
        <Field label="Find codes">
          <input value={sought} onChange={({ target }) => setSought(target.value)} />
        </Field>
      )}
      <fieldset className="listing codes" aria-label={`Codes of ${column}`}>
        {sought !== '' && found.length > 1 && (
          <Check
            checked={found.every(({ code }) => chosen.includes(code))}
            onChange={(isChosen) =>
              set(
                found.map(({ code }) => code),
                isChosen,
              )
            }
          >
            All {figure(found.length)} found
          </Check>
        )}
        {found.slice(0, MOST_SHOWN).map(({ code, label, records }) => (
          <Check key={code} checked={chosen.includes(code)} onChange={(isChosen) => set([code], isChosen)}>
            {code} {label} <small className="end">{counted(records, 'record')}</small>
          </Check>
        ))}
        {found.length > MOST_SHOWN && <p className="muted">and {figure(found.length - MOST_SHOWN)} more</p>}
      </fieldset>
    </>
  );
}

interface Props {
  table: number;
  names: string[];
  saved: Filter;
  finish(where?: Filter): void;
}

function FilterForm({ table, names, saved, finish }: Props) {
  const [where, setWhere] = useState(saved);
  const [column, setColumn] = useState(saved[0]?.column ?? names[0]);
  const without = (name: string) => where.filter((condition) => condition.column !== name);
  return (
    <DialogForm action="Apply" onCancel={() => finish()} onSubmit={() => finish(where)}>
      <SelectField label="Column" value={column} options={names.map((name) => [name, name])} onChange={setColumn} />
      <Codes
        key={column}
        table={table}
        column={column}
        chosen={where.find((condition) => condition.column === column)?.codes ?? []}
        onChange={(codes) => setWhere(codes.length > 0 ? [...without(column), { column, codes }] : without(column))}
      />
      <div className="row wraps conditions">
        <span className="muted">
          {where.length > 0 ? 'The table holds the records where' : 'The table holds all records.'}
        </span>
        {where.map((condition) => (
          <span key={condition.column} className="chip">
            {filterName([condition])}
            <IconButton
              label={`Remove the condition on ${condition.column}`}
              icon={X}
              onClick={() => setWhere(without(condition.column))}
            />
          </span>
        ))}
      </div>
    </DialogForm>
  );
}

/** Asks which records a table is to hold. The columns that are not its dimensions are offered first. */
export function askFilter(table: number, { by, where }: ListedTable, columns: Columns): Promise<Filter | undefined> {
  const varying = columns.filter(({ distinct }) => distinct > 1);
  const names = namesWith(['code'], varying, ...by, ...where.map(({ column }) => column)).sort(
    (a, b) => Number(by.includes(a)) - Number(by.includes(b)),
  );
  return ask<Filter>(`Filter ${by.join(' × ')}`, (finish) => (
    <FilterForm table={table} names={names} saved={where} finish={finish} />
  ));
}
