import type { InputOf } from '../../core/service/app/protocol.ts';
import { act, type TableView, useQuery } from '../core/client.ts';
import type { Pivot } from '../grid/pivot.ts';
import { Button } from '../ui/controls.tsx';
import { counted, figure } from '../ui/format.ts';

const MOST_BLOCKERS = 6;

/** Why there is no safe result, and the ways out. */
export function Obstacles({ view, pivot }: { view: TableView; pivot: Pivot }) {
  const { data } = useQuery('obstacles', { table: view.id });
  const override = (cells: number[][], set: InputOf<'override'>['set']) =>
    act('override', {
      table: view.id,
      blocks: cells.map((at) => ({ at, down: { dimension: 0, nodes: [at[0]] } })),
      set,
    });
  // In a JJ problem it is the file that fixes them, so there is no override to clear.
  const free = (cells: number[][]) => override(cells, { status: view.isJj ? 'safe' : null });
  const link = (nodes: number[], look: string) => (
    <li key={nodes.join()}>
      <button type="button" className={`key ${look}`} onClick={() => pivot.reveal(nodes)}>
        {pivot.nameAt(nodes)}
      </button>
    </li>
  );
  return (
    <section className="obstacles" role="alert">
      <h2 className="danger">
        {data?.count ? `${counted(data.count, 'cell')} cannot be protected` : 'No safe result'}
      </h2>
      {data?.count === 0 && <p>{view.failure}</p>}
      {data && data.count > 1 && data.allBlockers.length > 0 && (
        <Button tone="primary" onClick={() => free(data.allBlockers)}>
          Allow hiding all {figure(data.allBlockers.length)} blocking cells
        </Button>
      )}
      {data?.obstacles.map(({ nodes, direction, needed, possible, blockers }) => (
        <div key={nodes.join()} className="obstacle">
          <ul className="links">{link(nodes, 'primary')}</ul>
          <p>
            It must be able to move {direction} by {figure(needed)}, but can move{' '}
            {possible > 0 ? `only ${figure(possible)}` : 'not at all'}.{' '}
            {blockers.length > 0
              ? 'It is held by cells that must be published:'
              : 'It is held by empty cells and the bounds that readers know. Merging codes in the hierarchy may free it.'}
          </p>
          <ul className="links">
            {blockers.slice(0, MOST_BLOCKERS).map((blocker) => link(blocker, 'fixed'))}
            {blockers.length > MOST_BLOCKERS && <li className="muted">and {blockers.length - MOST_BLOCKERS} more</li>}
          </ul>
          {blockers.length > 0 && (
            <Button tone={data.count === 1 ? 'primary' : undefined} onClick={() => free(blockers)}>
              Allow hiding them
            </Button>
          )}
          {possible > 0 && (
            <Button onClick={() => override([nodes], { [direction === 'up' ? 'upperLevel' : 'lowerLevel']: possible })}>
              Accept a level of {figure(possible)}
            </Button>
          )}
        </div>
      ))}
    </section>
  );
}
