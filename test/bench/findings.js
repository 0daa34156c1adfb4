// Phrases that the parts compute from their rows, so that no measured figure is typed into the text.
import { isSafe, UNFINISHED } from './judges.js';
import { fixed } from './markdown.js';

/** Such as "3 to 7", or "3" if both ends read the same. */
export function range(numbers, decimals = 0) {
  const ends = [Math.min(...numbers), Math.max(...numbers)].map((end) => fixed(end, decimals));
  return [...new Set(ends)].join(' to ');
}

/** A sentence that counts the verdicts in these columns. */
export function verdictsIn(rows, columns = ['Judge']) {
  const verdicts = rows.flatMap((row) => columns.flatMap((column) => row[column] || []));
  const safe = verdicts.filter(isSafe).length;
  if (verdicts.length === 0) return '';
  if (safe === verdicts.length) return 'Every verdict of the judges is "safe".';
  const unfinished = verdicts.filter((verdict) => verdict === UNFINISHED).length;
  return `The judges' verdict is "safe" in ${safe} of ${verdicts.length} checks, and ${unfinished} ${UNFINISHED}.`;
}
