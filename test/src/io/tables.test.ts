import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { read_ipc, write_ipc } from '../../../src/entries/arrow.js';
import { read_parquet, write_parquet } from '../../../src/entries/parquet.js';
import * as np from '../../../src/index.js';
import { decodeLz4Frame } from '../../../src/io/arrow/lz4.js';
import { expectRefusal, SEEDED } from '../../support/expect.js';

const bytesOf = (text) => new TextEncoder().encode(text);
const csv = (text, options?) => np.read_csv(bytesOf(text), options).tolist();
let warnings = '';
beforeEach(() => {
  warnings = '';
  vi.spyOn(console, 'warn').mockImplementation((text) => {
    warnings += text;
  });
});
afterEach(() => void vi.restoreAllMocks());

const CELLS = {
  i8: fc.oneof(fc.integer({ min: 1800, max: 2100 }), fc.integer()),
  f8: fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(1.234, 12.5)),
  '?': fc.boolean(),
  U: fc.oneof(
    fc.string({ minLength: 1, unit: 'grapheme' }),
    fc.constantFrom('NA', '007', '1,5', '=1', ' a', '2024-01-01', '#', '5 6'),
  ),
};
const tables = fc
  .tuple(
    fc.array(fc.constantFrom(...Object.keys(CELLS)), { minLength: 2, maxLength: 4 }),
    fc.integer({ min: 1, max: 6 }),
  )
  .chain(([types, length]) =>
    fc.tuple(
      ...types.map((type) =>
        fc.array(CELLS[type], { minLength: length, maxLength: length }).map((cells) => np.array(cells, type)),
      ),
    ),
  )
  .map((columns) => np.from_columns(Object.fromEntries(columns.map((column, at) => [`f${at}`, column]))));
const listed = (columns) =>
  Object.entries(columns).map(([name, a]) => [name, String(a.dtype), a.tolist({ bigint: true })]);

test('a table reads back from every format', () =>
  fc.assert(
    fc.asyncProperty(tables, fc.constantFrom(',', ';', '\t', '|'), fc.boolean(), async (table, delimiter, header) => {
      const text = np.write_csv(null, table, { delimiter, header });
      expect(np.read_csv(text, { delimiter, header }).tolist()).toEqual(table.tolist());
      warnings = '';
      const guessed = np.read_csv(gzipSync(text));
      if (!warnings.includes('line 1')) expect(guessed.tolist()).toEqual(table.tolist());
      expect(np.read_jsonl(np.write_jsonl(null, table)).length).toBe(table.length);
      expect(listed(await read_parquet(await write_parquet(null, table)))).toEqual(listed(table.toColumns()));
      expect(listed(await read_ipc(await write_ipc(null, table)))).toEqual(listed(table.toColumns()));
    }),
    { ...SEEDED, numRuns: 100 },
  ));

test('every row of numbers is in the result, or a warning or a refusal names a line', () =>
  fc.assert(
    fc.property(
      fc.array(fc.array(fc.constantFrom('', '1', '2020', '2.5', 'NA', '0'), { minLength: 1, maxLength: 3 }), {
        minLength: 1,
      }),
      (rows) => {
        const lines = rows.map((cells) => `7,${cells}`);
        warnings = '';
        try {
          expect(csv(lines.join('\n')).length === lines.length || /line \d/.test(warnings)).toBe(true);
        } catch (error) {
          if (!(error instanceof np.NumfuseError && /line \d/.test(error.message))) throw error;
        }
      },
    ),
    { ...SEEDED, numRuns: 200 },
  ));

describe('read_csv', () => {
  test.each([
    [
      '1920,1080\n1280,720\n',
      {},
      [
        [1920, 1080],
        [1280, 720],
      ],
      '',
    ],
    [
      'a,b,\nx,1,\ny,no,why\n',
      {},
      [
        ['x', '1', ''],
        ['y', 'no', 'why'],
      ],
      '',
    ],
    [
      '# x y\n1.5  2\n 3\t4 \n',
      {},
      [
        [1.5, 2],
        [3, 4],
      ],
      '',
    ],
    ['tel,n\n+15550100123,1\n', {}, [['+15550100123', 1]], 'may be a code'],
    [
      'a,n\nx\\,y,1\n"q\\"",2\n',
      { escapechar: '\\' },
      [
        ['x,y', 1],
        ['q"', 2],
      ],
      '',
    ],
    ['a,n\n x ,1\n', { strip: false }, [[' x ', 1]], ''],
    [
      'a,n\n\\N,1\n5,2\n',
      { escapechar: '\\' },
      [
        [NaN, 1],
        [5, 2],
      ],
      '',
    ],
    ['name,,\nAl,,\nBo,absent,sick\nCy,1,2\n', {}, [['Cy', 1, 2]], 'line 1 up to it as a title'],
    ['p,n\n$5,1\n', {}, [['$5', 1]], '{ symbols: true }'],
    [
      'p;q\n1.200,50 €;12%\n(3,5);-1%\n',
      { symbols: true },
      [
        [1200.5, 12],
        [-3.5, -1],
      ],
      '',
    ],
    [
      'p,n\n?,1\n2.5,1\n3.5,1\n',
      {},
      [
        ['?', 1],
        ['2.5', 1],
        ['3.5', 1],
      ],
      'line 2',
    ],
  ])('reads %j', (text, options, rows, warning) => {
    expect(csv(text, options).map(Object.values)).toEqual(rows);
    expect(warnings).toContain(warning);
  });

  test.each([
    ['1 200\n4 500\n', 'one number or several'],
    ['a,b\n"1,3","1,234"\n', 'decimals or thousands'],
    ['a\tb\n950\t1\n1.234\t2\n', 'decimals or thousands'],
    ['{"a":1}\n', 'read_jsonl'],
    [' a b\n 1 2\n 3 4\n 5\n', 'line 4'],
    ['1 2.5\n3 4\n5 6\n7\n', 'line 4'],
  ])('refuses %j', (text, cause) => expectRefusal(() => csv(text), 'ValueError', cause));
});

