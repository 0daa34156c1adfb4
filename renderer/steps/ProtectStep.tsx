import { ChartColumn, ShieldCheck, Square, Table2 } from 'lucide-react';
import { act, type TableView, useCore } from '../core/client.ts';
import { COMMANDS } from '../shell/commands.ts';
import { go, usePlace } from '../shell/place.ts';
import { Button } from '../ui/controls.tsx';
import { counted, figure } from '../ui/format.ts';
import { effectOf, PROSPECTS } from '../ui/method-words.ts';
import { MethodForm } from './MethodForm.tsx';
import { Next } from './Next.tsx';

function Working() {
  const progress = useCore((core) => core.progress);
  return (
    <div className="outcome">
      <strong>{progress?.title ?? 'Starting'}</strong>
      <progress aria-label="Progress" max={progress?.total} value={progress?.done} />
      {progress && (
        <span className="figures">
          {figure(progress.proved)} of {counted(progress.sensitive, 'cell')} proved · loss so far{' '}
          {figure(progress.loss, 0)} · bound {figure(progress.lowerBound, 0)}
        </span>
      )}
      <div className="row end">
        <Button
          icon={Square}
          disabled={!progress?.hasResult}
          title={progress?.hasResult ? undefined : 'There is no safe result yet.'}
          onClick={() => act('stop', {})}
        >
          Stop and keep the best
        </Button>
        <Button onClick={() => act('cancel', {})}>Cancel</Button>
      </div>
    </div>
  );
}

function Outcome({ view: { result, badge, failure, shape, method } }: { view: TableView }) {
  if (!result) {
    const waiting =
      badge === 'out of date'
        ? 'The table has changed since it was proved safe. Protect it again.'
        : `${counted(shape?.sensitive ?? 0, 'sensitive cell')} to protect. ${PROSPECTS[method.name] ?? ''}`;
    return (
      <p className={`outcome ${failure ? 'danger' : 'muted'}`}>{failure ? 'No safe result was found.' : waiting}</p>
    );
  }
  return (
    <p className="outcome" title={result.guardMeaning}>
      <strong className="good">Proved safe</strong>
      <span>
        {effectOf(result)}, at a loss of {figure(result.loss, 0)}
        {result.optimal
          ? ', the least possible'
          : result.gap !== null && `, within ${Math.ceil(100 * result.gap)}% of the least possible`}
      </span>
      <span className="muted">
        {figure(result.seconds, 1)} s{result.stopped !== 'done' && ', ended early'} · guard “{result.guard}”
      </span>
    </p>
  );
}

export function ProtectStep({ view }: { view: TableView }) {
  const running = useCore(({ state }) => state?.running);
  const showsRuns = usePlace(({ page }) => page === 'runs');
  return (
    <div className="ribbon wraps">
      <MethodForm view={view} />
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
        <Button
          tone={view.result ? undefined : 'primary'}
          icon={ShieldCheck}
          disabled={running !== undefined || !view.shape}
          onClick={COMMANDS.protect}
        >
          Protect the table
        </Button>
        {view.result && <Next step="Release" />}
      </div>
      {running === view.id ? <Working /> : <Outcome view={view} />}
    </div>
  );
}
