import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { isSameName } from '../../../data/columns.ts';
import { InputError } from '../../../data/errors.ts';
import type { Filter } from '../../../job/filter.ts';
import { filterSchema } from '../../../job/filter.ts';
import { dimensionsOf, methodSchema } from '../../../job/job.ts';
import { presentationSchema } from '../../../job/presentation.ts';
import { ruleSchema } from '../../../job/rule.ts';
import type { TableSpec } from '../../../job/table.ts';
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
import { reshaped, withInherited } from '../decisions/following.ts';
import { orInputError } from '../faults.ts';
import { id, name } from '../fields.ts';
import { firstSettings } from '../intake/first-settings.ts';
import { variablesFor } from '../intake/variables.ts';
import { measuresTakenBy, suspicionsIn, tableView } from '../views/table.ts';
import { change, editSettings, query } from './operation.ts';

/** Each linked table keeps its filter: a table that only moved is known by its dimensions, and one that changed by its place. */
function filtersKept(old: readonly TableSpec[], linked: readonly string[][]): (Filter | undefined)[] {
  const unclaimed: (TableSpec | undefined)[] = [...old];
  const claim = (place: number) => (place < 0 ? undefined : unclaimed.splice(place, 1, undefined)[0]);
  const moved = linked.map((by) => claim(unclaimed.findIndex((table) => isDeepStrictEqual(table?.by, by))));
  return moved.map((table, place) => (table ?? unclaimed[place])?.where);
}

const shapeFields = {
  /** The first table, and what all the tables have in common. */
  shape: tableSchema,
  /** The dimensions of the tables that are protected together with it, and their filters. */
  linked: z.array(z.array(name).min(1)).optional(),
  filters: z.array(filterSchema).optional(),
  /** Further amounts, after the shape's `value`. */
  measures: z.array(name).optional(),
  withCount: z.boolean().optional(),
  withHoldings: z.boolean().optional(),
};

/** What is left out stays as it was. Empty lists and `false` are not stored, so that undoing a choice gives the same job again. */
function withShape(settings: Settings, input: z.output<z.ZodObject<typeof shapeFields>>): Settings {
  const { shape, measures = settings.measures, withCount = settings.withCount } = input;
  const old = settings.tables.slice(1);
  const linked = input.linked ?? old.map(({ by }) => by);
  const filters = [shape.where, ...(input.filters ?? filtersKept(old, linked))];
  const tables = [shape.by, ...linked].map((by, place) => ({
    ...shape,
    by,
    where: filters[place]?.length ? filters[place] : undefined,
  }));
  // Frequency rules go on counting respondents. If they counted weights, a cell of one respondent could pass.
  const gainsWeight = shape.weight && !settings.tables[0].weight;
  return {
    ...settings,
    tables,
    measures: measures?.length ? measures : undefined,
    withCount: withCount || undefined,
    withHoldings: (input.withHoldings ?? settings.withHoldings) || undefined,
    rules: settings.rules.map((rule) =>
      gainsWeight && rule.rule === 'frequency' ? { ...rule, unweighted: true } : rule,
    ),
  };
}

export const tableOperations = {
  methods: query({}, () =>
    describeMethods(METHODS, (name) => methodNamed(name).words.title).map((method) => ({
      ...method,
      takes: measuresTakenBy(methodNamed(method.name)),
    })),
  ),

  addTable: change({ dataset: id, copyOf: id.optional() }, async ({ open }, input) => {
    const original = input.copyOf === undefined ? undefined : entryIn(open.document.tables, input.copyOf);
    const dataset = entryIn(open.document.datasets, input.dataset);
    const { settings, waiting } = original ?? (await withInherited(open, dataset, await firstSettings(open, dataset)));
    const table = open.project.history.freshId;
    open.edit(message('undo.add-table'), (document) => {
      const { tables } = document;
      tables.push({
        id: table,
        name: freeName(subjectsIn(document), original ? `${original.name} copy` : `Table ${tables.length + 1}`),
        dataset: input.dataset,
        settings,
        waiting,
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

  /** `dropped` counts the decisions whose cells are gone. They are kept, and apply again when their cells come back. */
  setShape: change({ table: id, ...shapeFields }, async ({ open }, { table, ...input }) => {
    const { entry, dataset } = open.entries(table);
    const settings = withShape(entry.settings, input);
    settings.variables = variablesFor(open.document, dataset, dimensionsOf(settings), settings.variables);
    const { decided, setAside } = await reshaped(open, table, settings);
    open.edit(message('undo.change-table'), (document) => void Object.assign(entryIn(document.tables, table), decided));
    return { dropped: setAside };
  }),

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
