// A release as a PX file, the format of PC-Axis and PxWeb. It is one cube, with the last dimension across.

import type { Release } from '../../audit/release.ts';
import type { Presentation } from '../../job/presentation.ts';
import { words } from '../../messages/message.ts';
import { cellAt, type Dimension, isInSomeTable, isListOfCells, nodesAt } from '../../table/layout.ts';
import { headingText, titleOf } from '../published/grid.ts';
import { footOf, Presented } from '../published/presented.ts';
import { isWithheld } from '../published/showing.ts';
import { cubeKeys } from './cube.ts';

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

export function* pxLines(release: Release, presentation: Presentation = {}): Generator<string> {
  const presented = new Presented(release, presentation);
  const { layout } = release;
  const keys = cubeKeys(layout, [...layout.dimensions.keys()], 'PX');
  for (const [keyword, value] of keywordsOf(presented)) yield `${keyword}=${value};\n`;

  // A missing figure is one to six dots. One more kind marks the positions that are in none of the linked tables.
  const hidden = /^\.{1,6}$/.test(presented.marks.hidden) ? presented.marks.hidden : '..';
  const absent = hidden === '.' ? '..' : '.';
  const across = layout.dimensions[layout.dimensions.length - 1].hierarchy.codes.length;
  yield 'DATA=';
  for (const key of keys) {
    const showing = presented.showingOf(cellAt(layout, key));
    const startsLine = (key % across) % VALUES_A_LINE === 0;
    // Some readers drop line breaks, so a space ends each line too.
    yield key === 0 ? '\n' : startsLine ? ' \n' : ' ';
    if (layout.tables && !isInSomeTable(layout, nodesAt(layout, key))) yield quoted(absent);
    else if (showing === undefined) yield NIL;
    else yield isWithheld(showing) ? quoted(hidden) : presented.figures.text(showing as number);
  }
  yield ';\n';
}

/** The keywords, in the order that the format's specification gives them. */
function keywordsOf(presented: Presented): [keyword: string, value: string][] {
  const { release, presentation, figures } = presented;
  const { dimensions } = release.layout;
  const { px = {}, language = 'en', period, source, legend, totalLabel } = presentation;
  const title = titleOf(presented);
  const contents = release.response ?? words('presentation.count');
  const hasTotals = !isListOfCells(release.layout);
  const values = dimensions.map((dimension) => valuesOf(dimension, hasTotals ? totalLabel : undefined));
  const names = dimensions.map(({ name }) => quoted(name));
  const list = (texts: readonly string[]) => texts.map(quoted).join(',\n');
  const forEach = (keyword: string, valueFor: (d: number) => string) =>
    names.map((name, d): [string, string] => [`${keyword}(${name})`, valueFor(d)]);
  const optional = (keyword: string, text: string | undefined): [string, string][] =>
    text ? [[keyword, inPieces(text)]] : [];
  // In a note, # begins a new line.
  const note = [...(legend ? [legend] : []), ...footOf({ ...presentation, source: undefined })].join('#');
  return [
    ['CHARSET', '"ANSI"'],
    ['AXIS-VERSION', '"2013"'],
    ['CODEPAGE', '"utf-8"'],
    ['LANGUAGE', quoted(language)],
    ['DECIMALS', String(figures.decimals)],
    ['MATRIX', quoted(px.matrix ?? 'TABLE')],
    ['SUBJECT-CODE', quoted(px.subjectCode ?? '00')],
    ['SUBJECT-AREA', inPieces(px.subjectArea ?? title)],
    ['TITLE', inPieces(title)],
    ['CONTENTS', inPieces(contents)],
    ['UNITS', inPieces(presented.unitLabel ?? contents)],
    ['STUB', names.slice(0, Math.max(1, names.length - 1)).join()],
    ...(names.length > 1 ? [['HEADING', names[names.length - 1]] as [string, string]] : []),
    ...forEach('VALUES', (d) => list(values[d])),
    ...forEach('CODES', (d) => list(dimensions[d].hierarchy.codes)),
    // Without this, a program that leaves a dimension out would add up its totals and its parts.
    ...(hasTotals ? forEach('ELIMINATION', (d) => quoted(values[d][0])) : []),
    ...optional('REFPERIOD', period),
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
