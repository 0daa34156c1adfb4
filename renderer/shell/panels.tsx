// The panels at the window's sides, which resize and fold, and the keys that jump between panels.
import { PanelLeft, PanelRight } from 'lucide-react';
import { type ReactNode, useRef, useSyncExternalStore } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { useCore } from '../client/client.ts';
import { IconButton } from '../ui/controls.tsx';
import { chosenIn, usePlace } from './place.ts';

type Side = 'left' | 'right';

const WIDTH = { least: 180, most: 640, step: 16 };
const NARROW = matchMedia('(max-width: 1199px)');

const useWidths = create<Partial<Record<Side, number>>>()(persist(() => ({}), { name: 'panel widths' }));
/** The panels that the user has folded or shown. For the others, the window's width decides. */
const useFolded = create<Partial<Record<Side, boolean>>>(() => ({}));

function watchWidth(onChange: () => void): () => void {
  NARROW.addEventListener('change', onChange);
  return () => NARROW.removeEventListener('change', onChange);
}

export const useIsNarrow = (): boolean => useSyncExternalStore(watchWidth, () => NARROW.matches);

/** A narrow window has room for the grid and one panel: the tree while the table is shaped, and after that the inspector. */
function isFolded(side: Side): boolean {
  const place = usePlace.getState();
  const { table, step } = chosenIn(useCore.getState().state?.project, place);
  const isCrowded = NARROW.matches && table !== undefined && step !== 'data' && !place.page;
  return useFolded.getState()[side] ?? (isCrowded && (side === 'left') !== (step === 'table'));
}

export function foldOrShow(side: Side): void {
  useFolded.setState({ [side]: !isFolded(side) });
}

const PANELS = ['.top', '.sidebar', '.ribbon', '.grid, .page, .preview', '.panel'];
const CONTROLS = 'button:enabled, select:enabled, input:enabled';

/** Moves the focus to the next panel, or with a `step` of −1 to the one before. */
export function jumpToPanel(step: 1 | -1): void {
  const panels = PANELS.flatMap((selector) => document.querySelector<HTMLElement>(selector) ?? []);
  const targets = panels.map((panel) => (panel.tabIndex === 0 ? panel : panel.querySelector<HTMLElement>(CONTROLS)));
  const now = panels.findIndex((panel) => panel.contains(document.activeElement));
  const order = targets.map((_, i) => targets.at((Math.max(now, step > 0 ? -1 : 0) + step * (i + 1)) % targets.length));
  order.find(Boolean)?.focus();
}

export function SidePanel({ side = 'right', label, children }: { side?: Side; label: string; children: ReactNode }) {
  // Subscribes to the stores that `isFolded` reads, so that the panel is drawn again when they change.
  useFolded();
  usePlace();
  useIsNarrow();
  const width = useWidths()[side];
  const panel = useRef<HTMLElement>(null);
  const folded = isFolded(side);
  const outward = side === 'left' ? 1 : -1;
  const resize = (by: (box: DOMRect) => number) => {
    const box = panel.current?.getBoundingClientRect();
    if (box) useWidths.setState({ [side]: Math.round(Math.max(WIDTH.least, Math.min(WIDTH.most, by(box)))) });
  };
  return (
    <aside
      ref={panel}
      className={`side ${side === 'left' ? 'sidebar' : 'panel'} ${folded ? 'folded' : ''}`}
      aria-label={label}
      style={folded ? undefined : { width }}
    >
      <div className="side-content" hidden={folded}>
        {!folded && children}
      </div>
      <div className="side-foot">
        <IconButton
          label={`${folded ? 'Show' : 'Fold'} the panel “${label}”`}
          icon={side === 'left' ? PanelLeft : PanelRight}
          aria-expanded={!folded}
          onClick={() => foldOrShow(side)}
        />
      </div>
      {!folded && (
        <hr
          className="splitter"
          tabIndex={0}
          aria-label={`Width of the panel “${label}”`}
          aria-orientation="vertical"
          aria-valuemin={WIDTH.least}
          aria-valuemax={WIDTH.most}
          aria-valuenow={width ?? panel.current?.offsetWidth ?? WIDTH.least}
          onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
          onPointerMove={({ currentTarget, pointerId, clientX }) =>
            currentTarget.hasPointerCapture(pointerId) &&
            resize(({ left, right }) => (side === 'left' ? clientX - left : right - clientX))
          }
          onDoubleClick={() => useWidths.setState({ [side]: undefined })}
          onKeyDown={({ key }) => {
            const way = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
            if (way) resize((box) => box.width + way * outward * WIDTH.step);
          }}
        />
      )}
    </aside>
  );
}
