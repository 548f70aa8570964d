import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { gives, onEachBackend, refuses, SEEDED, withSettings } from '../../support/expect.js';

/** Small whole numbers, so that every order of summing gives the same bits. */
const matrix = (rows, columns, dtype) =>
  np
    .arange(rows * columns)
    .mul(7919)
    .mod(1009)
    .mod(11)
    .sub(5)
    .astype(dtype)
    .reshape(rows, columns)
    .compute();

function checkProduct(a, b) {
  const [[rows, inner], columns] = [a.shape, b.shape[1]];
  const [x, y, got] = [a, b, a.matmul(b)].map((each) => each.astype('f8').toTypedArray());
  const expected = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++)
    for (let k = 0; k < inner; k++)
      for (let j = 0; j < columns; j++) expected[i * columns + j] += x[i * inner + k] * y[k * columns + j];
  expect(expected.findIndex((each, at) => each !== got[at])).toBe(-1);
}

onEachBackend('matmul', () => {
  gives([
    [() => np.matmul([1, 2], [3, 4]), ['float64', 11]],
    [() => np.matmul(np.zeros([1, 0]), np.zeros([0, 2])), ['float64', [[0, 0]]]],
    [
      () =>
        np.matmul(
          [[true, false]],
          [
            [true, false],
            [true, true],
          ],
        ),
      ['bool', [[true, false]]],
    ],
    [() => np.matmul(np.array([100, 100], 'i1'), np.array([1, 1], 'i1')), ['int8', -56]],
    [() => np.matmul([{ re: 1, im: 2 }], [{ re: 3, im: 4 }]), ['complex128', { re: -5, im: 10 }]],
    [() => np.matmul(np.ones([2, 1, 3, 4]), np.ones([5, 4, 6])).shape, [2, 5, 3, 6]],
  ]);
  refuses([
    [() => np.matmul(np.ones([2, 3]), np.ones([2, 3])), 'ValueError'],
    [() => np.matmul(2, [1]), 'ValueError'],
    [() => np.matmul(['1'], ['1']), 'TypeError'],
  ]);

  it('agrees with a triple loop, on transposed and reversed operands too', () => {
    const extent = fc.integer({ min: 1, max: 70 });
    const dtypes = fc.constantFrom('f8', 'f4', '>f8', 'i4');
    fc.assert(
      fc.property(extent, extent, extent, dtypes, fc.boolean(), (m, k, n, dtype, isStrided) => {
        if (isStrided) checkProduct(matrix(k, m, dtype).T, matrix(k, n, dtype).at('::-1, ::-1'));
        else checkProduct(matrix(m, k, dtype), matrix(k, n, dtype));
      }),
      { ...SEEDED, numRuns: 15 },
    );
  });
});

describe.each([
  ['wasm', 1],
  ['wasm', 3],
  ['native', 1],
  ['native', 3],
])('tiled matmul as %s on %i threads', (backend, threads) => {
  withSettings({ backend, threads });

  it.each([
    [131, 517, 67],
    [5, 301, 1031],
    [1031, 33, 7],
    [257, 259, 263],
    [13, 9, 33],
    [7, 400, 1999],
  ])('multiplies %i by %i by %i', (m, k, n) => {
    for (const dtype of ['f8', 'f4']) checkProduct(matrix(m, k, dtype), matrix(n, k, dtype).T);
  });
});
