// A job as a τ-Argus batch file, with the data, metadata, hierarchies and a priori file that it reads.

import { basename } from 'node:path';
import { fromUnits } from '../../data/decimal.ts';
import { InputError } from '../../data/errors.ts';
import { NUMBERED_COSTS } from '../../formats/argus/arb.ts';
import { ownCodes } from '../../formats/argus/codes.ts';
import { token } from '../../formats/argus/output/metadata.ts';
import { safetyRuleText } from '../../formats/argus/safety-rule.ts';
import { withEnding } from '../../formats/files.ts';
import type { Output } from '../../formats/output.ts';
import { isJjInput } from '../../job/input.ts';
import type { Job } from '../../job/job.ts';
import { standardFor } from '../../methods/tables/index.ts';
import { INVERSE_POWERS } from '../../rules/costs.ts';
import type { MarkedTable } from '../../rules/marked.ts';
import { changesValues } from '../../rules/standard.ts';
import { codesAt, nodeFinder } from '../../table/layout.ts';
import { hiddenFromTheStart } from '../../table/problem.ts';
import type { Dataset } from '../input/dataset.ts';
import { holdsCells, specOf } from '../tables/building/spec.ts';
import { statusesAsOverrides } from '../tables/building/statuses-as-overrides.ts';
import { SECRET_ENDING } from './compile.ts';
import { recordOutputs } from './export-records.ts';
import { intermediateOutputs, textOutput } from './outputs.ts';

const ACTIONS = { safe: 's', sensitive: 'u', publish: 'p', hide: 'ml' };
const COSTS = new Map([['value', ''], ...NUMBERED_COSTS.entries().map(([number, word]) => [word, number] as const)]);

export function checkBatchCanSay(job: Job): void {
  const beyond = [
    isJjInput(job.input) && 'a JJ problem',
    job.variables.some(({ groupings }) => groupings?.length) && 'overlapping groupings',
    job.earlier?.length && 'earlier releases',
    job.method.name === 'interval' && 'intervals',
    (job.method.guard === 'strict' || job.method.guard === 'singletons') && `the guard "${job.method.guard}"`,
    (job.related ?? job.unrelated) && 'which columns classify one thing',
    job.tables[0].coincidence && 'that a sum is a coincidence',
    INVERSE_POWERS.has(job.tables[0].cost) && 'inverse costs',
    changesValues(job.method.name) && job.tables.length > 1 && 'linked tables that are adjusted or rounded',
    job.method.name === 'cta' &&
      (job.method.fixTotals ||
        job.method.distance !== 'l1' ||
        job.method.directions !== 'any' ||
        job.method.levels === 'bare') &&
      "an adjustment's options",
  ].find(Boolean);
  if (beyond) throw new InputError(`A batch file cannot describe ${beyond}. Export the job instead.`);
}

