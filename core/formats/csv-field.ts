// A spreadsheet runs text that starts like a formula. An apostrophe in front keeps it text.
const FORMULA = /^'*(?:[=@\t\r]|[+-](?![\d.,]*(?:\d[eE][+-]?\d+)?$))/;

export function withFormulaGuard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function csvField(text: string): string {
  const inert = withFormulaGuard(text);
  return /[",;\t\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Undoes the apostrophe that `csvField` adds. */
export function withoutFormulaGuard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
