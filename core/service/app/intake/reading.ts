// What a newly imported file says about how it is read and classified.

import type { Files } from '../../../formats/files.ts';
import { type Input, isJjInput } from '../../../job/input.ts';
import type { Variable } from '../../../job/variable.ts';
import { Dataset } from '../../input/dataset.ts';
import { CLASSIFICATION_NAME } from '../../input/guesses.ts';
import { commonDecimalMark, summarise } from '../../input/roles.ts';
import { orInputError } from '../faults.ts';

/** Codes such as 47.11 lie in the group 47.1 and the division 47. */
const DOTTED = { pattern: /^\d\d\.\d\d$/, digits: [2, 2, 1] };

/** A weight of 8,789 could be either number. It takes the decimal mark that the file's amounts prove. */
export async function withDecimalMark(files: Files, input: Input): Promise<Input> {
  if (isJjInput(input) || input.metadata || input.decimalMark) return input;
  const summary = Dataset.open(files, input).then(({ file }) => summarise(file, { roles: [] }));
  const { columns = [], records = [] } = (await orInputError(summary)).value ?? {};
  const isUnclear = columns.some(
    ({ role, decimalMark }, place) =>
      (role === 'amount' || role === 'weight') &&
      !decimalMark &&
      records.some((fields) => /\d[.,]\d/.test(fields[place])),
  );
  const decimalMark = commonDecimalMark(columns);
  return isUnclear && decimalMark ? { ...input, decimalMark } : input;
}

/** The hierarchies that follow from the spelling of a well-known classification's codes. */
export async function evidentVariables(files: Files, input: Input): Promise<Variable[]> {
  if (isJjInput(input) || input.metadata) return [];
  const { value: dataset } = await orInputError(Dataset.open(files, input));
  const variables: Variable[] = [];
  for (const { name } of dataset?.file.columns ?? []) {
    if (!dataset || !CLASSIFICATION_NAME.test(name) || (await files.locate(`${name}.hrc`, []))) continue;
    const { value: column } = await orInputError(dataset.codes(name));
    if (!column?.codes.every((code) => DOTTED.pattern.test(code))) continue;
    variables.push({ name, hierarchy: { digits: DOTTED.digits }, labels: await files.locate(`${name}.cdl`, []) });
  }
  return variables;
}
