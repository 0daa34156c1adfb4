import { X } from 'lucide-react';
import { useState } from 'react';
import type { ResultOf } from '../../../core/service/app/host/protocol.ts';
import { act, type TableView, useQuery } from '../../client/client.ts';
import { reveal } from '../../grid/arrangement.ts';
import { Button, IconButton } from '../../ui/controls.tsx';
import { figure } from '../../ui/format.ts';
import { notify } from '../../ui/notices.tsx';
import { windowText } from '../../ui/wording.ts';

type Listed = ResultOf<'decisions'>;
type Decision = Listed['decisions'][number];

function cellOf({ at, filter }: Decision): string {
  const codes = at.map(({ column, code }) => `${column} ${code}`.trim()).join(' × ') || 'The grand total';
  return filter ? `${codes}, where ${filter}` : codes;
}

/** `first` is the beginning of the list. More of a long one is fetched when it is asked for. */
export function DecisionList({ view: { id, shape }, first }: { view: TableView; first: Listed }) {
  const [most, setMost] = useState<number>();
  const { count, decisions } =
    useQuery('decisions', most === undefined ? undefined : { table: id, most }).data ?? first;
  async function remove(keys?: string[]) {
    const { alsoIn = [] } = (await act('removeDecisions', { table: id, keys })) ?? {};
    if (alsoIn.length > 0) notify(windowText('decision.also-in', { publications: alsoIn }));
  }
  return (
    <table className="plain list" aria-label="Decisions">
      <thead>
        <tr>
          {['Cell', 'Measure', 'Decision', 'Reason', 'Author'].map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
          <td className="actions">
            {count > 1 && (
              <Button tone="quiet" onClick={() => remove()}>
                Remove all
              </Button>
            )}
          </td>
        </tr>
      </thead>
      <tbody>
        {decisions.map((decision) => {
          const { key, nodes, measure, reason, author } = decision;
          return (
            <tr key={key}>
              <th scope="row">
                {shape && nodes ? (
                  <button type="button" onClick={() => reveal(id, shape, nodes, measure)}>
                    {cellOf(decision)}
                  </button>
                ) : (
                  <span className="muted">
                    {cellOf(decision)} <em>{windowText('decision.waits')}</em>
                  </span>
                )}
              </th>
              <td>{measure ?? <span className="muted">All</span>}</td>
              <td>{windowText('decision.described', decision)}</td>
              <td className="wraps">{reason}</td>
              <td>{author}</td>
              <td className="actions">
                <IconButton
                  label={`Remove the decision on ${cellOf(decision)}`}
                  icon={X}
                  onClick={() => remove([key])}
                />
              </td>
            </tr>
          );
        })}
        {count > decisions.length && (
          <tr>
            <td colSpan={6}>
              <Button tone="quiet" onClick={() => setMost(3 * decisions.length)}>
                Show more of the other {figure(count - decisions.length)}
              </Button>
            </td>
          </tr>
        )}
      </tbody>
    </table>
  );
}
