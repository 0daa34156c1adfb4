import { Square } from 'lucide-react';
import type { Progress } from '../../core/service/index.ts';
import { act, useCore } from '../client/client.ts';
import { Button } from '../ui/controls.tsx';
import { windowText, worded } from '../ui/wording.ts';

export function Working({ figures }: { figures(progress: Progress): string }) {
  const progress = useCore((core) => core.progress);
  return (
    <div className="outcome">
      <strong>{progress ? worded(progress.phase) : windowText('run.starting')}</strong>
      <progress aria-label="Progress" max={progress?.total} value={progress?.done} />
      {progress && <span className="figures">{figures(progress)}</span>}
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
