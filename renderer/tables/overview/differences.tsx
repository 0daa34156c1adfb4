import { type TableView, useQuery } from '../../client/client.ts';
import { reveal } from '../../grid/arrangement.ts';
import { blocksOf, record } from '../../grid/deciding.ts';
import { nameIn } from '../../grid/pivot.ts';
import { Button } from '../../ui/controls.tsx';
import { figure } from '../../ui/format.ts';
import { windowText } from '../../ui/wording.ts';

const MOST_SHOWN = 200;

/** The published cells that differ from an earlier edition's by one contributor. */
export function Differences({ view: { id, shape } }: { view: TableView }) {
  const { data = [] } = useQuery('differences', { table: id });
  const cells = data.flatMap(({ nodes, measure, release }) => (nodes ? [{ nodes, measure, release }] : []));
  const positions = [...Map.groupBy(cells, ({ nodes }) => nodes.join()).values()];
  const hide = () =>
    record({
      table: id,
      blocks: blocksOf(positions.map(([{ nodes }]) => nodes)),
      set: { status: 'hide' },
      reason: windowText('differences.reason'),
    });
  if (!shape) return null;
  return (
    <div className="differences">
      <div className="row">
        <p>{windowText('differences.explained')}</p>
        <Button onClick={hide}>Hide them all</Button>
      </div>
      <table className="plain list" aria-label="Differences">
        <thead>
          <tr>
            <th scope="col">Cell</th>
            {shape.measures.length > 1 && <th scope="col">Measures</th>}
            <th scope="col">Against the release</th>
          </tr>
        </thead>
        <tbody>
          {positions.slice(0, MOST_SHOWN).map((inMeasures) => {
            const [{ nodes, measure, release }] = inMeasures;
            return (
              <tr key={nodes.join()}>
                <th scope="row">
                  <button type="button" onClick={() => reveal(id, shape, nodes, measure)}>
                    {nameIn(shape, nodes)}
                  </button>
                </th>
                {shape.measures.length > 1 && <td>{inMeasures.map((cell) => cell.measure).join(', ')}</td>}
                <td>{release}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {positions.length > MOST_SHOWN && <p className="muted">and {figure(positions.length - MOST_SHOWN)} more</p>}
    </div>
  );
}
