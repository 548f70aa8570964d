// The expected values in the tables are those of NumPy 2.4.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, gives, grid, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

onEachBackend('reshaping', () => {
  gives([
    [
      () => np.reshape(grid(6), [-1, 2]),
      [
        'int64',
        [
          [0, 1],
          [2, 3],
          [4, 5],
        ],
      ],
    ],
    [
      () => grid(6).reshape(2, 3, { order: 'F' }),
      [
        'int64',
        [
          [0, 2, 4],
          [1, 3, 5],
        ],
      ],
    ],
    [() => after(grid(4), (a) => a.reshape(2, 2).set(1, 9)), ['int64', [0, 1, 9, 9]]],
    [() => after(grid(4), (a) => np.reshape(a, [2, 2], { copy: true }).set(1, 9)), ['int64', [0, 1, 2, 3]]],
    [() => np.ravel(grid(2, 3).T), ['int64', [0, 3, 1, 4, 2, 5]]],
    [() => grid(2, 3).ravel('F'), ['int64', [0, 3, 1, 4, 2, 5]]],
    [() => grid(2, 3).T.flatten({ order: 'K' }), ['int64', [0, 1, 2, 3, 4, 5]]],
    [() => after(grid(2), (a) => a.flatten().fill(9)), ['int64', [0, 1]]],
  ]);
  refuses([
    [() => grid(6).reshape(4, 2), 'ValueError', '(4, 2)', '6'],
    [() => grid(6).reshape(-1, -1), 'ValueError', '(-1, -1)'],
    [() => np.reshape(grid(2, 3).T, [6], { copy: false }), 'ValueError', 'copy'],
  ]);
});

onEachBackend('axes', () => {
  gives([
    [
      () => np.transpose(grid(2, 3)),
      [
        'int64',
        [
          [0, 3],
          [1, 4],
          [2, 5],
        ],
      ],
    ],
    [() => np.transpose(grid(2, 3, 4), { axes: [1, 2, 0] }).strides, [32, 8, 96]],
    [() => grid(2, 3, 4).transpose(2, 0, 1).shape, [4, 2, 3]],
    [
      () => [np.swapaxes(grid(2, 3, 4), 0, -1).shape, grid(2, 3, 4).swapaxes(0, 1).shape],
      [
        [4, 3, 2],
        [3, 2, 4],
      ],
    ],
    [
      () => [np.matrix_transpose(grid(2, 3, 4)).shape, grid(2, 3, 4).mT.strides],
      [
        [2, 4, 3],
        [96, 8, 32],
      ],
    ],
    [() => np.moveaxis(grid(2, 3, 4), [0, 1], [-1, 0]).shape, [3, 4, 2]],
    [() => np.expand_dims(grid(2), [0, -1]), ['int64', [[[0], [1]]]]],
    [
      () => [np.squeeze(grid(1, 2, 1)), grid(1, 2, 1).squeeze({ axis: 0 })],
      [
        ['int64', [0, 1]],
        ['int64', [[0], [1]]],
      ],
    ],
    [
      () => [np.atleast_1d(grid()), np.atleast_2d(grid(2)), np.atleast_3d(grid(2))],
      [
        ['int64', [0]],
        ['int64', [[0, 1]]],
        ['int64', [[[0], [1]]]],
      ],
    ],
  ]);
  refuses([
    [() => grid(2, 3).squeeze(0), 'ValueError', '(2, 3)'],
    [() => grid(2, 3).transpose(0, 0), 'ValueError'],
    [() => grid(3).mT, 'ValueError', '(3,)'],
  ]);
});

onEachBackend('broadcasting and overlap', () => {
  gives([
    [() => np.broadcast_shapes([2, 1], [3], []), [2, 3]],
    [() => np.broadcast_to(grid(2), [3, 2]).strides, [0, 8]],
    [
      () => np.broadcast_arrays(grid(2, 1), [5, 6]),
      [
        [
          'int64',
          [
            [0, 0],
            [1, 1],
          ],
        ],
        [
          'float64',
          [
            [5, 6],
            [5, 6],
          ],
        ],
      ],
    ],
    [
      () => [grid(6)].flatMap((a) => [np.may_share_memory, np.shares_memory].map((f) => f(a.at('::2'), a.at('1::2')))),
      [true, false],
    ],
    [
      () => [grid(6)].flatMap((a) => [np.shares_memory(a, a.at('2:')), np.may_share_memory(a, a.copy())]),
      [true, false],
    ],
  ]);
  refuses([
    [() => np.broadcast_shapes([2], [3]), 'ValueError', '(2,)', '(3,)'],
    [() => np.broadcast_to(grid(2, 3), [3]), 'ValueError', '(2, 3)', '(3,)'],
  ]);
});

onEachBackend('joining', () => {
  gives([
    [() => np.concatenate([grid(2), [0.5]]), ['float64', [0, 1, 0.5]]],
    [
      () => np.concatenate([grid(2, 1), grid(2, 2)], 1),
      [
        'int64',
        [
          [0, 0, 1],
          [1, 2, 3],
        ],
      ],
    ],
    [() => np.concatenate([grid(2, 1), grid(1)], { axis: null, dtype: 'u1', casting: 'unsafe' }), ['uint8', [0, 1, 0]]],
    [() => after(np.zeros(3), (out) => np.concatenate([grid(1), grid(2)], { out })), ['float64', [0, 0, 1]]],
    [
      () =>
        np.stack(
          [
            [1, 2],
            [3, 4],
          ],
          { axis: -1, dtype: 'f4' },
        ),
      [
        'float32',
        [
          [1, 3],
          [2, 4],
        ],
      ],
    ],
    [
      () => np.vstack([grid(2), grid(1, 2)], { dtype: 'i2' }),
      [
        'int16',
        [
          [0, 1],
          [0, 1],
        ],
      ],
    ],
    [() => np.hstack([grid(2), [1.5]], { dtype: 'i2', casting: 'unsafe' }), ['int16', [0, 1, 1]]],
    [
      () => np.dstack([grid(2), grid(2)]),
      [
        'int64',
        [
          [
            [0, 0],
            [1, 1],
          ],
        ],
      ],
    ],
    [
      () => np.column_stack([grid(2), grid(2, 2)]),
      [
        'int64',
        [
          [0, 0, 1],
          [1, 2, 3],
        ],
      ],
    ],
  ]);
  refuses([
    [() => np.concatenate([grid(2, 3), grid(2, 2)]), 'ValueError', '(2, 3)', '(2, 2)'],
    [() => np.stack([grid(2), grid(3)]), 'ValueError', '(2,)', '(3,)'],
    [() => np.concatenate([]), 'ValueError'],
  ]);
});

onEachBackend('reshape', () => {
  it('round-trips a transposed array in either order', () => {
    const shapes = fc.array(fc.integer({ min: 1, max: 4 }), { maxLength: 4 });
    fc.assert(
      fc.property(shapes, fc.constantFrom('C', 'F'), (shape, order) => {
        const a = grid(...shape).T;
        expect(a.reshape(shape, { order }).reshape(a.shape, { order }).tolist()).toEqual(a.tolist());
      }),
      SEEDED,
    );
  });
});
