import { z } from 'zod';
import { isSameName } from '../../../data/columns.ts';
import { InputError, withoutFlags } from '../../../data/errors.ts';
import { DEFAULT_TOTAL } from '../../../data/hierarchy.ts';
import { isJjInput } from '../../../job/input.ts';
import { dimensionsOf, methodSchema } from '../../../job/job.ts';
import { ruleSchema } from '../../../job/rule.ts';
import { tableSchema } from '../../../job/table.ts';
import { describeMethods } from '../../../methods/describe.ts';
import { METHODS } from '../../../methods/tables/algorithms.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import { type DatasetEntry, entryIn, type Role, type Settings, settingsSchema } from '../../../project/document.ts';
import { freeName, subjectsIn } from '../../../project/names.ts';
import { nodeAt, positionCount, tablesIn } from '../../../table/layout.ts';
import { ownSensitiveCells, type Table } from '../../../table/table.ts';
import { findingsIn } from '../../tables/building/build.ts';
import { isPair } from '../../tables/linking/related-classifications.ts';
import { emptyCount } from '../../tables/protecting/reports.ts';
import { orFault } from '../faults.ts';
import { id, name } from '../fields.ts';
import { summarise } from '../intake/roles.ts';
import { variablesFor } from '../intake/variables.ts';
import { dataOf, unboundRelatives } from '../open/binding.ts';
import type { BuiltTable, OpenProject } from '../open/open-project.ts';
import { badgeFor } from '../views/badge.ts';
import { change, editSettings, query } from './operation.ts';

const RELEASED_BUT_REFUSED =
  'This table is released, but what went out did not pass the audit this time. A second result would give the first away. If its files never left the office, withdraw the release and protect the table again.';

/** How many sensitive cells lie at each node of a dimension. */
export function sensitiveByNode(table: Table, d: number): number[] {
  const { layout } = table;
  const counts = layout.dimensions[d].hierarchy.codes.map(() => 0);
  for (const cell of ownSensitiveCells(table)) counts[nodeAt(layout, layout.keys[cell], d)]++;
  return counts;
}

function shapeOf({ table, job }: BuiltTable) {
  const sensitive = ownSensitiveCells(table);
  const failing = job.rules.map(() => 0);
  for (const cell of sensitive) {
    for (const { rule } of findingsIn(table, job, cell)) failing[job.rules.indexOf(rule)]++;
  }
  return {
    dimensions: table.layout.dimensions.map(({ name, hierarchy: { codes, labels, parent, depth } }) => ({
      name,
      codes,
      labels,
      parent: [...parent],
      depth: [...depth],
    })),
    decimals: table.problem.decimals,
    largestValue:
      table.problem.value.reduce((most, value) => Math.max(most, Math.abs(value))) / 10 ** table.problem.decimals,
    /** The dimensions of each linked table. */
    tables: tablesIn(table.layout),
    cells: positionCount(table.layout),
    empty: emptyCount(table),
    sensitive: sensitive.length,
    /** For each rule, the cells that fail it. */
    failing,
    relations: table.relations ?? [],
    notes: table.notes.map(withoutFlags),
  };
}

/** A first table that is likely to be close to what is wanted. */
async function firstSettings(open: OpenProject, dataset: DatasetEntry): Promise<Settings> {
  if (isJjInput(dataset.input)) return settingsSchema.parse({});
  const { file } = await open.dataset(dataset);
  const { columns } = await summarise(file, dataset);
  const withRole = (role: Role) => columns.filter((column) => column.role === role).map((column) => column.name);
  const [count] = withRole('count');
  const by = withRole('code').slice(0, count || file.statusCodes ? undefined : 2);
  if (by.length === 0)
    throw new InputError('A table needs a column of codes to classify by. Give one the role "Code".');
  const kind = count ? { count, largest: withRole('largest') } : { contributor: withRole('contributor')[0] };
  return settingsSchema.parse({
    variables: variablesFor(open.document, dataset, by, []),
    tables: [{ by, value: withRole('amount').at(-1), ...kind }],
  });
}

