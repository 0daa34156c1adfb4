// A release as JSON-stat 2.0: a dataset, or for linked tables a collection of them.

import type { Release } from '../../audit/release.ts';
import type { Presentation } from '../../job/presentation.ts';
import { words } from '../../messages/message.ts';
import { cellAt, type Dimension, isListOfCells, tablesIn } from '../../table/layout.ts';
import { titleOf } from '../published/grid.ts';
import { footOf, Presented } from '../published/presented.ts';
import { isWithheld } from '../published/showing.ts';
import { cubeKeys } from './cube.ts';

/** The status of every hidden cell, unless the user chose a mark. */
const CONFIDENTIAL = 'c';

export function* jsonStatText(release: Release, presentation: Presentation = {}): Generator<string> {
  const presented = new Presented(release, presentation);
  const tables = tablesIn(release.layout);
  if (tables.length === 1) yield* dataset(presented, tables[0]);
  else {
    yield `${opened({ version: '2.0', class: 'collection', label: titleOf(presented) })},"link":{"item":[\n`;
    for (const [i, table] of tables.entries()) {
      if (i > 0) yield ',\n';
      yield* dataset(presented, table);
    }
    yield '\n]}}';
  }
  yield '\n';
}

/** An object's JSON without its closing brace, so that long members can follow piece by piece. */
const opened = (members: object) => JSON.stringify(members).slice(0, -1);

function* dataset(presented: Presented, table: readonly number[]): Generator<string> {
  const { release, presentation, figures } = presented;
  const keys = cubeKeys(release.layout, table, 'JSON-stat');
  const status: Record<number, string> = {};
  let place = 0;
  yield `${opened(metadataOf(presented, table))},\n"value":[`;
  for (const key of keys) {
    const showing = presented.showingOf(cellAt(release.layout, key)) ?? 0;
    if (isWithheld(showing)) status[place] = presentation.hiddenMark ?? CONFIDENTIAL;
    yield `${place++ > 0 ? ',' : ''}${isWithheld(showing) ? 'null' : figures.text(showing as number)}`;
  }
  yield `],\n"status":${JSON.stringify(status)}}`;
}

function metadataOf(presented: Presented, table: readonly number[]): object {
  const { release, presentation, figures, unitLabel } = presented;
  const { period, source, totalLabel, legend } = presentation;
  const dimensions = table.map((d) => release.layout.dimensions[d]);
  const freeId = (id: string): string => (dimensions.some(({ name }) => name === id) ? freeId(`${id}_`) : id);
  const [metric, time] = [freeId('measure'), freeId('period')];
  const measure = release.response ?? words('presentation.count');
  const unit = { [measure]: { label: unitLabel, decimals: figures.decimals } };
  const described: [id: string, category: { index: readonly string[] }][] = [
    [metric, { index: [measure], unit } as { index: string[] }],
    ...(period ? [[time, { index: [period] }] as (typeof described)[number]] : []),
    ...dimensions.map((dimension): (typeof described)[number] => [
      dimension.name,
      categoryOf(dimension, isListOfCells(release.layout) ? undefined : totalLabel),
    ]),
  ];
  const note = [...(legend ? [legend] : []), ...footOf({ ...presentation, source: undefined })];
  return {
    version: '2.0',
    class: 'dataset',
    label: titleOf(presented, [table]),
    source,
    ...(note.length > 0 && { note }),
    id: described.map(([id]) => id),
    size: described.map(([, { index }]) => index.length),
    role: { metric: [metric], ...(period && { time: [time] }) },
    dimension: Object.fromEntries(described.map(([id, category]) => [id, { label: id, category }])),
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
