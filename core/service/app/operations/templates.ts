// An office's templates: a source's classifications and rules, saved and applied.

import { isSameName } from '../../../data/columns.ts';
import { inputError } from '../../../data/errors.ts';
import { checkOutputs, writeOutputs } from '../../../formats/output.ts';
import { isJjInput } from '../../../job/input.ts';
import { dimensionsOf } from '../../../job/job.ts';
import { mergedVariables } from '../../../job/variable.ts';
import { message } from '../../../messages/message.ts';
import { entryIn } from '../../../project/document.ts';
import { contentsOf, readTemplate, templateOf, templateOutput, variablesOfTemplate } from '../../editions/templates.ts';
import { summarise } from '../../input/roles.ts';
import { reshaped } from '../decisions/following.ts';
import { id, outputPath } from '../fields.ts';
import { storeFile } from '../intake/files.ts';
import { inherited } from '../intake/first-settings.ts';
import { countingRespondents, withChoices } from '../intake/source.ts';
import { variablesFor } from '../intake/variables.ts';
import type { OpenProject } from '../open/open-project.ts';
import { fileSchema, storeAll } from './datasets.ts';
import { change } from './operation.ts';

async function sourceIn(open: OpenProject, dataset: number) {
  const entry = entryIn(open.document.datasets, dataset);
  if (isJjInput(entry.input)) throw inputError('edition.not-records', { file: entry.input.file });
  return {
    entry,
    data: await open.dataset(entry),
    tables: open.document.tables.filter((table) => table.dataset === dataset),
  };
}

export const templateOperations = {
  /** Writes what a new table of the dataset would inherit. */
  saveTemplate: change({ dataset: id, path: outputPath }, async ({ open }, { dataset, path }) => {
    const { entry, data, tables } = await sourceIn(open, dataset);
    const { columns: summaries } = await summarise(data.file, entry);
    const withRole = (role: string) => summaries.filter((column) => column.role === role).map(({ name }) => name);
    const { contributor, rules } = inherited(open.document, entry, data, summaries);
    const columns = [
      ...new Set([...withRole('code'), ...tables.flatMap(({ settings }) => dimensionsOf(settings))]),
    ].filter((name) => data.has(name));
    const stated = [contributor, ...tables.map(({ settings }) => settings.tables[0].contributor)];
    const identifiers = [...withRole('contributor'), ...stated.filter((name) => name !== undefined)];
    const variables = variablesFor(open.document, entry, columns, []);
    const template = await templateOf({ columns, variables, rules, identifiers }, data, open.files(entry));
    await checkOutputs([path], [open.project.path]);
    await writeOutputs([templateOutput(template, path)]);
    return message('template.saved', { ...contentsOf(template), path });
  }),

  /** Gives the template's classifications and rules to the source, and to each of its tables. Returns what it did. */
  applyTemplate: change({ dataset: id, file: fileSchema }, async (workspace, { dataset, file: given }) => {
    const { open } = workspace;
    const { data, tables } = await sourceIn(open, dataset);
    const [file] =
      'path' in given ? [await storeFile(open.project.files, given.path)] : await storeAll(workspace, [given]);
    const template = await readTemplate(open.files({ files: [file] }), file.name);
    const { variables, note } = await variablesOfTemplate(template, data);
    const rules = template.rules.length > 0 ? template.rules : undefined;
    const changed = new Map<number, object>();
    for (const { id: table, settings } of tables) {
      const isUsed = (name: string) =>
        [...dimensionsOf(settings), ...settings.variables.map((own) => own.name)].some((own) => isSameName(own, name));
      const next = {
        ...settings,
        variables: mergedVariables(
          settings.variables,
          variables.filter(({ name }) => isUsed(name)),
        ),
        ...(rules && { rules: settings.tables[0].weight ? countingRespondents(rules) : rules }),
      };
      changed.set(table, (await reshaped(open, table, next)).decided);
    }
    open.edit(message('undo.apply-template'), (document) => {
      const entry = entryIn(document.datasets, dataset);
      entry.source = withChoices(entry.source, { variables, ...(rules && { rules }) });
      for (const [table, decided] of changed) Object.assign(entryIn(document.tables, table), decided);
    });
    const applied = { columns: variables.map(({ name }) => name), rules: template.rules.length, tables: tables.length };
    return [message('template.applied', applied), ...(note ? [note] : [])];
  }),
};
