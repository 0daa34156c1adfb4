// Markdown in the form that biome's formatter leaves unchanged.

const LINE_WIDTH = 120;

export const fixed = (number, decimals) =>
  number.toLocaleString('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });

export const listed = (items) => new Intl.ListFormat('en-GB').format(items.map(String));

/**
 * Refills a paragraph. A new line starts only at a letter or a link, since a figure or a sign could start a list there,
 * and never inside a code span or a link.
 */
export function paragraph(text) {
  const words = text.match(/(?:`[^`]*`|\[[^\]]*\]|\S)+/g).map((word) => word.replace(/\s+/g, ' '));
  const pieces = [];
  for (const word of words)
    pieces.push(pieces.length === 0 || /^[\p{L}[`]/u.test(word) ? word : `${pieces.pop()} ${word}`);
  const lines = [];
  for (const piece of pieces)
    lines.push(lines.length > 0 && lines.at(-1).length + piece.length < LINE_WIDTH ? `${lines.pop()} ${piece}` : piece);
  return lines.join('\n');
}

function fieldText(value, decimals) {
  if (typeof value !== 'number') return String(value ?? '').replaceAll('|', '\\|');
  return decimals === undefined ? value.toLocaleString('en') : fixed(value, decimals);
}

/** Every key of any row is a column, so that nothing measured can be left out. `decimals` is by column. */
export function table(rows, decimals = {}) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const body = rows.map((row) => columns.map((column) => fieldText(row[column], decimals[column])));
  const widths = columns.map((column, i) => Math.max(3, column.length, ...body.map((fields) => fields[i].length)));
  const line = (fields) => `| ${fields.map((field, i) => field.padEnd(widths[i])).join(' | ')} |`;
  return [columns, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}
