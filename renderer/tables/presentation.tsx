// How a table's published files look. None of it changes the result, so the table need not be protected again.

import { Type } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { hasCode, type Message, message } from '../../core/messages/message.ts';
import { act, type TableView } from '../client/client.ts';
import { Button, Field, FormSelect } from '../ui/controls.tsx';
import { ask, DialogForm } from '../ui/dialogs.tsx';
import { worded } from '../ui/wording.ts';
import { DerivedList } from './presentation-derived.tsx';
import {
  ALL_FIELDS,
  COMMON_FIELDS,
  FOLDED_FIELDS,
  type PresentationField,
  presentationIn,
  textOf,
} from './presentation-fields.ts';
import { HeadingList, type Lists, listsFor, MeasureList, type Presentable, statedIn } from './presentation-lists.tsx';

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

function Folded({ title, isUsed, children }: { title: string; isUsed: boolean; children: ReactNode }) {
  return (
    <details open={isUsed}>
      <summary>{title}</summary>
      {children}
    </details>
  );
}

function PresentationForm({
  view,
  presentable,
  onClose,
}: {
  view: TableView;
  presentable: Presentable;
  onClose(): void;
}) {
  const { measures, dimensions, tables, derived } = view.presentation;
  const [cause, setCause] = useState<Message>();
  const [lists, setLists] = useState(() => listsFor(presentable, view.presentation));
  const editing = { lists, onChange: (changed: Partial<Lists>) => setLists({ ...lists, ...changed }) };
  async function apply(form: FormData) {
    const presentation = { ...presentationIn(form), ...statedIn(lists) };
    const answer = await act('setPresentation', { table: view.id, presentation });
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
      <Folded title="Headings and units of measures" isUsed={measures !== undefined}>
        <div className="listed">
          <MeasureList {...editing} />
        </div>
      </Folded>
      <Folded title="Titles of tables, and headings for dimensions" isUsed={(tables ?? dimensions) !== undefined}>
        <div className="listed">
          <HeadingList {...editing} />
        </div>
      </Folded>
      <Folded title="Means, shares and ratios" isUsed={derived !== undefined}>
        <div className="listed">
          <DerivedList {...editing} presentable={presentable} />
        </div>
      </Folded>
      {FOLDED_FIELDS.map(([title, fields]) => (
        <Folded key={title} title={title} isUsed={fields.some((field) => textOf(field, view.presentation) !== '')}>
          {controls(fields)}
        </Folded>
      ))}
      {cause && (
        <p className="callout error" role="alert">
          {worded(cause)}
        </p>
      )}
    </DialogForm>
  );
}

async function editPresentation(view: TableView) {
  const presentable = await act('presentable', { table: view.id });
  if (presentable)
    await ask('Presentation', (finish) => (
      <PresentationForm view={view} presentable={presentable} onClose={() => finish()} />
    ));
}

export function PresentationSection({ view, children }: { view: TableView; children?: ReactNode }) {
  const { title, period, unit = 1, unitLabel } = view.presentation;
  const scale = unit > 1 && worded(message('presentation.in-units-of', { unit }));
  const summary = [title, period, unitLabel ?? scale].filter(Boolean).join(', ');
  return (
    <section>
      <h2>Presentation</h2>
      {summary && <p className="muted">{summary}</p>}
      <Button icon={Type} onClick={() => editPresentation(view)}>
        Title, unit and marks…
      </Button>
      {children}
    </section>
  );
}
