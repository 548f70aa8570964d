// The expected values in the tables are those of NumPy 2.4.
import * as np from '../../../src/index.js';
import { after, gives, grid, onEachBackend, refuses } from '../../support/expect.js';

onEachBackend('arrays from data', () => {
  gives([
    [
      () =>
        np.array([
          [1, 2],
          [3, 4],
        ]),
      [
        'float64',
        [
          [1, 2],
          [3, 4],
        ],
      ],
    ],
    [() => np.array(3), ['float64', 3]],
    [() => np.array([true, false]), ['bool', [true, false]]],
    [() => np.array([1n, -2n]), ['int64', [1, -2]]],
    [() => np.array([]), ['float64', [], [0]]],
    [() => np.array(Int16Array.of(1, -2)), ['int16', [1, -2]]],
    [() => np.array([1.9, -1.9], 'i4'), ['int32', [1, -1]]],
    [() => np.array([1, 2], { dtype: 'u1', ndmin: 2 }), ['uint8', [[1, 2]]]],
    [() => np.array(grid(2, 3), { order: 'F' }).strides, [8, 16]],
    [
      () => np.array([grid(2), grid(2)]),
      [
        'int64',
        [
          [0, 1],
          [0, 1],
        ],
      ],
    ],
    [() => after(grid(2), (a) => np.array(a).fill(9)), ['int64', [0, 1]]],
    [() => after(grid(2), (a) => np.array(a, { copy: false }).fill(9)), ['int64', [9, 9]]],
    [() => after(grid(2), (a) => np.asarray(a).fill(9)), ['int64', [9, 9]]],
    [() => after(grid(2), (a) => np.copy(a).fill(9)), ['int64', [0, 1]]],
    [() => np.asarray(grid(2, 3), 'f4', { order: 'F', copy: true }).strides, [4, 8]],
    [() => np.ascontiguousarray(grid(2, 3).T, 'i2').strides, [4, 2]],
    [() => np.asfortranarray(grid(2, 3), 'i2').strides, [2, 4]],
    [() => np.copy(grid(2, 3), { order: 'F' }).strides, [8, 16]],
    [() => np.astype(np.array([200, 300], 'i4'), 'i1'), ['int8', [-56, 44]]],
    [() => grid(2, 3).astype('f4', { order: 'F' }).strides, [4, 8]],
    [() => after(grid(2), (a) => a.astype('i8', { copy: false }).fill(9)), ['int64', [9, 9]]],
  ]);
  refuses([
    [() => np.array([[1, 2], [3]]), 'ValueError'],
    [() => np.array([300], 'u1'), 'OverflowError', '300', 'uint8'],
    [() => np.array(grid(2), 'f4', { copy: false }), 'ValueError', 'copy'],
    [() => grid(2).astype('i1', { casting: 'safe' }), 'TypeError', 'int64', 'int8'],
  ]);
});

onEachBackend('filled arrays', () => {
  gives([
    [() => np.zeros([2, 1]), ['float64', [[0], [0]]]],
    [() => np.zeros([0, 3], 'u1'), ['uint8', [], [0, 3]]],
    [() => np.ones(2, 'bool'), ['bool', [true, true]]],
    [() => np.ones([2, 3], { order: 'F' }).strides, [8, 16]],
    [() => np.empty([2, 3], 'f4').strides, [12, 4]],
    [() => np.full([2], 3), ['float64', [3, 3]]],
    [
      () => np.full([2, 2], [1, 2], 'i2'),
      [
        'int16',
        [
          [1, 2],
          [1, 2],
        ],
      ],
    ],
    [() => np.zeros_like(grid(2)), ['int64', [0, 0]]],
    [() => np.ones_like(grid(2), { dtype: 'f4', shape: [3] }), ['float32', [1, 1, 1]]],
    [() => np.empty_like(grid(2, 3), { order: 'F' }).strides, [8, 16]],
    [() => np.full_like(grid(2), 2.7), ['int64', [2, 2]]],
  ]);
  refuses([
    [() => np.zeros([2, -1]), 'ValueError', '-1'],
    [() => np.full([2], [1, 2, 3]), 'ValueError', '(3,)', '(2,)'],
  ]);
});

onEachBackend('ranges', () => {
  gives([
    [() => np.arange(4), ['int64', [0, 1, 2, 3]]],
    [() => np.arange(5, 0, -2), ['int64', [5, 3, 1]]],
    [() => np.arange(0, 1, 0.25), ['float64', [0, 0.25, 0.5, 0.75]]],
    [() => np.arange(3, 1), ['int64', [], [0]]],
    [() => np.arange(1, { stop: 6, step: 2, dtype: 'u1' }), ['uint8', [1, 3, 5]]],
    [() => np.linspace(0, 1, 5), ['float64', [0, 0.25, 0.5, 0.75, 1]]],
    [() => np.linspace(0, 1).shape, [50]],
    [
      () => np.linspace(0, 1, { num: 4, endpoint: false, retstep: true }),
      [
        ['float64', [0, 0.25, 0.5, 0.75]],
        ['float64', 0.25],
      ],
    ],
    [() => np.linspace(-1, 2, 3, { dtype: 'i4' }), ['int32', [-1, 0, 2]]],
    [
      () => np.linspace([0, 10], [2, 20], 3, { axis: 1 }),
      [
        'float64',
        [
          [0, 1, 2],
          [10, 15, 20],
        ],
      ],
    ],
    [
      () => np.eye(2),
      [
        'float64',
        [
          [1, 0],
          [0, 1],
        ],
      ],
    ],
    [
      () => np.eye(2, { M: 3, k: 1, dtype: 'i1' }),
      [
        'int8',
        [
          [0, 1, 0],
          [0, 0, 1],
        ],
      ],
    ],
    [() => np.eye(2, { order: 'F' }).strides, [8, 16]],
    [
      () => [np.pi, np.e, np.euler_gamma, np.inf, np.nan, np.newaxis],
      [Math.PI, Math.E, 0.5772156649015329, Infinity, NaN, null],
    ],
  ]);
  refuses([[() => np.linspace(0, 1, -2), 'ValueError', '-2']]);
});
