// A small publication: two amounts, the count and the holdings, in three linked tables of which one is filtered.

import Papa from 'papaparse';
import { publishedLines } from '../../core/service/index.ts';
import { tableOf } from './tables.js';

const GROUPS = [
  ['11', 'N1', 'yes', 200, 70],
  ['11', 'N2', 'no', 310, 0],
  ['11', 'S1', 'no', 150, 40],
  ['12', 'N1', 'yes', 420, 130],
  ['12', 'S1', 'no', 530, 260],
  ['21', 'N1', 'yes', 640, 90],
  ['21', 'N2', 'yes', 275, 55],
  ['21', 'S1', 'no', 880, 310],
];

export const RECORDS = [
  'firm,a,b,exports,sales,pay',
  'big,12,N2,no,9125,3017',
  ...GROUPS.flatMap(([a, b, exports, sales, pay], group) =>
    // The first firm of each group has two records, so that holdings and records differ.
    [1, 1, 2, 3, 4, 5].map((firm, i) => [`f${group}-${firm}`, a, b, exports, sales + 7 * i, pay && pay + 3 * i].join()),
  ),
].join('\n');

export const SETTINGS = {
  tables: [{ by: ['a', 'b'] }, { by: ['b'] }, { by: ['a', 'b'], where: [{ column: 'exports', codes: ['yes'] }] }].map(
    (table) => ({ ...table, contributor: 'firm' }),
  ),
  variables: [
    { name: 'a', hierarchy: { digits: [1, 1] } },
    {
      name: 'b',
      hierarchy: {
        tree: [
          { code: 'N', label: 'North', children: [{ code: 'N1', label: 'Upland' }, { code: 'N2' }] },
          { code: 'S1', label: 'South' },
        ],
      },
    },
  ],
  measures: ['sales', 'pay'],
  withCount: true,
  withHoldings: true,
};

export const PRESENTATION = {
  unit: 10,
  unitLabel: 'tens',
  period: '2024',
  measures: [
    { measure: 'sales', label: 'Sales' },
    { measure: 'pay', label: 'Pay', unit: 100, unitLabel: 'hundreds', decimals: 2 },
  ],
  dimensions: [{ dimension: 'b', label: 'Region' }],
  derived: [
    { kind: 'mean', of: 'sales' },
    { kind: 'share', of: 'sales', along: 'a' },
    { kind: 'ratio', of: 'sales', per: 'pay' },
  ],
};

export const publication = (options, files) =>
  tableOf({ 'data.csv': RECORDS, ...files }, { ...SETTINGS, rules: 'P(15)', ...options });

export const textOf = (pieces) => [...pieces].join('');

export const rowsIn = (pieces) => Papa.parse(textOf(pieces).trim(), { header: true }).data;

/** What the plain CSV shows, by `a|b|filter|measure`. */
export const plainTexts = (release, presentation) =>
  new Map(
    rowsIn(publishedLines(release, presentation)).map((row) => [
      [row.a, row.b, row.filter, row.measure].join('|'),
      row.value,
    ]),
  );
