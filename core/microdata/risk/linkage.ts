import { classesOf, coded } from '../../data/classes.ts';
import { KdTree } from '../kd-tree.ts';
import { moments } from '../records.ts';

/** With more values than this (records times columns), only evenly spaced records are tried. `FORMULAS` quotes it. */
const MOST_LINKED = 200_000;

export interface Linked {
  readonly original: Float64Array;
  readonly published: Float64Array;
}

/**
 * Distance-based record linkage: the fraction of records that an intruder finds, who knows their true numbers and takes
 * the nearest published record in standardized Euclidean distance.
 *
 *     rate = (1/n)·Σ (1/t if the record's published form is among the t records tied for nearest, and 0 otherwise)
 *
 * A missing value is placed at its column's mean.
 */
export function linkageRate(columns: readonly Linked[]): number {
  const count = columns[0].original.length;
  const width = columns.length;
  const scales = columns.map(({ original }) => moments(original));
  const scaled = (value: number, d: number) => (value - scales[d].mean) / (scales[d].deviation || Infinity) || 0;
  const points = classesOf(
    count,
    columns.values().map(({ published }, d) => coded(count, (record) => scaled(published[record], d))),
  );
  // If nothing was changed, each record is at distance 0 from itself, and ties only with identical records.
  if (columns.every(({ original, published }) => original === published)) return points.count / count;

  const sizes = new Int32Array(points.count);
  const values = new Float64Array(points.count * width);
  for (const [record, point] of points.index.entries())
    if (sizes[point]++ === 0)
      for (const [d, { published }] of columns.entries()) values[point * width + d] = scaled(published[record], d);
  const tree = new KdTree({ width, values });
  const interval = Math.ceil((count * width) / MOST_LINKED);
  let [linked, tried] = [0, 0];
  for (let record = 0; record < count; record += interval, tried++) {
    const query = Float64Array.from(columns, ({ original }, d) => scaled(original[record], d));
    const tiesAmong = (most: number) => {
      const { ids, distances } = tree.nearest(query, most);
      return ids.filter((_, i) => distances[i] <= distances[0] * (1 + 1e-9));
    };
    let nearest = tiesAmong(2);
    for (let most = 2; nearest.length === most; most *= 4) nearest = tiesAmong(4 * most);
    if (nearest.includes(points.index[record])) linked += 1 / nearest.reduce((sum, point) => sum + sizes[point], 0);
  }
  return linked / tried;
}
