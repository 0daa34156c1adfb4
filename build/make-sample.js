// Writes assets/sample/: an invented business survey. No firm or place in it is real.
import { mkdirSync, writeFileSync } from 'node:fs';

const FIRMS = 5200;

/** Groups as [code, name, leaves], from lines in which the leaves are indented. */
function outline(text) {
  return text
    .trim()
    .split(/\n(?! )/)
    .map((group) => {
      const [head, ...leaves] = group.split(/\n +/).map((line) => line.split(';'));
      return [...head, leaves.map(([code, name, ...figures]) => [code, name, ...figures.map(Number)])];
    });
}

// A leaf has a code, a name, its share of the firms and, in an industry, its turnover per employee (thousands).
const INDUSTRIES = outline(`
A;Farming and fishing
  01;Crops and livestock;30;110
  02;Forestry;5;130
  03;Fishing and fish farms;4;210
B;Mining
  07;Metal ores;0.5;520
  08;Stone, sand and clay;2.5;260
C;Manufacturing
  10;Food;16;290
  11;Drinks;3;380
  13;Textiles;5;140
  16;Wood products;9;190
  20;Chemicals;2.5;560
  25;Metal products;17;170
  28;Machinery;8;260
  30;Ships and boats;1.5;310
D;Energy and water
  35;Electricity and gas;2.5;980
  36;Water supply;1.5;300
  38;Waste and recycling;4;230
F;Construction
  41;Buildings;34;210
  42;Civil engineering;7;240
  43;Building trades;55;130
G;Trade
  45;Vehicle sales and repair;24;380
  46;Wholesale;42;560
  47;Retail;70;230
H;Transport
  49;Road and rail;28;140
  50;Shipping;2;480
  51;Airlines;0.4;450
  52;Warehousing;8;220
I;Hotels and restaurants
  55;Hotels;12;90
  56;Restaurants and cafés;44;65
J;Information
  58;Publishing;4;170
  61;Telecommunications;1.5;470
  62;Software and IT services;24;160`);
const REGIONS = outline(`
N;North
  N1;Harrowfell;6
  N2;Skerry Isles;2.5
  N3;Tarnmoor;5
E;East
  E1;Aldmere;11
  E2;Fenwick Levels;6
  E3;Saltcombe Bay;8
S;South
  S1;Kingsharbour;24
  S2;Orchard Vale;9
  S3;Whitecliff;7
W;West
  W1;Brackenshire;8
  W2;Coldwater;4
  W3;Elmsford;10`);
const SIZES = [
  [10, '1-9'],
  [50, '10-49'],
  [250, '50-249'],
  [Infinity, '250+'],
];

let state = 2026;
function uniform() {
  state = (Math.imul(state, 1103515245) + 12345) >>> 0;
  return (state + 0.5) / 2 ** 32;
}
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

function draw(groups) {
  const leaves = groups.flatMap((group) => group[2]);
  let rest = uniform() * leaves.reduce((sum, leaf) => sum + leaf[2], 0);
  for (const leaf of leaves) {
    rest -= leaf[2];
    if (rest <= 0) return leaf;
  }
  return leaves.at(-1);
}

const write = (name, lines) => writeFileSync(`assets/sample/${name}`, `${lines.join('\n')}\n`);
mkdirSync('assets/sample', { recursive: true });
for (const [name, groups] of Object.entries({ industry: INDUSTRIES, region: REGIONS })) {
  write(
    `${name}.hrc`,
    groups.flatMap(([code, , leaves]) => [code, ...leaves.map(([leaf]) => `@${leaf}`)]),
  );
  write(
    `${name}.cdl`,
    groups.flatMap((group) => [group, ...group[2]]).map(([code, label]) => `${code},${label}`),
  );
}
write('businesses.csv', [
  'firm,industry,region,size,employees,turnover',
  ...Array.from({ length: FIRMS }, (_, i) => {
    const [industry, , , perEmployee] = draw(INDUSTRIES);
    const employees = Math.ceil(Math.exp(1.2 + perEmployee / 400 + 1.25 * normal()));
    const turnover = Math.ceil(employees * perEmployee * Math.exp(0.45 * normal()));
    const [, size] = SIZES.find(([limit]) => employees < limit);
    return [`F${String(i + 1).padStart(4, '0')}`, industry, draw(REGIONS)[0], size, employees, turnover].join();
  }),
]);
