// The next period of a table, and totals over periods.
import { describe, expect, test } from 'vitest';
import { internalReportHtml } from '../../../core/formats/report/internal.ts';
import { filesOf } from '../../../core/job/named-files.ts';
import { asEarlier, auditPattern, mayLogLoss, publishedLines } from '../../../core/service/index.ts';
import { byCell, crowd, hiddenIn, hiding, protect, tableOf } from '../../support/tables.js';

const lines = (...rows) => rows.join('\n');
const fileOf = ({ release, job }) => [...publishedLines(release, job.presentation)].join('');

/** The sensitive p has the level 150. Of the cells that can protect it, q is the cheapest, and s the dearest. */
const DATA = lines('a,v', 'p,1000', ...crowd('q,200', 'r,240', 's,2000'));
const HID_R = lines('a,value', 'Total,13000', 'p,x', 'q,1010', 'r,x', 's,9900');

const next = (last, { data = DATA, within, ...options } = {}) =>
  tableOf(
    { 'data.csv': data, 'last.csv': last },
    { value: 'v', rules: 'P(15)', previous: { published: 'last.csv', within }, ...options },
  );
const countsOf = async (...given) => (await protect(next(...given))).report.previous;

describe("last period's pattern", () => {
  test('is kept although another cell is cheaper, and the report stays in the true costs', async () => {
    expect(hiddenIn(await protect(next(HID_R, { previous: undefined })))).toEqual(['p', 'q']);
    const result = await protect(next(HID_R));
    const { report, table } = result;
    expect(hiddenIn(result)).toEqual(['p', 'r']);
    expect(byCell(table, table.problem.cost).r).toBe(1200);
    expect(report).toMatchObject({ loss: 1200, optimal: false, lossPercent: 4.545 });
    // Hiding q would lose 1000, so no bound may be above that.
    expect(report.lowerBound).toBeLessThanOrEqual(1000);
    expect(report.previous).toMatchObject({ compared: 5, hiddenInBoth: 2, changed: 0, discountedGap: 0 });
    expect(internalReportHtml(report)).toContain('Hidden in both</th><td>2<');
  });

  test('is given up where it would cost far more', async () => {
    expect(await countsOf(lines('a,value', 'Total,13000', 'p,x', 'q,1010', 'r,1190', 's,x'))).toMatchObject({
      hiddenInBoth: 1,
      newlyHidden: 1,
      newlyPublished: 1,
      changed: 2,
    });
  });

  test('steers intervals too, and the progress says which costs its figures are in', async () => {
    const titles = [];
    const onProgress = ({ title }) => titles.push(title);
    expect(hiddenIn(await protect(next(HID_R, { method: { name: 'interval' } }), { onProgress }))).toEqual(['p', 'r']);
    expect(titles.length).toBeGreaterThan(0);
    expect(titles.filter((title) => !title.includes('at a discount'))).toEqual([]);
  });

  test('is counted by an audit as well', async () => {
    const { table, job } = await next(HID_R);
    expect((await auditPattern(table, job, hiding(table, ['p', 'q']))).previous).toMatchObject({ changed: 2 });
  });

  test('means nothing to a method that hides no cell, which cannot take its bounds either', async () => {
    const method = { name: 'cta' };
    expect((await next(HID_R, { method })).table.notes.join()).toContain('has no effect');
    await expect(next(HID_R, { method, within: 10 })).rejects.toThrow('only for a method that hides cells');
  });
});

