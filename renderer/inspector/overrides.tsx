import type { InputOf, ResultOf } from '../../core/service/app/host/protocol.ts';
import { act } from '../client/client.ts';
import type { Pivot } from '../grid/pivot.ts';
import { Button, Field } from '../ui/controls.tsx';
import { NumberEntry } from '../ui/entry.tsx';
import { counted, figure } from '../ui/format.ts';
import { notify } from '../ui/notices.tsx';

const STATUSES = [
  ['safe', 'Safe', 'Not sensitive, whatever the rules say. It may then be published.'],
  ['sensitive', 'Sensitive', 'Protect it, whatever the rules say.'],
  ['publish', 'Must publish', 'Never hide it to protect others.'],
  ['hide', 'Hide', 'Hide it in any case. It gets no protection of its own.'],
] as const;

/** The user's own decisions about the selection. `cell` is given when that is one cell. */
export function Overrides({ table, pivot, cell }: { table: number; pivot: Pivot; cell: ResultOf<'inspect'> }) {
  const override = cell?.override;
  async function set(fields: InputOf<'override'>['set']) {
    const { passedOver = 0 } = (await act('override', { table, blocks: [pivot.selection()], set: fields })) ?? {};
    if (passedOver === 0) return;
    notify(
      `Passed over ${counted(passedOver, 'cell')}: ${fields.status ? 'a sensitive cell stays sensitive' : 'only sensitive cells have levels'}.`,
    );
  }
  const entry = (key: 'cost' | 'lowerLevel' | 'upperLevel', label: string, now: number | undefined) => (
    <Field label={label}>
      <NumberEntry
        label={label}
        value={override?.[key]}
        placeholder={now === undefined ? '' : figure(now, 2)}
        onCommit={(value) => set({ [key]: value ?? null })}
      />
    </Field>
  );
  return (
    <section>
      <h3>Your decision</h3>
      <div className="choices">
        {STATUSES.map(([status, label, about]) => (
          <Button
            key={status}
            title={about}
            aria-pressed={override?.status === status}
            onClick={() => set({ status: override?.status === status ? null : status })}
          >
            {label}
          </Button>
        ))}
      </div>
      <div className="entries">
        {entry('cost', 'Cost', cell?.cost)}
        {(!cell || cell.levels) && entry('lowerLevel', 'Level down', cell?.levels?.lower)}
        {(!cell || cell.levels) && entry('upperLevel', 'Level up', cell?.levels?.upper)}
      </div>
      {(!cell || override) && (
        <Button tone="quiet" onClick={() => set({ status: null, cost: null, lowerLevel: null, upperLevel: null })}>
          Leave it to the rules again
        </Button>
      )}
    </section>
  );
}
