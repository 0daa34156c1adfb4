// The forms in which a table goes out, and the dialogs that choose among them.

import { useState } from 'react';
import type { InputOf } from '../../core/service/app/host/protocol.ts';
import { act, call, showFailure, type TableView } from '../client/client.ts';
import { chooseFile, saveFile, tellWritten } from '../steps/exports.tsx';
import { ask, DialogForm } from '../ui/dialogs.tsx';

interface PublicFile {
  readonly form: InputOf<'release'>['form'];
  readonly ending: string;
  readonly title: string;
  readonly about: string;
}

const FOR_READERS = [
  { form: 'xlsx', ending: 'xlsx', title: 'Excel workbook', about: 'A sheet for each table, ready to print.' },
  { form: 'html', ending: 'html', title: 'Public report', about: 'One page with all the tables.' },
  { form: 'csv', ending: 'csv', title: 'CSV', about: 'One row for each figure.' },
] as const satisfies PublicFile[];

export const DISSEMINATED = [
  { form: 'sdmx', ending: 'csv', title: 'SDMX-CSV', about: 'For exchange between offices.' },
  { form: 'px', ending: 'px', title: 'PX', about: 'For PxWeb.' },
  { form: 'jsonstat', ending: 'jsonstat', title: 'JSON-stat', about: 'For web services.' },
] as const satisfies PublicFile[];

/** An office releases in the same forms each time, so the dialog starts with the last choice. */
let lastForms: readonly string[] = ['xlsx', 'csv'];

function Choice({ file, type, isChosen }: { file: PublicFile; type: 'checkbox' | 'radio'; isChosen: boolean }) {
  return (
    <label className="check">
      <input type={type} name="form" value={file.form} defaultChecked={isChosen} />
      <span>
        <strong>{file.title}.</strong> <span className="muted">{file.about}</span>
      </span>
    </label>
  );
}

function FormsDialog({ finish }: { finish(chosen?: PublicFile[]): void }) {
  const offered = [...FOR_READERS, ...DISSEMINATED];
  const [lacksChoice, setLacksChoice] = useState(false);
  function submit(answers: FormData) {
    const chosen = offered.filter(({ form }) => answers.getAll('form').includes(form));
    if (chosen.length > 0) finish(chosen);
    else setLacksChoice(true);
  }
  return (
    <DialogForm action="Continue" onCancel={() => finish()} onSubmit={submit}>
      {offered.map((file) => (
        <Choice key={file.form} file={file} type="checkbox" isChosen={lastForms.includes(file.form)} />
      ))}
      <p className="muted">Next you name the first file. The others go beside it, and differ only in their endings.</p>
      {lacksChoice && (
        <p className="danger" role="alert">
          Choose at least one form.
        </p>
      )}
    </DialogForm>
  );
}

/** The dialog for paths has asked only about the first file. */
async function mayReplace(paths: readonly string[]): Promise<boolean> {
  const found = await Promise.all(paths.map((name) => act('resolvePath', { name })));
  const present = paths.filter((_, i) => found[i]?.exists);
  if (present.length === 0) return true;
  const answer = await ask<boolean>('Replace files', (finish) => (
    <DialogForm action="Replace" isDanger onCancel={() => finish()} onSubmit={() => finish(true)}>
      <p>These files are there already:</p>
      {present.map((path) => (
        <p key={path} className="path">
          {path}
        </p>
      ))}
    </DialogForm>
  ));
  return answer === true;
}

export async function releaseInSeveralForms({ id: table, name }: TableView): Promise<void> {
  const chosen = await ask<PublicFile[]>('Release in several forms', (finish) => <FormsDialog finish={finish} />);
  const [first, ...further] = chosen ?? [];
  if (!first) return;
  lastForms = [first, ...further].map(({ form }) => form);
  const path = await chooseFile('Name the release', name, first.ending);
  if (!path) return;
  const stem = path.replace(new RegExp(`\\.${first.ending}$`, 'i'), '');
  // SDMX-CSV has the ending of a plain CSV file, so its name says what it is.
  const beside = further.map(({ form, ending }) => ({
    form,
    path: `${stem}.${form === ending ? '' : `${form}.`}${ending}`,
  }));
  if (!(await mayReplace(beside.map((file) => file.path)))) return;
  const files = [{ form: first.form, path }, ...beside];
  await call('releaseFiles', { table, files }).then(() => tellWritten(files.map((file) => file.path)), showFailure);
}

export async function savePreview({ id: table, name }: TableView): Promise<void> {
  const choice = await ask<(typeof FOR_READERS)[number]>('Save a preview', (finish) => (
    <DialogForm
      action="Continue"
      onCancel={() => finish()}
      onSubmit={(answers) => finish(FOR_READERS.find(({ form }) => form === answers.get('form')))}
    >
      {FOR_READERS.map((file, i) => (
        <Choice key={file.form} file={file} type="radio" isChosen={i === 0} />
      ))}
      <p className="callout">
        A preview binds nothing, so it must stay in the office: beside a later release, it could give hidden cells away.
      </p>
    </DialogForm>
  ));
  if (choice)
    await saveFile('Save a preview', `${name} CONFIDENTIAL preview`, choice.ending, (path) =>
      call('exportPreview', { table, form: choice.form, path }),
    );
}
