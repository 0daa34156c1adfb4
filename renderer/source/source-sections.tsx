// The parts of the Data step's panel that are about the source as a whole.

import type { ResultOf } from '../../core/service/app/host/protocol.ts';
import { act, showFailure } from '../client/client.ts';
import { handOver, pickFiles } from '../client/files.ts';
import { choosePath } from '../shell/path-dialog.tsx';
import { Button, Field } from '../ui/controls.tsx';
import { Entry } from '../ui/entry.tsx';
import { counted } from '../ui/format.ts';
import { notify } from '../ui/notices.tsx';
import { worded } from '../ui/wording.ts';

type Source = ResultOf<'source'>;

async function saveTemplate(dataset: number): Promise<void> {
  const path = await choosePath({
    kind: 'save',
    title: 'Save the template as',
    ending: 'json',
    suggestedName: 'template.json',
  });
  const saved = path && (await act('saveTemplate', { dataset, path }));
  if (saved) notify(worded(saved));
}

async function applyTemplate(dataset: number): Promise<void> {
  const [picked] = await pickFiles({ accept: '.json' });
  const file = picked && (await handOver(picked).catch(showFailure));
  const outcome = file && (await act('applyTemplate', { dataset, file }));
  if (outcome) notify(outcome.map(worded).join(' '), outcome.length > 1 ? 'warning' : 'done');
}

export function Inheritance({ dataset, inherited }: { dataset: number; inherited: NonNullable<Source['inherited']> }) {
  const { contributor, weight, hierarchies, rules } = inherited;
  return (
    <section>
      <h2>New tables inherit</h2>
      <ul>
        {contributor && <li>Contributor: {contributor}</li>}
        {weight && <li>Sample weight: {weight}</li>}
        <li>Hierarchies: {hierarchies.join(', ') || 'none yet'}</li>
        <li>Rules: {rules > 0 ? counted(rules, 'rule') : 'none yet'}</li>
      </ul>
      <div className="row wrapping">
        <Button onClick={() => applyTemplate(dataset)}>Apply a template…</Button>
        <Button onClick={() => saveTemplate(dataset)}>Save as a template…</Button>
      </div>
    </section>
  );
}

export function LastPeriod({ previous }: Pick<Source, 'previous'>) {
  return (
    <section>
      <details className="last-period">
        <summary>Last period</summary>
        <p className="muted">
          These tables keep last period's pattern where they can. If readers know that no figure has moved by more than
          some percentage, state it, and the proof will allow for that.
        </p>
        {previous.map(({ table, name, within }) => (
          <div key={table} className="row">
            <Field label={`${name}: moved by at most, in %`}>
              <Entry
                label={`${name}: moved by at most, in %`}
                type="number"
                min={0}
                step="any"
                value={String(within ?? '')}
                onCommit={(text) =>
                  act('setPrevious', { table, isKept: true, within: text === '' ? undefined : Number(text) })
                }
              />
            </Field>
            <Button
              aria-label={`Forget last period for ${name}`}
              onClick={() => act('setPrevious', { table, isKept: false })}
            >
              Forget it
            </Button>
          </div>
        ))}
      </details>
    </section>
  );
}
