// A model for an outside solver. It must have been bridged: no absolute values, maxima or forbidden intervals.
import type { Model } from '../../solve/model/model.ts';
import { transpose } from '../../solve/sparse.ts';

const WARNING = 'CONFIDENTIAL. This model gives away true values. Do not publish it.';

/** A variable's name is its number, followed by its label if it has one, in the characters that every solver takes. */
const namer = (labelOf: (variable: number) => string | undefined) => (j: number) =>
  [
    `x${j}`,
    labelOf(j)
      ?.replace(/[^\w.]+/g, '_')
      .slice(0, 100),
  ]
    .filter(Boolean)
    .join('_');

/** The model in free-format MPS. */
export function* mpsLines(model: Model, labelOf: (variable: number) => string | undefined): Generator<string> {
  const { rowLower, rowUpper, lower, upper, cost, quadratic = [], integer, offset = 0 } = model;
  const name = namer(labelOf);
  const kindOf = (row: number) =>
    rowLower[row] === rowUpper[row] ? 'E' : rowLower[row] > -Infinity ? 'G' : rowUpper[row] < Infinity ? 'L' : 'N';
  yield `* ${WARNING}\nNAME CONFIDENTIAL\nROWS\n N loss\n`;
  for (const row of rowLower.keys()) yield ` ${kindOf(row)} r${row}\n`;
  yield 'COLUMNS\n';
  const { starts, columns, values } = transpose(model.matrix);
  for (const j of cost.keys()) {
    const column = name(j);
    if (integer?.[j] && !integer[j - 1]) yield ` m${j} 'MARKER' 'INTORG'\n`;
    yield ` ${column} loss ${cost[j]}\n`;
    for (let k = starts[j]; k < starts[j + 1]; k++) yield ` ${column} r${columns[k]} ${values[k]}\n`;
    if (integer?.[j] && !integer[j + 1]) yield ` n${j} 'MARKER' 'INTEND'\n`;
  }
  yield `RHS\n${offset ? ` rhs loss ${-offset}\n` : ''}`;
  for (const row of rowLower.keys()) {
    const rhs = kindOf(row) === 'L' ? rowUpper[row] : rowLower[row];
    if (rhs !== 0 && Number.isFinite(rhs)) yield ` rhs r${row} ${rhs}\n`;
  }
  yield 'RANGES\n';
  for (const row of rowLower.keys())
    if (kindOf(row) === 'G' && rowUpper[row] < Infinity) yield ` range r${row} ${rowUpper[row] - rowLower[row]}\n`;
  // Both bounds are always stated, for solvers differ in their defaults.
  yield 'BOUNDS\n';
  for (const j of cost.keys()) {
    yield lower[j] === -Infinity ? ` MI bound ${name(j)}\n` : ` LO bound ${name(j)} ${lower[j]}\n`;
    yield upper[j] === Infinity ? ` PL bound ${name(j)}\n` : ` UP bound ${name(j)} ${upper[j]}\n`;
  }
  if (quadratic.length > 0) yield 'QUADOBJ\n';
  for (const [j, coefficient] of quadratic.entries())
    if (coefficient !== 0) yield ` ${name(j)} ${name(j)} ${coefficient}\n`;
  yield 'ENDATA\n';
}

function setOf(lower: number, upper: number) {
  if (lower === upper) return { type: 'EqualTo', value: lower };
  if (lower === -Infinity) return upper === Infinity ? undefined : { type: 'LessThan', upper };
  return upper === Infinity ? { type: 'GreaterThan', lower } : { type: 'Interval', lower, upper };
}

function* listOf(items: Iterable<unknown>): Generator<string> {
  let before = '';
  yield '[';
  for (const item of items) {
    yield `${before}\n${JSON.stringify(item)}`;
    before = ',';
  }
  yield ']';
}

/** MathOptFormat 1.0, of Legat, Dowson, Garcia and Lubin. Like MPS, it halves its quadratic terms. */
export function* mathOptLines(model: Model, labelOf: (variable: number) => string | undefined): Generator<string> {
  const { matrix, rowLower, rowUpper, lower, upper, cost, quadratic, integer, offset = 0 } = model;
  const name = namer(labelOf);
  const nonzero = (figures: Float64Array) => figures.entries().filter(([, coefficient]) => coefficient !== 0);
  function* constraints() {
    for (const row of rowLower.keys()) {
      const set = setOf(rowLower[row], rowUpper[row]);
      const terms = [];
      for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++)
        terms.push({ coefficient: matrix.values[k], variable: name(matrix.columns[k]) });
      if (set) yield { name: `r${row}`, function: { type: 'ScalarAffineFunction', terms, constant: 0 }, set };
    }
    for (const j of cost.keys())
      for (const set of [setOf(lower[j], upper[j]), integer?.[j] && { type: 'Integer' }])
        if (set) yield { function: { type: 'Variable', name: name(j) }, set };
  }
  yield `{"name":"CONFIDENTIAL","description":"${WARNING}","version":{"major":1,"minor":0},\n"variables":`;
  yield* listOf(cost.keys().map((j) => ({ name: name(j) })));
  yield `,\n"objective":{"sense":"min","function":{"type":"Scalar${quadratic ? 'Quadratic' : 'Affine'}Function","constant":${offset},`;
  yield quadratic ? '"affine_terms":' : '"terms":';
  yield* listOf(nonzero(cost).map(([j, coefficient]) => ({ coefficient, variable: name(j) })));
  if (quadratic) {
    yield ',"quadratic_terms":';
    yield* listOf(
      nonzero(quadratic).map(([j, coefficient]) => ({ coefficient, variable_1: name(j), variable_2: name(j) })),
    );
  }
  yield '}},\n"constraints":';
  yield* listOf(constraints());
  yield '}\n';
}
