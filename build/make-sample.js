// Writes assets/sample/: an invented business register, and two years of a survey. No firm or place in them is real.
import { mkdirSync, writeFileSync } from 'node:fs';

const FIRMS = 5200;
const SURVEYED = 2400;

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

const sizeOf = (employees) => SIZES.find(([limit]) => employees < limit)[1];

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
    const size = sizeOf(employees);
    return [`F${String(i + 1).padStart(4, '0')}`, industry, draw(REGIONS)[0], size, employees, turnover].join();
  }),
]);

// Legal forms have no hierarchy. The cooperatives are gone by the second year, and the foundations are new in it.
const FORMS = outline(`
All;All
  company;Company;60
  partnership;Partnership;14
  sole trader;Sole trader;25
  cooperative;Cooperative;1`);
/** The first year has no airline, and the second no ore mine. */
const [AIRLINES, ORE_MINES] = ['51', '07'];
const perEmployeeIn = (industry) => INDUSTRIES.flatMap((group) => group[2]).find(([code]) => code === industry)[3];

let lastNumber = 0;
function newFirm(stated = {}) {
  const { industry = draw(INDUSTRIES)[0], form = draw(FORMS)[0] } = stated;
  const perEmployee = perEmployeeIn(industry);
  const employees = Math.ceil(Math.exp(1.2 + perEmployee / 400 + 1.25 * normal()));
  return {
    firm: `S${String(++lastNumber).padStart(4, '0')}`,
    industry,
    region: draw(REGIONS)[0],
    form,
    exporter: uniform() < 0.1 + Math.log(employees) / 12 ? 'yes' : 'no',
    employees,
    wages: Math.ceil(employees * 42 * Math.exp(0.2 * normal())),
    other: Math.ceil(employees * (perEmployee - 45) * 0.8 * Math.exp(0.45 * normal())),
  };
}

/** A year later, most figures have moved by a few percent. */
function grown(firm) {
  const growth = Math.exp(0.02 + 0.06 * normal());
  return {
    ...firm,
    form: firm.form === 'cooperative' ? 'company' : firm.form,
    employees: Math.max(1, Math.round(firm.employees * growth)),
    wages: Math.ceil(firm.wages * growth * 1.02),
    other: Math.ceil(firm.other * growth * Math.exp(0.05 * normal())),
  };
}

function writeSurvey(name, firms) {
  write(name, [
    'firm,industry,region,size,form,exporter,costs,wages,other',
    ...firms.map(({ firm, industry, region, employees, form, exporter, wages, other }) =>
      [firm, industry, region, sizeOf(employees), form, exporter, wages + other, wages, other].join(),
    ),
  ]);
}

const first = Array.from({ length: SURVEYED }, () => newFirm()).filter(({ industry }) => industry !== AIRLINES);
writeSurvey('survey-2023.csv', first);

// One firm in two hundred had left a part of its other costs out, and one had been put in the wrong region.
const corrected = first.map((firm, i) => {
  if (i === 100) return { ...firm, region: firm.region === 'W3' ? 'W1' : 'W3' };
  return i % 200 === 7 ? { ...firm, other: Math.ceil(firm.other * (1.1 + uniform())) } : firm;
});
writeSurvey('survey-2023-corrected.csv', corrected);

writeSurvey('survey-2024.csv', [
  ...corrected.filter(({ industry }) => industry !== ORE_MINES && uniform() > 0.03).map(grown),
  ...Array.from({ length: 70 }, () => newFirm()).filter(
    ({ industry, form }) => industry !== ORE_MINES && form !== 'cooperative',
  ),
  ...Array.from({ length: 4 }, () => newFirm({ industry: AIRLINES, form: 'company' })),
  ...Array.from({ length: 9 }, () => newFirm({ industry: '58', form: 'foundation' })),
]);
