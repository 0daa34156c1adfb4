// Judges published files from the records alone. It shares no table, equation, bound or rule with the product, so a
// fault in the model that the product proves things about shows here.
import { loadHighs } from '../../core/solve/highs/runtime.ts';

const highs = await loadHighs();
const sum = (numbers) => numbers.reduce((all, number) => all + number, 0);

/** The rows of a published CSV, each as the codes that it fixes and what it shows. */
export function rowsOf(csv) {
  const [names, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const place = names.indexOf('value');
  return rows.map((fields) => ({
    codes: Object.fromEntries(
      names.slice(0, place).flatMap((name, i) => (fields[i] === 'Total' ? [] : [[name, fields[i]]])),
    ),
    lower: Number(fields[place] === 'x' ? (fields[place + 1] ?? -Infinity) : fields[place]),
    upper: Number(fields[place] === 'x' ? (fields[place + 2] ?? Infinity) : fields[place]),
  }));
}

/** FREQ(3,30) for counts and P(20) for amounts, from their definitions. Undefined for a safe cell. */
function levelOf(records, isCounts) {
  const target = targetOf(records);
  if (!target) return undefined;
  if (isCounts) return records.length < 3 ? 1 : undefined;
  const [, ...rest] = sizesByFirm(records).flatMap(({ firm, size }) => (firm === target.firm ? [] : [size]));
  return target.size > 5 * sum(rest) ? Math.max(1, target.size / 5 - sum(rest)) : undefined;
}

/** The largest firm that has a record without consent. */
const targetOf = (records) =>
  sizesByFirm(records).find(({ firm }) => records.some((record) => record.firm === firm && record.consent !== 'yes'));

function sizesByFirm(records) {
  return [...Map.groupBy(records, ({ firm }) => firm)]
    .map(([firm, held]) => ({ firm, size: sum(held.map(({ v }) => v)) }))
    .sort((a, b) => b.size - a.size);
}

/**
 * What is wrong with some published rows, for a reader who knows which combinations of the `columns` occur. The
 * unknowns are those combinations. Every sum of them by some of the columns is judged, published or not.
 */
export function faultsIn(rows, records, { columns, isCounts, insiders }) {
  const atoms = [...Map.groupBy(records, (record) => columns.map((name) => record[name]).join()).values()];
  const values = atoms.map((held) => (isCounts ? held.length : sum(held.map(({ v }) => v))));
  const atomsIn = (codes) =>
    [...atoms.keys()].filter((atom) => Object.entries(codes).every(([name, code]) => atoms[atom][0][name] === code));
  const terms = (some) => some.map((atom) => `x${atom}`).join(' + ');
  const published = rows.flatMap(({ codes, lower, upper }) => [
    ...(lower > -Infinity ? [`${terms(atomsIn(codes))} >= ${lower}`] : []),
    ...(upper < Infinity ? [`${terms(atomsIn(codes))} <= ${upper}`] : []),
  ]);
  const anyTable = `${terms([...atoms.keys()])} <= ${Math.max(1.5 * sum(values), sum(values) + 1)}`;

  function reach(cell, sign, known, firm) {
    const bounds = atoms.map((held, atom) =>
      held.every((record) => record.firm === firm) ? `x${atom} = ${values[atom]}` : `x${atom} >= ${Number(isCounts)}`,
    );
    const model = [
      sign > 0 ? 'Maximize' : 'Minimize',
      terms(cell),
      'Subject To',
      anyTable,
      ...known,
      'Bounds',
      ...bounds,
    ];
    const { Status, ObjectiveValue } = highs.solve([...model, 'End'].join('\n'));
    if (Status !== 'Optimal') throw new Error(`The published rows do not fit the records: ${Status}`);
    return sign * (ObjectiveValue - sum(cell.map((atom) => values[atom])));
  }

  const subsets = columns.reduce((all, name) => all.flatMap((some) => [some, [...some, name]]), [[]]);
  const cells = new Map(
    subsets.flatMap((names) =>
      atoms.map(([record]) => {
        const codes = Object.fromEntries(names.map((name) => [name, record[name]]));
        return [atomsIn(codes).join(), codes];
      }),
    ),
  );
  const soleFirms = new Set(atoms.filter((held) => sizesByFirm(held).length === 1).map(([{ firm }]) => firm));
  return [...cells.values()].flatMap((codes) => {
    const cell = atomsIn(codes);
    const inCell = cell.flatMap((atom) => atoms[atom]);
    const level = levelOf(inCell, isCounts);
    if (level === undefined) return [];
    const { firm: target } = targetOf(inCell);
    const readers = [undefined, ...(insiders ? [...soleFirms].filter((firm) => firm !== target) : [])];
    const falls = (firm, sign) => {
      const left = reach(cell, sign, published, firm) + 1e-6;
      return left < level && left < reach(cell, sign, [], firm);
    };
    const reader = readers.findIndex((firm) => falls(firm, 1) || falls(firm, -1));
    return reader < 0 ? [] : [`${JSON.stringify(codes)} is narrowed by ${readers[reader] ?? 'anyone'}`];
  });
}
