import { readFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { columns_from_arrow, from_arrow, to_arrow_table, to_arrow_vector } from '../../../src/entries/arrow.js';
import * as np from '../../../src/index.js';
import { gives, grid, refuses, SEEDED } from '../../support/expect.js';

const { vectorFromArray: vector, Field } = arrow;
const overWire = (table) => arrow.tableFromIPC(arrow.tableToIPC(table));
const sent = (a) => overWire(to_arrow_table({ a })).getChild('a');
const pairs = new arrow.FixedSizeList(2, new Field('item', new arrow.Int32(), true));
const words = () => new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());

describe('from Arrow', () => {
  it('reads the flights, and borrows their columns', () => {
    const table = arrow.tableFromIPC(readFileSync('node_modules/vega-datasets/data/flights-200k.arrow'));
    const { delay } = columns_from_arrow(table);
    const values = table.getChild('delay').data[0].values;
    expect(delay.sum().item()).toBe(values.reduce((sum, each) => sum + each, 0));
    expect(np.shares_memory(delay, np.asarray(values))).toBe(true);
    const records = from_arrow(table);
    expect(records.item(199_999)).toEqual(table.get(199_999).toJSON());
    expect(np.array_equal(from_arrow(overWire(to_arrow_table(records))), records)).toBe(true);
  });

  it.each([
    ['bool', () => new arrow.Bool(), fc.boolean()],
    ['int16', () => new arrow.Int16(), fc.integer({ min: -999, max: 999 })],
    ['uint64', () => new arrow.Uint64(), fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })],
    ['float16', () => new arrow.Float16(), fc.integer({ min: -99, max: 99 }).map((x) => x / 4)],
    ['Utf8', () => new arrow.Utf8(), fc.string({ unit: 'binary' })],
    ['LargeUtf8', () => new arrow.LargeUtf8(), fc.string()],
    ['Utf8View', () => new arrow.Utf8View(), fc.string({ minLength: 8 })],
    ['dictionaries', words, fc.constantFrom('a', 'bé', '')],
    ['dictionaries of numbers', () => new arrow.Dictionary(new arrow.Int8(), new arrow.Int32()), fc.nat(3)],
  ])('reads slices of chunks of %s, with nulls', (_, type, value) => {
    const chunks = fc.array(fc.array(fc.option(value), { maxLength: 20 }), { minLength: 1, maxLength: 3 });
    const holds = (lists, skip) => {
      const whole = lists.map((list) => vector(list, type())).reduce((a, b) => a.concat(b));
      const start = Math.min(skip, whole.length);
      expect(from_arrow(whole.slice(start)).tolist({ bigint: true })).toEqual(lists.flat().slice(start));
    };
    fc.assert(fc.property(chunks, fc.nat(11), holds), SEEDED);
  });

  it('makes axes of fixed-size lists, and masks a null list whole', () => {
    const lists = vector([[1, 2], [3, null], null, [7, 8]], pairs);
    expect(from_arrow(lists.slice(1)).tolist()).toEqual([
      [3, null],
      [null, null],
      [7, 8],
    ]);
  });

  it('makes records of structs', () => {
    const type = new arrow.Struct([new Field('n', new arrow.Int8(), true), new Field('s', new arrow.Utf8(), true)]);
    const structs = vector([{ n: 0, s: '' }, { n: 1, s: null }, null, { n: 3, s: 'c' }], type);
    expect(from_arrow(structs.slice(1)).tolist()).toEqual([
      { n: 1, s: null },
      { n: null, s: null },
      { n: 3, s: 'c' },
    ]);
  });

  it('does not let one long string widen all rows', () => {
    const texts = Array.from({ length: 2000 }, (_, row) => (row ? 'a' : 'x'.repeat(5000)));
    for (const type of [new arrow.Utf8(), words()]) {
      const a = from_arrow(vector(texts, type));
      expect([a.dtype.name, a.tolist()]).toEqual(['object', texts]);
    }
  });

  gives([
    [() => from_arrow(vector(['\ufeffa', 'b\0'], new arrow.Utf8())).tolist(), ['\ufeffa', 'b\0']],
    [() => from_arrow(vector([null, null], new arrow.Null())).tolist(), [null, null]],
    [
      () =>
        from_arrow(vector([new Date(-864e5)], new arrow.DateDay()))
          .astype('U')
          .tolist(),
      ['1969-12-31'],
    ],
    [() => from_arrow(vector([new Date(864e5)], new arrow.DateMillisecond())).tolist(), [new Date(864e5)]],
    [() => from_arrow(vector([1500], new arrow.TimestampMicrosecond('Asia/Tokyo'))).tolist(), [new Date(1500)]],
    [() => from_arrow(arrow.tableFromArrays({ x: Int8Array.of(1) }).batches[0]).tolist(), [{ x: 1 }]],
    [() => from_arrow(new arrow.Table()).shape, [0]],
  ]);

  refuses([
    [() => from_arrow(arrow.tableFromArrays({ tags: [[1], [2, 3]] })), 'TypeError', 'List<Float64>', 'tags'],
    [() => from_arrow(vector([], new arrow.IntervalYearMonth())), 'TypeError', 'Interval'],
    [() => from_arrow(new Uint8Array(8)), 'TypeError', 'tableFromIPC'],
    [() => columns_from_arrow(null), 'TypeError', 'Table'],
    [() => from_arrow(arrow.makeVector(Int8Array.of(1))).set(0, 2), 'ValueError', 'read-only'],
  ]);
});

