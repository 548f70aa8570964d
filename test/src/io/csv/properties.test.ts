import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import * as np from '../../../../src/index.js';
import { refuses, SEEDED } from '../../../support/expect.js';

vi.spyOn(console, 'warn').mockImplementation(() => {});

const PIECES = [...',;\t|"\n\r \'=-+.:/#eaé😀0159', 'NA', 'true', '2024-03-01', '03/04/2024', '1,234', '9'.repeat(19)];
const texts = (maxLength: number) => fc.array(fc.constantFrom(...PIECES), { maxLength }).map((parts) => parts.join(''));

it('rounds decimals as Number does', () => {
  const digits = fc.tuple(
    fc.bigInt(0n, 10n ** 23n),
    fc.integer({ min: 1, max: 23 }),
    fc.integer({ min: -280, max: 280 }),
  );
  const cells = [
    ...fc
      .sample(digits, { seed: 7, numRuns: 2000 })
      .map(([all, count, power]) => `${String(all).slice(0, count)}e${power}`),
    ...fc.sample(fc.double({ noNaN: true }), { seed: 7, numRuns: 2000 }).map((x) => x.toExponential()),
    ...[
      '9007199254740993.0',
      '9007199254740995.0',
      '1e23',
      '4503599627370496.5',
      '-0.0',
      '0e99',
      '0.30000000000000004',
    ],
  ];
  expect(
    np
      .read_csv(Buffer.from(`x\n${cells.join('\n')}`))
      .field('x')
      .tolist(),
  ).toEqual(cells.map(Number));
});

it('gives a table or a refusal for any bytes', () => {
  const bytes = fc.oneof(
    texts(30).map((text) => Buffer.from(text)),
    fc.uint8Array(),
  );
  const dtype = fc.constantFrom(
    undefined,
    undefined,
    undefined,
    'i2',
    'f4',
    'M8',
    'M8[M]',
    'm8[s]',
    'c16',
    'S',
    '?',
    'O',
  );
  const property = fc.property(bytes, dtype, (source, dtype) => {
    try {
      expect(np.read_csv(source, { dtype }).ndim).toBe(1);
    } catch (error) {
      if (!(error instanceof np.NumfuseError)) throw error;
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 500 });
});

it('reads back the text that it writes', () => {
  const names = fc.uniqueArray(texts(2).filter(Boolean), { minLength: 1, maxLength: 3 });
  const rows = fc.array(fc.tuple(texts(2), texts(2), texts(3)), { minLength: 1, maxLength: 4 });
  const property = fc.property(names, rows, fc.constantFrom(...',;\t|'), (names, rows, delimiter) => {
    const columns = names.map((_, at) => rows.map((row) => row[at]));
    const table = np.from_columns(new Map(names.map((name, at) => [name, columns[at]])));
    const back = np.read_csv(np.write_csv(null, table, { delimiter }));
    // The one case that cannot hold: a column of empty text has the same bytes as one of masked numbers.
    const expected = columns.map((cells) => (cells.some(Boolean) ? cells : cells.map(() => NaN)));
    expect(back.dtype.names).toEqual(names);
    expect(names.map((name) => back.field(name).tolist())).toEqual(expected);
  });
  fc.assert(property, { ...SEEDED, numRuns: 500, examples: [[['a', 'b'], [['', 'x', '']], ',']] });
});

it('reads back every dtype that it writes', () => {
  const table = np.from_columns({
    whole: [2n ** 63n - 1n, -5n, 0n],
    double: [1, -0, 1.234],
    odd: [NaN, -Infinity, 1e20],
    ok: [true, false, true],
    when: np.array(['1969-12-31T23:59:59.123456789', 'NaT', '2024-03-01'], 'M8[ns]'),
    single: np.array([0.1, 3.4e38, 1e-45], 'f4'),
    complex: np.array([1, { re: 0.5, im: -2 }, 0], 'c16'),
    month: np.array(['2024-03', 'NaT', '1900-01'], 'M8[M]'),
    span: np.array([1, -2, null], 'm8[s]'),
  });
  expect(np.read_csv(np.write_csv(null, table), { dtype: table.dtype }).tobytes()).toEqual(table.tobytes());
  const told = table.field(['whole', 'double', 'odd', 'ok', 'when']);
  expect(np.read_csv(np.write_csv(null, told)).tolist({ bigint: true })).toEqual(told.tolist({ bigint: true }));
});

it('guards formulas unless told not to', () => {
  const table = np.from_columns({ a: ['=1', '@x', 'y'] });
  expect(Buffer.from(np.write_csv(null, table)).toString()).toBe("a\n'=1\n'@x\ny\n");
  expect(Buffer.from(np.write_csv(null, table, { guard: false })).toString()).toBe('a\n=1\n@x\ny\n');
});

refuses([
  [() => np.write_csv(null, np.zeros(2)), 'TypeError', 'records'],
  [() => np.write_csv(null, np.zeros(2, [['p', 'f8', [2]]])), 'TypeError', '"p"'],
]);
