import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import * as np from '../../../../src/index.js';
import { expectRefusal, SEEDED } from '../../../support/expect.js';

let warnings = '';
beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation((text) => (warnings += text)));
afterEach(() => void vi.restoreAllMocks());

/** The names, and then each row. */
function linesOf(table: np.NDArray): unknown[][] {
  const names = [...table.dtype.names];
  return [names, ...table.tolist().map((row) => names.map((name) => row[name]))];
}

function read(text: string | Uint8Array, options?: np.ReadCsvOptions): unknown[][] {
  warnings = '';
  return linesOf(np.read_csv(Buffer.from(text), options));
}

/** Holds what is read against `expected`, which is written as JSON, and the warning against a part of it. */
function reads(cases: [text: string, expected: string, warning?: string, options?: np.ReadCsvOptions][]): void {
  test.each(cases)('%j', (text, expected, warning, options) => {
    expect(JSON.stringify(read(text, options))).toBe(`[${expected}]`);
    if (warning) expect(warnings).toContain(warning);
    else expect(warnings).toBe('');
  });
}

const NAMES = ['id', 'Name', 'unit price', 'day of week', 'n 1', '# of items', '2020', 'total (EUR)', '<table>', 'a:b'];
const TEXTS = [
  ['Oslo', 'New York', 'Rio de Janeiro'],
  ['Room 1', 'Room 22'],
  ['40.7 74.0', '59.9 10.7'],
  ['1 2 3', '12 Main St'],
  ['1.5 2.5 3.5', '4.5 5.5 6.5'],
  ['a;b', 'c|d', 'e\tf', 'say "hi"'],
  ['# a', '#1', 'id', 'x:y'],
];
const tablesOf = (cells: fc.Arbitrary<unknown>[]) =>
  fc
    .tuple(fc.uniqueArray(fc.constantFrom(...NAMES), { minLength: 1, maxLength: 3 }), fc.integer({ min: 1, max: 5 }))
    .chain(([names, length]) =>
      fc
        .tuple(
          ...names.map(() =>
            fc.oneof(...cells.map((cell) => fc.array(cell, { minLength: length, maxLength: length }))),
          ),
        )
        .map((columns) => np.from_columns(new Map(names.map((name, at) => [name, columns[at]])))),
    );
const PLAIN_CELLS = [
  ...TEXTS.map((texts) => fc.constantFrom(...texts)),
  fc.bigInt(1990n, 2030n),
  fc.integer({ min: 0, max: 9999 }).map((n) => n / 8),
  fc.boolean(),
];
const delimiters = fc.constantFrom(...',;\t|');

