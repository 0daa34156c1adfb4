import { LoaderCircle, Unplug } from 'lucide-react';
import type { DatasetView, RecordView } from '../client/client.ts';
import type { Step } from '../shell/place.ts';
import { Placeholder } from '../ui/controls.tsx';
import { ColumnsStep } from './columns-step.tsx';
import { ProtectRecords } from './protect-step.tsx';
import { ReleaseRecords } from './release-step.tsx';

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
        <Placeholder
          icon={error ? Unplug : LoaderCircle}
          title={error ?? 'Reading the records…'}
          tone={error ? 'error' : 'busy'}
        />
      ) : step === 'Columns' ? (
        <ColumnsStep view={view} data={data} />
      ) : step === 'Protect' ? (
        <ProtectRecords view={view} />
      ) : (
        <ReleaseRecords view={view} result={isStale ? undefined : view.result} />
      )}
    </main>
  );
}
