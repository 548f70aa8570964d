// Corners in which a value could pass through a dtype that cannot hold it. The expected values are NumPy's.

import { expect, test } from 'vitest';
import * as np from '../../src/index.js';
import { refuses } from '../support/expect.js';

const day = () => np.array(['2020-03-04'], 'M8[D]');

test("the dtype 'c' keeps every character", () => {
  expect(np.array(['ab', 'cd'], 'c').shape).toEqual([2, 2]);
});

test('histogram edges are as precise as the range', () => {
  const [counts, edges] = np.histogram(np.array([1], 'f4'), 1, np.array([1 + 2 ** -40, 2]));
  expect([counts.tolist(), edges.dtype]).toEqual([[0], np.float64]);
});

test('positions beyond 2^53 stay exact', () => {
  expect(np.digitize(2n ** 55n, np.array([2n ** 55n + 1n, 2n ** 55n - 1n])).item()).toBe(1);
  expect(np.ravel_multi_index([[1], [3]], [2, 2n ** 61n]).item({ bigint: true })).toBe(2n ** 61n + 3n);
});

test('a sum from -0 is negative only where all its terms are', () => {
  const rows = np.array([
    [-0, -0],
    [-0, 0],
    [1, -1],
  ]);
  expect(np.signbit(rows.sum({ axis: 1, initial: -0 })).tolist()).toEqual([true, false, false]);
});

test('null is a complex NaN in both parts', () => {
  expect(np.array([null], 'c16').tolist()).toEqual([{ re: NaN, im: NaN }]);
});

test('integer quantiles keep the dtype', () => {
  expect(np.quantile(np.array([4n, 5n, 9n]), np.array([0n, 1n]), { method: 'weibull' }).dtype).toBe(np.int64);
});

test('masked fields of records sort first without endwith', () => {
  const pairs = (rows, dtype) => np.array(rows, dtype);
  const data = pairs(
    [
      { f0: 2, f1: 2 },
      { f0: 1, f1: 1 },
      { f0: 3, f1: 0 },
    ],
    'i8,i8',
  );
  const mask = pairs(
    [false, false, true].map((f0) => ({ f0, f1: false })),
    '?,?',
  );
  expect(np.ma.sort(np.ma.array(data, { mask }), { endwith: false }).data.field('f1').tolist()).toEqual([0, 1, 2]);
});

test('a field may have no bytes', () => {
  const dtype = np.dtype({ names: ['s', 'none'], formats: ['S2', 'S0'] });
  expect(np.rec.fromarrays([['ab'], ['']], { dtype }).itemsize).toBe(2);
});

test('times have gradients, and a dtype without a unit takes theirs', () => {
  const hours = np.array([0, 48, 192, 480], 'm8[h]');
  expect(np.gradient(hours).astype('i8').tolist()).toEqual([48, 96, 216, 288]);
  expect(np.add(hours, hours, { dtype: 'm8' }).dtype).toBe(hours.dtype);
});

test('a signature casts the operands', () => {
  expect(np.add(np.array([200], 'u1'), np.array([200], 'u1'), { signature: 'dd->d' }).tolist()).toEqual([400]);
});

test('a short text may cut whole parts from a date', () => {
  expect(day().astype('U7').tolist()).toEqual(['2020-03']);
});

test('diff keeps a mask', () => {
  expect(np.diff(np.ma.masked_less([1, -1, 4, 9], 0)).tolist()).toEqual([null, null, 5]);
});

test('formulas reach the namespaces, but nothing that calls back', () => {
  const x = np.array([1, 0, 0, 0]);
  expect(np.evaluate('abs(np.fft.rfft(x))', { x }).tolist()).toEqual([1, 1, 1]);
  expect(np.evaluate('np.polynomial.chebyshev.chebval(x, [0, 0, 1])', { x }).tolist()).toEqual([1, -1, -1, -1]);
  expect(np.evaluate("np.strings.startswith(s, 'a')", { s: np.array(['ab', 'b']) }).tolist()).toEqual([true, false]);
  for (const name of ['polynomial.chebyshev.chebinterpolate', 'polynomial.Polynomial', 'fft.constructor'])
    expect(() => np.evaluate(`np.${name}(x, 1)`, { x })).toThrow(np.NumfuseError);
});

refuses([
  [() => day().astype('U6'), 'ValueError', 'does not fit'],
  [() => np.timedelta64(np.timedelta64(3, 's'), 'Y'), 'TypeError', 'same_kind'],
  [() => np.searchsorted([3, 1, 2], 0, { sorter: [-1, 0, 1] }), 'ValueError', 'negative'],
  [() => np.concatenate([[1], [2]], { dtype: '(2,)i4' }), 'TypeError', 'subarray'],
]);

test('dtypes can be called', () => {
  expect([np.float32(0.1).item(), np.float32(0.1).dtype]).toEqual([Math.fround(0.1), np.float32]);
  expect(np.int8([1.9, -1.9]).tolist()).toEqual([1, -1]);
  expect(np.bool().item()).toBe(false);
  expect(() => np.uint8(300)).toThrow(np.NumfuseError);
});
