import { z } from 'zod';
import { isSameName } from '../../../data/columns.ts';
import { InputError } from '../../../data/errors.ts';
import { DEFAULT_TOTAL } from '../../../data/hierarchy.ts';
import { dimensionsOf, methodSchema } from '../../../job/job.ts';
import { presentationSchema } from '../../../job/presentation.ts';
import { ruleSchema } from '../../../job/rule.ts';
import { tableSchema } from '../../../job/table.ts';
import { validated } from '../../../job/validated.ts';
import { message } from '../../../messages/message.ts';
import { describeMethods } from '../../../methods/describe.ts';
import { METHODS } from '../../../methods/tables/algorithms.ts';
import { methodNamed } from '../../../methods/tables/index.ts';
import { entryIn, type Settings } from '../../../project/document.ts';
import { freeName, subjectsIn } from '../../../project/names.ts';
import { isPair } from '../../tables/linking/related-classifications.ts';
import { checkPresentable } from '../../tables/protecting/publish.ts';
import { orInputError } from '../faults.ts';
import { id, name } from '../fields.ts';
import { firstSettings } from '../intake/first-settings.ts';
import { variablesFor } from '../intake/variables.ts';
import { suspicionsIn, tableView } from '../views/table.ts';
import { change, editSettings, query } from './operation.ts';

/**
 * An override names its cell by one code in each dimension. In a new dimension, that code is the total. An override
 * that names anything but the total of a dropped dimension has no cell any more, and is dropped too.
 */
function overridesFor(dimensions: readonly string[], settings: Settings): Settings['overrides'] {
  const before = dimensionsOf(settings);
  if (before.join('\n') === dimensions.join('\n')) return settings.overrides;
  const totalOf = (column: string) =>
    settings.variables.find((variable) => variable.name === column)?.total ?? DEFAULT_TOTAL;
  return settings.overrides
    .filter(({ cell }) => before.every((column, d) => dimensions.includes(column) || cell[d] === totalOf(column)))
    .map((override) => ({
      ...override,
      cell: dimensions.map((column) => override.cell[before.indexOf(column)] ?? totalOf(column)),
    }));
}

export const tableOperations = {
  methods: query({}, () => describeMethods(METHODS, (name) => methodNamed(name).words.title)),

  addTable: change({ dataset: id, copyOf: id.optional() }, async ({ open }, input) => {
    const original = input.copyOf === undefined ? undefined : entryIn(open.document.tables, input.copyOf);
    const settings = original?.settings ?? (await firstSettings(open, entryIn(open.document.datasets, input.dataset)));
    const table = open.project.history.freshId;
    open.edit(message('undo.add-table'), (document) => {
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
    open.edit(message('undo.rename-table'), (document) => {
      entryIn(document.tables, input.table).name = freeName(subjectsIn(document), input.name, input.table);
    }),
  ),

  removeTable: change({ table: id }, ({ open }, { table }) =>
    open.edit(message('undo.remove-table'), (document) => {
      document.tables = document.tables.filter((entry) => entry.id !== table);
    }),
  ),

  /** `linked` gives the dimensions of the tables that are protected together with this one. Returns how many decisions it dropped. */
  setShape: change(
    { table: id, shape: tableSchema, linked: z.array(z.array(name).min(1)).optional() },
    (workspace, { table, shape, linked }) => {
      const { dataset, job: before } = workspace.open.entries(table);
      editSettings(workspace, table, message('undo.change-table'), (settings) => {
        const tables = [shape.by, ...(linked ?? settings.tables.slice(1).map(({ by }) => by))].map((by) => ({
          ...shape,
          by,
        }));
        const next = dimensionsOf({ tables });
        settings.overrides = overridesFor(next, settings);
        // The user judged a cell safe by its old value, so that decision does not carry over to another response.
        if (settings.tables[0].value !== shape.value)
          settings.overrides = settings.overrides.filter(({ status }) => status !== 'safe');
        // Frequency rules go on counting respondents. If they counted weights, a cell of one respondent could pass.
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
      editSettings(workspace, table, message('undo.relate-columns'), (settings) => {
        for (const key of ['related', 'unrelated'] as const) {
          const others = settings[key]?.filter((pair) => !isPair(pair, columns)) ?? [];
          const pairs = isRelated === (key === 'related') ? [...others, columns] : others;
          settings[key] = pairs.length > 0 ? pairs : undefined;
        }
      }),
  ),

  /** Takes the totals and the trees that the figures of a ready-made table suggest. */
  declareTotals: change({ table: id }, async (workspace, { table }) => {
    const { error } = await orInputError(workspace.open.table(table));
    const suspicions = suspicionsIn(error) ?? [];
    editSettings(workspace, table, message('undo.declare-totals'), (settings) => {
      for (const { column, found } of suspicions) {
        if (!found) continue;
        const old = settings.variables.find((variable) => isSameName(variable.name, column));
        const variable = { ...old, name: column, total: found.total ?? old?.total, hierarchy: { tree: found.tree } };
        settings.variables = [...settings.variables.filter((other) => other !== old), variable];
      }
    });
  }),

  setRules: change({ table: id, rules: z.array(ruleSchema) }, (workspace, { table, rules }) =>
    editSettings(workspace, table, message('undo.change-rules'), (settings) => {
      settings.rules = rules;
    }),
  ),

  setMethod: change({ table: id, method: methodSchema }, (workspace, { table, method }) =>
    editSettings(workspace, table, message('undo.change-method'), (settings) => {
      settings.method = method;
    }),
  ),

  /** Returns what is wrong with the presentation, if anything, so that its form can stay open and show that. */
  setPresentation: change({ table: id, presentation: z.unknown() }, async (workspace, input) => {
    const { value: built } = await orInputError(workspace.open.table(input.table));
    try {
      const presentation = validated(presentationSchema, input.presentation, (path) => path);
      if (built) checkPresentable(built.table.layout, presentation, presentation.sdmx ? ['sdmx'] : []);
      editSettings(workspace, input.table, message('undo.change-presentation'), (settings) => {
        settings.presentation = presentation;
      });
      return { cause: undefined };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { cause: error.fault };
    }
  }),

  /** Everything about a table but its cells. One that cannot be built says why in `fault`. */
  table: query({ table: id }, ({ open }, { table }) => tableView(open, table)),
};
