import * as Plot from '@observablehq/plot';
import { type ReactNode, useEffect, useRef } from 'react';

/** Its children stand beside the title. */
export function Figure({
  title,
  note,
  draw,
  children,
}: {
  title: string;
  note: string;
  draw(): Plot.PlotOptions;
  children?: ReactNode;
}) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current as HTMLDivElement;
    const observer = new ResizeObserver(() => {
      // An element that has just left the page is reported once more, with no size.
      if (element.clientWidth === 0 || element.clientHeight === 0) return;
      const plot = Plot.plot({ width: element.clientWidth, height: element.clientHeight - 6, ...draw() });
      // The content security policy refuses the plot's inline style sheet. The window's style sheet has the same rules.
      plot.querySelector('style')?.remove();
      plot.setAttribute('aria-hidden', 'true');
      element.replaceChildren(plot);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [draw]);
  return (
    <figure>
      <figcaption>
        <div className="row">
          <strong>{title}</strong>
          {children}
        </div>
        <p className="muted">{note}</p>
      </figcaption>
      <div ref={holder} className="plot" role="img" aria-label={title} />
    </figure>
  );
}
