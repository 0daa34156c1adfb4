import * as Plot from '@observablehq/plot';
import type { ReactNode } from 'react';
import type { Risk } from '../../core/service/index.ts';
import type { RecordView } from '../client/client.ts';
import { Figure } from '../ui/figure.tsx';

type Result = NonNullable<RecordView['result']>;

const COLOURS = { Before: 'var(--series-2)', After: 'var(--series-1)' };

export function LossCurve({
  points,
  k,
  result,
}: {
  points: { k: number; loss: number }[];
  k: unknown;
  result: Result | undefined;
}) {
  const reached = result ? [{ k: result.k, loss: result.lossPercent }] : [];
  return (
    <Figure
      title="Loss against k"
      note={`A quick estimate.${result ? ' The dot is your result.' : ''}`}
      draw={() => ({
        x: { type: 'log', label: 'Group size, k', ticks: points.map((point) => point.k), tickFormat: 'd' },
        y: { label: 'Loss, %', grid: true, zero: true, ticks: 5 },
        marks: [
          Plot.ruleX(
            points.filter((point) => point.k === k),
            { x: 'k', strokeDasharray: '4 3' },
          ),
          Plot.line(points, { x: 'k', y: 'loss', stroke: COLOURS.Before }),
          Plot.dot(reached, { x: 'k', y: 'loss', fill: COLOURS.After, r: 5 }),
        ],
      })}
    />
  );
}

interface BeforeAfterProps {
  title: string;
  note: string;
  bars: { label: string; before: number; after: number | undefined }[];
  children?: ReactNode;
}

export function BeforeAfter({ title, note, bars, children }: BeforeAfterProps) {
  const all = bars.flatMap(({ before, after }, place) => [
    { place, records: before, colour: COLOURS.Before },
    ...(after === undefined ? [] : [{ place, records: after, colour: COLOURS.After }]),
  ]);
  const isCrowded = bars.length * Math.max(...bars.map(({ label }) => label.length)) > 40;
  return (
    <Figure
      title={title}
      note={note}
      draw={() => ({
        marginLeft: 44,
        marginBottom: isCrowded ? 54 : 30,
        x: { axis: null, domain: [...new Set(all.map(({ colour }) => colour))], padding: 0.05 },
        fx: {
          label: null,
          axis: 'bottom',
          tickRotate: isCrowded ? -40 : 0,
          tickFormat: (place: number) => bars[place].label.slice(0, 11),
        },
        y: { label: 'Records', tickFormat: '~s', grid: true, ticks: 5 },
        color: { type: 'identity' },
        marks: [Plot.barY(all, { x: 'colour', y: 'records', fx: 'place', fill: 'colour' }), Plot.ruleY([0])],
      })}
    >
      {children}
      {Object.entries(COLOURS).map(
        ([name, colour]) =>
          all.some((bar) => bar.colour === colour) && (
            <span key={name} className="row muted">
              <span className="swatch" style={{ background: colour }} />
              {name}
            </span>
          ),
      )}
    </Figure>
  );
}

export function ClassSizes({ before, after }: { before: Risk; after: Risk | undefined }) {
  const bars = before.sizes.map(({ from, records }, i) => {
    const last = (before.sizes[i + 1]?.from ?? Infinity) - 1;
    const label = last === from ? `${from}` : last === Infinity ? `${from}+` : `${from}–${last}`;
    return { label, before: records, after: after?.sizes[i].records };
  });
  return <BeforeAfter title="Class sizes" note="How many records share their keys." bars={bars} />;
}

export function LossByKey({ result: { keys, lossByKey } }: { result: Result }) {
  const bars = lossByKey
    .map((loss, place) => ({ loss, place }))
    .sort((a, b) => b.loss - a.loss)
    .slice(0, 16);
  return (
    <Figure
      title="Loss by key"
      note="To spare a key, give it more weight under Columns."
      draw={() => ({
        marginLeft: 110,
        x: { label: 'Loss, %', grid: true, ticks: 5 },
        y: {
          label: null,
          domain: bars.map(({ place }) => place),
          tickFormat: (place: number) => keys[place].slice(0, 16),
        },
        marks: [Plot.barX(bars, { x: 'loss', y: 'place', fill: COLOURS.After }), Plot.ruleX([0])],
      })}
    />
  );
}