export const tableOperations = {
  methods: query({}, () => describeMethods(METHODS, (name) => methodNamed(name).words.title)),

  addTable: change({ dataset: id, copyOf: id.optional() }, async ({ open }, input) => {
    const original = input.copyOf === undefined ? undefined : entryIn(open.document.tables, input.copyOf);
    const settings = original?.settings ?? (await firstSettings(open, entryIn(open.document.datasets, input.dataset)));
    const table = open.project.history.freshId;
    open.project.history.edit('add a table', (document) => {
      const { tables } = document;
      tables.push({
        id: table,
        name: freeName(subjectsIn(document), original ? `${original.name} copy` : `Table ${tables.length + 1}`),
        dataset: input.dataset,
        settings,
      });
    });
    return table;
  }),

  renameTable: change({ table: id, name }, ({ open }, input) =>
    open.project.history.edit('rename the table', (document) => {
      entryIn(document.tables, input.table).name = freeName(subjectsIn(document), input.name, input.table);
    }),
  ),

  removeTable: change({ table: id }, ({ open }, { table }) =>
    open.project.history.edit('remove the table', (document) => {
      document.tables = document.tables.filter((entry) => entry.id !== table);
    }),
  ),

  /** `linked` gives the dimensions of the tables that are protected together with this one. Returns how many decisions it dropped. */
  setShape: change(
    { table: id, shape: tableSchema, linked: z.array(z.array(name).min(1)).optional() },
    (workspace, { table, shape, linked }) => {
      const { dataset, job: before } = workspace.open.entries(table);
      editSettings(workspace, table, 'change the table', (settings) => {
        const tables = [shape.by, ...(linked ?? settings.tables.slice(1).map(({ by }) => by))].map((by) => ({
          ...shape,
          by,
        }));
        const [by, next] = [dimensionsOf(settings), dimensionsOf({ tables })];
        // An override names one code a dimension. In a new dimension its cell is the total; one that needs a dropped dimension goes.
        const totalOf = (column: string) =>
          settings.variables.find((variable) => variable.name === column)?.total ?? DEFAULT_TOTAL;
        if (by.join('\n') !== next.join('\n')) {
          settings.overrides = settings.overrides
            .filter(({ cell }) => by.every((column, d) => next.includes(column) || cell[d] === totalOf(column)))
            .map((override) => ({
              ...override,
              cell: next.map((column) => override.cell[by.indexOf(column)] ?? totalOf(column)),
            }));
        }
        // "Safe" was said of other figures.
        if (settings.tables[0].value !== shape.value)
          settings.overrides = settings.overrides.filter(({ status }) => status !== 'safe');
        // Rules that counted respondents go on doing so. With weights, a cell of one respondent would pass them.
        if (shape.weight && !settings.tables[0].weight)
          settings.rules = settings.rules.map((rule) =>
            rule.rule === 'frequency' ? { ...rule, unweighted: true } : rule,
          );
        settings.variables = variablesFor(workspace.open.document, dataset, next, settings.variables);
        settings.tables = tables;
      });
      return { dropped: before.overrides.length - workspace.open.entries(table).job.overrides.length };
    },
  ),

  /** Says whether two columns of linked or released tables classify one thing. Without `isRelated`, the records decide. */
  setRelation: change(
    { table: id, columns: z.tuple([name, name]), isRelated: z.boolean().optional() },
    (workspace, { table, columns, isRelated }) =>
      editSettings(workspace, table, 'relate two columns', (settings) => {
        for (const key of ['related', 'unrelated'] as const) {
          const others = settings[key]?.filter((pair) => !isPair(pair, columns)) ?? [];
          const pairs = isRelated === (key === 'related') ? [...others, columns] : others;
          settings[key] = pairs.length > 0 ? pairs : undefined;
        }
      }),
  ),

  /** Takes the totals and the trees that the figures of a ready-made table suggest. */
  declareTotals: change({ table: id }, async (workspace, { table }) => {
    const { suspicions = [] } = await orFault(workspace.open.table(table));
    editSettings(workspace, table, 'declare the totals', (settings) => {
      for (const { column, found } of suspicions) {
        if (!found) continue;
        const old = settings.variables.find((variable) => isSameName(variable.name, column));
        const variable = { ...old, name: column, total: found.total ?? old?.total, hierarchy: { tree: found.tree } };
        settings.variables = [...settings.variables.filter((other) => other !== old), variable];
      }
    });
  }),

  setRules: change({ table: id, rules: z.array(ruleSchema) }, (workspace, { table, rules }) =>
    editSettings(workspace, table, 'change the rules', (settings) => {
      settings.rules = rules;
    }),
  ),

  setMethod: change({ table: id, method: methodSchema }, (workspace, { table, method }) =>
    editSettings(workspace, table, 'change the method', (settings) => {
      settings.method = method;
    }),
  ),

  /** Everything about a table but its cells. One that cannot be built says why in `fault`. */
  table: query({ table: id }, async ({ open }, input) => {
    const { entry, dataset } = open.entries(input.table);
    const fingerprint = open.fingerprint(entry.id);
    const { value: good, fault, suspicions } = await orFault(open.table(entry.id));
    const result = good && open.result(entry.id, good);
    const report = result?.run.outcome.report;
    const runs = open.runs(entry.id);
    const { job } = open.entries(entry.id);
    const { input: source, tables } = job;
    // Only metadata needs the file opened to tell.
    const described = source.metadata ? await open.dataset(dataset).catch(() => undefined) : undefined;
    const isReadyMade =
      source.format === 'table' || tables[0].count !== undefined || described?.file.statusCodes !== undefined;
    const failed = result ? undefined : runs.find((run) => run.fingerprint === fingerprint);
    return {
      id: entry.id,
      name: entry.name,
      dataset: dataset.id,
      isJj: isJjInput(dataset.input),
      isReadyMade,
      overrides: entry.settings.overrides.length,
      fingerprint,
      fault,
      suspicions,
      shape: good && shapeOf(good),
      ...badgeFor(
        report,
        failed && good && open.isReleased(entry.id) ? { reason: RELEASED_BUT_REFUSED } : failed?.outcome.report,
        runs.some(({ outcome }) => outcome.report.safe),
      ),
      result: result && report && { run: result.run.id, ...report, notes: report.notes.map(withoutFlags) },
      relatives: unboundRelatives(open.project, dataset, job),
      /** The name under which the same data were released as records, if they were. */
      recordsReleased: open.project.releases.recordBindings().find(({ data }) => data === dataOf(open.project, dataset))
        ?.name,
      runCount: runs.length,
    };
  }),
};
