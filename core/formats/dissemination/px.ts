// A release as a PX file, the format of PC-Axis and PxWeb. It is one cube, with the last dimension across. Several series
// are the values of one more variable, the format's contents variable, which runs across too.

import type { Release } from '../../audit/release.ts';
import { dimensionLabel } from '../../job/presentation.ts';
import { words } from '../../messages/message.ts';
import { MEASURE_COLUMN } from '../../rules/marked.ts';
import { cellAt, type Dimension, isInSomeTable, isListOfCells, nodesAt } from '../../table/layout.ts';
import { headingText } from '../published/grid.ts';
import { footOf } from '../published/presented.ts';
import { type Framing, Published } from '../published/published.ts';
import { EMPTY, UNDEFINED } from '../published/showing.ts';
import { subjectOf, titleOf } from '../published/titles.ts';
import { cubeKeys, freeName } from './cube.ts';

/** The format allows 256 characters in a line. Longer text goes on in a further pair of quotes, after a space if it has one. */
const PIECE = /.{1,180}(?: |$)|.{1,180}/gsu;
const VALUES_A_LINE = 10;

const NIL = '"-"';

/** PX cannot escape a quote or a line break, so each becomes the nearest thing that it can hold. */
const writable = (text: string) => text.replaceAll('"', '”').replace(/\p{Cc}/gu, ' ');

const quoted = (text: string) => `"${writable(text)}"`;

function inPieces(text: string): string {
  const pieces = writable(text).match(PIECE) ?? [''];
  return pieces.map((piece) => `"${piece}"`).join('\n');
}

export function* pxLines(release: Release, presentation: Framing = {}): Generator<string> {
  const published = new Published(release, presentation);
  const { layout, series, marks } = published;
  const keys = cubeKeys(layout, { dimensions: [...layout.dimensions.keys()], series: series.length }, 'PX');
  for (const [keyword, value] of keywordsOf(published)) yield `${keyword}=${value};\n`;

  // A missing figure is one to six dots. One more kind marks what does not exist: a position that is in none of the
  // linked tables, or a division by zero.
  const hidden = /^\.{1,6}$/.test(marks.hidden) ? marks.hidden : '..';
  const absent = hidden === '.' ? '..' : '.';
  const across = series.length * layout.dimensions[layout.dimensions.length - 1].hierarchy.codes.length;
  let place = 0;
  yield 'DATA=';
  for (const key of keys) {
    const cell = cellAt(layout, key);
    const isInTable = !layout.tables || isInSomeTable(layout, nodesAt(layout, key));
    for (const s of series.keys()) {
      const written = isInTable ? published.at(s, key, cell) : UNDEFINED;
      // Some readers drop line breaks, so a space ends each line too.
      yield place === 0 ? '\n' : (place % across) % VALUES_A_LINE === 0 ? ' \n' : ' ';
      if (typeof written === 'string') yield written;
      else yield written === EMPTY ? NIL : quoted(written === UNDEFINED ? absent : hidden);
      place++;
    }
  }
  yield ';\n';
}

type Keyword = [keyword: string, value: string];

interface Variable {
  /** In quotes. */
  readonly name: string;
  readonly values: readonly string[];
  readonly codes: readonly string[];
}

function variablesOf({ release: { layout }, presentation, series }: Published): Variable[] {
  const totalLabel = isListOfCells(layout) ? undefined : presentation.totalLabel;
  const ofSeries = {
    name: MEASURE_COLUMN,
    values: series.map(({ label }) => label),
    codes: series.map(({ name }) => name),
  };
  const names: string[] = [];
  return [
    ...layout.dimensions.map((dimension) => ({
      name: dimension.name,
      values: valuesOf(dimension, totalLabel),
      codes: dimension.hierarchy.codes,
    })),
    ...(series.length > 1 ? [ofSeries] : []),
  ].map((variable, i) => {
    names.push(freeName(names, dimensionLabel(presentation, variable.name)));
    return { ...variable, name: quoted(names[i]) };
  });
}

