// Writes a workbook in the format of ECMA-376, part 1. It holds values and never formulas, and the same sheets give the same bytes.

import type { Cell, Sheet } from './sheet.ts';
import { Styles } from './styles.ts';
import { address, columnLetters, DECLARATION, escaped, listOf, MAIN_NAMESPACE, Numbering, sheetPrefix } from './xml.ts';

const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const A4 = 9;
const WARNING_COLOUR = 'C00000';

export async function workbookBytes(sheets: readonly Sheet[]): Promise<Uint8Array> {
  const [styles, strings] = [new Styles(), new Numbering()];
  const parts = sheets.map((sheet, i) => ({
    path: `worksheets/sheet${i + 1}.xml`,
    kind: 'worksheet',
    bytes: Buffer.concat(Array.from(sheetXml(sheet, styles, strings), (text) => Buffer.from(text))),
  }));
  const items = strings.texts.map((text) => `<si><t xml:space="preserve">${escaped(text)}</t></si>`);
  const stringsXml = `${DECLARATION}<sst xmlns="${MAIN_NAMESPACE}">${items.join('')}</sst>`;
  parts.push(
    { path: 'styles.xml', kind: 'styles', bytes: Buffer.from(styles.xml()) },
    { path: 'sharedStrings.xml', kind: 'sharedStrings', bytes: Buffer.from(stringsXml) },
  );
  const files = {
    '[Content_Types].xml': Buffer.from(contentTypesXml([{ path: 'workbook.xml', kind: 'sheet.main' }, ...parts])),
    '_rels/.rels': Buffer.from(relationshipsXml([{ path: 'xl/workbook.xml', kind: 'officeDocument' }])),
    'xl/workbook.xml': Buffer.from(workbookXml(sheets)),
    'xl/_rels/workbook.xml.rels': Buffer.from(relationshipsXml(parts)),
    ...Object.fromEntries(parts.map(({ path, bytes }) => [`xl/${path}`, bytes])),
  };
  const { zipSync } = await import('fflate');
  return zipSync(files, { mtime: new Date(2000, 0, 1) });
}

type Parts = readonly { path: string; kind: string }[];

function contentTypesXml(parts: Parts): string {
  const types = parts.map(
    ({ path, kind }) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  return (
    `${DECLARATION}<Types xmlns="${PACKAGE}/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    `<Default Extension="xml" ContentType="application/xml"/>${types.join('')}</Types>`
  );
}

function relationshipsXml(parts: Parts): string {
  const items = parts.map(
    ({ path, kind }, i) => `<Relationship Id="rId${i + 1}" Type="${RELATIONSHIPS}/${kind}" Target="${path}"/>`,
  );
  return `${DECLARATION}<Relationships xmlns="${PACKAGE}/relationships">${items.join('')}</Relationships>`;
}

function workbookXml(sheets: readonly Sheet[]): string {
  const entries = sheets.map(({ name }, i) => `<sheet name="${escaped(name)}" sheetId="${i + 1}" r:id="rId${i + 1}"/>`);
  const repeated = sheets.flatMap(({ name, headings }, i) => {
    if (!headings) return [];
    const { firstRow, rows, columns } = headings;
    const ranges = [`$A:$${columnLetters(columns - 1)}`, `$${firstRow + 1}:$${firstRow + rows}`];
    return `<definedName name="_xlnm.Print_Titles" localSheetId="${i}">${ranges.map((range) => sheetPrefix(name) + range).join()}</definedName>`;
  });
  return (
    `${DECLARATION}<workbook xmlns="${MAIN_NAMESPACE}" xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews>` +
    `${listOf('sheets', entries)}${listOf('definedNames', repeated)}</workbook>`
  );
}

function* sheetXml(sheet: Sheet, styles: Styles, strings: Numbering): Generator<string> {
  const { widths, warning, pagesAcross } = sheet;
  // Spreadsheets ignore the page breaks of a sheet that they are asked to fit to pages.
  const fitting = pagesAcross ? '' : '<pageSetUpPr fitToPage="1"/>';
  const columns = widths.map((width, c) => `<col min="${c + 1}" max="${c + 1}" width="${width}" customWidth="1"/>`);
  yield `${DECLARATION}<worksheet xmlns="${MAIN_NAMESPACE}">`;
  yield `<sheetPr>${warning ? `<tabColor rgb="FF${WARNING_COLOUR}"/>` : ''}${fitting}</sheetPr>`;
  yield `<sheetViews><sheetView showGridLines="0" workbookViewId="0">${paneXml(sheet)}</sheetView></sheetViews>`;
  yield `${listOf('cols', columns)}<sheetData>`;
  const cellXml = ({ value, style }: Cell, at: string) => {
    const start = `<c r="${at}" s="${styles.numberOf(style)}"`;
    if (value === undefined || value === '') return `${start}/>`;
    return typeof value === 'number'
      ? `${start}><v>${value}</v></c>`
      : `${start} t="s"><v>${strings.of(value)}</v></c>`;
  };
  let row = 0;
  for (const { cells, height } of sheet.rows) {
    const size = height === undefined ? '' : ` ht="${height}" customHeight="1"`;
    yield `<row r="${row + 1}"${size}>${cells.map((cell, c) => cellXml(cell, address(row, c))).join('')}</row>`;
    row++;
  }
  yield `</sheetData>${areasXml(sheet)}${printingXml(sheet)}</worksheet>`;
}

function paneXml({ headings }: Sheet): string {
  if (!headings) return '';
  const [rows, { columns }] = [headings.firstRow + headings.rows, headings];
  return `<pane xSplit="${columns}" ySplit="${rows}" topLeftCell="${address(rows, columns)}" activePane="bottomRight" state="frozen"/>`;
}

function areasXml({ merged, links = [] }: Sheet): string {
  const merges = merged
    .filter(({ height, width }) => height * width > 1)
    .map(
      ({ row, column, height, width }) =>
        `<mergeCell ref="${address(row, column)}:${address(row + height - 1, column + width - 1)}"/>`,
    );
  const leads = links.map(
    ({ row, column, sheet }) => `<hyperlink ref="${address(row, column)}" location="${sheetPrefix(sheet)}A1"/>`,
  );
  return listOf('mergeCells', merges) + listOf('hyperlinks', leads);
}

/** In a header or a footer, &L, &C and &R say where a text goes. &A is the sheet's name, &P the page and &N their number. */
function printingXml({ isLandscape, pagesAcross, isOnePageTall = false, warning }: Sheet): string {
  const { breaks = [], scale = 100 } = pagesAcross ?? {};
  const header = warning
    ? `<oddHeader>${escaped(`&C&B&K${WARNING_COLOUR} ${warning.replaceAll('&', '&&')}`)}</oddHeader>`
    : '';
  const manual = breaks.map((column) => `<brk id="${column}" max="1048575" man="1"/>`);
  return (
    '<pageMargins left="0.5" right="0.5" top="0.7" bottom="0.7" header="0.3" footer="0.3"/>' +
    `<pageSetup paperSize="${A4}" scale="${scale}" fitToWidth="1" fitToHeight="${Number(isOnePageTall)}" orientation="${isLandscape ? 'landscape' : 'portrait'}"/>` +
    `<headerFooter>${header}<oddFooter>${escaped('&L&A&R&P / &N')}</oddFooter></headerFooter>` +
    listOf('colBreaks', manual, ` count="${manual.length}" manualBreakCount="${manual.length}"`)
  );
}
