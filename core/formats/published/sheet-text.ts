// The lines of text above and below a sheet's table. Sizes are estimates, since only a spreadsheet knows its fonts.

import { words } from '../../messages/message.ts';
import type { Area, Row, Style } from '../spreadsheet/sheet.ts';
import { footOf } from './presented.ts';
import { PREVIEW_STAMP } from './preview.ts';
import type { Published } from './published.ts';

/** The characters that fit across an A4 page at full size. */
export const [PORTRAIT_WIDTH, LANDSCAPE_WIDTH] = [92, 134];

const USUAL_SIZE = 10;
const LINE_HEIGHT = 1.3;
/** Letters that are not bold are narrower than digits, on average. */
const PLAIN_GAIN = 1.08;
const MOST_ROW_HEIGHT = 409;

const TITLE: Style = { isBold: true, size: 13, wraps: true };
const PLAIN: Style = { wraps: true };
const REMARK: Style = { colour: '555555', size: 9, wraps: true };
const WARNING: Style = { isBold: true, colour: 'FFFFFF', fill: 'C00000', wraps: true };

/** In digits. Chinese, Japanese and Korean characters are twice as wide. */
export const widthOf = (text: string): number =>
  text.length + (text.match(/[\u2e80-\ud7af\uff00-\uff60]/g)?.length ?? 0);

/** The height in points of some paragraphs, when they are wrapped at spaces to a width. */
export function heightOf(paragraphs: readonly string[], width: number, size = USUAL_SIZE): number {
  const room = (width * USUAL_SIZE) / size;
  let lines = 0;
  for (const paragraph of paragraphs) {
    let used = Infinity;
    for (const word of paragraph.split(' ').map(widthOf)) {
      const fits = used + 1 + word <= room;
      lines += fits ? 0 : Math.ceil(word / room) || 1;
      used = fits ? used + 1 + word : word % room;
    }
  }
  return Math.min(MOST_ROW_HEIGHT, Math.ceil(lines * size * LINE_HEIGHT) + 2);
}

export const warningOf = ({ presentation }: Published): string | undefined =>
  presentation.isPreview ? `${PREVIEW_STAMP}: ${words('preview.not-for-publication')}` : undefined;

/** Each line is merged across some of the first columns, and wraps within their widths. */
export class SheetText {
  readonly merged: Area[] = [];
  readonly #widths: readonly number[];
  readonly #published: Published;

  constructor(widths: readonly number[], published: Published) {
    this.#widths = widths;
    this.#published = published;
  }

  /** The first rows of a sheet. The last of them is blank. */
  above(title: string, legend?: string): Row[] {
    const { presentation, subtitle } = this.#published;
    const lines: [string | undefined, Style][] = [
      [presentation.isPreview ? `${PREVIEW_STAMP}. ${words('preview.warning')}` : undefined, WARNING],
      [title, TITLE],
      [subtitle, PLAIN],
      [legend, REMARK],
    ];
    const rows = lines.filter(([text]) => text).map(([text = '', style], row) => this.#line(text, style, row));
    return [...rows, { cells: [], height: 6 }];
  }

  /** The last rows of a sheet, which follow `rowsBefore` others. */
  below(rowsBefore: number, legend?: string): Row[] {
    const foot = [...(legend ? [legend] : []), ...footOf(this.#published.presentation)];
    if (foot.length === 0) return [];
    return [{ cells: [], height: 6 }, ...foot.map((text, i) => this.#line(text, REMARK, rowsBefore + 1 + i))];
  }

  #line(value: string, style: Style, row: number): Row {
    this.merged.push({ row, column: 0, height: 1, width: this.#widths.length });
    const width = this.#widths.reduce((sum, one) => sum + one);
    return {
      cells: [{ value, style }],
      height: heightOf([value], style.isBold ? width : width * PLAIN_GAIN, style.size),
    };
  }
}
