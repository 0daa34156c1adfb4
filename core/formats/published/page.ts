import { Release } from '../../audit/release.ts';
import type { Presentation } from '../../job/presentation.ts';
import { say } from '../../messages/message.ts';
import { figure } from '../../messages/phrases.ts';
import { facts, html, page } from '../report/html.ts';
import { gridsOf, headingText, type PublishedGrid, titleOf } from './grid.ts';
import { footOf, Presented } from './presented.ts';
import { legendOf, type Showing } from './showing.ts';

/**
 * The table and a note on its protection, for anyone. It is made from the release alone, which
 * knows no rule, no hidden value, and not why any cell is hidden.
 */
export function publicReportHtml(release: Release, presentation: Presentation = {}): string {
  const presented = new Presented(release, presentation);
  const legend = legendOf(release);
  const grids = gridsOf(presented);
  const values = Release.valuesOf(release);
  const hidden = values.filter(Number.isNaN).length;
  const shown = (showing: Showing) =>
    presented.text(showing, (figure) => inThousands(figure, presentation.decimalMark));
  // With a legend of the user's, the page has no English of ours.
  const isInOurWords = presentation.legend === undefined;
  const body = ({ rows }: PublishedGrid) =>
    rows.map(
      ({ headings, values }) =>
        html`<tr class="${headings[headings.length - 1].isTotal && 'total'}">${headings.map(
          (heading) =>
            html`<th scope="row" style="text-align:left;padding-left:${0.8 + heading.depth}rem">${headingText(heading)}</th>`,
        )}${values.map((units) => html`<td>${shown(units)}</td>`)}</tr>\n`,
    );
  const headingOf = (grid: PublishedGrid) => (grids.length > 1 ? grid.title : isInOurWords && 'Table');
  const section = (grid: PublishedGrid) => html`${headingOf(grid) && html`<h2>${headingOf(grid)}</h2>`}
<p>${presented.legend}</p>
<div class="scroll" tabindex="0"><table><thead><tr>${grid.down.map((name) => html`<th scope="col">${name}</th>`)}${grid.columns.map((column) => html`<th scope="col">${headingText(column)}</th>`)}</tr></thead>
<tbody>${body(grid)}</tbody></table></div>`;
  const about = html`<p>${say(legend.about)}</p>
${facts([
  ['Published cells', figure(values.length - hidden)],
  hidden > 0 && [legend.showsIntervals ? 'Cells given as ranges' : 'Hidden cells', figure(hidden)],
])}`;
  const paragraphs = (lines: readonly string[]) => lines.filter(Boolean).map((line) => html`<p>${line}</p>`);
  return page(
    titleOf(presented),
    html`${paragraphs([presented.subtitle])}${isInOurWords && about}
${grids.map(section)}${paragraphs(footOf(presentation))}`,
    presentation.language,
  );
}

/** Groups the digits by commas or, beside a decimal comma, by narrow spaces. */
function inThousands(figure: string, decimalMark = '.'): string {
  const [integer, ...fraction] = figure.split('.');
  return [integer.replace(/\B(?=(\d{3})+$)/g, decimalMark === ',' ? '\u202f' : ','), ...fraction].join(decimalMark);
}
