import { ChartColumn, Table2 } from 'lucide-react';
import type { Progress } from '../../core/service/index.ts';
import { act, type TableView, useCore, useQuery } from '../client/client.ts';
import { go, usePlace } from '../shell/place.ts';
import { MethodForm } from '../steps/method-form.tsx';
import { ProtectButton } from '../steps/protect-button.tsx';
import { Working } from '../steps/working.tsx';
import { Button } from '../ui/controls.tsx';
import { counted, figure } from '../ui/format.ts';
import { lossInWords, nearness } from '../ui/method-words.ts';
import { VerdictText } from '../ui/verdict.tsx';
import { worded } from '../ui/wording.ts';
import { Relatives } from './relatives.tsx';

const figuresOf = ({ proved, sensitive, loss, lowerBound }: Progress) =>
  `${figure(proved)} of ${counted(sensitive, 'cell')} proved · loss so far ${figure(loss, 0)} · bound ${figure(lowerBound, 0)}`;

function Outcome({ view: { result, badgeCode, failure, shape, traits } }: { view: TableView }) {
  if (!result) {
    const waiting =
      badgeCode === 'outdated'
        ? 'The table has changed since it was protected. Protect it again.'
        : `${counted(shape?.sensitive ?? 0, 'sensitive cell')} to protect. ${worded(traits.prospect)}`;
    return (
      <p className={`outcome ${failure ? 'danger' : 'muted'}`}>{failure ? 'No safe result was found.' : waiting}</p>
    );
  }
  return (
    <p className="outcome" title={result.guardMeaning}>
      <VerdictText verdict={result.verdict} />
      <span title={`A loss of ${figure(result.loss, 0)}, in the cells' costs`}>
        {worded(result.effect)}, {lossInWords(result)}
        {nearness(result)}
      </span>
      <span className="muted">
        {figure(result.seconds, 1)} s{result.stopped !== 'done' && ', ended early'} · guard “{result.guard}”
      </span>
    </p>
  );
}

export function ProtectStep({ view }: { view: TableView }) {
  const running = useCore(({ state }) => state?.running);
  const { data: methods } = useQuery('methods', {});
  const showsRuns = usePlace(({ page }) => page === 'runs');
  return (
    <div className="ribbon wraps">
      <MethodForm methods={methods} saved={view.method} save={(method) => act('setMethod', { table: view.id, method })}>
        <div className="row end">
          {view.runCount > 0 && (
            <Button
              tone="quiet"
              icon={showsRuns ? Table2 : ChartColumn}
              onClick={() => go({ page: showsRuns ? undefined : 'runs' })}
            >
              {showsRuns ? 'Back to the table' : `Compare runs (${view.runCount})`}
            </Button>
          )}
          <ProtectButton subject="table" isReady={Boolean(view.shape)} isProved={Boolean(view.result)} />
        </div>
        {running === view.id ? <Working figures={figuresOf} /> : <Outcome view={view} />}
      </MethodForm>
      <Relatives view={view} isBrief />
    </div>
  );
}
