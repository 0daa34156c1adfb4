import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { codesHeld, flatten } from '../../../core/data/hierarchy.ts';
import { editTree } from '../../../core/data/tree-edits.ts';

const leaves = (...codes) => codes.map((code) => ({ code }));
const TREE = [
  { code: 'A', children: [{ code: 'A1', children: leaves('a', 'b') }, { code: 'c' }] },
  { code: 'B', children: leaves('d') },
  { code: 'e' },
];
const inData = (code) => /^[a-e]$/.test(code);
const codesAfter = (...edits) =>
  flatten(
    'v',
    edits.reduce((tree, edit) => editTree(tree, edit, inData), TREE),
  )
    .codes.slice(1)
    .join(' ');
const pathsIn = (tree) =>
  tree.flatMap((node, place) => [[place], ...pathsIn(node.children ?? []).map((path) => [place, ...path])]);

test.each([
  [{ kind: 'move', nodes: [[2], [0, 1]], parent: [1], index: 0 }, 'A A1 a b B c e d'],
  [{ kind: 'move', nodes: [[0]], parent: [], index: 2 }, 'B d A A1 a b c e'],
  [{ kind: 'move', nodes: [[0, 1]], parent: [2] }, 'A A1 a b B d Total/e e c'],
  [{ kind: 'group', nodes: [[0, 0], [0, 0, 1], [2]], code: 'M', label: '', collapsed: true }, 'A M c B d'],
  [{ kind: 'remove', nodes: [[0]] }, 'A1 a b c B d e'],
])('%j gives %s', (edit, codes) => {
  expect(codesAfter(edit)).toBe(codes);
});

test('keeping two levels means two on every branch, whatever was collapsed before', () => {
  expect(codesAfter({ kind: 'collapse', nodes: [[1]], collapsed: true }, { kind: 'levels', levels: 2 })).toBe(
    'A A1 c B d e',
  );
});

test('a node cannot go inside itself', () => {
  expect(() => codesAfter({ kind: 'move', nodes: [[0]], parent: [0, 0] })).toThrow('cannot go inside itself');
});

test("no run of edits short of removing loses or doubles one of the data's codes", async () => {
  const steps = fc.array(
    fc.tuple(fc.constantFrom('add', 'rename', 'move', 'group', 'collapse'), fc.nat(), fc.nat(), fc.boolean()),
    { maxLength: 12 },
  );
  await fc.assert(
    fc.property(steps, (edits) => {
      let tree = TREE;
      for (const [i, [kind, first, second, collapsed]] of edits.entries()) {
        const [node, other] = [first, second].map((pick) => pathsIn(tree).at(pick % pathsIn(tree).length));
        if (kind === 'move' && node.every((step, level) => other[level] === step)) continue;
        const nodes = kind === 'group' ? [node, other] : [node];
        tree = editTree(
          tree,
          { kind, node, nodes, parent: other, code: `N${i}`, codes: [`N${i}`], label: '', collapsed },
          inData,
        );
      }
      expect(tree.flatMap(codesHeld).filter(inData).sort()).toEqual([...'abcde']);
    }),
    { numRuns: 1000 },
  );
});
