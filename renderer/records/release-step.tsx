import { FileText } from 'lucide-react';
import { call, type RecordView } from '../client/client.ts';
import { SidePanel } from '../shell/panels.tsx';
import { ForTheOffice, JOB_FILE, Proved, saveFile } from '../steps/exports.tsx';
import { NothingToRelease } from '../steps/protect-button.tsx';
import { Button } from '../ui/controls.tsx';
import { ask, Confirmation, DialogForm } from '../ui/dialogs.tsx';
import { Rows } from '../ui/rows.tsx';

const REPORT = {
  form: 'report',
  ending: 'html',
  title: 'Internal report',
  about: 'The columns, the risk with its formulas, and the riskiest records.',
} as const;

/** Only the keys are protected, so the user must confirm that the other columns may be published as they are. */
function confirmUntouched(untouched: string[], tables: string[]) {
  return ask<boolean>('Columns that go out unchanged', (finish) => (
    <DialogForm action="Continue" onCancel={() => finish()} onSubmit={() => finish(true)}>
      {untouched.length > 0 && (
        <p>
          These keep their true values: <strong>{untouched.join(', ')}</strong>. Whoever knows one of them may still
          find a record.
        </p>
      )}
      {tables.length > 0 && (
        <p className="callout error">
          Released from the same data: {tables.join(', ')}. Adding up these records may reveal cells that are protected
          there, and no proof covers that.
        </p>
      )}
      <Confirmation>The file may be published all the same.</Confirmation>
    </DialogForm>
  ));
}

export function ReleaseStep({ view, result }: { view: RecordView; result: RecordView['result'] }) {
  const { id: records, name, released } = view;
  async function publish(untouched: string[]) {
    if (untouched.length + released.tables.length > 0 && !(await confirmUntouched(untouched, released.tables))) return;
    await saveFile('Export CSV', name, 'csv', (path) => call('releaseRecords', { records, path }));
  }
  return (
    <div className="editor">
      <div className="sheet">
        {result ? (
          <Rows label="The first records, as published" headings={result.preview[0]} rows={result.preview.slice(1)} />
        ) : (
          <NothingToRelease
            subject="records"
            why="Records can be released only once they are protected as they now are."
          />
        )}
      </div>
      <SidePanel label="Release">
        <section>
          <h2>Publish</h2>
          <p className={released.objection ? 'callout error' : 'muted'}>
            {released.objection
              ? `These records went out already, grouped another way, as “${released.records}”. Two groupings could single records out.`
              : 'One grouping of these records may go out: a second could single records out.'}
          </p>
          <Button
            icon={FileText}
            tone="primary"
            disabled={!result || released.objection !== undefined}
            onClick={() => result && publish(result.untouched)}
          >
            Export CSV
          </Button>
          {result && result.dropped.length > 0 && <p>Dropped: {result.dropped.join(', ')}.</p>}
          {result && result.untouched.length > 0 && <p>Left untouched: {result.untouched.join(', ')}.</p>}
        </section>
        {result && <Proved result={result} />}
        <ForTheOffice
          name={name}
          about="The internal report and the job."
          offered={[REPORT, JOB_FILE]}
          write={(form, path) => call('exportRecordsConfidential', { records, form, path, understood: true })}
        />
      </SidePanel>
    </div>
  );
}
