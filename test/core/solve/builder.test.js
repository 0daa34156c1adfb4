import { describe, expect, it } from 'vitest';
import { vectorOf } from '../../../core/solve/model/block.ts';
import { ModelBuilder } from '../../../core/solve/model/builder.ts';

/** The matrix as a list of full rows. */
const dense = ({ rowCount, columnCount, starts, columns, values }) =>
  Array.from({ length: rowCount }, (_, row) => {
    const entries = Array(columnCount).fill(0);
    for (let k = starts[row]; k < starts[row + 1]; k++) entries[columns[k]] = values[k];
    return entries;
  });

/** x₀ + x₁ − x₂ = 4, with three variables from 0 to 9. */
function oneLine(linking) {
  const builder = new ModelBuilder();
  const cells = builder.addVariables('cells', 3, { lower: 0, upper: 9, cost: [1, 2, 3] });
  const matrix = {
    rowCount: 1,
    columnCount: 3,
    starts: Int32Array.of(0, 3),
    columns: Int32Array.of(0, 1, 2),
    values: Float64Array.of(1, 1, -1),
  };
  builder.addEquations('line', matrix, Float64Array.of(4), linking);
  return { builder, cells };
}

describe('the model builder', () => {
  it('numbers variables and rows in the order in which their blocks are added', () => {
    const { builder, cells } = oneLine();
    const binaries = builder.addVariables('binaries', 2, { lower: 0, upper: 1, cost: (i) => 10 + i, integer: 1 });
    const caps = builder.addRows('caps', [
      { variables: [cells.at(0), binaries.at(1)], coefficients: [1, -9], upper: 0 },
      { variables: [binaries.at(0)], coefficients: [2], lower: 1 },
    ]);
    const model = builder.build({ offset: 7 });
    expect(dense(model.matrix)).toEqual([
      [1, 1, -1, 0, 0],
      [1, 0, 0, 0, -9],
      [0, 0, 0, 2, 0],
    ]);
    expect([...model.rowLower]).toEqual([4, -Infinity, 1]);
    expect([...model.rowUpper]).toEqual([4, 0, Infinity]);
    expect([...model.upper]).toEqual([9, 9, 9, 1, 1]);
    expect([...model.cost]).toEqual([1, 2, 3, 10, 11]);
    expect([...model.integer]).toEqual([0, 0, 0, 1, 1]);
    expect([caps.at(0), model.offset]).toEqual([1, 7]);
  });

  it('leaves out the terms that no block has', () => {
    const { absolute, quadratic, integer, linking } = oneLine().builder.build();
    expect([absolute, quadratic, integer, linking]).toEqual([undefined, undefined, undefined, undefined]);
  });

  it("gives a copy its original's column, times the sign", () => {
    const { builder, cells } = oneLine();
    builder.addCopies('all', cells, 1, { lower: 0, upper: 1 });
    builder.addCopies('last', Int32Array.of(2), -1, { lower: 0, upper: 1, absolute: 5 });
    const model = builder.build();
    expect(dense(model.matrix)).toEqual([[1, 1, -1, 1, 1, -1, 1]]);
    expect([...model.absolute]).toEqual([0, 0, 0, 0, 0, 0, 5]);
  });

  it('subtracts a slack variable from each row named', () => {
    const { builder } = oneLine();
    const rows = builder.addRows('range', [{ variables: [1], coefficients: [3], lower: 0, upper: 0 }]);
    builder.addSlacks('slacks', Int32Array.of(rows.at(0)), { lower: 2, upper: 5 });
    expect(dense(builder.build().matrix)).toEqual([
      [1, 1, -1, 0],
      [0, 3, 0, -1],
    ]);
  });

  it('keeps the hint of linking rows only while it covers every row', () => {
    const { builder } = oneLine(Uint8Array.of(1));
    builder.addRows('none', []);
    expect([...builder.build().linking]).toEqual([1]);
    builder.addRows('one', [{ variables: [0], coefficients: [1], upper: 1 }]);
    expect(builder.build().linking).toBeUndefined();
  });

  it('extends a model without changing it, and shares the arrays that it can', () => {
    const model = oneLine().builder.build({ offset: 2 });
    const [builder] = ModelBuilder.from('cells', model);
    expect(builder.build().cost).toBe(model.cost);
    builder.addVariables('more', 1, { lower: 0, upper: 1, cost: 8 });
    expect(builder.build()).toMatchObject({ offset: 2, cost: Float64Array.of(1, 2, 3, 8) });
    expect([model.cost.length, model.matrix.columnCount]).toEqual([3, 3]);
  });

  it("refuses a list whose length is not its block's", () => {
    const { builder } = oneLine();
    builder.addVariables('pair', 2, { lower: [0], upper: 1 });
    expect(() => builder.build()).toThrow('The block "pair" has 2 members, not 1.');
  });
});

describe('a block', () => {
  it('reads and writes its part of a vector', () => {
    const { builder, cells } = oneLine();
    const pair = builder.addVariables('pair', 2, { lower: 0, upper: 1 });
    const vector = vectorOf([cells, 6], [pair, [7, 8]]);
    expect([...vector]).toEqual([6, 6, 6, 7, 8]);
    expect([...pair.of(vector)]).toEqual([7, 8]);
    expect([2, 3, 4, 5].map((variable) => pair.placeOf(variable))).toEqual([-1, 0, 1, -1]);
  });
});
