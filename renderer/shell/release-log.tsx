import { ScrollText } from 'lucide-react';
import { act } from '../client/client.ts';
import { Button } from '../ui/controls.tsx';
import { ask, Confirmation, DialogForm } from '../ui/dialogs.tsx';
import { moment } from '../ui/format.ts';
import { Placeholder } from '../ui/placeholder.tsx';
import { Headings } from '../ui/rows.tsx';
import { windowText } from '../ui/wording.ts';
import type { ProjectState } from './place.ts';

async function withdraw(run: number) {
  const isSure = await ask<boolean>('Withdraw a release', (finish) => (
    <DialogForm action="Withdraw" isDanger onCancel={() => finish()} onSubmit={() => finish(true)}>
      <p>Later releases will no longer take it into account. Its files stay in this list, marked with your name.</p>
      <Confirmation isDanger>None of its files has left the office, and none will.</Confirmation>
    </DialogForm>
  ));
  if (isSure) await act('withdrawRelease', { run, understood: true });
}

type LogEntry = ProjectState['releases'][number];

/** All files of one entry are confidential, or none is. */
function FileCells({ file, isConfidential }: { file: LogEntry['furtherFiles'][number]; isConfidential: boolean }) {
  const { form, path, sha256 } = file;
  return (
    <>
      <td className={isConfidential ? 'danger' : undefined}>{form}</td>
      <td className="wraps">{path}</td>
      <td title={sha256}>
        <code>{sha256.slice(0, 12)}</code>
      </td>
    </>
  );
}

function EntryRows({ entry }: { entry: LogEntry }) {
  const { run, madeAt, user, tableName, formCode, isConfidential, furtherFiles, binds, withdrawnBy, withdrawnAt } =
    entry;
  const form = windowText('log.form', { formCode, isConfidential });
  return (
    <>
      <tr>
        <td>{moment(madeAt)}</td>
        <td>{user}</td>
        <td>{tableName}</td>
        <FileCells file={{ ...entry, form }} isConfidential={isConfidential} />
        <td className="wraps" rowSpan={1 + furtherFiles.length}>
          {binds && run !== null && <Button onClick={() => withdraw(run)}>Withdraw…</Button>}
          {withdrawnAt && `Withdrawn by ${withdrawnBy}, ${moment(withdrawnAt)}`}
        </td>
      </tr>
      {furtherFiles.map((file) => (
        <tr key={file.path} className="further-file">
          <td colSpan={3} />
          <FileCells file={file} isConfidential={isConfidential} />
        </tr>
      ))}
    </>
  );
}

export function ReleaseLog({ releases }: Pick<ProjectState, 'releases'>) {
  return (
    <main className="centre">
      {releases.length === 0 ? (
        <Placeholder icon={ScrollText} title="Nothing has been released yet">
          <p>Every file written from this project is listed here, with who wrote it and when.</p>
        </Placeholder>
      ) : (
        <div className="page">
          <h2>Files written from this project</h2>
          <p className="muted">
            A release binds every later table of the same source that shows a related measure. A preview binds nothing.
            Released records bar any other grouping of them.
          </p>
          <table className="plain release-log">
            <Headings headings={['When', 'Who', 'What', 'Form', 'File', 'SHA-256', 'Binds']} />
            <tbody>
              {releases.map((entry) => (
                <EntryRows key={entry.id} entry={entry} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </main>
  );
}
