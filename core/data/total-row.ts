// Spreadsheets often end in a row of totals, which would count as one huge respondent.

/** With fewer records than this, the last could well be the sum of the others by chance. */
const LEAST_RECORDS = 4;

export function endsInTotal(values: Float64Array): boolean {
  const last = values[values.length - 1];
  let others = 0;
  for (let record = 0; record < values.length - 1; record++) others += values[record] || 0;
  return values.length >= LEAST_RECORDS && last !== 0 && Math.abs(others - last) <= 1e-9 * Math.abs(last);
}
