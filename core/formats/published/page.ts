import { Release } from '../../audit/release.ts';
import { fromUnits } from '../../data/decimal.ts';
import { say } from '../../messages/message.ts';
import { figure } from '../../messages/phrases.ts';
import { facts, html, page } from '../report/html.ts';
import { gridsOf, headingText, type PublishedGrid, titleOf } from './grid.ts';
import { EMPTY_MARK, legendOf, type Showing, showingText } from './showing.ts';

/**
 * The table and a note on its protection, for anyone. It is made from the release alone, which
 * knows no rule, no hidden value, and not why any cell is hidden.
 */
export function publicReportHtml(release: Release): string {
  const legend = legendOf(release);
  const grids = gridsOf(release);
  const values = Release.valuesOf(release);
  const hidden = values.filter(Number.isNaN).length;
  const amounts = new Intl.NumberFormat('en', {
    minimumFractionDigits: release.decimals,
    maximumFractionDigits: release.decimals,
  });
  const shown = (showing: Showing) =>
    showing === undefined
      ? EMPTY_MARK
      : showingText(showing, (units) => amounts.format(fromUnits(units, release.decimals)));
  const body = ({ rows }: PublishedGrid) =>
    rows.map(
      ({ headings, values }) =>
        html`<tr class="${headings[headings.length - 1].isTotal && 'total'}">${headings.map(
          (heading) =>
            html`<th scope="row" style="text-align:left;padding-left:${0.8 + heading.depth}rem">${headingText(heading)}</th>`,
        )}${values.map((units) => html`<td>${shown(units)}</td>`)}</tr>\n`,
    );
  const section = (grid: PublishedGrid) => html`<h2>${grids.length > 1 ? grid.title : 'Table'}</h2>
<p>${say(legend.key(release))}</p>
<div class="scroll" tabindex="0"><table><thead><tr>${grid.down.map((name) => html`<th scope="col">${name}</th>`)}${grid.columns.map((column) => html`<th scope="col">${headingText(column)}</th>`)}</tr></thead>
<tbody>${body(grid)}</tbody></table></div>`;
  return page(
    titleOf(release),
    html`<p>${say(legend.about)}</p>
${facts([
  ['Published cells', figure(values.length - hidden)],
  hidden > 0 && [legend.showsIntervals ? 'Cells given as ranges' : 'Hidden cells', figure(hidden)],
])}
${grids.map(section)}`,
  );
}