test('gzip: several members are read, and damage is refused', () => {
  const packed = Buffer.concat([gzipSync('1 2\n'), gzipSync('3 4\n')]);
  expect(np.loadtxt(packed).tolist()).toEqual([
    [1, 2],
    [3, 4],
  ]);
  for (const cut of [1, 8, 12]) expectRefusal(() => np.loadtxt(packed.subarray(0, -cut)), 'ValueError', 'gzip');
});

test('JSON lines keep every value', () => {
  const table = np.read_jsonl(
    bytesOf('{"id":9007199254740993,"x":1.0,"at":"2024-01-02"}\n\n{"id":2,"tags":[9007199254740993]}\n'),
  );
  expect(table.tolist({ bigint: true })).toEqual([
    { id: 9007199254740993n, x: 1, at: new Date('2024-01-02'), tags: null },
    { id: 2n, x: NaN, at: null, tags: [9007199254740993n] },
  ]);
  expectRefusal(() => np.read_jsonl(bytesOf('{"a":1}\n{"a":1,"a":2}')), 'ValueError', 'line 2', 'twice');
});

test('Parquet keeps dtypes and masks, and reads the columns that are asked for', async () => {
  const dtypes = ['i1', 'u1', 'u2', 'u4', 'u8', 'f2', 'f4', 'M8[D]', 'M8[s]', 'M8[ns]', 'm8[h]'];
  const table = Object.fromEntries(dtypes.map((dtype) => [dtype, np.array([1, -2], 'i8').astype(dtype)]));
  const masked = Object.fromEntries(dtypes.map((dtype) => [dtype, np.ma.array(table[dtype], { mask: [true, false] })]));
  for (const each of [table, masked])
    expect(listed(await read_parquet(await write_parquet(null, each)))).toEqual(listed(each));
  expect(Object.keys(await read_parquet(await write_parquet(null, table), { columns: ['f4', 'i1'] }))).toEqual([
    'f4',
    'i1',
  ]);
});

test('an LZ4 block may refer to the one before it', () => {
  const frame = [4, 0x22, 0x4d, 0x18, 0x40, 0x40, 0, 2, 0, 0, 0x80, 97, 98, 5, 0, 0, 0, 1, 2, 0, 0x10, 33, 0, 0, 0, 0];
  expect(new TextDecoder().decode(decodeLz4Frame(Uint8Array.from(frame)))).toBe('abababa!');
});

describe('mutated input gives a value or a refusal', () => {
  const table = np.from_columns({
    n: np.arange(3),
    x: [1.5, NaN, -2e30],
    text: ['a,"b"', 'é', '007'],
    day: np.arange(3).astype('M8[D]'),
  });
  const PARSERS = {
    csv: [np.write_csv(null, table), np.read_csv],
    gzip: [gzipSync(np.write_csv(null, table)), np.read_csv],
    jsonl: [np.write_jsonl(null, table), np.read_jsonl],
    npy: [np.save(null, table), np.load],
    zip: [np.savez_compressed(null, { table }), (bytes) => [...np.load(bytes)]],
    formula: [
      bytesOf('where(x[1:] > 2.5e1, -x.sum(axis=0), [1, 2])'),
      (bytes) => np.evaluate(Buffer.from(bytes).toString(), { x: np.arange(3) }, { max_work: 1e6 }).compute(),
    ],
  };
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.nat(3), fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.string({ maxLength: 3 }).map(bytesOf))),
    { minLength: 1, maxLength: 4 },
  );

  test.each(Object.entries(PARSERS))('%s', (_, [original, parse]) => {
    expect(parse(original)).toBeDefined();
    fc.assert(
      fc.property(edits, (changes) => {
        const bytes = changes.reduce(
          (all, [at, cut, put]) => all.toSpliced(at % (all.length + 1), cut, ...put),
          [...original],
        );
        try {
          parse(Uint8Array.from(bytes));
        } catch (error) {
          expect(error).toBeInstanceOf(np.NumfuseError);
        }
      }),
      { ...SEEDED, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
    );
  });
});
