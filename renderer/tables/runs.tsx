import { type ReactNode, useState } from 'react';
import type { ResultOf } from '../../core/service/app/host/protocol.ts';
import { act, useQuery } from '../client/client.ts';
import { rearrange, useMeasure } from '../grid/arrangement.ts';
import { Button, Check, SelectField } from '../ui/controls.tsx';
import { capitalised, figure, moment } from '../ui/format.ts';
import { VerdictText } from '../ui/verdict.tsx';
import { ChangeSizes, LossByLevel, RangePlot } from './plots.tsx';

type Run = ResultOf<'runs'>[number];

const MOST_COMPARED = 4;
const colourOf = (place: number) => `var(--series-${place + 1})`;
const ifSafe =
  (show: (report: Run['report']) => string) =>
  ({ report }: Run) =>
    report.safe ? show(report) : '–';

const settingText = ([key, value]: [string, unknown]) =>
  typeof value === 'string'
    ? [value]
    : value === false
      ? []
      : [`${key.replace(/[A-Z]/g, ' $&').toLowerCase()} ${value === true ? '' : value}`.trim()];

const FACTS: [string, (run: Run) => ReactNode][] = [
  [
    'Result',
    ({ report }) =>
      report.safe ? (
        <span>
          <VerdictText verdict={report.verdict} />
          {report.stopped !== 'done' && ', ended early'}
        </span>
      ) : (
        <span className="danger">No safe result</span>
      ),
  ],
  [
    'Table',
    ({ report: { tables, dimensions, cells } }) =>
      `${tables ? `${tables.length} tables of ${dimensions.join(', ')}` : dimensions.join(' × ')}, ${figure(cells)} cells`,
  ],
  [
    'Measures',
    ({ report: { measures, pattern, response } }) =>
      measures ? `${measures.map(({ name }) => name).join(', ')}; ${pattern} pattern` : (response ?? '–'),
  ],
  ['Rules', ({ report }) => report.rules.join(', ') || '–'],
  [
    'Method',
    ({ report, methodShortName }) =>
      capitalised(
        Object.entries({ ...report.method, ...(methodShortName && { name: methodShortName }) })
          .flatMap(settingText)
          .join(', '),
      ),
  ],
  ['Sensitive cells', ({ report }) => figure(report.sensitive)],
  ['Secondary cells', ifSafe(({ secondary }) => figure(secondary))],
  [
    'Published exactly',
    ifSafe(
      ({ cells, empty, changed, sensitive, secondary }) =>
        `${figure((100 * (cells - empty - (changed ?? sensitive + secondary))) / (cells - empty), 1)}% of the filled cells`,
    ),
  ],
  ['Largest change', ifSafe(({ largestChange }) => (largestChange === undefined ? '–' : figure(largestChange)))],
  [
    'Loss',
    ifSafe(
      ({ loss, lossPercent }) =>
        `${figure(loss, 0)}${lossPercent === undefined ? '' : ` (${figure(lossPercent, 2)}% of the table)`}`,
    ),
  ],
  ['Lower bound', ifSafe(({ lowerBound }) => (lowerBound === null ? '–' : figure(lowerBound, 0)))],
  ['Guard', ({ report }) => capitalised(report.guard)],
  ['Time', ({ report, madeAt }) => `${figure(report.seconds, 1)} s, ${moment(madeAt)}`],
];

export function Runs({ table }: { table: number }) {
  const { data: runs = [] } = useQuery('runs', { table });
  /** The user's choice holds until there is a new run. */
  const [choice, setChoice] = useState<{ ids: number[]; among: number }>();
  const ids = choice?.among === runs.length ? choice.ids : runs.slice(0, 3).map(({ id }) => id);
  const shown = runs.filter(({ id }) => ids.includes(id)).reverse();
  const { data: analyses = [] } = useQuery('analyses', { runs: shown.map(({ id }) => id) });
  const measures = [...new Set(analyses.flatMap((analysis) => analysis?.measures?.map(({ name }) => name) ?? []))];
  const measure = useMeasure({ id: table, measureNames: measures });
  const series = shown.flatMap(({ number, report }, place) => {
    const all = analyses[place];
    const isOfMeasure = measures.length === 0 || (report.response ?? 'count') === measure;
    const analysis = all?.measures ? all.measures.find(({ name }) => name === measure) : isOfMeasure && all;
    return analysis ? [{ name: `Run ${number}`, colour: colourOf(place), analysis }] : [];
  });
  const isMixed = new Set(shown.map(({ report }) => report.method?.name)).size > 1;
  const toggle = (id: number) =>
    setChoice({
      ids: ids.includes(id) ? ids.filter((other) => other !== id) : [id, ...ids].slice(0, MOST_COMPARED),
      among: runs.length,
    });
  return (
    <div className="page">
      <fieldset className="row wraps" aria-label="Runs to compare">
        {runs.toReversed().map(({ id, number }) => (
          <Check key={id} checked={ids.includes(id)} onChange={() => toggle(id)}>
            Run {number}
          </Check>
        ))}
      </fieldset>
      <table className="plain runs" aria-label="Runs side by side">
        <thead>
          <tr>
            <td />
            {shown.map((run, place) => (
              <th key={run.id} scope="col">
                <div className="row">
                  <span className="swatch" style={{ background: colourOf(place) }} />
                  Run {run.number}
                  {run.isCurrent ? (
                    <span className="muted">the table as it is</span>
                  ) : (
                    <Button onClick={() => act('restoreRun', { run: run.id })}>Go back to this</Button>
                  )}
                </div>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {FACTS.map(([name, show]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {shown.map((run) => (
                <td key={run.id}>{show(run)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {isMixed && (
        <p className="muted">
          Losses of different methods do not compare: hiding costs by the cell, and the others by each unit.
        </p>
      )}
      {measures.length > 0 && (
        <div className="row">
          <SelectField
            label="The plots show"
            value={measure}
            options={measures.map((name) => [name, name])}
            onChange={(chosen) => rearrange(table, { measure: chosen })}
          />
        </div>
      )}
      {series.length > 0 && (
        <div className="plots">
          {series.some(({ analysis }) => analysis.sizes) && (
            <ChangeSizes series={series.filter(({ analysis }) => analysis.sizes)} />
          )}
          <LossByLevel series={series} asShares={isMixed} />
          {series.some(({ analysis }) => analysis.ranges.length > 0) && <RangePlot series={series} />}
        </div>
      )}
    </div>
  );
}
