/** Markup that is safe to insert. Everything else that `html` is given is escaped. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Part = Html | string | number | false | undefined | readonly Part[];

function render(part: Part): string {
  if (part instanceof Html) return part.text;
  if (typeof part === 'object') return part.map(render).join('');
  return part === false || part === undefined
    ? ''
    : String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.map((text, i) => text + render(parts[i])).join(''));
}

const STYLE = new Html(`
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; --line: #8884; --bad: light-dark(#b42318, #ff9d94); }
body { max-width: 72rem; margin: 2.5rem auto; padding: 0 1.5rem; }
h1 { font-size: 1.5rem; margin: 0 0 .5rem; } h2 { font-size: 1.1rem; margin-top: 2rem; } p, li { max-width: 46rem; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .8rem; border-bottom: 1px solid var(--line); text-align: right; white-space: nowrap; }
th:first-child, .facts td { text-align: left; } tbody th { font-weight: 400; } .facts th { font-weight: 600; }
.scroll { overflow-x: auto; } .bad { color: var(--bad); font-weight: 600; } .total, .total th { font-weight: 600; }
details { max-width: 34rem; white-space: normal; } summary { cursor: pointer; }
.stamp { display: inline-block; padding: .1rem .6rem; border: 1px solid; border-radius: 4px; }
`);

/** A page that needs nothing else, and may load nothing else. */
export function page(title: string, body: Html, language = 'en'): string {
  return html`<!doctype html>
<html lang="${language}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title><style>${STYLE}</style></head>
<body><main><h1>${title}</h1>
${body}
</main></body></html>
`.text;
}

export function facts(rows: readonly (readonly [string, Part] | false)[]): Html {
  return html`<table class="facts"><tbody>${rows.map((row) => row && html`<tr><th scope="row">${row[0]}</th><td>${row[1]}</td></tr>\n`)}</tbody></table>`;
}