describe('to Arrow', () => {
  const dtypes = '? i1 u2 i4 i8 u8 f2 f4 f8 U2 M8[D] M8[s] M8[ns] m8[ms] m8[us]'.split(' ');
  it.each(dtypes)('sends %s there and back', (dtype) => {
    const whole = grid(3, 2, 4).astype(dtype);
    for (const a of [whole, whole.T, whole.at('::-1, 0, 1'), whole.at(':0')]) {
      const back = from_arrow(sent(a));
      expect([back.shape, back.dtype.kind, back.tolist()]).toEqual([a.shape, a.dtype.kind, a.tolist()]);
      if (dtype !== 'U2') expect(back.dtype).toBe(a.dtype);
    }
  });

  it('sends masked, nested records', () => {
    const records = np.ma.array(
      np.ones(2, [
        ['p', 'f4', [2]],
        [
          'q',
          [
            ['n', '>i2'],
            ['s', 'U1'],
          ],
        ],
      ]),
    );
    records.field('q').field('n').set(1, np.ma.masked);
    expect(from_arrow(overWire(to_arrow_table(records))).tolist()).toEqual(records.tolist());
  });

  it('shares no memory with the array', () => {
    const a = np.arange(1000).astype('f8').compute();
    const copy = to_arrow_vector(a);
    a.set('...', 0);
    expect([copy.get(999), copy.data[0].values.buffer.byteLength]).toEqual([999, 8000]);
  });

  gives([
    [() => [...sent(np.array(['1970-01-01T00:01', 'NaT'], 'M8[m]'))], [60_000, null]],
    [() => [...sent(np.array(['1970-02', 'NaT'], 'M8[M]'))], [31 * 864e5, null]],
    [() => [...sent(np.array([true, null], 'O'))], [true, null]],
    [() => [...sent(np.array(['é😀', null], 'O'))], ['é😀', null]],
    [() => [...sent(np.ma.array(['a', 'b'], { mask: [true, false] }))], [null, 'b']],
  ]);

  refuses([
    [() => to_arrow_table({ z: np.zeros(1, 'c16') }), 'TypeError', 'complex128', '"z"'],
    [() => to_arrow_vector(np.zeros(1, 'm8[M]')), 'TypeError', 'timedelta64[M]'],
    [
      () =>
        to_arrow_vector(
          np
            .array([2 ** 40])
            .astype('i8')
            .astype('M8[D]'),
        ),
      'OverflowError',
    ],
    [() => to_arrow_vector(np.array(['a', 1], 'O')), 'TypeError', 'strings'],
    [() => to_arrow_vector(3), 'ValueError', '0-d'],
    [() => to_arrow_table(np.zeros(3)), 'TypeError', 'to_arrow_vector'],
    [() => to_arrow_table({ a: [1], b: [1, 2] }), 'ValueError', 'one length'],
  ]);
});
