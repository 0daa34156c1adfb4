// A release as JSON-stat 2.0: a dataset, or for linked tables a collection of them.

import type { Release } from '../../audit/release.ts';
import { FILTER_DIMENSION } from '../../job/filter.ts';
import { dimensionLabel } from '../../job/presentation.ts';
import { words } from '../../messages/message.ts';
import { MEASURE_COLUMN } from '../../rules/marked.ts';
import { type Dimension, isListOfCells, keyOf, originOf, tablesIn } from '../../table/layout.ts';
import { footOf } from '../published/presented.ts';
import { type Framing, Published } from '../published/published.ts';
import { EMPTY, isKeptBack, UNDEFINED } from '../published/showing.ts';
import { tableNamesOf, tableTitles, titleOf } from '../published/titles.ts';
import { cubeKeys, freeName } from './cube.ts';

/** The status of every hidden cell, unless the user chose a mark. */
const CONFIDENTIAL = 'c';

export function* jsonStatText(release: Release, presentation: Framing = {}): Generator<string> {
  const published = new Published(release, presentation);
  const titles = tableTitles(published);
  if (titles.length === 1) yield* dataset(published, 0, titles[0]);
  else {
    yield `${opened({ version: '2.0', class: 'collection', label: titleOf(published) })},"link":{"item":[\n`;
    for (const [table, title] of titles.entries()) {
      if (table > 0) yield ',\n';
      yield* dataset(published, table, title);
    }
    yield '\n]}}';
  }
  yield '\n';
}

/** An object's JSON without its closing brace, so that long members can follow piece by piece. */
const opened = (members: object) => JSON.stringify(members).slice(0, -1);

function* dataset(published: Published, table: number, title: string): Generator<string> {
  const { layout, presentation, marks } = published;
  const [dimensions, origin] = [tablesIn(layout)[table], keyOf(layout, originOf(layout, table))];
  const series = published.seriesIn(table);
  const status: Record<number, string> = {};
  let place = 0;
  yield `${opened(metadataOf(published, table, title))},\n"value":[`;
  for (const s of series) {
    const isDerived = published.series[s].derivation !== undefined;
    const zero = (0).toFixed(published.decimals[s]);
    for (const key of cubeKeys(layout, { dimensions, origin, series: series.length }, 'JSON-stat')) {
      const found = published.at(s, key);
      // An empty cell's sum is 0, but it has no mean.
      const written = found === EMPTY && !isDerived ? zero : found;
      if (isKeptBack(written)) status[place] = presentation.hiddenMark ?? CONFIDENTIAL;
      else if (typeof written !== 'string') status[place] = written === UNDEFINED ? marks.undefined : marks.empty;
      yield `${place++ > 0 ? ',' : ''}${typeof written === 'string' ? written : 'null'}`;
    }
  }
  yield `],\n"status":${JSON.stringify(status)}}`;
}

type Described = [id: string, category: { index: readonly string[]; [member: string]: unknown }];

function metadataOf(published: Published, table: number, title: string): object {
  const { release, presentation } = published;
  const { period, source, totalLabel, legend } = presentation;
  const { layout } = release;
  const dimensions = tablesIn(layout)[table].map((d) => layout.dimensions[d]);
  const names = dimensions.map(({ name }) => name);
  const [metric, time] = [freeName(names, MEASURE_COLUMN), freeName(names, 'period')];
  const { filter } = tableNamesOf(layout)[table];
  const described: Described[] = [
    [metric, metricOf(published, published.seriesIn(table))],
    ...(period ? [[time, { index: [period] }] as Described] : []),
    ...(filter ? [[FILTER_DIMENSION, { index: [filter] }] as Described] : []),
    ...dimensions.map(
      (dimension): Described => [dimension.name, categoryOf(dimension, isListOfCells(layout) ? undefined : totalLabel)],
    ),
  ];
  const note = [...(legend ? [legend] : []), ...footOf({ ...presentation, source: undefined })];
  return {
    version: '2.0',
    class: 'dataset',
    label: title,
    source,
    ...(note.length > 0 && { note }),
    id: described.map(([id]) => id),
    size: described.map(([, { index }]) => index.length),
    role: { metric: [metric], ...(period && { time: [time] }) },
    dimension: Object.fromEntries(
      described.map(([id, category]) => [id, { label: dimensionLabel(presentation, id), category }]),
    ),
  };
}

function metricOf({ release, series, decimals }: Published, shown: readonly number[]): Described[1] {
  const idOf = (s: number) => (series.length > 1 ? series[s].name : (release.response ?? words('presentation.count')));
  const byId = (member: (s: number) => unknown) => Object.fromEntries(shown.map((s) => [idOf(s), member(s)]));
  return {
    index: shown.map(idOf),
    ...(series.some(({ name, label }) => name !== label) || series.length > 1
      ? { label: byId((s) => series[s].label) }
      : {}),
    unit: byId((s) => ({ label: series[s].unitLabel, decimals: decimals[s] })),
  };
}

function categoryOf({ hierarchy: { codes, labels, parent } }: Dimension, totalLabel: string | undefined) {
  const labelOf = (node: number) => (node === 0 && totalLabel) || labels[node] || codes[node];
  const children = Map.groupBy(
    codes.keys().filter((node) => parent[node] >= 0),
    (node) => codes[parent[node]],
  );
  return {
    index: codes,
    label: Object.fromEntries(codes.map((code, node) => [code, labelOf(node)])),
    child: Object.fromEntries([...children].map(([code, nodes]) => [code, nodes.map((node) => codes[node])])),
  };
}
