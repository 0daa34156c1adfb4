import { LoaderCircle, type LucideIcon, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';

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

/** Stands in while the core works something out, and says so if it could not. */
export function Waiting({ title, error }: { title: string; error: string | undefined }) {
  return <Placeholder icon={error ? Unplug : LoaderCircle} title={error ?? title} tone={error ? 'error' : 'busy'} />;
}
