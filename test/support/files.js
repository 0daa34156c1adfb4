import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { findByBaseName } from '../../core/formats/files.ts';
import { tableSchema } from '../../core/job/table.ts';
import { buildTable, parseJob, parseRules, protectTable } from '../../core/service/index.ts';
import { codesAt } from '../../core/table/layout.ts';
import { coreIn } from './core.js';

/** A folder with these files in it, removed after the test. Its name has a space and an accent. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'cellward é '));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const at = (name) => join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }
  return { folder, at, read: (name) => readFileSync(at(name), 'utf8') };
}

/** A function that calls the application's core, which is closed after the test. */
export function openCore(folder, project) {
  const { call, close } = coreIn(folder, project);
  onTestFinished(close);
  return call;
}

/** Files in memory, handed out a few bytes at a time so that every reader meets split lines and characters. */
export function memoryFiles(contents, pieceSize = 7) {
  return {
    async *read(name) {
      const bytes = Buffer.from(contents[name]);
      for (let at = 0; at < bytes.length; at += pieceSize) yield bytes.subarray(at, at + pieceSize);
    },
    locate: async (mentioned) => findByBaseName(Object.keys(contents), mentioned),
  };
}

/** The table of `data.csv` among `contents`. The options are those of a job and of its table, side by side. */
export async function tableOf(contents, { by = ['a'], linked = [], rules = '', input, ...options } = {}) {
  const pick = (isOfTable) =>
    Object.fromEntries(Object.entries(options).filter(([key]) => key in tableSchema.shape === isOfTable));
  const job = parseJob({
    input: { file: 'data.csv', ...input },
    tables: [by, ...linked].map((by) => ({ by, ...pick(true) })),
    rules: rules ? parseRules(rules) : [],
    ...pick(false),
  });
  return {
    job,
    table: await buildTable(job, memoryFiles(typeof contents === 'string' ? { 'data.csv': contents } : contents)),
  };
}

export const jjTable = (text, rest) => tableOf({ 'p.jj': text }, { by: [], input: { file: 'p.jj' }, ...rest });

/** Protects the table that `tableOf` or `jjTable` is building. */
export async function protect(building, hooks) {
  const { table, job } = await building;
  return { table, job, ...(await protectTable(table, job, hooks)) };
}

/** The names of the hidden cells, as `byCell` gives them. */
export const hiddenIn = ({ table, claim }) =>
  Object.entries(byCell(table, claim.hidden)).flatMap(([name, isHidden]) => (isHidden ? [name] : []));

/** A pattern that hides the cells with these names, and those that are in no table. */
export function hiding(table, names) {
  const listed = Object.keys(byCell(table));
  return Uint8Array.from(table.problem.status, (_, cell) => cell >= listed.length || names.includes(listed[cell]));
}

/** One figure of each cell, by its codes joined with "|". */
export function byCell({ layout, problem }, figures = problem.value) {
  return Object.fromEntries([...layout.keys].map((key, cell) => [codesAt(layout, key).join('|'), figures[cell]]));
}