describe("last period's file", () => {
  test('may have codes that came and went', async () => {
    expect(await countsOf(lines('a,value', 'Total,13000', 'p,x', 'r,x', 's,9900', 'gone,70', 'empty,0'))).toMatchObject(
      {
        compared: 4,
        new: 1,
        vanished: 1,
        changed: 0,
      },
    );
  });

  test.each([
    [
      'intervals',
      lines('a,value,lower,upper', 'Total,13000,,', 'p,x,800,1300', 'q,1010,,', 'r,x,900,1400', 's,9900,,'),
    ],
    ['a title and a footnote', lines('Turnover', HID_R, 'Source: a survey')],
    [
      'its measure named',
      lines(
        'a,measure,value',
        ...HID_R.split('\n')
          .slice(1)
          .map((row) => row.replace(',', ',V,')),
        'q,w,x',
      ),
    ],
    [
      "the job's presentation",
      lines('a;value', 'Alle;13,0', 'p;..', 'q;1,0', 'r;..', 's;9,9'),
      { presentation: { totalLabel: 'Alle', hiddenMark: '..', unit: 1000, decimals: 1, decimalMark: ',' } },
    ],
  ])('is read with %s', async (_, last, options) => {
    expect(await countsOf(last, { within: 10, ...options })).toMatchObject({
      compared: 5,
      hiddenInBoth: 2,
      changed: 0,
      vanished: 0,
      movedFurther: 0,
    });
  });

  describe('may have tables, filters and measures that came and went', () => {
    const data = lines('a,b,v,w', 'p,m,1000,70', ...crowd('q,m,100,9', 'q,n,100,8', 'r,m,140,50', 'r,n,100,61'));
    const base = { data, value: undefined, measures: ['v'] };
    const plain = [{ by: ['a'] }];
    const linked = [...plain, { by: ['b'] }];
    const onlyN = { by: ['a'], where: [{ column: 'b', codes: ['n'] }] };
    const filtered = [...plain, onlyN];
    test.each([
      ['a table came', { tables: plain }, { tables: linked }, [4, 2, 0]],
      ['a table went', { tables: linked }, { tables: plain }, [4, 0, 2]],
      ['a filtered table came', { tables: plain }, { tables: filtered }, [4, 3, 0]],
      ['a filtered table went', { tables: filtered }, { tables: plain }, [4, 0, 3]],
      ['only the filtered table stayed', { tables: filtered }, { tables: [onlyN] }, [3, 0, 4]],
      ['a measure came', { tables: plain }, { tables: plain, measures: ['v', 'w'] }, [4, 4, 0]],
    ])('%s', async (_, then, now, expected) => {
      const last = fileOf(await protect(next('', { ...base, ...then, previous: undefined })));
      const counts = await countsOf(last, { ...base, ...now });
      expect([counts.compared, counts.new, counts.vanished]).toEqual(expected);
    });

    test('and a new measure follows the old pattern, with its own loss in its own costs', async () => {
      const last = lines('a,value', 'Total,3100', 'p,x', 'q,990', 'r,x');
      const options = { ...base, measures: ['v', 'w'], data: data.replaceAll(/,([89])$/gm, ',3$1') };
      expect(hiddenIn(await protect(next(last, { ...options, previous: undefined })))).toEqual(['p', 'q']);
      const result = await protect(next(last, options));
      expect(hiddenIn(result)).toEqual(['p', 'r']);
      expect(result.report.measures.map(({ loss }) => loss)).toEqual([1200, 555]);
      expect(mayLogLoss({ ...result.report, secondary: 3 })).toBe(false);
    });
  });

  test.each([
    ['other codes', lines('a,value', 'Total,9', 'k,4', 'l,5'), 'next to nothing in common with this table: 1 of its 3'],
    ['another dimension', lines('z,value', 'Total,9', 'p,4', 'q,5'), 'next to nothing in common'],
    ['other measures', lines('a,measure,value', 'Total,w,9'), 'has no figure of "v"'],
    ['records', DATA, 'has no column "value"'],
    ['only a header', 'a,value', 'has no cells'],
    ['another mark', HID_R.replace('r,x', 'r,c'), 'line 5: the value is neither a number nor x'],
    ['a cell twice', lines(HID_R, 'q,x'), 'line 7: the same cell is on line 4'],
    ['a short line', HID_R.replace('q,1010', 'q'), 'line 4: the line has fewer fields'],
    ['a long line', HID_R.replace('q,1010', 'q,1,010'), 'line 4: the line has more fields'],
  ])('is refused if it has %s', async (_, last, fault) => {
    await expect(next(last)).rejects.toThrow(fault);
  });
});

