// What each column of a file seems to be for. The user can correct every guess.
import { readNumber } from '../../formats/numbers.ts';
import { decimalMarkOf, firstRecords, RECORDS_SAMPLED, type RecordFile } from '../../formats/records/file.ts';
import type { DatasetEntry, Role } from '../../project/document.ts';
import { ID_NAME } from './guesses.ts';

const COUNT_NAME = /^(contributors|freq|frequency|count|n|nb_obs|nobs)$/i;
const LARGEST_NAME = /^(largest|second|third|top_?\d|max_?\d?|maxscore\d?)$/i;
const CODE_NAME = /(^|[_\s-])(code|class|size|year|region|nace|sector|sex|age|type|group)$/i;
/** What `cellward tabulate` writes beside the figures of a cell. */
const REMARK_NAME = /^(status|lower_level|upper_level|cost|rules|id)$/;

/** How many records the window shows as a preview of a file. */
export const RECORDS_SHOWN = 60;

export interface ColumnSummary {
  readonly name: string;
  readonly role: Role;
  /** Whether it can be read as numbers. */
  readonly isNumeric: boolean;
  readonly decimalMark: '.' | ',' | undefined;
  /** The number of distinct values among the first records. */
  readonly distinct: number;
}

export async function summarise(
  file: RecordFile,
  { roles }: Pick<DatasetEntry, 'roles'>,
): Promise<{ columns: ColumnSummary[]; records: string[][] }> {
  const records = await firstRecords(file, RECORDS_SAMPLED);
  const isReadyMade = [COUNT_NAME, LARGEST_NAME].every((pattern) =>
    file.columns.some(({ name }) => pattern.test(name)),
  );
  const columns = file.columns.map((column, place) => {
    const { name } = column;
    const fields = records.map((record) => record[place]).filter((field) => field !== '' && field !== '-');
    const decimalMark = decimalMarkOf(file, records, place);
    const numbers = fields.filter((field) => !Number.isNaN(readNumber(field, decimalMark ?? '.')));
    const isNumeric = numbers.length > 0.9 * fields.length;
    const distinct = new Set(fields).size;

    function guess(): Role {
      if (column.tableRole)
        return column.tableRole === 'count' || column.tableRole === 'largest' ? column.tableRole : 'unused';
      if (file.metadata)
        return column.isContributor
          ? 'contributor'
          : column.isDimension
            ? 'code'
            : column.isNumber
              ? 'amount'
              : 'unused';
      if (isReadyMade && COUNT_NAME.test(name)) return 'count';
      if (isReadyMade && LARGEST_NAME.test(name)) return 'largest';
      if (name === '' || (isReadyMade && REMARK_NAME.test(name))) return 'unused';
      if (!isReadyMade && ID_NAME.test(name) && distinct > fields.length / 4) return 'contributor';
      if (!isNumeric) return distinct > 200 && distinct === fields.length ? 'unused' : 'code';
      // 007 is a code, and so is an integer that takes few values or is named like one.
      const isInteger = fields.every((field) => /^\d+$/.test(field));
      return fields.some((field) => /^0\d/.test(field)) ||
        (isInteger && (CODE_NAME.test(name) || distinct <= Math.min(20, fields.length / 10)))
        ? 'code'
        : 'amount';
    }
    return {
      name,
      role: roles.find((chosen) => chosen.column === name)?.role ?? guess(),
      isNumeric,
      decimalMark,
      distinct,
    };
  });
  return { columns, records };
}
