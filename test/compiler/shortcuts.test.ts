// Inputs that take a way of their own through the compiler or the sort, against the general way.

import { expect, test } from 'vitest';
import * as np from '../../src/index.js';

test.each([
  [4, 512, 512, 'f8'],
  [6, 531, 515, 'f8'],
  [11, 700, 1003, 'f4'],
  [32, 33, 9001, 'i4'],
])('a thin product of %i by %i by %i in %s is the sum of its terms', (rows, depth, columns, dtype) => {
  const random = np.random.default_rng(rows);
  const x = random.integers(-9, 9, [rows, depth]).astype(dtype).compute();
  const w = random
    .integers(-9, 9, [depth, columns + 3])
    .astype(dtype)
    .compute()
    .at(':, 3:');
  expect(np.array_equal(x.matmul(w).compute(), x.at('..., None').mul(w).sum(1))).toBe(true);
});

test('every byte is divided by every other exactly', () => {
  const bytes = np.arange(256).astype('u1').compute();
  const expected = Array.from({ length: 256 }, (_, y) =>
    Array.from({ length: 256 }, (_, x) => (y ? Math.floor(x / y) : 0)),
  );
  expect(bytes.floordiv(bytes.at(':, None')).tolist()).toEqual(expected);
  expect(bytes.at(':, None').floordiv(bytes).T.tolist()).toEqual(expected);
});

test('long rows that rise, fall or nearly do are sorted stably', () => {
  const steps = np.arange(20_000).sub(10_000);
  const rows = np
    .stack([steps, steps.neg(), steps.floordiv(3), steps.floordiv(-3), np.roll(steps, -1)])
    .astype('f8')
    .compute();
  const [order, sorted] = [np.argsort(rows).tolist(), np.sort(rows).tolist()];
  for (const [at, row] of rows.tolist().entries()) {
    const expected = row.map((_, position) => position).sort((a, b) => row[a] - row[b]);
    expect(order[at].join()).toBe(expected.join());
    expect(sorted[at].join()).toBe(expected.map((position) => row[position]).join());
  }
});
