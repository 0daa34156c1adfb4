import { CircleAlert, CircleCheck, X } from 'lucide-react';
import { create } from 'zustand';
import { IconButton } from './controls.tsx';

interface Notice {
  readonly text: string;
  readonly kind: 'error' | 'warning' | 'done';
}

const useNotice = create<{ notice?: Notice | undefined }>(() => ({}));

const dismiss = (notice: Notice) => useNotice.setState((now) => (now.notice === notice ? { notice: undefined } : now));

export function dismissErrors(): void {
  const { notice } = useNotice.getState();
  if (notice && notice.kind !== 'done') dismiss(notice);
}

/** Replaces the last notice. An error or a warning stays until it is dismissed, or the user does something else. */
export function notify(text: string, kind: Notice['kind'] = 'done'): void {
  const notice = { text, kind };
  useNotice.setState({ notice });
  if (kind === 'done') setTimeout(() => dismiss(notice), 5000);
}

export function Notices() {
  const { notice } = useNotice();
  return (
    <div className="notices" aria-live="polite" data-react-aria-top-layer>
      {notice && (
        <div key={notice.text} className={`notice ${notice.kind}`} role={notice.kind === 'error' ? 'alert' : undefined}>
          {notice.kind === 'done' ? <CircleCheck /> : <CircleAlert />}
          <p>{notice.text}</p>
          <IconButton label="Dismiss" icon={X} onClick={() => dismiss(notice)} />
        </div>
      )}
    </div>
  );
}
