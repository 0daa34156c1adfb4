// The fields of the dialog for a release's presentation, and how each stands for a part of the job.

import type { TableView } from '../client/client.ts';

type Presentation = TableView['presentation'];

export interface PresentationField {
  /** Its place in the presentation, such as `sdmx.total`. */
  readonly path: string;
  readonly label: string;
  readonly placeholder?: string;
  readonly hint?: string;
  readonly choices?: readonly (readonly [value: string, text: string])[];
  /** A list is edited as lines. Where its entries have two parts, a line is `first=second`. A code has no `=` in it. */
  readonly kind?: 'number' | 'lines' | readonly [first: string, second: string];
  readonly isWide?: boolean;
}

export const UNITS = [1, 10, 100, 1e3, 1e6, 1e9].map(
  (unit) => [unit === 1 ? '' : String(unit), unit.toLocaleString('en')] as const,
);

export const COMMON_FIELDS: PresentationField[] = [
  { path: 'title', label: 'Title', isWide: true },
  { path: 'period', label: 'Period' },
  { path: 'unitLabel', label: 'Unit', placeholder: 'thousand euros' },
  { path: 'unit', label: 'Divide figures by', kind: 'number', choices: UNITS },
  { path: 'decimals', label: 'Decimals', kind: 'number', placeholder: 'as in the table' },
  { path: 'footnotes', label: 'Footnotes, one a line', kind: 'lines', isWide: true },
  { path: 'source', label: 'Source line', isWide: true },
];

export const FOLDED_FIELDS: [title: string, fields: PresentationField[]][] = [
  [
    'Marks and language',
    [
      { path: 'hiddenMark', label: 'Hidden cell', placeholder: 'x' },
      { path: 'emptyMark', label: 'Empty cell', placeholder: '-' },
      { path: 'totalLabel', label: 'Name of totals', placeholder: 'Total' },
      { path: 'rangeMark', label: "Between an interval's ends", placeholder: 'to' },
      { path: 'undefinedMark', label: 'Division by zero', placeholder: ':' },
      { path: 'language', label: 'Language code', placeholder: 'en' },
      { path: 'contentsLabel', label: 'Name of the contents sheet', placeholder: 'Contents' },
      { path: 'tableLabel', label: "Word before a table's number", placeholder: 'Table' },
      {
        path: 'decimalMark',
        label: 'Decimal mark',
        choices: [
          ['', 'Point'],
          [',', 'Comma'],
        ],
      },
      {
        path: 'separator',
        label: 'CSV separator',
        choices: [
          ['', 'To suit the decimal mark'],
          [',', 'Comma'],
          [';', 'Semicolon'],
          ['\t', 'Tab'],
        ],
      },
      {
        path: 'legend',
        label: 'Explanation of the marks',
        hint: "It takes the place of all of Cellward's English text.",
        isWide: true,
      },
    ],
  ],
  [
    'SDMX-CSV',
    [
      { path: 'sdmx.dataflow', label: 'Dataflow', placeholder: 'XX:TABLE(1.0)' },
      {
        path: 'sdmx.version',
        label: 'Version',
        kind: 'number',
        choices: [
          ['', '2'],
          ['1', '1'],
        ],
      },
      { path: 'sdmx.columns', label: 'Names of columns', kind: ['dimension', 'id'], placeholder: 'region=GEO' },
      { path: 'sdmx.constants', label: 'Constant columns', kind: ['id', 'value'], placeholder: 'FREQ=A' },
      { path: 'sdmx.flags', label: 'Other confidentiality codes', kind: ['for', 'code'], placeholder: 'secondary=S' },
      {
        path: 'sdmx.codes',
        label: 'Codes of measures and filters',
        kind: ['for', 'code'],
        placeholder: 'wages=V13320',
      },
      { path: 'sdmx.total', label: 'Code of totals', placeholder: '_T' },
    ],
  ],
  [
    'PX',
    [
      { path: 'px.matrix', label: 'Matrix', placeholder: 'TABLE' },
      { path: 'px.subjectCode', label: 'Subject code', placeholder: '00' },
      { path: 'px.subjectArea', label: 'Subject area', isWide: true },
    ],
  ],
];

export const ALL_FIELDS = [...COMMON_FIELDS, ...FOLDED_FIELDS.flatMap(([, fields]) => fields)];

type Tree = Record<string, unknown>;

/** What a field shows at first. */
export function textOf({ path, kind }: PresentationField, presentation: Presentation): string {
  const value = path.split('.').reduce<unknown>((part, key) => (part as Tree | undefined)?.[key], presentation);
  if (!Array.isArray(value)) return String(value ?? '');
  return value.map((entry) => (typeof kind === 'object' ? kind.map((key) => entry[key]).join('=') : entry)).join('\n');
}

function valueFor({ kind }: PresentationField, text: string): unknown {
  // Text that is no number goes to the core as it is, to be refused there.
  if (kind === 'number') return Number.isFinite(Number(text)) ? Number(text) : text;
  if (!kind) return text;
  const lines = text.split('\n').flatMap((line) => line.trim() || []);
  if (kind === 'lines') return lines;
  return lines.map((line) => {
    const pieces = line.split('=');
    const cut = kind[1] === 'code' ? Math.max(1, pieces.length - 1) : 1;
    return { [kind[0]]: pieces.slice(0, cut).join('=').trim(), [kind[1]]: pieces.slice(cut).join('=').trim() };
  });
}

/** The presentation that a form holds. The core checks it. */
export function presentationIn(form: FormData): Tree {
  const presentation: Tree = {};
  for (const field of ALL_FIELDS) {
    const given = String(form.get(field.path) ?? '');
    const text = field.choices ? given : given.trim();
    if (text === '') continue;
    const [key, inner] = field.path.split('.');
    const value = valueFor(field, text);
    presentation[key] = inner ? { ...(presentation[key] as Tree), [inner]: value } : value;
  }
  return presentation;
}
