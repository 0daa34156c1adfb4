// A release as a workbook: a sheet for each table and, before several, one that lists them.

import type { Release } from '../../audit/release.ts';
import { isSameName } from '../../data/columns.ts';
import { words } from '../../messages/message.ts';
import type { Row, Sheet } from '../spreadsheet/sheet.ts';
import { workbookBytes } from '../spreadsheet/write.ts';
import { gridsOf } from './grid.ts';
import { type Framing, Published } from './published.ts';
import { heightOf, PORTRAIT_WIDTH, SheetText, warningOf } from './sheet-text.ts';
import { tableSheet } from './table-sheet.ts';
import { tableTitles, titleOf } from './titles.ts';

const LINK = { colour: '1A4FA0', isUnderlined: true };

export function publishedWorkbook(release: Release, presentation: Framing = {}): Promise<Uint8Array> {
  const published = new Published(release, presentation);
  const grids = gridsOf(published);
  // With a legend of the user's, the workbook has no English of ours.
  const isInOurWords = presentation.legend === undefined;
  const { tableLabel = isInOurWords ? words('published.table') : '' } = presentation;
  const names = grids.map((_, t) => (grids.length === 1 && tableLabel) || `${tableLabel} ${t + 1}`.trim());
  const sheets = grids.map((grid, t) => tableSheet(names[t], grid, published));
  if (grids.length === 1) return workbookBytes(sheets);
  const { contentsLabel = isInOurWords ? words('published.contents') : '0' } = presentation;
  const isTaken = names.some((name) => isSameName(name, contentsLabel));
  return workbookBytes([contentsSheet(isTaken ? '0' : contentsLabel, names, published), ...sheets]);
}

function contentsSheet(name: string, sheetNames: readonly string[], published: Published): Sheet {
  const nameWidth = 3 + Math.max(...sheetNames.map(({ length }) => length));
  const widths = [nameWidth, PORTRAIT_WIDTH - nameWidth];
  const text = new SheetText(widths, published);
  const top = text.above(titleOf(published));
  const entries = tableTitles(published).map(
    (title, t): Row => ({
      cells: [
        { value: sheetNames[t], style: LINK },
        { value: title, style: { wraps: true } },
      ],
      height: heightOf([title], widths[1]) + 4,
    }),
  );
  return {
    name,
    widths,
    rows: [...top, ...entries, ...text.below(top.length + entries.length)],
    merged: text.merged,
    links: sheetNames.map((sheet, t) => ({ row: top.length + t, column: 0, sheet })),
    isLandscape: false,
    warning: warningOf(published),
  };
}
