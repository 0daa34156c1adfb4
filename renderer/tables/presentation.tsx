// How a table's published files look. None of it changes the result, so the table need not be protected again.

import { Type } from 'lucide-react';
import { useState } from 'react';
import { hasCode, type Message, message } from '../../core/messages/message.ts';
import { act, type TableView } from '../client/client.ts';
import { Button, Field, FormSelect } from '../ui/controls.tsx';
import { ask, DialogForm } from '../ui/dialogs.tsx';
import { worded } from '../ui/wording.ts';
import {
  ALL_FIELDS,
  COMMON_FIELDS,
  FOLDED_FIELDS,
  type PresentationField,
  presentationIn,
  textOf,
} from './presentation-fields.ts';

function Control({ field, text }: { field: PresentationField; text: string }) {
  const { path, label, hint, placeholder, choices, kind } = field;
  const shared = { name: path, defaultValue: text };
  if (choices) {
    // A job may hold a value that the list does not offer.
    const isOffered = choices.some(([value]) => value === text);
    return <FormSelect label={label} options={isOffered ? choices : [...choices, [text, text]]} {...shared} />;
  }
  return (
    <Field label={label} hint={hint}>
      {kind && kind !== 'number' ? (
        <textarea aria-label={label} placeholder={placeholder} rows={2} {...shared} />
      ) : (
        <input aria-label={label} placeholder={placeholder} autoComplete="off" {...shared} />
      )}
    </Field>
  );
}

/** The core names a faulty entry by its place in the job. The user knows it by its label. */
function withLabel(cause: Message): Message {
  if (!hasCode(cause, 'job.invalid')) return cause;
  const path = cause.values.place.replace(/\[.*/, '');
  return message('job.invalid', {
    ...cause.values,
    place: ALL_FIELDS.find((field) => field.path === path)?.label ?? path,
  });
}

function PresentationForm({ view, onClose }: { view: TableView; onClose(): void }) {
  const [cause, setCause] = useState<Message>();
  async function apply(form: FormData) {
    const answer = await act('setPresentation', { table: view.id, presentation: presentationIn(form) });
    if (answer?.cause) setCause(withLabel(answer.cause));
    else if (answer) onClose();
  }
  const controls = (fields: PresentationField[]) => (
    <div className="pairs">
      {fields.map((field) => (
        <div key={field.path} className={field.isWide ? 'wide' : undefined}>
          <Control field={field} text={textOf(field, view.presentation)} />
        </div>
      ))}
    </div>
  );
  return (
    <DialogForm action="Apply" onCancel={onClose} onSubmit={apply}>
      {controls(COMMON_FIELDS)}
      {FOLDED_FIELDS.map(([title, fields]) => (
        <details key={title} open={fields.some((field) => textOf(field, view.presentation) !== '')}>
          <summary>{title}</summary>
          {controls(fields)}
        </details>
      ))}
      {cause && (
        <p className="callout error" role="alert">
          {worded(cause)}
        </p>
      )}
    </DialogForm>
  );
}

export function PresentationSection({ view }: { view: TableView }) {
  const { title, period, unit = 1, unitLabel } = view.presentation;
  const scale = unit > 1 && worded(message('presentation.in-units-of', { unit }));
  const summary = [title, period, unitLabel ?? scale].filter(Boolean).join(', ');
  return (
    <section>
      <h2>Presentation</h2>
      {summary && <p className="muted">{summary}</p>}
      <Button
        icon={Type}
        onClick={() => ask('Presentation', (finish) => <PresentationForm view={view} onClose={() => finish()} />)}
      >
        Title, unit and marks…
      </Button>
    </section>
  );
}
