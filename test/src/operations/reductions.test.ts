// The expected values in the tables are those of NumPy 2.4.
import * as np from '../../../src/index.js';
import { after, gives, grid, onEachBackend, refuses } from '../../support/expect.js';

onEachBackend('over axes', () => {
  gives([
    [
      () =>
        np.sum(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['float64', [4, 4]],
    ],
    [() => np.array([3, 1], 'i2').sum(), ['int64', 4]],
    [
      () =>
        np.prod(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['float64', [0, 4]],
    ],
    [() => np.array([3, 1], 'i2').prod(), ['int64', 3]],
    [
      () =>
        np.min(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['float64', [0, 2]],
    ],
    [() => np.array([3, 1], 'i2').min(), ['int16', 1]],
    [
      () =>
        np.max(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['float64', [4, 2]],
    ],
    [() => np.array([3, 1], 'i2').max(), ['int16', 3]],
    [
      () =>
        np.any(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['bool', [true, true]],
    ],
    [() => np.array([3, 1], 'i2').any(), ['bool', true]],
    [
      () =>
        np.all(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['bool', [false, true]],
    ],
    [() => np.array([3, 1], 'i2').all(), ['bool', true]],
    [
      () =>
        np.argmin(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['int64', [1, 0]],
    ],
    [() => np.array([3, 1], 'i2').argmin(), ['int64', 1]],
    [
      () =>
        np.argmax(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['int64', [0, 0]],
    ],
    [() => np.array([3, 1], 'i2').argmax(), ['int64', 0]],
    [
      () =>
        np.mean(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['float64', [2, 2]],
    ],
    [() => np.array([3, 1], 'i2').mean(), ['float64', 2]],
    [
      () =>
        np.var(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['float64', [4, 0]],
    ],
    [() => np.array([3, 1], 'i2').var(), ['float64', 1]],
    [
      () =>
        np.std(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      ['float64', [2, 0]],
    ],
    [() => np.array([3, 1], 'i2').std(), ['float64', 1]],
    [
      () =>
        np.cumsum(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      [
        'float64',
        [
          [4, 4],
          [2, 4],
        ],
      ],
    ],
    [() => np.array([3, 1], 'i2').cumsum(), ['int64', [3, 4]]],
    [
      () =>
        np.cumprod(
          [
            [4, 0],
            [2, 2],
          ],
          1,
        ),
      [
        'float64',
        [
          [4, 0],
          [2, 4],
        ],
      ],
    ],
    [() => np.array([3, 1], 'i2').cumprod(), ['int64', [3, 3]]],
    [
      () => [np.amin([2, 1]), np.amax([2, 1]), np.ptp([2, 7, 4]), np.count_nonzero([0, 2, NaN])],
      [
        ['float64', 1],
        ['float64', 2],
        ['float64', 5],
        ['int64', 2],
      ],
    ],
    [() => np.sum(grid(2, 3, 2), [0, -1], { keepdims: true }), ['int64', [[[14], [22], [30]]]]],
    [() => np.ptp(grid(2, 3), { axis: 1, keepdims: true }), ['int64', [[2], [2]]]],
    [() => np.count_nonzero(grid(2, 3), { axis: 1, keepdims: true }), ['int64', [[2], [3]]]],
    [() => np.argmax(grid(2, 3), { axis: 1, keepdims: true }), ['int64', [[2], [2]]]],
  ]);
  refuses([
    [() => grid(2, 3).sum(2), 'AxisError', '2'],
    [() => grid(2, 3).sum([0, 0]), 'ValueError'],
  ]);
});

onEachBackend('keywords', () => {
  gives([
    [() => np.sum(grid(4), { initial: 10, where: [true, false, true, true] }), ['int64', 15]],
    [() => np.sum(Uint8Array.of(200, 100), { dtype: 'u1' }), ['uint8', 44]],
    [() => np.max(grid(3), { initial: -1, where: [true, true, false] }), ['int64', 1]],
    [() => np.all([1, 0], { where: [true, false], keepdims: true }), ['bool', [true]]],
    [() => np.mean(grid(3), { dtype: 'f4', where: [false, true, true] }), ['float32', 1.5]],
    [() => np.var([1, 3, 5], { ddof: 1 }), ['float64', 4]],
    [() => np.std([1, 3, 5], { correction: 1, keepdims: true }), ['float64', [2]]],
    [() => np.var([1, 3], { mean: np.array([2]) }), ['float64', 1]],
    [() => after(np.zeros(2), (out) => np.sum(grid(2, 2), { axis: 0, out })), ['float64', [2, 4]]],
    [() => after(np.zeros(2), (out) => np.mean(grid(2, 2), { axis: 0, out })), ['float64', [1, 2]]],
    [() => after(grid(2), (out) => np.argmax(grid(2, 2), { axis: 0, out })), ['int64', [1, 1]]],
    [() => after(grid(4), (out) => np.cumsum(out, { out })), ['int64', [0, 1, 3, 6]]],
    [() => np.cumprod([2, 3], { dtype: 'f4' }), ['float32', [2, 6]]],
  ]);
});

onEachBackend('edges', () => {
  gives([
    [
      () => [np.sum(Uint8Array.of(200, 100)), np.sum([true, true]), np.mean(Float32Array.of(1, 2))],
      [
        ['uint64', 300],
        ['int64', 2],
        ['float32', 1.5],
      ],
    ],
    [
      () => [np.sum([]), np.prod([]), np.any([]), np.all([]), np.mean([])],
      [
        ['float64', 0],
        ['float64', 1],
        ['bool', false],
        ['bool', true],
        ['float64', NaN],
      ],
    ],
    [
      () => [np.max([1, NaN, 3]), np.argmin([1, NaN, 0]), np.argmax([3, 1, 3])],
      [
        ['float64', NaN],
        ['int64', 1],
        ['int64', 0],
      ],
    ],
  ]);
  refuses([
    [() => np.max([]), 'ValueError'],
    [() => np.argmin([]), 'ValueError'],
  ]);
});