/** The batch file comes first. The others lie beside it, under its name. */
export async function batchOutputs(path: string, table: MarkedTable, job: Job, dataset: Dataset): Promise<Output[]> {
  checkBatchCanSay(job);
  const spec = specOf(dataset, job);
  const isReadyMade = holdsCells(dataset, job);
  const dataPath = withEnding(path, isReadyMade ? '.tab' : '.asc');
  const codes = table.layout.dimensions.map(({ hierarchy }) => ownCodes(hierarchy));
  const patterned = { table, hidden: hiddenFromTheStart(table.problem), findingsAt: () => [] };
  const outputs = isReadyMade
    ? await intermediateOutputs(dataPath, patterned, { codes, options: new Set(['QU', 'SE']) }, dataset)
    : await recordOutputs(dataPath, table, job, dataset);

  const named = (name: string | undefined) => token(name === undefined ? '' : dataset.described(name).name);
  const rules = safetyRuleText({
    rules: job.rules,
    hasHoldings: spec.contributor !== undefined,
    isWeighted: spec.weight !== undefined,
    missingIsSafe: Boolean(spec.missingIsSafe),
    manualRange: spec.manualRange,
  });
  // A ready-made table is written with its own shadow and its final costs.
  const cost = isReadyMade ? '' : (COSTS.get(spec.cost ?? 'value') ?? named(spec.cost));
  const measures = [
    spec.value ? named(spec.value) : '"<freq>"',
    isReadyMade || !spec.shadow ? '' : named(spec.shadow),
    `${cost},${isReadyMade ? 1 : (spec.lambda ?? 1)}`,
  ];
  const lines = [
    `${isReadyMade ? '<OPENTABLEDATA>' : '<OPENMICRODATA>'} ${token(basename(dataPath))}`,
    `<OPENMETADATA> ${token(basename(withEnding(path, '.rda')))}`,
    ...job.tables.flatMap(({ by }) => [
      `<SPECIFYTABLE> ${by.map(named).join('')}|${measures.join('|')}`,
      `<SAFETYRULE> ${rules}`,
    ]),
    isReadyMade ? `<READTABLE> ${spec.totals === 'keep' ? 2 : 0}` : '<READMICRODATA>',
  ];
  for (const [i, { by }] of job.tables.entries()) {
    const apriori = aprioriLines(
      table,
      job,
      by.map((name) => dataset.described(name).name),
      isReadyMade,
    );
    const aprioriPath = withEnding(path, `_${i + 1}.hst`);
    if (apriori.length === 0) continue;
    outputs.push(textOutput(aprioriPath, apriori, true, dataset));
    lines.push(`<APRIORI> ${token(basename(aprioriPath))}, ${i + 1}, ";", 0, 0`);
  }
  lines.push(`<SUPPRESS> ${methodText(table, job)}`);
  for (const number of job.tables.keys())
    lines.push(
      `<WRITETABLE> (${number + 1}, 3, FL+, ${token(
        `${basename(withEnding(path, ''))
          .replace(/\s*confidential\s*/gi, ' ')
          .trim()} published ${number + 1}.csv`.trim(),
      )})`,
    );
  if (table.secret) outputs.push({ path: withEnding(path, SECRET_ENDING), content: table.secret, confidential: true });
  return [textOutput(path, lines, true, dataset), ...outputs];
}

function methodText(table: MarkedTable, { tables, method }: Job): string {
  const standard = standardFor(table, method);
  if (standard.method === 'cta') return 'CTA(1)';
  if (standard.method === 'round') return `RND(1,${fromUnits(standard.base, table.problem.decimals)},0,10,0,2,0)`;
  const [{ prior }] = tables;
  const [number, singletons] = [tables.length > 1 ? 0 : 1, Number(method.guard !== 'intervals')];
  if (prior) return `GH(${number},${prior},0,${singletons})`;
  if (number === 0 || singletons === 0 || method.algorithm === 'auto')
    return `MOD(${number},5,${singletons},${singletons},${singletons})`;
  return method.algorithm === 'paths' ? 'NET(1)' : `OPT(1,${Math.ceil((method.timeLimit ?? 600) / 60)})`;
}

/** The user's decisions about the cells of one of the tables. */
function aprioriLines(table: MarkedTable, job: Job, by: readonly string[], hasOwnCosts: boolean): string[] {
  const { dimensions } = table.layout;
  const places = by.map((name) => dimensions.findIndex((dimension) => dimension.name === name));
  const findNodes = nodeFinder(table.layout);
  const isDecided = job.overrides.length > 0 || job.apriori !== undefined;
  const costs = hasOwnCosts
    ? []
    : [...table.statedCosts].map(([cell, cost]) => ({
        cell: codesAt(table.layout, table.layout.keys[cell]),
        action: `c;${cost}`,
      }));
  const statuses = (isDecided ? statusesAsOverrides(table, job) : []).flatMap(
    ({ cell, status, lowerLevel, upperLevel }) => [
      { cell, action: ACTIONS[status] },
      ...(lowerLevel === undefined ? [] : [{ cell, action: `pl;${lowerLevel};${upperLevel}` }]),
    ],
  );
  return [...statuses, ...costs]
    .filter(({ cell }) => findNodes(cell).every((node, d) => node === 0 || places.includes(d)))
    .map(({ cell, action }) => [...places.map((d) => token(cell[d])), action].join(';'));
}
