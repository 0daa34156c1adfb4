import { CircleAlert, CircleCheck, X } from 'lucide-react';
import { create } from 'zustand';
import { IconButton } from './controls.tsx';

interface Notice {
  readonly text: string;
  readonly kind: 'error' | 'done';
}

const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));
const dismiss = (notice: Notice) =>
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));

export function dismissErrors(): void {
  for (const notice of useNotices.getState().notices) if (notice.kind === 'error') dismiss(notice);
}

/** An error stays until it is dismissed, or the user does something else. */
export function notify(text: string, kind: Notice['kind'] = 'done'): void {
  const notice = { text, kind };
  useNotices.setState({ notices: [notice] });
  if (kind === 'done') setTimeout(() => dismiss(notice), 5000);
}

export function Notices() {
  const { notices } = useNotices();
  return (
    <div className="notices" aria-live="polite" data-react-aria-top-layer>
      {notices.map((notice) => (
        <div key={notice.text} className={`notice ${notice.kind}`} role={notice.kind === 'error' ? 'alert' : undefined}>
          {notice.kind === 'error' ? <CircleAlert /> : <CircleCheck />}
          <p>{notice.text}</p>
          <IconButton label="Dismiss" icon={X} onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}
