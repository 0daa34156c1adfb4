import { type ComponentProps, useEffect, useEffectEvent, useState } from 'react';

const PAUSE_MILLISECONDS = 600;

interface EntryProps extends Omit<ComponentProps<'input'>, 'value'> {
  label: string;
  value: string;
  /** Called on Enter and on leaving the field, not on every key, so that an edit is one step to undo. */
  onCommit(text: string): unknown;
  /** Also commits whenever the typing pauses. */
  isLive?: boolean;
}

/** Shows the saved value again once an edit is answered, so that a refused one does not seem to stand. */
export function Entry({ label, value, onCommit, isLive, ...props }: EntryProps) {
  const [draft, setDraft] = useState<{ text: string; over: string }>();
  const text = draft?.over === value ? draft.text : value;
  async function commit() {
    if (text !== value) await onCommit(text.trim());
    setTimeout(() => setDraft((now) => (now === draft ? undefined : now)), 300);
  }
  const onPause = useEffectEvent(commit);
  useEffect(() => {
    // An empty field or a lone 0 is probably the start of a number, so a pause does not commit it.
    if (!isLive || !Number(draft?.text)) return;
    const timer = setTimeout(() => onPause(), PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [isLive, draft]);
  return (
    <input
      aria-label={label}
      value={text}
      data-edited={text !== value || undefined}
      onChange={({ target }) => setDraft({ text: target.value, over: value })}
      onBlur={commit}
      onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setDraft(undefined))}
      {...props}
    />
  );
}

type NumberEntryProps = Omit<EntryProps, 'value' | 'onCommit'> & {
  value: number | undefined;
  onCommit(value: number | undefined): unknown;
};

export function NumberEntry({ value, onCommit, ...props }: NumberEntryProps) {
  return (
    <Entry
      type="number"
      step="any"
      min={0}
      value={String(value ?? '')}
      onCommit={(text) => onCommit(text === '' ? undefined : Number(text))}
      {...props}
    />
  );
}
