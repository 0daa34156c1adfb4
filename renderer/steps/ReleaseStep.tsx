import { FileCode, FileSpreadsheet, FileText, Lock } from 'lucide-react';
import type { InputOf } from '../../core/service/app/protocol.ts';
import { call, showFailure, type TableView } from '../core/client.ts';
import { choosePath } from '../shell/PathDialog.tsx';
import { Button } from '../ui/controls.tsx';
import { ask, DialogForm } from '../ui/dialogs.tsx';
import { notify } from '../ui/notices.tsx';

const PUBLIC = [
  { form: 'csv', title: 'Export CSV', icon: FileText },
  { form: 'xlsx', title: 'Export Excel workbook', icon: FileSpreadsheet },
  { form: 'html', title: 'Export public report', icon: FileCode },
] as const;

const CONFIDENTIAL: { form: InputOf<'exportConfidential'>['form']; ending: string; title: string; about: string }[] = [
  {
    form: 'report',
    ending: 'html',
    title: 'Internal report',
    about: 'The rules, the method, and each sensitive cell with its proved range.',
  },
  {
    form: 'job',
    ending: 'json',
    title: 'Job',
    about: 'With a folder of the data. The command line replays it to the same bytes.',
  },
  {
    form: 'batch',
    ending: 'arb',
    title: 'τ-Argus batch file',
    about: 'With its data, metadata and hierarchies beside it.',
  },
  { form: 'values', ending: 'csv', title: 'True values', about: 'Every cell with its value, contributors and status.' },
  { form: 'jj', ending: 'jj', title: 'JJ problem', about: 'For other disclosure control tools.' },
];

function askConfidential(isProved: boolean) {
  const offered = CONFIDENTIAL.filter(({ form }) => isProved || form !== 'report');
  return ask<(typeof CONFIDENTIAL)[number]>('Export a confidential file', (finish) => (
    <DialogForm
      action="Continue"
      isDanger
      onCancel={() => finish()}
      onSubmit={(answers) => finish(offered.find(({ form }) => form === answers.get('form')))}
    >
      {offered.map(({ form, title, about }, i) => (
        <label key={form} className="check">
          <input type="radio" name="form" value={form} defaultChecked={i === 0} />
          <span>
            <strong>{title}.</strong> <span className="muted">{about}</span>
          </span>
        </label>
      ))}
      <label className="check callout error">
        <input type="checkbox" required />I understand that this file holds true values, and must not be published.
      </label>
    </DialogForm>
  ));
}

export function ReleaseStep({ view: { id: table, name }, result }: { view: TableView; result: TableView['result'] }) {
  async function save(title: string, stem: string, ending: string, write: (path: string) => Promise<unknown>) {
    const path = await choosePath({
      kind: 'save',
      title,
      ending,
      suggestedName: `${stem.replace(/[^\p{L}\p{N} _-]/gu, '_')}.${ending}`,
    });
    if (path) await write(path).then(() => notify(`Wrote ${path}`), showFailure);
  }
  async function exportConfidential() {
    const choice = await askConfidential(result !== undefined);
    if (choice)
      await save(choice.title, `${name} CONFIDENTIAL ${choice.form}`, choice.ending, (path) =>
        call('exportConfidential', { table, form: choice.form, path, understood: true }),
      );
  }
  return (
    <>
      <section>
        <h2>Publish</h2>
        <p className="muted">
          These files hold only what the preview shows.{' '}
          {result?.changed === undefined
            ? 'Later tables from the same data will be protected against them.'
            : 'Once changed values are out, no other table of this column can be proved safe: link such tables now.'}
        </p>
        {PUBLIC.map(({ form, title, icon }, i) => (
          <Button
            key={form}
            icon={icon}
            tone={i === 0 ? 'primary' : undefined}
            disabled={!result}
            onClick={() => save(title, name, form, (path) => call('release', { table, form, path }))}
          >
            {title}
          </Button>
        ))}
      </section>
      {result && (
        <section>
          <h2>What was proved</h2>
          <p>{result.guardMeaning}</p>
          {result.notes.map((note) => (
            <p key={note} className="callout">
              {note}
            </p>
          ))}
        </section>
      )}
      <section>
        <h2>For the office only</h2>
        <p className="muted">The internal report, the job and the true values.</p>
        <Button icon={Lock} onClick={exportConfidential}>
          Confidential files…
        </Button>
      </section>
    </>
  );
}
