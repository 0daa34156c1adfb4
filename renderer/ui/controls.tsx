import { ChevronDown, type LucideIcon } from 'lucide-react';
import { type ComponentProps, type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { Button as AriaButton, Menu, MenuItem, MenuTrigger, Popover, Separator } from 'react-aria-components';

const PAUSE_MILLISECONDS = 600;

type ButtonProps = ComponentProps<'button'> & { icon?: LucideIcon; tone?: 'primary' | 'quiet' | 'danger' };

export function Button({ icon: Icon, tone, children, ...props }: ButtonProps) {
  return (
    <button type="button" className={`button ${tone ?? ''}`} {...props}>
      {Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  icon: Icon,
  ...props
}: ComponentProps<'button'> & { label: string; icon: LucideIcon }) {
  return (
    <button type="button" className="button quiet icon" aria-label={label} title={label} {...props}>
      <Icon />
    </button>
  );
}

export function Field({ label, hint, children }: { label: string; hint?: string; children: ReactNode }) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child.
    <label className="field" title={hint}>
      <span>{label}</span>
      {children}
    </label>
  );
}

interface SelectProps<Value extends string> {
  label: string;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChange(value: Value): void;
}

export function Select<Value extends string>({ label, value, options, onChange }: SelectProps<Value>) {
  return (
    <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value as Value)}>
      {[...new Map(options)].map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function SelectField<Value extends string>({ hint, ...props }: SelectProps<Value> & { hint?: string }) {
  return (
    <Field label={props.label} hint={hint}>
      <Select {...props} />
    </Field>
  );
}

interface EntryProps extends Omit<ComponentProps<'input'>, 'value'> {
  label: string;
  value: string;
  /** On Enter and on leaving, so that an edit is one step to undo. */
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
    // An empty field or a lone 0 is a number half typed.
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

export type MenuEntry = { label: string; action(): unknown; disabled?: boolean; keys?: string } | 'separator';

export function MenuButton({
  label,
  icon: Icon,
  entries,
  quiet,
}: {
  label: string;
  icon?: LucideIcon;
  entries: MenuEntry[];
  quiet?: boolean;
}) {
  return (
    <MenuTrigger>
      <AriaButton className={`button ${Icon ? 'quiet icon' : quiet ? 'quiet' : ''}`} aria-label={label}>
        {Icon ? <Icon /> : label}
        {!Icon && <ChevronDown />}
      </AriaButton>
      <Popover className="popover" offset={4}>
        <Menu className="menu">
          {[...entries.entries()].map(([place, entry]) =>
            entry === 'separator' ? (
              <Separator key={place} />
            ) : (
              <MenuItem key={place} textValue={entry.label} isDisabled={entry.disabled} onAction={entry.action}>
                <span>{entry.label}</span>
                {entry.keys && <kbd aria-hidden>{entry.keys}</kbd>}
              </MenuItem>
            ),
          )}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}

/** Fills a pane that has nothing else to show. */
export function Placeholder({
  icon: Icon,
  title,
  tone,
  children,
}: {
  icon: LucideIcon;
  title: string;
  tone?: 'error' | 'busy';
  children?: ReactNode;
}) {
  return (
    <div className={`placeholder ${tone ?? ''}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon />
      <h2>{title}</h2>
      {children}
    </div>
  );
}