/** The keywords, in the order that the format's specification gives them. */
function keywordsOf(published: Published): Keyword[] {
  const { layout, presentation, series, decimals } = published;
  const { px = {}, language = 'en', period, source, legend } = presentation;
  const title = titleOf(published);
  const contents = subjectOf(published) ?? words('presentation.count');
  const variables = variablesOf(published);
  const ofSeries = variables[layout.dimensions.length] as Variable | undefined;
  const names = variables.map(({ name }) => name);
  const inStub = Math.max(1, layout.dimensions.length - 1);
  const [fewest, most] = [Math.min(...decimals), Math.max(...decimals)];
  const list = (texts: readonly string[]) => texts.map(quoted).join(',\n');
  const optional = (keyword: string, text: string | undefined): Keyword[] => (text ? [[keyword, inPieces(text)]] : []);
  const onlyIf = (condition: unknown, ...keywords: Keyword[]) => (condition ? keywords : []);
  const forEachSeries = (keyword: string, textOf: (s: number) => string | undefined) =>
    series.flatMap(({ label }, s) => optional(`${keyword}(${quoted(label)})`, textOf(s)));
  const precisions = series.flatMap(({ label }, s) =>
    onlyIf(decimals[s] > fewest, [`PRECISION(${ofSeries?.name},${quoted(label)})`, String(decimals[s])]),
  );
  // In a note, # begins a new line.
  const note = [...(legend ? [legend] : []), ...footOf({ ...presentation, source: undefined })].join('#');
  return [
    ['CHARSET', '"ANSI"'],
    ['AXIS-VERSION', '"2013"'],
    ['CODEPAGE', '"utf-8"'],
    ['LANGUAGE', quoted(language)],
    ['DECIMALS', String(most)],
    ...onlyIf(fewest < most, ['SHOWDECIMALS', String(fewest)]),
    ['MATRIX', quoted(px.matrix ?? 'TABLE')],
    ['SUBJECT-CODE', quoted(px.subjectCode ?? '00')],
    ['SUBJECT-AREA', inPieces(px.subjectArea ?? title)],
    ['TITLE', inPieces(title)],
    ['CONTENTS', inPieces(contents)],
    ['UNITS', inPieces(published.commonUnitLabel ?? contents)],
    ['STUB', names.slice(0, inStub).join()],
    ...onlyIf(names.length > inStub, ['HEADING', names.slice(inStub).join()]),
    ...onlyIf(ofSeries, ['CONTVARIABLE', ofSeries?.name ?? '']),
    ...variables.map(({ name, values }): Keyword => [`VALUES(${name})`, list(values)]),
    ...variables.map(({ name, codes }): Keyword => [`CODES(${name})`, list(codes)]),
    // Without this, a program that leaves a dimension out would add up its totals and its parts.
    ...variables.flatMap((variable) =>
      onlyIf(variable !== ofSeries && !isListOfCells(layout), [
        `ELIMINATION(${variable.name})`,
        quoted(variable.values[0]),
      ]),
    ),
    ...precisions,
    ...(ofSeries
      ? [
          ...forEachSeries('UNITS', (s) => series[s].unitLabel ?? series[s].label),
          ...forEachSeries('REFPERIOD', () => period),
        ]
      : optional('REFPERIOD', period)),
    ...optional('SOURCE', source),
    ...optional('NOTE', note),
  ];
}

/** A dimension's texts must all differ. Where its labels do not, each has its code in front. */
function valuesOf({ hierarchy: { codes, labels } }: Dimension, totalLabel: string | undefined): string[] {
  const all = totalLabel ? labels.with(0, totalLabel) : labels;
  const texts = codes.map((code, node) => all[node] || code);
  if (new Set(texts.map(writable)).size === texts.length) return texts;
  return codes.map((code, node) => headingText({ code, label: all[node] }));
}
