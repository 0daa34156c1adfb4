import type { ReactNode } from 'react';
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { create } from 'zustand';
import { Button, Field } from './controls.tsx';

const useDialog = create<{ open?: { title: string; body: ReactNode; cancel(): void } | undefined }>(() => ({}));

/** Shows a dialog, and gives its answer: undefined if it was cancelled. */
export function ask<Answer>(
  title: string,
  body: (finish: (answer?: Answer) => void) => ReactNode,
): Promise<Answer | undefined> {
  useDialog.getState().open?.cancel();
  return new Promise((resolve) => {
    const finish = (answer?: Answer) => {
      useDialog.setState({ open: undefined });
      resolve(answer);
    };
    useDialog.setState({ open: { title, body: body(finish), cancel: () => finish() } });
  });
}

export const isAsking = (): boolean => useDialog.getState().open !== undefined;

export function Dialogs() {
  const { open } = useDialog();
  if (!open) return null;
  return (
    <ModalOverlay className="overlay" isOpen isDismissable onOpenChange={open.cancel}>
      <Modal className="modal">
        <Dialog key={open.title}>
          <Heading slot="title">{open.title}</Heading>
          {open.body}
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}

export function DialogForm(props: {
  action: string;
  isDanger?: boolean;
  isReady?: boolean;
  onSubmit(form: FormData): void;
  onCancel(): void;
  children: ReactNode;
}) {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        props.onSubmit(new FormData(event.currentTarget));
      }}
    >
      {props.children}
      <footer>
        <Button onClick={props.onCancel}>Cancel</Button>
        <Button type="submit" tone={props.isDanger ? 'danger' : 'primary'} disabled={props.isReady === false}>
          {props.action}
        </Button>
      </footer>
    </form>
  );
}

interface Question {
  readonly label: string;
  readonly value?: string;
  readonly optional?: boolean;
  readonly pattern?: string;
}

/** Asks for a few lines of text. */
export function askText(
  title: string,
  action: string,
  questions: Question[],
  explanation?: string,
): Promise<string[] | undefined> {
  return ask<string[]>(title, (finish) => (
    <DialogForm
      action={action}
      onCancel={() => finish()}
      onSubmit={(form) => finish(form.getAll('answer').map(String))}
    >
      {explanation && <p className="muted">{explanation}</p>}
      {questions.map(({ label, value, optional, pattern }, i) => (
        <Field key={label} label={label}>
          <input
            name="answer"
            defaultValue={value}
            required={!optional}
            pattern={pattern}
            autoComplete="off"
            // biome-ignore lint/a11y/noAutofocus: a dialog takes the focus when it opens.
            autoFocus={i === 0}
            onFocus={({ target }) => target.select()}
          />
        </Field>
      ))}
    </DialogForm>
  ));
}

/** A box that must be ticked before a dialog's form can be submitted. */
export function Confirmation({ isDanger, children }: { isDanger?: boolean; children: ReactNode }) {
  return (
    <label className={isDanger ? 'check callout error' : 'check'}>
      <input type="checkbox" required /> {children}
    </label>
  );
}
