// What a workbook is made from. Rows and columns count from 0.

export interface Style {
  readonly isBold?: boolean;
  /** In points. */
  readonly size?: number;
  /** Colours are six hexadecimal digits. */
  readonly colour?: string;
  readonly fill?: string;
  readonly isUnderlined?: boolean;
  readonly borders?: readonly ('left' | 'right' | 'top' | 'bottom')[];
  readonly horizontal?: 'left' | 'center' | 'right';
  readonly vertical?: 'top' | 'center' | 'bottom';
  readonly indent?: number;
  /** Leaves a little room after the value. LibreOffice does not keep to an indent on the right. */
  readonly isPadded?: boolean;
  readonly wraps?: boolean;
  /** Of a number. A cell without them is formatted as text, so that no spreadsheet reads it as a formula or a number. */
  readonly decimals?: number;
}

export interface Cell {
  readonly value?: string | number;
  /** Cells that look alike should share one object. */
  readonly style: Style;
}

export interface Row {
  readonly cells: readonly Cell[];
  /** In points. Spreadsheets do not fit a row to the text of merged cells by themselves. */
  readonly height?: number;
}

export interface Area {
  readonly row: number;
  readonly column: number;
  readonly height: number;
  readonly width: number;
}

export interface Sheet {
  readonly name: string;
  /** In characters. */
  readonly widths: readonly number[];
  readonly rows: Iterable<Row>;
  readonly merged: readonly Area[];
  /** Cells that lead to another sheet. */
  readonly links?: readonly { readonly row: number; readonly column: number; readonly sheet: string }[];
  /** The rows of the column headings and the columns of the row headings. They stay in view, and are on every printed page. */
  readonly headings?: { readonly firstRow: number; readonly rows: number; readonly columns: number };
  readonly isLandscape: boolean;
  /**
   * For a sheet that is printed on several pages side by side: the columns that begin one, and the size in percent.
   * Without it, the sheet is scaled down to the width of a page.
   */
  readonly pagesAcross?: { readonly breaks: readonly number[]; readonly scale: number } | undefined;
  /** Without `pagesAcross`, it is scaled down to the height of a page too. */
  readonly isOnePageTall?: boolean;
  /** Printed in red at the top of every page. */
  readonly warning?: string | undefined;
}
