// Judges the published files of several measures and editions from the records alone. Like `outsider.js`, it shares no
// table, equation, bound or rule with the product. Its records have the amounts `wages` and `other`, which add up to `costs`.
import { loadHighs } from '../../core/solve/highs/runtime.ts';

const highs = await loadHighs();
const sum = (numbers) => numbers.reduce((all, number) => all + number, 0);
const UNKNOWNS_OF = { costs: ['wages', 'other'], wages: ['wages'], other: ['other'], count: ['count'] };
const amountOf = (record, measure) => (measure === 'count' ? 1 : record[measure]);

/** The rows of a published CSV. `measure` is that of a file which names none, and `where` its filter. */
export function figuresIn(csv, { edition = 0, measure, where = {} } = {}) {
  const [names, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((fields) => {
    const {
      value,
      lower,
      upper,
      filter,
      measure: named,
      ...codes
    } = Object.fromEntries(names.map((name, i) => [name, fields[i]]));
    const conditions = Object.entries(codes).flatMap(([name, code]) => (code === 'Total' ? [] : [[name, [code]]]));
    const [, column, list] = /^(\w+)=(.*)$/.exec(filter ?? '') ?? [];
    return {
      edition,
      measure: named ?? measure,
      conditions: [...conditions, ...Object.entries(where), ...(column ? [[column, list.split('|')]] : [])],
      lower: Number(value === 'x' ? lower || -Infinity : value),
      upper: Number(value === 'x' ? upper || Infinity : value),
    };
  });
}

/** FREQ(3,30) for counts and P(20) for amounts, from their definitions. Each record is a firm. */
function levelOf(records, measure) {
  if (measure === 'count') return records.length < 3 ? 1 : undefined;
  const [largest, , ...rest] = records.map((record) => record[measure]).sort((a, b) => b - a);
  return largest > 5 * sum(rest) ? Math.max(1, largest / 5 - sum(rest)) : undefined;
}

/**
 * What is wrong with some published figures. The reader knows which combinations of the `columns` occur in each edition,
 * and which of them have the same contributions in all. `judged` lists the cells to judge, as figures without values.
 */
export function faultsAmong(figures, editions, { columns, judged = figures, insiders = false }) {
  const keyOf = (record) => columns.map((name) => record[name]).join('_');
  const atoms = editions.map((records) => [...Map.groupBy(records, keyOf).values()]);
  const nameOf = (held, unknown) =>
    `${unknown}_${held
      .map((record) => `${record.firm}v${amountOf(record, unknown)}`)
      .sort()
      .join('')}_${keyOf(held[0])}`;
  const numbers = new Map();
  const variable = (held, unknown) => {
    const name = nameOf(held, unknown);
    if (!numbers.has(name)) numbers.set(name, { id: `x${numbers.size}`, held, unknown });
    return numbers.get(name).id;
  };
  const atomsIn = ({ edition, conditions }) =>
    atoms[edition].filter(([record]) => conditions.every(([name, codes]) => codes.includes(record[name])));
  const termsOf = (cell) =>
    atomsIn(cell)
      .flatMap((held) => UNKNOWNS_OF[cell.measure].map((unknown) => variable(held, unknown)))
      .join(' + ');
  const published = figures.flatMap((figure) => [
    ...(figure.lower > -Infinity ? [`${termsOf(figure)} >= ${figure.lower}`] : []),
    ...(figure.upper < Infinity ? [`${termsOf(figure)} <= ${figure.upper}`] : []),
  ]);
  const anyTable = editions.flatMap((records, edition) =>
    Object.keys(UNKNOWNS_OF).map((measure) => {
      const total = sum(records.map((record) => amountOf(record, measure)));
      return `${termsOf({ edition, measure, conditions: [] })} <= ${Math.max(1.5 * total, total + 1)}`;
    }),
  );

  function reach(cell, sign, known, firm) {
    const bounds = [...numbers.values()].map(({ id, held, unknown }) =>
      held.every((record) => record.firm === firm)
        ? `${id} = ${amountOf(held[0], unknown)}`
        : `${id} >= ${Number(unknown === 'count')}`,
    );
    const model = [
      sign > 0 ? 'Maximize' : 'Minimize',
      termsOf(cell),
      'Subject To',
      ...anyTable,
      ...known,
      'Bounds',
      ...bounds,
      'End',
    ];
    const { Status, ObjectiveValue } = highs.solve(model.join('\n'));
    if (Status !== 'Optimal') throw new Error(`The published figures do not fit the records: ${Status}`);
    return (
      sign *
      (ObjectiveValue -
        sum(
          atomsIn(cell)
            .flat()
            .map((record) => amountOf(record, cell.measure)),
        ))
    );
  }

  const soleFirms = new Set(atoms.flat().flatMap((held) => (held.length === 1 ? [held[0].firm] : [])));
  const distinct = new Map(
    judged
      .filter((cell) => atomsIn(cell).length > 0)
      .map((cell) => [`${cell.edition} ${cell.measure} ${termsOf(cell)}`, cell]),
  );
  return [...distinct.values()].flatMap((cell) => {
    const inCell = atomsIn(cell).flat();
    const level = levelOf(inCell, cell.measure);
    if (level === undefined) return [];
    const largest = Math.max(...inCell.map((record) => amountOf(record, cell.measure)));
    const isTarget = (firm) =>
      inCell.some((record) => record.firm === firm && amountOf(record, cell.measure) === largest);
    const readers = [undefined, ...(insiders ? [...soleFirms].filter((firm) => !isTarget(firm)) : [])];
    const falls = (firm, sign) => {
      const left = reach(cell, sign, published, firm) + 1e-6;
      return left < level && left < reach(cell, sign, [], firm);
    };
    const reader = readers.findIndex((firm) => falls(firm, 1) || falls(firm, -1));
    return reader < 0
      ? []
      : [
          `${cell.measure} of ${JSON.stringify(cell.conditions)} in edition ${cell.edition} is narrowed by ${readers[reader] ?? 'anyone'}`,
        ];
  });
}
