// SDMX-CSV: one observation a line. The receiver's data structure fixes the columns and the codes, so both can be set.

import type { Release } from '../../audit/release.ts';
import { isSameName } from '../../data/columns.ts';
import { inputError } from '../../data/errors.ts';
import { type Presentation, SDMX_FLAGS, type SdmxFlag } from '../../job/presentation.ts';
import { codesAt, type Layout } from '../../table/layout.ts';
import { csvField } from '../csv-field.ts';
import { listedPositions } from '../published/csv.ts';
import { Presented, withTotalsNamed } from '../published/presented.ts';
import { isWithheld } from '../published/showing.ts';

const USUAL_DATAFLOW = 'XX:TABLE(1.0)';
const USUAL_TOTAL = '_T';

/** The codes of OBS_STATUS for a normal value and for a suppressed one. */
const [NORMAL, SUPPRESSED] = ['A', 'Q'];

export interface Observation {
  readonly key: number;
  /** Absent if it is suppressed. */
  readonly figure: string | undefined;
  readonly flag: SdmxFlag;
}

/** The public file. Every hidden cell has the same flag, and no value. */
export function sdmxLines(release: Release, presentation: Presentation = {}): Generator<string> {
  const { showingOf, figures } = new Presented(release, presentation);
  const observations = Iterator.from(listedPositions(release)).map(([key, cell]): Observation => {
    const showing = showingOf(cell) ?? 0;
    return isWithheld(showing)
      ? { key, figure: undefined, flag: 'hidden' }
      : { key, figure: figures.text(showing as number), flag: 'free' };
  });
  return observationLines(release.layout, presentation, observations);
}

export function* observationLines(
  layout: Layout,
  presentation: Presentation,
  observations: Iterable<Observation>,
): Generator<string> {
  const { sdmx = {}, period, unit = 1 } = presentation;
  const { version = 2, dataflow = USUAL_DATAFLOW, total = USUAL_TOTAL, constants = [], flags = [] } = sdmx;
  const coded = withTotalsNamed(layout, total);
  const ids = columnIds(layout, sdmx.columns ?? []);
  const codeOf = { ...SDMX_FLAGS, ...Object.fromEntries(flags.map((flag) => [flag.for, flag.code])) };
  const first =
    version === 1
      ? [{ id: 'DATAFLOW', value: dataflow }]
      : [
          { id: 'STRUCTURE', value: 'dataflow' },
          { id: 'STRUCTURE_ID', value: dataflow },
          { id: 'ACTION', value: 'I' },
        ];
  const hasTime = [...ids, ...constants.map(({ id }) => id)].includes('TIME_PERIOD');
  const middle = [...constants, ...(period && !hasTime ? [{ id: 'TIME_PERIOD', value: period }] : [])];
  const last = unit > 1 ? [{ id: 'UNIT_MULT', value: String(String(unit).length - 1) }] : [];
  const [firstIds, middleIds, lastIds] = [first, middle, last].map((columns) => columns.map(({ id }) => id));
  const [before, between, after] = [first, middle, last].map((columns) => columns.map(({ value }) => value));

  const header = [...firstIds, ...ids, ...middleIds, 'OBS_VALUE', 'OBS_STATUS', 'CONF_STATUS', ...lastIds];
  const repeated = header.find((id, place) => header.indexOf(id) !== place);
  if (repeated) throw inputError('sdmx.column-twice', { id: repeated });
  yield `${header.join()}\n`;
  for (const { key, figure, flag } of observations) {
    const status = figure === undefined ? SUPPRESSED : NORMAL;
    const fields = [...before, ...codesAt(coded, key), ...between, figure ?? '', status, codeOf[flag], ...after];
    yield `${fields.map(csvField).join()}\n`;
  }
}

function columnIds({ dimensions }: Layout, stated: readonly { dimension: string; id: string }[]): string[] {
  const unknown = stated.find(({ dimension }) => !dimensions.some(({ name }) => isSameName(name, dimension)));
  if (unknown) throw inputError('sdmx.unknown-dimension', { dimension: unknown.dimension });
  return dimensions.map(({ name }, d) => {
    const letters = name.normalize('NFKD').replace(/\p{M}/gu, '').toUpperCase().replace(/\W+/g, '_');
    const usual = /^[A-Z]/.test(letters) ? letters : `DIMENSION_${d + 1}`;
    return stated.findLast(({ dimension }) => isSameName(name, dimension))?.id ?? usual;
  });
}