describe("last period's figures, as bounds", () => {
  const HID_NONE = lines('a,value', 'Total,13000', 'q,1000', 'r,1200', 's,9900');

  test('leave the cheap cells too little room to protect, which an audit finds too', async () => {
    const result = await protect(next(HID_NONE, { within: 10 }));
    const { table, job } = result;
    expect(byCell(table, table.problem.lower)).toMatchObject({ p: 0, q: 900, r: 1080 });
    expect(byCell(table, table.problem.upper)).toMatchObject({ q: 1100, r: 1320 });
    expect(hiddenIn(result)).toEqual(['p', 'q', 'r']);
    expect(result.report.previous).toMatchObject({ within: 10, bounded: 4, movedFurther: 0, levelsCut: 0 });
    const { safe, ranges } = await auditPattern(table, job, hiding(table, ['p', 'q']));
    expect([safe, ranges[0].lower, ranges[0].upper]).toEqual([false, 900, 1100]);
  });

  test('are widened for a cell that has moved further, to hold its value and its levels', async () => {
    const result = await protect(next(lines(HID_NONE.replace('q,1000', 'q,500'), 'p,2000'), { within: 10 }));
    const { table, report } = result;
    expect(byCell(table, table.problem.lower)).toMatchObject({ p: 850, q: 450 });
    expect(byCell(table, table.problem.upper)).toMatchObject({ p: 2200, q: 1100 });
    expect(hiddenIn(result)).toEqual(['p', 'q', 'r']);
    expect(report.previous).toMatchObject({ bounded: 3, movedFurther: 2, levelsCut: 0 });
  });

  test('allow for the rounding of a figure, and start from the ends of an interval', async () => {
    const last = lines('a,value,lower,upper', 'Total,13,,', 'q,1,,', 'r,x,1,2', 's,10,,');
    const { table } = await next(last, { within: 10, presentation: { unit: 1000 } });
    expect(byCell(table, table.problem.lower)).toMatchObject({ q: 450, r: 900 });
    expect(byCell(table, table.problem.upper)).toMatchObject({ q: 1650, r: 2200 });
  });

  test.each([
    ['its own figure', lines(HID_NONE, 'p,950'), [145, 45]],
    ["the others' figures", lines('a,value', 'Total,12050', 'q,1100', 'r,1300', 's,11100'), [150, 105]],
  ])('a sensitive cell that %s places closely is named, and has only what is left', async (_, last, levels) => {
    const { table, report } = await protect(next(last, { within: 10 }));
    const { lowerLevel, upperLevel } = table.problem;
    expect([byCell(table, lowerLevel).p, byCell(table, upperLevel).p]).toEqual(levels);
    expect(report.previous.levelsCut).toBe(1);
    expect(report.notes.join()).toContain('Only the room that is left is proved for (a=p)');
  });

  test('never reduce a level that the user stated', async () => {
    const overrides = [{ cell: ['p'], lowerLevel: 150, upperLevel: 150 }];
    const { report } = await protect(next(lines(HID_NONE, 'p,950'), { within: 10, overrides }));
    expect(report.safe).toBe(false);
    expect(report.previous).toBeUndefined();
  });

  test('are said to give away the cells that were hidden then and are published now', async () => {
    const { report } = await protect(next(HID_NONE.replace('s,9900', 's,x'), { within: 10 }));
    expect(report.notes.join()).toContain('hidden last period and are published now: 1.');
  });

  test.each([false, true])('still hold when the release binds a later table (audited: %s)', async (audited) => {
    const first = await protect(next(HID_NONE, { within: 10 }));
    const release = { ...asEarlier(first.job, 'first.csv'), audited };
    const later = (earlier) =>
      tableOf(
        { 'data.csv': DATA, 'last.csv': HID_NONE, 'first.csv': fileOf(first) },
        { value: 'v', rules: 'P(15)', earlier: [earlier] },
      );
    // Without the bounds, q alone seems to protect p, and r would go out.
    expect(hiddenIn(await protect(later({ ...release, previous: undefined })))).toEqual(['p', 'q']);
    const result = await protect(later(release));
    expect(hiddenIn(result)).toEqual(['p', 'q', 'r']);
    expect(filesOf(result.job)).toContain('last.csv');
  });
});