describe('files of our own', () => {
  test('read back without a warning', () => {
    const tables = tablesOf([...PLAIN_CELLS, fc.constantFrom('NA', '007', '1', '2b', '=1')]);
    const property = fc.property(tables, delimiters, (table, delimiter) => {
      expect([read(np.write_csv(null, table, { delimiter })), warnings]).toEqual([linesOf(table), '']);
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });

  test('read back as the first release wrote them, with quotes only around delimiters and quotes', () => {
    const spelt = (cell: unknown) => (/[",;|\t]/.test(`${cell}`) ? `"${`${cell}`.replaceAll('"', '""')}"` : `${cell}`);
    const property = fc.property(tablesOf(PLAIN_CELLS), fc.constantFrom(',', '\t', '|'), (table, delimiter) => {
      const [names, ...rows] = linesOf(table);
      const lines = [names.map((name) => (name === '2020' ? "'2020" : name)), ...rows];
      // Floats always had a point.
      const cellOf = (cell: unknown, at: number) =>
        table.field(names[at] as string).dtype.kind === 'f' && Number.isInteger(cell) ? `${cell}.0` : spelt(cell);
      expect(read(lines.map((cells) => `${cells.map(cellOf).join(delimiter)}\n`).join(''))).toEqual(linesOf(table));
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });

  reads([
    ['unit price\n1.5\n2.0\n3.0\n', '["unit price"],[1.5],[2],[3]'],
    ['# of items\n1\n2\n', '["# of items"],[1],[2]'],
    ['meeting room\nRoom 1\nRoom 22\n', '["meeting room"],["Room 1"],["Room 22"]', 'one column'],
    ['lat lon\n40.7 74.0\n', '["lat lon"],["40.7 74.0"]', "{ delimiter: '\\s+' }"],
    ['t x y\n0 1.5 2.5\n', '["t x y"],["0 1.5 2.5"]', "{ delimiter: '\\s+' }"],
    ['x 1 2\n1 2\n1 2\n1 2\n', '["x 1 2"],["1 2"],["1 2"],["1 2"]', 'one column'],
    ['a b\n1 2\n3 4\n5\n', '["a b"],["1 2"],["3 4"],["5"]', 'one column'],
    ['" ",b\n1,x\n', '[" ","b"],[1,"x"]', 'line 1'],
    ['<table>,n\nx,1\n', '["<table>","n"],["x",1]'],
    ['"sep=;"\n1\n', '["sep=;"],[1]'],
    ['n,"a;b"\n1,"c;d"\n', '["n","a;b"],[1,"c;d"]'],
  ]);

  test.each([
    [{ name: ['Ann'], city: ['Oslo'] }, true, 'name,city\nAnn,Oslo\n'],
    [{ Name: ['Ann'], City: ['Oslo'] }, true, '"Name","City"\nAnn,Oslo\n'],
    [{ a: ['other', 'Galaxy'] }, false, '"other"\n"Galaxy"\n'],
    [{ a: ['green', ''] }, false, 'green\n""\n'],
  ])('have more quotes only where the first row would mislead: %j', (columns, header, text) => {
    expect(Buffer.from(np.write_csv(null, np.from_columns(columns), { header })).toString()).toBe(text);
    read(text);
    expect(warnings === '').toBe(header);
  });
});

describe('the header', () =>
  reads([
    ['2020,2021\n1.5,2.5\n', '["2020","2021"],[1.5,2.5]'],
    ['2021;2020\n1;2\n', '["2021","2020"],[1,2]', 'may be data'],
    ['land,2020,2021\nx,5,2000\n', '["land","2020","2021"],["x",5,2000]', 'may be data'],
    ['2024-01-01,2024-02-01\n1,2\n', '["2024-01-01","2024-02-01"],[1,2]', 'may be data'],
    ['2019,2020\n2020,2021\n', '["f0","f1"],[2019,2020],[2020,2021]'],
    ['1920,2160\n1280,720\n', '["f0","f1"],[1920,2160],[1280,720]', 'may be the header'],
    ['400,410\n0.1,0.2\n', '["f0","f1"],[400,410],[0.1,0.2]', 'may be the header'],
    ['0,1,2\n5,6,7\n', '["f0","f1","f2"],[0,1,2],[5,6,7]', 'may be the header'],
    ['name,city\nAnn,Oslo\n', '["name","city"],["Ann","Oslo"]'],
    ['Ann,Oslo\nBob,Lima\n', '["Ann","Oslo"],["Bob","Lima"]', 'may be data'],
    ['"Lee, Ann",Oslo\nBob,Lima\n', '["Lee, Ann","Oslo"],["Bob","Lima"]', 'may be data'],
    ['```\nv\n1\n```\n', '["```"],["v"],["1"],["```"]', 'may be data'],
    ['iPhone\nGalaxy\n', '["iPhone"],["Galaxy"]', 'may be data'],
    ['admin\nuser1\n', '["admin"],["user1"]', 'may be data'],
    ['name\nAnn\nBo\n\ncity\nOslo\n', '["name"],["Ann"],["Bo"],["city"],["Oslo"]', 'line 5 looks like'],
    ['ann@example.org,x\nBob,Y\n', '["ann@example.org","x"],["Bob","Y"]', 'may be data'],
    ['# made today\nv\n1\n', '["# made today"],["v"],["1"]', 'second header'],
    ['7,n.d.,3\n4,5,6\n', '["f0","f1","f2"],[7,null,3],[4,5,6]', '', { na_values: 'n.d.' }],
    ['7,n.d.\n4,5\n', '["f0","f1"],[7,null],[4,5]', '', { na_values: { f1: ['n.d.'] } }],
    ['7 ? 3\n4 5 6\n', '["f0","f1","f2"],[7,null,3],[4,5,6]', '', { na_values: '?' }],
    ['NA,b\n1,x\n', '["NA","b"],[1,"x"]', '', { keep_default_na: false }],
    ['$5,$1\n$6,$2\n', '["f0","f1"],[5,1],[6,2]', '', { symbols: true }],
  ]));

describe('the delimiter', () => {
  reads([
    ['# pairs\n10,4\n20,9\n', '["f0","f1"],[10,4],[20,9]', 'line 1 up to it as a title'],
    ['pairs\n10,4\n20,9\n', '["pairs"],[10.4],[20.9]', 'decimal commas'],
    ['v\n1,05\n2,5\n', '["v"],[1.05],[2.5]'],
    ['v\n1,5\nn.d.\n', '["v"],[1.5],[null]', '', { na_values: 'n.d.' }],
    ['1 2.5\n3 4.5\n', '["f0","f1"],[1,2.5],[3,4.5]'],
    ['  x    y\n1.5  2.5\n', '["x","y"],[1.5,2.5]'],
    [' x y\n 1 2\n', '["x","y"],[1,2]', 'cut at its spaces'],
    ['"a;b" c\n1.5 2\n3 4\n', '["a;b","c"],[1.5,2],[3,4]'],
    ['"a,b"\n"1,2"\n', '["a,b"],[1.2]', 'decimal commas'],
    ['v\n"1,2"\n', '["v"],[1.2]'],
    ['# note\nx y\n1.5 2\n', '["x","y"],[1.5,2]', '', { comment: '#' }],
    ['a:b\nx:1\n', '["a:b"],["x:1"]', "{ delimiter: ':' }"],
    ['"sep=;"\na;b\n1;2\n', '["a","b"],[1,2]'],
  ]);

  test('of savetxt is found, with its header', () =>
    expect([read(np.savetxt(null, [[1, 2]], { header: 'x y' })), warnings]).toEqual([
      [
        ['x', 'y'],
        [1, 2],
      ],
      '',
    ]));
});

describe('what lies above a table', () => {
  const second = 'day,low,high\nMon,1,8\nTue,2,9\nWed,0,7\nThu,3,6\nFri,4,5\n';

  test.each([
    'site,n\nA,4\nB,6\n\n',
    'site,n\nA,4\nB,absent\nC,6\n\n',
    'site,n,\nA,4,\n,,\n',
    'name,city\nAnn,Oslo\n\n',
    '1,2\n3,4\n\n',
    'n\n4\n6\n\n',
    'a;b\n1;2\n\n',
    'a,b,c,d,e\n1,2,3,4,5\n\n',
  ])('is refused if it is a table: %j', (first) => {
    const skiprows = first.split('\n').length - 1;
    expectRefusal(() => read(first + second), 'ValueError', 'one table from line 1', `{ skiprows: ${skiprows} }`);
    expect(read(first + second, { skiprows })).toEqual(read(second));
  });

  test('is refused if it is a table above one column', () =>
    expectRefusal(() => read('site,n\nA,4\n\nv\n1\n2\n3\n'), 'ValueError', 'line 4'));

  test.each([
    ['Weather\nby day\n\n', false],
    ['# one\n# two\n# three\n', false],
    ['Oslo\nLima\nRome\n\n', true],
    ['Station,12\nFrom,2024-01-01\nOwner,Ann\n\n', true],
    ['Source,Survey,\n\nUpdated,2024-01-01,\n\n', true],
    ['Station:,A\nOwner:,Ann\n\n', true],
  ])('is skipped if it is a title: %j', (title, warns) => {
    const expected = read(second);
    expect([read(title + second), warnings !== '']).toEqual([expected, warns]);
  });

  reads([
    ['Prices\n\nv\n1\n2\n', '["v"],[1],[2]'],
    ['name\nAnn\n\nv\n1\n2\n', '["v"],[1],[2]', 'as a title'],
  ]);
});
