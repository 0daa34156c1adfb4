// A source remembers what the user last chose in any of its tables, so that new tables inherit it.

import { isDeepStrictEqual } from 'node:util';
import { isSameName } from '../../../data/columns.ts';
import { mergedVariables } from '../../../job/variable.ts';
import type { DatasetEntry, ProjectDocument, Settings } from '../../../project/document.ts';

type Source = NonNullable<DatasetEntry['source']>;

/** With weights, one respondent stands for several, so a frequency rule must count the respondents themselves. */
export function countingRespondents(rules: Settings['rules']): Settings['rules'] {
  return rules.map((rule) => (rule.rule === 'frequency' ? { ...rule, unweighted: true } : rule));
}

/** What a table's settings give to their source. With `before`, only what has been chosen since. */
export function choicesIn(settings: Settings, before?: Settings): Source {
  const isNew = <Value>(pick: (of: Settings) => Value) =>
    before && isDeepStrictEqual(pick(before), pick(settings)) ? undefined : pick(settings);
  const variables = settings.variables.filter((one) => !before?.variables.some((old) => isDeepStrictEqual(old, one)));
  const choices = {
    variables: variables.length > 0 ? variables : undefined,
    rules: settings.rules.length > 0 ? isNew(({ rules }) => rules) : undefined,
    contributor: isNew(({ tables }) => tables[0].contributor),
    weight: isNew(({ tables }) => tables[0].weight),
    request: isNew(({ tables }) => tables[0].request),
  };
  return Object.fromEntries(Object.entries(choices).filter(([, choice]) => choice !== undefined));
}

export function withChoices(source: Source | undefined, choices: Source | undefined): Source | undefined {
  if (!choices || Object.keys(choices).length === 0) return source;
  const variables = mergedVariables(source?.variables ?? [], choices.variables ?? []);
  return { ...source, ...choices, ...(variables.length > 0 && { variables }) };
}

/** Called within an edit, which has turned the document `before` into `after`. */
export function rememberChoices(before: ProjectDocument, after: ProjectDocument): void {
  for (const dataset of after.datasets) {
    for (const old of before.tables.filter((table) => table.dataset === dataset.id)) {
      const now = after.tables.find(({ id }) => id === old.id);
      if (now) dataset.source = withChoices(dataset.source, choicesIn(now.settings, old.settings));
    }
    // A role that the user chooses on the Data step overrules what a table chose before.
    const oldRoles = before.datasets.find(({ id }) => id === dataset.id)?.roles ?? dataset.roles;
    for (const { column, role } of dataset.roles.filter(
      (one) => !oldRoles.some((old) => isDeepStrictEqual(old, one)),
    )) {
      for (const key of ['contributor', 'weight'] as const)
        if (dataset.source && (role === key || isSameName(dataset.source[key], column)))
          dataset.source[key] = undefined;
    }
  }
}