describe('a year whose quarters are out', () => {
  // In the last quarter, A has one firm, with 900. In the other quarters, and so in the year, A is safe.
  const QUARTERS = ['Q1', 'Q2', 'Q3', 'Q4'];
  const recordsOf = (quarter, q) =>
    [
      ['A', q === 3 ? 1 : 5],
      ['B', 5],
      ['C', 5],
    ].flatMap(([a, firms], i) =>
      Array.from(
        { length: firms },
        (_, n) => `${a}${n},${quarter},${a},${firms === 1 ? 900 : 300 + 200 * i + 7 * n + q}`,
      ),
    );
  const csv = (records) => lines('firm,quarter,a,v', ...records);
  const YEAR = csv(QUARTERS.flatMap(recordsOf));
  const options = { value: 'v', contributor: 'firm', rules: 'P(15)' };
  const figures = (file) =>
    Object.fromEntries(
      file
        .trim()
        .split('\n')
        .slice(1)
        .map((row) => row.split(','))
        .map(([a, v]) => [a, Number(v)]),
    );

  /** What subtraction makes of each class's last quarter. It is NaN where a figure that it needs is hidden. */
  function lastQuarterFrom(year, quarters) {
    const [whole, ...parts] = [year, ...quarters.slice(0, 3)].map(figures);
    const left = (a) => parts.reduce((rest, part) => rest - part[a], whole[a]);
    return { direct: left('A'), fromOthers: figures(quarters[3]).Total - left('B') - left('C') };
  }

  const SETUPS = {
    'filters on one file': (quarter) => ({ where: [{ column: 'quarter', codes: [quarter] }] }),
    'files of their own': (quarter) => ({ input: { file: `${quarter}-data.csv` } }),
  };

  async function released(setup) {
    const files = { 'data.csv': YEAR };
    const earlier = [];
    for (const [q, quarter] of QUARTERS.entries()) {
      files[`${quarter}-data.csv`] = csv(recordsOf(quarter, q));
      const result = await protect(tableOf(files, { ...options, ...SETUPS[setup](quarter) }));
      files[`${quarter}.csv`] = fileOf(result);
      earlier.push(asEarlier(result.job, `${quarter}.csv`));
    }
    return { files, earlier, quarters: QUARTERS.map((quarter) => files[`${quarter}.csv`]) };
  }

  test.each(Object.keys(SETUPS))('as %s, does not give the hidden quarter away', async (setup) => {
    const { files, earlier, quarters } = await released(setup);
    expect(figures(quarters[3]).A).toBeNaN();
    const alone = fileOf(await protect(tableOf(files, options)));
    expect(lastQuarterFrom(alone, quarters)).toEqual({ direct: 900, fromOthers: 900 });
    const bound = fileOf(await protect(tableOf(files, { ...options, earlier })));
    expect(lastQuarterFrom(bound, quarters)).toEqual({ direct: Number.NaN, fromOthers: Number.NaN });
    expect(figures(bound).C).toBe(figures(alone).C);
  });

  test.each(Object.keys(SETUPS))('as %s, but for the last, does not give that one away either', async (setup) => {
    const { files, earlier, quarters } = await released(setup);
    const year = fileOf(await protect(tableOf(files, { ...options, earlier: earlier.slice(0, 3) })));
    expect(lastQuarterFrom(year, quarters).direct).toBeNaN();
  });

  test.each(Object.keys(SETUPS))('as %s, does not give it away in a table by quarter', async (setup) => {
    const { files, earlier, quarters } = await released(setup);
    const { table, claim } = await protect(tableOf(files, { ...options, by: ['a', 'quarter'], earlier }));
    const hidden = byCell(table, claim.hidden);
    expect([figures(quarters[3]).B, hidden['A|Q4'], hidden['B|Q4']]).toEqual([Number.NaN, 1, 1]);
    // Hiding another quarter would protect nothing, since it is out.
    expect([hidden['A|Total'], hidden['B|Total']]).toEqual([1, 1]);
  });
});
