import { X } from 'lucide-react';
import type { ResultOf } from '../../core/service/app/host/protocol.ts';
import type { Pivot } from '../grid/pivot.ts';
import { IconButton } from '../ui/controls.tsx';
import { counted, figure, withMeasure } from '../ui/format.ts';
import { windowText } from '../ui/wording.ts';

const MOST_MOVES = 60;
const THREATS: Record<string, string | undefined> = {
  insider: 'against an insider',
  union: 'against a known, sensitive sum',
};

export interface Question {
  readonly nodes: number[];
  readonly measure: string;
  /** The dependent cell whose witness is shown. */
  readonly focus: number;
}

interface Props {
  pivot: Pivot;
  question: Question;
  explanation: ResultOf<'explain'>;
  onAsk(question?: Question): void;
}

export function Why({ pivot, question, explanation, onAsk }: Props) {
  const { dependents = [], dependentCount = 0, witness = [], servesOnly } = explanation ?? {};
  const nameOf = (nodes: number[], measure: string | undefined) => withMeasure(pivot.nameAt(nodes), measure);
  return (
    <>
      <section>
        <div className="row">
          <h2>Why is this hidden?</h2>
          <span className="end" />
          <IconButton label="Back to the cell" icon={X} onClick={() => onAsk()} />
        </div>
        <p className="cell-name">{pivot.nameAt(question.nodes)}</p>
        {servesOnly && <p>{windowText('cell.serves-only', { serves: servesOnly, measure: question.measure })}</p>}
        {explanation && (
          <p>
            {dependents[0]?.isSelf && 'It is sensitive itself. '}
            {dependentCount > 0 &&
              `The proof for ${counted(dependentCount, dependents[0].isSelf ? 'other sensitive cell' : 'sensitive cell')} depends on it:`}
            {dependents.length === 0 &&
              'No proof depends on this cell alone. It was hidden from the start, or more effort might publish it.'}
          </p>
        )}
        <ul className="links">
          {dependents.map(({ nodes, measure, name, threat }, focus) => (
            <li key={name ?? `${nodes} ${measure}`}>
              <button
                type="button"
                className="key sensitive"
                aria-current={focus === question.focus}
                onClick={() => onAsk({ ...question, focus })}
              >
                {name ?? nameOf(nodes, measure)}
              </button>
              {threat && THREATS[threat] && <p className="reason">{THREATS[threat]}</p>}
            </li>
          ))}
        </ul>
      </section>
      {witness.length > 0 && (
        <section>
          <h3>The witness</h3>
          <p className="muted">
            Change these {witness.length} hidden cells like this, and every published figure stays the same. A reader
            cannot tell the two tables apart.
          </p>
          <ul className="links">
            {witness.slice(0, MOST_MOVES).map(({ nodes, measure, change }) => (
              <li key={`${nodes} ${measure}`}>
                <button type="button" onClick={() => pivot.reveal(nodes, measure)}>
                  <span>{nameOf(nodes, measure)}</span>
                  <span className="change">
                    {change > 0 ? '+' : '−'}
                    {figure(Math.abs(change), 2)}
                  </span>
                </button>
              </li>
            ))}
            {witness.length > MOST_MOVES && <li className="muted">and {witness.length - MOST_MOVES} more</li>}
          </ul>
        </section>
      )}
    </>
  );
}
