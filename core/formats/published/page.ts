import { Release } from '../../audit/release.ts';
import { say, words } from '../../messages/message.ts';
import { figure } from '../../messages/phrases.ts';
import { facts, type Html, html, page } from '../report/html.ts';
import { gridsOf, type Heading, headingAt, headingText, type PublishedGrid } from './grid.ts';
import { headingsOf } from './headings.ts';
import { footOf, textOf } from './presented.ts';
import { PREVIEW_STAMP } from './preview.ts';
import { type Framing, Published } from './published.ts';
import { legendOf } from './showing.ts';
import { titleOf } from './titles.ts';

/** A fixed element stays in view, and browsers repeat it on every printed page. */
const WATERMARK =
  'position:fixed;inset:0;display:grid;place-items:center;rotate:-25deg;font:700 6vmin system-ui;color:#d0202040;pointer-events:none';

/**
 * The table and a note on its protection, for anyone. It is made from the release alone, which
 * knows no rule, no hidden value, and not why any cell is hidden.
 */
export function publicReportHtml(release: Release, presentation: Framing = {}): string {
  const published = new Published(release, presentation);
  const { isPreview, dimensions, measures } = presentation;
  const grids = gridsOf(published);
  const title = titleOf(published);
  // With a legend of the user's, the page has no English of ours.
  const isInOurWords = presentation.legend === undefined;
  // One row of headings is enough for one measure under the names that the data have.
  const isNested =
    published.series.length > 1 || Boolean(release.layout.filterNodes ?? dimensions ?? measures ?? presentation.filter);
  const headingOf = (grid: PublishedGrid) =>
    grid.title !== title || grids.length > 1 ? grid.title : isInOurWords && 'Table';
  const section = (grid: PublishedGrid) => html`${headingOf(grid) && html`<h2>${headingOf(grid)}</h2>`}
<p>${published.legend}</p>
<div class="scroll" tabindex="0"><table><thead>${isNested ? nestedHead(grid, published) : plainHead(grid, published)}</thead>
<tbody>${bodyOf(grid, published, isNested)}</tbody></table></div>`;
  const paragraphs = (lines: readonly string[]) => lines.filter(Boolean).map((line) => html`<p>${line}</p>`);
  const warning = html`<p class="stamp bad">${words('preview.warning')}</p><div aria-hidden="true" style="${WATERMARK}">${PREVIEW_STAMP}</div>`;
  return page(
    isPreview ? `${PREVIEW_STAMP}: ${title}` : title,
    html`${isPreview === true && warning}${paragraphs([published.subtitle])}${isInOurWords && aboutProtection(release)}
${grids.map(section)}${paragraphs(footOf(presentation))}`,
    presentation.language,
  );
}

function aboutProtection(release: Release): Html {
  const legend = legendOf(release);
  const values = Release.measuresOf(release).map(Release.valuesOf);
  const hidden = values.reduce((count, ofMeasure) => count + ofMeasure.filter(Number.isNaN).length, 0);
  return html`<p>${say(legend.about)}</p>
${facts([
  ['Published cells', figure(values.length * values[0].length - hidden)],
  hidden > 0 && [legend.showsIntervals ? 'Cells given as ranges' : 'Hidden cells', figure(hidden)],
])}`;
}

function plainHead({ down, across, columns }: PublishedGrid, { layout, release }: Published): Html {
  const names = across
    ? columns.map(({ node }) => headingText(headingAt(layout.dimensions[across.dimension].hierarchy, node)))
    : [release.response ?? 'value'];
  return html`<tr>${[...down.map(({ label }) => label), ...names].map((name) => html`<th scope="col">${name}</th>`)}</tr>`;
}

function nestedHead(grid: PublishedGrid, published: Published): Html[] {
  const { cells, stubWidth, rowCount } = headingsOf(grid, published);
  return [...Map.groupBy(cells, ({ row }) => row).values()].map(
    (ofRow) =>
      html`<tr>${ofRow.map(({ lines: [label, unit], row, column, height, width }) => {
        const isOverFigures = width === 1 && row + height === rowCount;
        // The middle of a heading over many columns could be out of sight.
        const align = column >= stubWidth && isOverFigures ? 'right' : 'left';
        const edge = column >= stubWidth && !isOverFigures ? ';border-left:1px solid var(--line)' : '';
        return html`<th scope="col" rowspan="${height}" colspan="${width}" style="text-align:${align};vertical-align:bottom${edge}">${label}${unit && html`<br>${unit}`}</th>`;
      })}</tr>\n`,
  );
}

function bodyOf({ down, rows }: PublishedGrid, { marks, presentation }: Published, isNested: boolean): Html[] {
  const spell = (digits: string) => inThousands(digits, presentation.decimalMark);
  const stub = (heading: Heading, place: number) =>
    (isNested && down[place].hasLabels ? [heading.code, heading.label] : [headingText(heading)]).map(
      (text) => html`<th scope="row" style="text-align:left;padding-left:${0.8 + heading.depth}rem">${text}</th>`,
    );
  return rows.map(
    ({ headings, values }) =>
      html`<tr class="${headings[headings.length - 1].isTotal && 'total'}">${headings.map(stub)}${values.map((written) => html`<td>${textOf(written, marks, spell)}</td>`)}</tr>\n`,
  );
}

/** Groups the digits by commas or, beside a decimal comma, by narrow spaces. */
function inThousands(figure: string, decimalMark = '.'): string {
  const [integer, ...fraction] = figure.split('.');
  return [integer.replace(/\B(?=(\d{3})+$)/g, decimalMark === ',' ? '\u202f' : ','), ...fraction].join(decimalMark);
}
