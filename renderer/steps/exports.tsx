// What releasing a table and releasing records have in common.

import { Lock } from 'lucide-react';
import type { Noted } from '../../core/messages/noted.ts';
import type { Report } from '../../core/service/index.ts';
import { showFailure } from '../client/client.ts';
import { choosePath } from '../shell/path-dialog.tsx';
import { Button } from '../ui/controls.tsx';
import { ask, Confirmation, DialogForm } from '../ui/dialogs.tsx';
import { Notes } from '../ui/notes.tsx';
import { notify } from '../ui/notices.tsx';

export interface ConfidentialFile<Form extends string> {
  readonly form: Form;
  readonly ending: string;
  readonly title: string;
  readonly about: string;
}

export const JOB_FILE = {
  form: 'job',
  ending: 'json',
  title: 'Job',
  about: 'With a folder of the data and the secret. The command line replays it to the same bytes.',
} as const;

export function chooseFile(title: string, stem: string, ending: string): Promise<string | undefined> {
  const suggestedName = `${stem.replace(/[^\p{L}\p{N} _-]/gu, '_')}.${ending}`;
  return choosePath({ kind: 'save', title, ending, suggestedName });
}

/** `write` may return the files that it wrote, if they are others than the one that was chosen. */
export async function saveFile(title: string, stem: string, ending: string, write: (path: string) => Promise<unknown>) {
  const path = await chooseFile(title, stem, ending);
  if (path) await write(path).then((written) => tellWritten(Array.isArray(written) ? written : [path]), showFailure);
}

export function tellWritten([first, ...further]: readonly string[]): void {
  notify(`Wrote ${[first, ...further.map((path) => path.split(/[/\\]/).pop())].join(', ')}`);
}

export function Proved({ result }: { result: Pick<Report, 'verdict' | 'guardMeaning'> & Pick<Noted, 'messages'> }) {
  return (
    <section>
      <h2>What was {result.verdict === 'checked' ? 'checked' : 'proved'}</h2>
      <p>{result.guardMeaning}</p>
      <Notes notes={result.messages} />
    </section>
  );
}

export function ForTheOffice<Form extends string>(props: {
  name: string;
  about: string;
  offered: readonly ConfidentialFile<Form>[];
  write(form: Form, path: string): Promise<unknown>;
}) {
  async function exportOne() {
    const choice = await askConfidential(props.offered);
    if (choice)
      await saveFile(choice.title, `${props.name} CONFIDENTIAL ${choice.form}`, choice.ending, (path) =>
        props.write(choice.form, path),
      );
  }
  return (
    <section>
      <h2>For the office only</h2>
      <p className="muted">{props.about}</p>
      <Button icon={Lock} onClick={exportOne}>
        Confidential files…
      </Button>
    </section>
  );
}

function askConfidential<Form extends string>(offered: readonly ConfidentialFile<Form>[]) {
  return ask<ConfidentialFile<Form>>('Export a confidential file', (finish) => (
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
      <Confirmation isDanger>I understand that this file holds true values, and must not be published.</Confirmation>
    </DialogForm>
  ));
}
