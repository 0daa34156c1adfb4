// A workbook's styles. Cells refer to them by number, and they refer to fonts, fills and borders in the same way.

import type { Style } from './sheet.ts';
import { DECLARATION, listOf, MAIN_NAMESPACE, Numbering } from './xml.ts';

/** The format's own number for text, and the first that it leaves to a workbook's number formats. */
const [TEXT_FORMAT, FIRST_OWN_FORMAT] = [49, 164];
const LINE_COLOUR = '9AA3B0';

const fontOf = ({ isBold, isUnderlined, size = 10, colour = '000000' }: Style) =>
  `<font>${isBold ? '<b/>' : ''}${isUnderlined ? '<u/>' : ''}<sz val="${size}"/><color rgb="FF${colour}"/><name val="Arial"/></font>`;

const fillOf = ({ fill }: Style) =>
  fill
    ? `<fill><patternFill patternType="solid"><fgColor rgb="FF${fill}"/></patternFill></fill>`
    : '<fill><patternFill patternType="none"/></fill>';

function borderOf({ borders = [] }: Style): string {
  const sides = (['left', 'right', 'top', 'bottom'] as const).map((side) =>
    borders.includes(side) ? `<${side} style="thin"><color rgb="FF${LINE_COLOUR}"/></${side}>` : `<${side}/>`,
  );
  return `<border>${sides.join('')}<diagonal/></border>`;
}

export class Styles {
  readonly #fonts = new Numbering(fontOf({}));
  // Excel expects these two fills first, whether they are used or not.
  readonly #fills = new Numbering(fillOf({}), '<fill><patternFill patternType="gray125"/></fill>');
  readonly #borders = new Numbering(borderOf({}));
  readonly #numberFormats = new Numbering();
  readonly #styles = new Numbering('<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>');
  readonly #known = new WeakMap<Style, number>();

  numberOf(style: Style): number {
    if (!this.#known.has(style)) this.#known.set(style, this.#styles.of(this.#element(style)));
    return this.#known.get(style) as number;
  }

  #element(style: Style): string {
    const { decimals, isPadded, horizontal = 'left', vertical = 'center', indent = 0, wraps = false } = style;
    const digits = decimals === undefined ? '@' : decimals > 0 ? `#,##0.${'0'.repeat(decimals)}` : '#,##0';
    const code = isPadded ? `${digits}_)` : digits;
    const format = code === '@' ? TEXT_FORMAT : FIRST_OWN_FORMAT + this.#numberFormats.of(code);
    const [font, fill] = [this.#fonts.of(fontOf(style)), this.#fills.of(fillOf(style))];
    return (
      `<xf numFmtId="${format}" fontId="${font}" fillId="${fill}" borderId="${this.#borders.of(borderOf(style))}" xfId="0" ` +
      'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">' +
      `<alignment horizontal="${horizontal}" vertical="${vertical}" indent="${indent}" wrapText="${Number(wraps)}"/></xf>`
    );
  }

  /** Call it once every cell has its number. */
  xml(): string {
    const counted = (element: string, items: readonly string[]) => listOf(element, items, ` count="${items.length}"`);
    const formats = this.#numberFormats.texts.map(
      (code, i) => `<numFmt numFmtId="${FIRST_OWN_FORMAT + i}" formatCode="${code}"/>`,
    );
    return [
      `${DECLARATION}<styleSheet xmlns="${MAIN_NAMESPACE}">`,
      counted('numFmts', formats),
      counted('fonts', this.#fonts.texts),
      counted('fills', this.#fills.texts),
      counted('borders', this.#borders.texts),
      counted('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      counted('cellXfs', this.#styles.texts),
      counted('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
      '</styleSheet>',
    ].join('');
  }
}
