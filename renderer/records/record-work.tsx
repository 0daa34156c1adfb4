import type { DatasetView, RecordView } from '../client/client.ts';
import type { Step } from '../shell/place.ts';
import { Waiting } from '../ui/placeholder.tsx';
import { ColumnsStep } from './columns-step.tsx';
import { ProtectStep } from './protect-step.tsx';
import { ReleaseStep } from './release-step.tsx';

interface Props {
  step: Step;
  view: RecordView | undefined;
  error: string | undefined;
  data: DatasetView | undefined;
  /** An edit has been saved, and its figures are still being worked out. */
  isStale: boolean;
}

/** The centre and the right of the window, for a file of records. */
export function RecordWork({ step, view, error, data, isStale }: Props) {
  return (
    <main className="centre" aria-busy={isStale}>
      {!view || !data ? (
        <Waiting title="Reading the records…" error={error} />
      ) : step === 'columns' ? (
        <ColumnsStep view={view} data={data} />
      ) : step === 'protect' ? (
        <ProtectStep view={view} />
      ) : (
        <ReleaseStep view={view} result={isStale ? undefined : view.result} />
      )}
    </main>
  );
}
