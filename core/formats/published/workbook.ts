import type { Cell, Row } from 'write-excel-file/node';
import type { Release } from '../../audit/release.ts';
import { formatUnits, fromUnits } from '../../data/decimal.ts';
import { inputError } from '../../data/errors.ts';
import { say } from '../../messages/message.ts';
import { gridsOf, headingText, type PublishedGrid } from './grid.ts';
import { EMPTY_MARK, legendOf, showingText } from './showing.ts';

const MOST_ROWS = 1_048_576;
const HEADER = {
  fontWeight: 'bold',
  backgroundColor: '#E8ECF2',
  bottomBorderStyle: 'thin',
  wrap: true,
  alignVertical: 'bottom',
} as const;

/** Typed as a string and formatted as text, so that no spreadsheet reads it as a formula or a number. */
const text = (value: string) => ({ type: String, format: '@', value });

/** A release as a formatted workbook, with a sheet for each table. */
export async function publishedWorkbook(release: Release): Promise<Uint8Array> {
  const sheets = gridsOf(release).map((grid, i, all) => ({
    ...sheetOf(grid, release),
    sheet: all.length > 1 ? `Table ${i + 1}` : 'Table',
  }));
  const { default: writeWorkbook } = await import('write-excel-file/node');
  return writeWorkbook(sheets, { fontFamily: 'Arial', fontSize: 10 }).toBuffer();
}

function sheetOf({ title, down, columns, rows }: PublishedGrid, release: Release) {
  const { decimals } = release;
  const legend = legendOf(release);
  const top: Row[] = [
    [{ ...text(title), fontWeight: 'bold', fontSize: 14 }],
    [{ ...text(say(legend.key(release))), textColor: '#555555' }],
    [],
    [
      ...down.map((name) => ({ ...text(name), ...HEADER })),
      ...columns.map((column) => ({ ...text(headingText(column)), ...HEADER, align: 'right' as const })),
    ],
  ];
  if (top.length + rows.length > MOST_ROWS) throw inputError('published.too-many-rows', { rows: rows.length });

  const format = decimals > 0 ? `#,##0.${'0'.repeat(decimals)}` : '#,##0';
  const body = rows.map(({ headings, values }): Row => {
    const rowIsTotal = headings[headings.length - 1].isTotal;
    const weight = (isTotal: boolean) => (isTotal ? { fontWeight: 'bold' as const } : {});
    const figures = values.map((units, i): Cell => {
      const style = { align: 'right' as const, ...weight(rowIsTotal || columns[i].isTotal) };
      if (units === undefined) return { ...text(EMPTY_MARK), ...style };
      if (typeof units === 'object' || Number.isNaN(units))
        return { ...text(showingText(units, (end) => formatUnits(end, decimals))), ...style };
      return { type: Number, value: fromUnits(units, decimals), format, ...style };
    });
    return [
      ...headings.map((heading) => ({
        ...text(headingText(heading)),
        align: 'left' as const,
        indent: heading.depth,
        ...weight(heading.isTotal),
      })),
      ...figures,
    ];
  });

  return {
    data: [...top, ...body],
    columns: [...down.map(() => ({ width: 32 })), ...columns.map(() => ({ width: legend.showsIntervals ? 26 : 16 }))],
    stickyRowsCount: top.length,
    stickyColumnsCount: down.length,
  };
}
