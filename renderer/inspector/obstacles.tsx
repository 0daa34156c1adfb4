import type { InputOf, ResultOf } from '../../core/service/app/host/protocol.ts';
import { type TableView, useQuery } from '../client/client.ts';
import { blocksOf, record } from '../grid/deciding.ts';
import type { Pivot } from '../grid/pivot.ts';
import { Button } from '../ui/controls.tsx';
import { counted, figure, withMeasure } from '../ui/format.ts';
import { windowText, worded } from '../ui/wording.ts';

const MOST_BLOCKERS = 6;

function shortfall({ threat, direction, needed, possible }: ResultOf<'obstacles'>['obstacles'][number]): string {
  if (threat === 'insider') return 'The sole contributor of another cell can work it out.';
  if (threat === 'narrowing') return 'The contributor of another cell can narrow it to within its levels.';
  if (threat === 'union') return 'It is part of a sum of hidden cells that is known, and fails the rules.';
  const way = threat === 'sliding' ? 'down and up together' : direction;
  return `It must be able to move ${way} by ${figure(needed)}, but can move ${possible > 0 ? `only ${figure(possible)}` : 'not at all'}.`;
}

/** Why there is no safe result, and the ways out. */
export function Obstacles({ view, pivot }: { view: TableView; pivot: Pivot }) {
  const { data } = useQuery('obstacles', { table: view.id });
  const override = (cells: number[][], set: InputOf<'override'>['set'], measure?: string) =>
    record({ table: view.id, blocks: blocksOf(cells), set, measure });
  // In a JJ problem the file says which cells must be published, so freeing one takes an override instead of clearing one.
  const free = (cells: number[][]) => override(cells, { status: view.isJj ? 'safe' : null });
  const link = (nodes: number[], look: string, measure?: string) => (
    <li key={nodes.join()}>
      <button type="button" className={`key ${look}`} onClick={() => pivot.reveal(nodes, measure)}>
        {withMeasure(pivot.nameAt(nodes), measure)}
      </button>
    </li>
  );
  return (
    <section className="obstacles" role="alert">
      <h2 className="danger">
        {data?.count ? `${counted(data.count, 'cell')} cannot be protected` : 'No safe result'}
      </h2>
      {data?.count === 0 && view.failureCause && <p>{worded(view.failureCause)}</p>}
      {data?.obstacles.some(({ released }) => released.length > 0) && (
        <p className="muted">
          Earlier releases bind this table. Merge codes or change the rules; or, if a file never left the office,
          withdraw it in the list of releases.
        </p>
      )}
      {data && data.count > 1 && data.allBlockers.length > 0 && (
        <Button tone="primary" onClick={() => free(data.allBlockers)}>
          Allow hiding all {figure(data.allBlockers.length)} blocking cells
        </Button>
      )}
      {data?.obstacles.map((obstacle) => {
        const { nodes, measure, name, isImplied, threat, direction, possible, blockers, released } = obstacle;
        return (
          <div key={name ?? `${nodes} ${measure}`} className="obstacle">
            {nodes ? (
              <ul className="links">{link(nodes, 'sensitive', measure)}</ul>
            ) : (
              <p className="cell-name">{name}</p>
            )}
            {isImplied && <p className="muted">{windowText('obstacle.implied')}</p>}
            <p>
              {shortfall(obstacle)} {blockers.length > 0 && 'It is held by cells that must be published:'}
              {blockers.length + released.length === 0 &&
                'It is held by empty cells and the bounds that readers know. Merging codes in the hierarchy may free it.'}
            </p>
            <ul className="links">
              {blockers.slice(0, MOST_BLOCKERS).map((blocker) => link(blocker, 'fixed'))}
              {blockers.length > MOST_BLOCKERS && <li className="muted">and {blockers.length - MOST_BLOCKERS} more</li>}
            </ul>
            {released.length > 0 && (
              <>
                <p>It conflicts with what is published already:</p>
                <ul className="named">
                  {released.slice(0, MOST_BLOCKERS).map((cell) => (
                    <li key={cell}>{cell}</li>
                  ))}
                  {released.length > MOST_BLOCKERS && <li className="muted">and more</li>}
                </ul>
              </>
            )}
            {blockers.length > 0 && (
              <Button tone={data.count === 1 ? 'primary' : undefined} onClick={() => free(blockers)}>
                Allow hiding them
              </Button>
            )}
            {nodes && !threat && possible > 0 && (
              <Button
                onClick={() =>
                  override([nodes], { [direction === 'up' ? 'upperLevel' : 'lowerLevel']: possible }, measure)
                }
              >
                Accept a level of {figure(possible)}
              </Button>
            )}
          </div>
        );
      })}
    </section>
  );
}
