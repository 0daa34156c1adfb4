import * as Plot from '@observablehq/plot';
import type { MeasureAnalysis } from '../../core/service/app/runs/analysis.ts';
import { Figure } from '../ui/figure.tsx';

export interface Series {
  readonly name: string;
  /** A CSS colour. */
  readonly colour: string;
  readonly analysis: MeasureAnalysis;
}

export function LossByLevel({ series, asShares }: { series: Series[]; asShares: boolean }) {
  const bars = series.flatMap(({ name, colour, analysis }) =>
    analysis.levels.map(({ dimension, level, loss }) => ({
      name,
      colour,
      loss: asShares
        ? (100 * loss) /
          (analysis.levels.reduce((sum, other) => (other.dimension === dimension ? sum + other.loss : sum), 0) || 1)
        : loss,
      level: `${dimension.slice(0, 14)}: ${level === 0 ? 'total' : `level ${level}`}`,
    })),
  );
  return (
    <Figure
      title="Loss by hierarchy level"
      note="Each dimension divides up the whole loss."
      draw={() => ({
        marginLeft: 130,
        x: { label: asShares ? 'Share of the loss, %' : 'Loss', tickFormat: '~s', grid: true, ticks: 5 },
        y: { axis: null, domain: series.map(({ name }) => name) },
        fy: { label: null, domain: [...new Set(bars.map(({ level }) => level))], axis: 'left' },
        color: { type: 'identity' },
        marks: [Plot.barX(bars, { x: 'loss', y: 'name', fy: 'level', fill: 'colour' }), Plot.ruleX([0])],
      })}
    />
  );
}

export function RangePlot({ series }: { series: Series[] }) {
  const dots = series.flatMap(({ colour, analysis }) => analysis.ranges.map((range) => ({ ...range, colour })));
  const ends = [Math.min, Math.max].map((pick) => pick(...dots.map(({ required }) => required)));
  return (
    <Figure
      title="Required against achieved range"
      note="A sensitive cell on or above the line is protected."
      draw={() => ({
        marginLeft: 50,
        x: { type: 'log', label: 'Width required', tickFormat: '~s', ticks: 5 },
        y: { type: 'log', label: 'Width proved', tickFormat: '~s', grid: true, ticks: 5 },
        color: { type: 'identity' },
        marks: [
          Plot.line(dots.length > 0 ? ends.map((end) => [end, end]) : [], { strokeDasharray: '4 3' }),
          Plot.dot(dots, { x: 'required', y: 'proved', stroke: 'colour', r: 2.5, strokeOpacity: 0.75 }),
        ],
      })}
    />
  );
}

export function ChangeSizes({ series }: { series: Series[] }) {
  const bars = series.flatMap(({ name, colour, analysis }) =>
    (analysis.sizes ?? []).map((size) => ({ ...size, name, colour })),
  );
  return (
    <Figure
      title="Sizes of the changes"
      note="Each change, or each interval's width, against the cell's value."
      draw={() => ({
        marginLeft: 50,
        x: { axis: null, domain: series.map(({ name }) => name) },
        fx: { label: null, domain: [...new Set(bars.map(({ upTo }) => upTo))], axis: 'bottom' },
        y: { label: 'Cells', tickFormat: '~s', grid: true, ticks: 5 },
        color: { type: 'identity' },
        marks: [Plot.barY(bars, { x: 'name', y: 'cells', fx: 'upTo', fill: 'colour' }), Plot.ruleY([0])],
      })}
    />
  );
}
