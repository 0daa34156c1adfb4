// The SDMX-CSV file that an office transmits to another: every true value, with the reason why it is confidential.

import type { Presentation, SdmxFlag } from '../../job/presentation.ts';
import { presentationFor } from '../../job/presentation.ts';
import { HOLDINGS } from '../../rules/measures.ts';
import { Status } from '../../table/problem.ts';
import { causeAt, type Patterned } from '../argus/output/confidential.ts';
import { Figures } from '../published/figures.ts';
import { measuresToPublish, seriesOf } from '../published/series.ts';
import { type Observation, observationLines } from './sdmx.ts';

/** A sensitive cell is flagged by the rule that sets its protection level. */
function flagOf(patterned: Patterned, cell: number): SdmxFlag {
  if (patterned.table.problem.status[cell] !== Status.sensitive) return patterned.hidden[cell] ? 'secondary' : 'free';
  const rule = causeAt(patterned, cell)?.rule;
  if (rule?.rule === 'frequency') return 'frequency';
  if (rule?.rule === 'nk' && rule.n <= 2) return rule.n === 1 ? 'dominanceByOne' : 'dominanceByTwo';
  return rule?.rule === 'nk' || rule?.rule === 'p' ? 'concentration' : 'otherSensitive';
}

/**
 * `measures` has the pattern of each measure. Derived figures are left out: they are made from the published figures,
 * and the receiver has the true ones.
 */
export function transmissionLines(measures: readonly Patterned[], presentation: Presentation = {}): Generator<string> {
  const [{ table }] = measures;
  const { layout, contributions, showsHoldings } = table;
  const series = seriesOf(layout, measuresToPublish(table), { ...presentation, derived: undefined });
  const figures = measures.map(
    (one) => new Figures(one.table.problem.decimals, presentationFor(presentation, one.table)),
  );
  const ofHoldings = new Figures(0, presentationFor(presentation, { measure: HOLDINGS }));
  const observations = layout.keys.entries().flatMap(([cell, key]) => {
    const ofMeasures = measures.map((one, s): Observation => {
      return { key, series: s, figure: figures[s].text(one.table.problem.value[cell]), flag: flagOf(one, cell) };
    });
    if (!showsHoldings || !contributions) return ofMeasures;
    // The number of holdings is hidden with any measure. It is sensitive itself only if it is too small.
    const flags = ofMeasures.map(({ flag }) => flag);
    const flag = flags.includes('frequency')
      ? 'frequency'
      : flags.every((one) => one === 'free')
        ? 'free'
        : 'secondary';
    return [
      ...ofMeasures,
      { key, series: measures.length, figure: ofHoldings.text(contributions.count[cell]), flag } as const,
    ];
  });
  return observationLines({ layout, series, presentation }, observations);
}
