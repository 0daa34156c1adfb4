import type { Cell, Row } from 'write-excel-file/node';
import type { Release } from '../../audit/release.ts';
import { inputError } from '../../data/errors.ts';
import type { Presentation } from '../../job/presentation.ts';
import { gridsOf, headingText, type PublishedGrid } from './grid.ts';
import { footOf, Presented } from './presented.ts';
import { legendOf } from './showing.ts';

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
export async function publishedWorkbook(release: Release, presentation: Presentation = {}): Promise<Uint8Array> {
  const presented = new Presented(release, presentation);
  const sheets = gridsOf(presented).map((grid, i, all) => ({
    ...sheetOf(grid, presented),
    // With a legend of the user's, the workbook has no English of ours.
    sheet: presentation.legend ? String(i + 1) : all.length > 1 ? `Table ${i + 1}` : 'Table',
  }));
  const { default: writeWorkbook } = await import('write-excel-file/node');
  return writeWorkbook(sheets, { fontFamily: 'Arial', fontSize: 10 }).toBuffer();
}

function sheetOf({ title, down, columns, rows }: PublishedGrid, presented: Presented) {
  const { release, presentation, figures, subtitle } = presented;
  const { decimals } = figures;
  const legend = legendOf(release);
  const remark = (line: string): Row => [{ ...text(line), textColor: '#555555' }];
  const foot = footOf(presentation).map(remark);
  const top: Row[] = [
    [{ ...text(title), fontWeight: 'bold', fontSize: 14 }],
    ...(subtitle ? [[text(subtitle)]] : []),
    remark(presented.legend),
    [],
    [
      ...down.map((name) => ({ ...text(name), ...HEADER })),
      ...columns.map((column) => ({ ...text(headingText(column)), ...HEADER, align: 'right' as const })),
    ],
  ];
  if (top.length + rows.length + foot.length >= MOST_ROWS)
    throw inputError('published.too-many-rows', { rows: rows.length });

  const format = decimals > 0 ? `#,##0.${'0'.repeat(decimals)}` : '#,##0';
  const body = rows.map(({ headings, values }): Row => {
    const rowIsTotal = headings[headings.length - 1].isTotal;
    const weight = (isTotal: boolean) => (isTotal ? { fontWeight: 'bold' as const } : {});
    const cells = values.map((showing, i): Cell => {
      const style = { align: 'right' as const, ...weight(rowIsTotal || columns[i].isTotal) };
      if (typeof showing !== 'number' || Number.isNaN(showing)) return { ...text(presented.text(showing)), ...style };
      // The cell holds the rounded figure, and not more digits behind a format.
      return { type: Number, value: Number(figures.text(showing)), format, ...style };
    });
    return [
      ...headings.map((heading) => ({
        ...text(headingText(heading)),
        align: 'left' as const,
        indent: heading.depth,
        ...weight(heading.isTotal),
      })),
      ...cells,
    ];
  });

  return {
    data: [...top, ...body, ...(foot.length > 0 ? [[], ...foot] : [])],
    columns: [...down.map(() => ({ width: 32 })), ...columns.map(() => ({ width: legend.showsIntervals ? 26 : 16 }))],
    stickyRowsCount: top.length,
    stickyColumnsCount: down.length,
  };
}
