import { Sigma } from 'lucide-react';
import type { Message } from '../../core/messages/wording.ts';
import { act, type TableView } from '../client/client.ts';
import { Button } from '../ui/controls.tsx';
import { Placeholder } from '../ui/placeholder.tsx';
import { worded } from '../ui/wording.ts';

type Suspicions = NonNullable<TableView['suspicions']>;
type Nodes = NonNullable<Suspicions[number]['found']>['tree'];

const MOST_SHOWN = 12;

function Branch({ nodes }: { nodes: Nodes }) {
  return (
    <ul>
      {nodes.slice(0, MOST_SHOWN).map(({ code, children }) => (
        <li key={code}>
          {code}
          {children && <Branch nodes={children} />}
        </li>
      ))}
      {nodes.length > MOST_SHOWN && <li className="muted">and {nodes.length - MOST_SHOWN} more</li>}
    </ul>
  );
}

/** Stands in for a table whose figures suggest totals that nobody declared, and offers the trees that were found. */
export function TotalsQuestion({ view, cause }: { view: TableView; cause: Message }) {
  const { suspicions = [] } = view;
  const trees = suspicions.flatMap(({ column, found }) => (found ? [{ column, ...found }] : []));
  const coincidence = [...(view.spec.coincidence ?? []), ...suspicions.map(({ column }) => column)];
  return (
    <Placeholder icon={Sigma} title="Some figures look like totals">
      <p>{worded(cause)}</p>
      <div className="found-trees">
        {trees.map(({ column, total, tree }) => (
          <section key={column} aria-label={`The tree found for ${column}`}>
            <h3>{column}</h3>
            <Branch nodes={total === undefined ? tree : [{ code: total, children: tree }]} />
          </section>
        ))}
      </div>
      <div className="row">
        {trees.length > 0 && (
          <Button tone="primary" onClick={() => act('declareTotals', { table: view.id })}>
            {trees.length > 1 ? 'Use these trees' : 'Use this tree'}
          </Button>
        )}
        <Button onClick={() => act('setShape', { table: view.id, shape: { ...view.spec, coincidence } })}>
          It is a coincidence
        </Button>
      </div>
    </Placeholder>
  );
}
