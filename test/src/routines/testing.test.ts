import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { gives, grid, onEachBackend, refuses } from '../../support/expect.js';

const odd = [1, NaN, Infinity];

onEachBackend('comparing', () => {
  gives([
    [() => np.array_equal(odd, odd), false],
    [() => np.array_equal(odd, odd, { equal_nan: true }), true],
    [() => np.array_equal(1, [1]), false],
    [
      () =>
        np.array_equiv(
          [1, 2],
          [
            [1, 2],
            [1, 2],
          ],
        ),
      true,
    ],
    [() => np.array_equiv([1, 2], [1, 2, 3]), false],
    [() => np.isclose(odd, [1 + 1e-6, NaN, Infinity]), ['bool', [true, false, true]]],
    [() => np.isclose([1e300, 1], [Infinity, 1.1], 0.2), ['bool', [false, true]]],
    [() => np.allclose([], []), true],
    [() => np.testing.diff(odd, odd), null],
    [() => np.testing.diff([1], [1.01], { atol: 0.1 }), null],
    [() => np.testing.diff([1], [1, 1])?.shape, { actual: [1], desired: [2] }],
    [() => np.testing.diff([2n ** 62n], [2n ** 62n + 1n])?.worst?.absolute, 1],
    [() => np.testing.assert_allclose(odd, [1 + 1e-8, NaN, Infinity]), undefined],
    [() => np.testing.assert_equal({ a: [1, grid(2)] }, { a: [1n, [0, 1]] }), undefined],
    [() => np.testing.assert_array_almost_equal([1], [1.000001]), undefined],
    [() => np.testing.assert_array_less([1, 2], 3), undefined],
  ]);
  refuses([
    [() => np.testing.assert_array_equal([1, 2], [1, 3], 'prices'), 'AssertionError', 'prices', '1 of 2', 'at [1]'],
    [() => np.testing.assert_array_equal(grid(2), [0, 1], { strict: true }), 'AssertionError', 'int64 against float64'],
    [() => np.testing.assert_allclose(odd, odd, { equal_nan: false }), 'AssertionError', 'nan'],
    [() => np.testing.assert_almost_equal(1, 1.000001), 'AssertionError', '7 decimals'],
    [() => np.testing.assert_array_less([1, 3], 3), 'AssertionError', 'at [1]'],
    [() => np.testing.assert_equal({ a: ['x'] }, { a: ['y'] }), 'AssertionError', '[a, 0]'],
    [() => np.testing.assert_equal([1], [1, 2]), 'AssertionError', 'only one'],
  ]);

  it('reports the count, the first and the worst mismatch', () => {
    expect(
      np.testing.diff(grid(2, 2), [
        [0, 2],
        [8, 3],
      ]),
    ).toMatchObject({
      count: 2,
      first: { index: [0, 1], actual: '1' },
      worst: { index: [1, 0], absolute: 6, relative: 0.75 },
    });
  });
});

it('finds text unequal to numbers', () => {
  expect([np.array_equal(['1'], [1]), np.array_equiv([1, 1], ['1'])]).toEqual([false, false]);
});
