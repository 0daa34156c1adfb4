// The series of a release: its measures, and the figures that are derived from them. Each has a figure at every position.
// They are described here without those figures, so that the writers and the reader of a file agree on what it holds.

import { isSameName } from '../../data/columns.ts';
import { inputError } from '../../data/errors.ts';
import type { Job } from '../../job/job.ts';
import { COUNT, namesItsMeasures, summedColumns } from '../../job/measures.ts';
import type { Derived, Measured, Presentation } from '../../job/presentation.ts';
import { derivedName, dimensionLabel, measureNameOf, ownLookOf, presentationFor } from '../../job/presentation.ts';
import { words } from '../../messages/message.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { HOLDINGS, measuresIn } from '../../rules/measures.ts';
import { isListOfCells, type Layout } from '../../table/layout.ts';
import { powerOf } from './figures.ts';

export interface Series {
  readonly name: string;
  /** No two series have the same one. */
  readonly label: string;
  /** Its figures are divided by ten to this power. */
  readonly unitPower: number;
  /** What they are in, if anything is known of that. */
  readonly unitLabel: string | undefined;
  readonly isCount?: boolean;
  readonly derivation?: Derivation;
}

/** A derived figure is numerator / denominator · 10^power, where both are the figures of measures as published. */
export interface Derivation {
  /** Places in the list of series. */
  readonly numerator: number;
  readonly denominator: number;
  /** For a share, the dimension at whose total the denominator lies. */
  readonly along: number | undefined;
  readonly power: number;
  readonly decimals: number;
}

const USUAL_DECIMALS = { mean: 1, share: 1, ratio: 2 };

/** Headings are compared without regard to spacing, which spreadsheets and pages do not keep. */
export const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

const unitLabelOf = ({ unit = 1, unitLabel }: Pick<Presentation, 'unit' | 'unitLabel'>) =>
  unitLabel ?? (unit > 1 ? words('presentation.in-units-of', { unit }) : undefined);

/** The measures that a table's release will have. */
export function measuresToPublish(table: MarkedTable): Measured[] {
  return [...measuresIn(table).map((one) => one.table), ...(table.showsHoldings ? [{ measure: HOLDINGS }] : [])];
}

/** The same, from a job or an earlier release. */
export function measuresNamedBy(job: Pick<Job, 'tables' | 'measures' | 'withCount' | 'withHoldings'>): Measured[] {
  const named = summedColumns(job).map((response) => ({
    measure: namesItsMeasures(job) ? (response ?? COUNT) : undefined,
    response,
  }));
  return [...named, ...(job.withHoldings ? [{ measure: HOLDINGS }] : [])];
}

/** The measures come first, in their order. */
export function seriesOf(layout: Layout, measures: readonly Measured[], presentation: Presentation): Series[] {
  const measured = measures.map((one): Series => {
    const [name, own] = [measureNameOf(one), presentationFor(presentation, one)];
    const label = oneLine(ownLookOf(presentation, name)?.label ?? name);
    return {
      name,
      label,
      unitPower: powerOf(own.unit),
      unitLabel: unitLabelOf(own),
      isCount: one.response === undefined,
    };
  });
  const all = [
    ...measured,
    ...(presentation.derived ?? []).map((one) => derivedSeries(one, measured, layout, presentation)),
  ];
  for (const key of ['name', 'label'] as const) {
    const twice = all.find((one, i) => all.findIndex((other) => isSameName(other[key], one[key])) < i);
    if (twice) throw inputError('presentation.series-twice', { name: twice[key] });
  }
  return all;
}

function derivedSeries(
  derived: Derived,
  measures: readonly Series[],
  layout: Layout,
  presentation: Presentation,
): Series {
  const { kind, of, per, along, unit, decimals = USUAL_DECIMALS[kind] } = derived;
  const name = derivedName(derived);
  const placeOf = (measure: string) => measures.findIndex((one) => isSameName(one.name, measure));
  const divisor = kind === 'share' ? of : (per ?? [COUNT, HOLDINGS].find((count) => placeOf(count) >= 0));
  if (divisor === undefined) throw inputError('derived.mean-needs-count', { measure: of });
  const unknown = [of, divisor].find((measure) => placeOf(measure) < 0);
  if (unknown)
    throw inputError('derived.unknown-measure', { name, measure: unknown, measures: measures.map((one) => one.name) });

  const [numerator, denominator] = [measures[placeOf(of)], measures[placeOf(divisor)]];
  const dimension = along === undefined ? undefined : dimensionWithTotal(layout, along);
  const isPercent = kind === 'share' || derived.percent === true;
  // A mean is in its measure's unit, unless it has one of its own. A ratio does not depend on the units of its figures.
  const takesUnit = kind === 'mean' && !isPercent && (unit === undefined || powerOf(unit) === numerator.unitPower);
  const unitPower = takesUnit ? numerator.unitPower : powerOf(unit);
  const usualLabel = words('derived.label', {
    of: numerator.label,
    per: kind === 'ratio' || per ? denominator.label : undefined,
    along: along && dimensionLabel(presentation, along),
  });
  return {
    name,
    label: oneLine(derived.label ?? derived.name ?? usualLabel),
    unitPower,
    unitLabel: derived.unitLabel ?? (isPercent ? '%' : takesUnit ? numerator.unitLabel : unitLabelOf(derived)),
    derivation: {
      numerator: placeOf(of),
      denominator: placeOf(divisor),
      along: dimension,
      power: numerator.unitPower - denominator.unitPower - unitPower + (isPercent ? 2 : 0),
      decimals,
    },
  };
}

/** The dimension of the filters is not among them, since no table need show its total. */
function dimensionWithTotal(layout: Layout, name: string): number {
  const names = isListOfCells(layout) ? [] : layout.dimensions.map((dimension) => dimension.name);
  if (layout.filterNodes) names.pop();
  const place = names.findIndex((other) => isSameName(other, name));
  if (place < 0) throw inputError('derived.unknown-dimension', { dimension: name, dimensions: names });
  return place;
}
