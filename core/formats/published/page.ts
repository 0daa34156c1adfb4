import { Release } from '../../audit/release.ts';
import { fromUnits } from '../../data/decimal.ts';
import { figure } from '../../messages/phrases.ts';
import { facts, html, page } from '../report/html.ts';
import { gridsOf, headingText, legendOf, type PublishedGrid, titleOf } from './grid.ts';
import { EMPTY_MARK, type Showing, showingText } from './showing.ts';

const ABOUT: Record<Release['method'], string> = {
  suppress:
    "Some cells are not published, so that respondents' figures stay confidential. A hidden cell need not be small, or sensitive itself.",
  interval:
    "Some cells are given as ranges, so that respondents' figures stay confidential. Each range holds the true value.",
  cta: "Some values were changed, so that respondents' figures stay confidential. Which ones, and by how much, is not published.",
  round:
    "Every value was rounded, so that respondents' figures stay confidential. To keep the totals right, it was not always to the nearest multiple.",
};

/**
 * The table and a note on its protection, for anyone. It is made from the release alone, which
 * knows no rule, no hidden value, and not why any cell is hidden.
 */
export function publicReportHtml(release: Release): string {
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
<p>${legendOf(release)}</p>
<div class="scroll" tabindex="0"><table><thead><tr>${grid.down.map((name) => html`<th scope="col">${name}</th>`)}${grid.columns.map((column) => html`<th scope="col">${headingText(column)}</th>`)}</tr></thead>
<tbody>${body(grid)}</tbody></table></div>`;
  return page(
    titleOf(release),
    html`<p>${ABOUT[release.method]}</p>
${facts([
  ['Published cells', figure(values.length - hidden)],
  hidden > 0 && [release.method === 'interval' ? 'Cells given as ranges' : 'Hidden cells', figure(hidden)],
])}
${grids.map(section)}`,
  );
}
