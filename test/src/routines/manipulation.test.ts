import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, approximates, gives, grid, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

onEachBackend('diagonals and triangles', () => {
  gives([
    [
      () => np.diagonal(grid(2, 2, 2), 0, 0, 2),
      [
        'int64',
        [
          [0, 5],
          [2, 7],
        ],
      ],
    ],
    [() => np.trace(grid(3, 3), -1), ['int64', 10]],
    [
      () => np.diag([1, 2], -1),
      [
        'float64',
        [
          [0, 0, 0],
          [1, 0, 0],
          [0, 2, 0],
        ],
      ],
    ],
    [
      () => np.diagflat([[true], [true]]),
      [
        'bool',
        [
          [true, false],
          [false, true],
        ],
      ],
    ],
    [
      () => np.tril(grid(2, 3)),
      [
        'int64',
        [
          [0, 0, 0],
          [3, 4, 0],
        ],
      ],
    ],
    [
      () => np.triu(grid(2, 3), 1),
      [
        'int64',
        [
          [0, 1, 2],
          [0, 0, 5],
        ],
      ],
    ],
    [
      () => np.tri(2, 3, 1, 'i1'),
      [
        'int8',
        [
          [1, 1, 0],
          [1, 1, 1],
        ],
      ],
    ],
    [
      () => np.triu_indices(3, 1),
      [
        ['int64', [0, 0, 1]],
        ['int64', [1, 2, 2]],
      ],
    ],
    [
      () => np.tril_indices_from(grid(2, 3)),
      [
        ['int64', [0, 1, 1]],
        ['int64', [0, 0, 1]],
      ],
    ],
    [
      () => after(np.zeros([4, 2]), (a) => np.fill_diagonal(a, [1, 2], true)),
      [
        'float64',
        [
          [1, 0],
          [0, 2],
          [0, 0],
          [1, 0],
        ],
      ],
    ],
  ]);

  refuses([
    [() => np.diagonal(grid(2, 2)).fill(0), 'ValueError'],
    [() => np.diag(grid(2, 2, 2)), 'ValueError'],
    [() => np.fill_diagonal(grid(2, 2, 3), 0), 'ValueError'],
  ]);
});

onEachBackend('repeats and rearrangements', () => {
  gives([
    [
      () => np.repeat(grid(2, 2), 2, 1),
      [
        'int64',
        [
          [0, 0, 1, 1],
          [2, 2, 3, 3],
        ],
      ],
    ],
    [() => np.repeat(grid(3), [2, 0, 1]), ['int64', [0, 0, 2]]],
    [
      () => np.tile(grid(2), [2, 2]),
      [
        'int64',
        [
          [0, 1, 0, 1],
          [0, 1, 0, 1],
        ],
      ],
    ],
    [
      () => np.resize(grid(3), [2, 2]),
      [
        'int64',
        [
          [0, 1],
          [2, 0],
        ],
      ],
    ],
    [() => np.ranges([1, 9, 5], [3, 7, 6]), ['int64', [1, 2, 5]]],
    [
      () => np.sliding_window_view(grid(4), 3),
      [
        'int64',
        [
          [0, 1, 2],
          [1, 2, 3],
        ],
      ],
    ],
    [
      () => np.flip(grid(2, 2)),
      [
        'int64',
        [
          [3, 2],
          [1, 0],
        ],
      ],
    ],
    [
      () => np.rot90(grid(2, 3)),
      [
        'int64',
        [
          [2, 5],
          [1, 4],
          [0, 3],
        ],
      ],
    ],
    [
      () => np.roll(grid(2, 3), [1, -1], [0, 1]),
      [
        'int64',
        [
          [4, 5, 3],
          [1, 2, 0],
        ],
      ],
    ],
    [() => np.rollaxis(grid(1, 2, 3), 2).shape, [3, 1, 2]],
    [
      () => np.array_split(grid(5), 3),
      [
        ['int64', [0, 1]],
        ['int64', [2, 3]],
        ['int64', [4]],
      ],
    ],
    [
      () => np.hsplit(grid(1, 3), [1, 5]),
      [
        ['int64', [[0]]],
        ['int64', [[1, 2]]],
        ['int64', [[]], [1, 0]],
      ],
    ],
    [
      () => np.unstack(grid(2, 2), { axis: 1 }),
      [
        ['int64', [0, 2]],
        ['int64', [1, 3]],
      ],
    ],
    [() => after(grid(4), (a) => np.split(a, 2)[1].fill(9)), ['int64', [0, 1, 9, 9]]],
    [() => after(grid(2), (a) => np.roll(a, 0).fill(9)), ['int64', [0, 1]]],
  ]);

  refuses([
    [() => np.repeat(grid(2), [1, -1]), 'ValueError'],
    [() => np.repeat(grid(2), [1, 1e14]), 'MemoryError'],
    [() => np.sliding_window_view(grid(2), 3), 'ValueError'],
    [() => np.split(grid(5), 2), 'ValueError'],
  ]);

  it('repeats as a loop would', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(3), { maxLength: 8 }), (counts) => {
        const expected = counts.flatMap((count, at) => new Array(count).fill(at));
        expect(np.repeat(np.arange(counts.length), counts).tolist()).toEqual(expected);
      }),
      SEEDED,
    );
  });
});

onEachBackend('pad', () => {
  gives([
    [() => np.pad([1n, 2n, 7n], [2, 6], 'edge'), ['int64', [1, 1, 1, 2, 7, 7, 7, 7, 7, 7, 7]]],
    [() => np.pad([1n, 2n, 7n], [2, 6], 'wrap'), ['int64', [2, 7, 1, 2, 7, 1, 2, 7, 1, 2, 7]]],
    [() => np.pad([1n, 2n, 7n], [2, 6], 'reflect'), ['int64', [7, 2, 1, 2, 7, 2, 1, 2, 7, 2, 1]]],
    [() => np.pad([1n, 2n, 7n], [2, 6], 'symmetric'), ['int64', [2, 1, 1, 2, 7, 7, 2, 1, 1, 2, 7]]],
    [() => np.pad([1n, 2n, 7n], [2, 6], 'mean'), ['int64', [3, 3, 1, 2, 7, 3, 3, 3, 3, 3, 3]]],
    [() => np.pad([1n, 2n, 7n], [2, 6], 'median'), ['int64', [2, 2, 1, 2, 7, 2, 2, 2, 2, 2, 2]]],
    [() => np.pad([1n, 2n, 7n], [2, 6], 'maximum'), ['int64', [7, 7, 1, 2, 7, 7, 7, 7, 7, 7, 7]]],
    [() => np.pad([1n, 2n, 7n], [2, 6], 'linear_ramp'), ['int64', [0, 0, 1, 2, 7, 5, 4, 3, 2, 1, 0]]],
    [
      () => np.pad([1n, 2n, 7n], [2, 6], 'reflect', { reflect_type: 'odd' }),
      ['int64', [-5, 0, 1, 2, 7, 12, 13, 14, 19, 24, 25]],
    ],
    [() => np.pad([1n, 2n, 7n], 1, 'minimum', { stat_length: 2 }), ['int64', [1, 1, 2, 7, 2]]],
    [
      () =>
        np.pad([[5]], 1, {
          constant_values: [
            [1, 2],
            [3, 4],
          ],
        }),
      [
        'float64',
        [
          [3, 1, 4],
          [3, 5, 4],
          [3, 2, 4],
        ],
      ],
    ],
  ]);

  gives([
    [() => np.pad([[5]], { 1: [0, 1] }), ['float64', [[5, 0]]]],
    [() => np.pad([5], 1, (line, [before]) => line.set(np.slice(before), 9)), ['float64', [9, 5, 0]]],
  ]);

  refuses([
    [() => np.pad([1], -1), 'ValueError'],
    [() => np.pad([], 1, 'edge'), 'ValueError'],
    [() => np.pad([1], 1, 'edge', { constant_values: 1 }), 'ValueError'],
  ]);
});

onEachBackend('joins and grids', () => {
  gives([
    [
      () => np.block([[grid(1, 2), grid(1, 1)], [grid(3)]]),
      [
        'int64',
        [
          [0, 1, 0],
          [0, 1, 2],
        ],
      ],
    ],
    [() => np.r_(np.array([7], 'i2'), 0), ['int16', [7, 0]]],
    [() => np.r_(true, '2:4'), ['int64', [1, 2, 3]]],
    [
      () => np.c_(grid(2), grid(2, 2)),
      [
        'int64',
        [
          [0, 0, 1],
          [1, 2, 3],
        ],
      ],
    ],
    [
      () => np.meshgrid(grid(2), grid(1)),
      [
        ['int64', [[0, 1]]],
        ['int64', [[0, 0]]],
      ],
    ],
    [
      () => np.ix_([0, 2], np.array([false, true])),
      [
        ['int64', [[0], [2]]],
        ['int64', [[1]]],
      ],
    ],
    [() => np.indices([1, 2]), ['int64', [[[0, 0]], [[0, 1]]]]],
    [
      () => np.vander(grid(3), 3),
      [
        'int64',
        [
          [0, 0, 1],
          [1, 1, 1],
          [4, 2, 1],
        ],
      ],
    ],
  ]);

  gives([
    [() => np.r_('0:1:3j', '0:1:0.5'), ['float64', [0, 0.5, 1, 0, 0.5]]],
    [() => np.r_('0,2,0', [1, 2], 3), ['float64', [[1], [2], [3]]]],
    [
      () => np.fromfunction((i, j) => i.mul(10).add(j), [2, 2]),
      [
        'float64',
        [
          [0, 1],
          [10, 11],
        ],
      ],
    ],
    [() => np.fromiter(new Set([4, 5, 6]), 'i4', 2), ['int32', [4, 5]]],
  ]);

  approximates([
    [() => np.logspace(0, 3, 3, false, 2), [1, 2, 4]],
    [() => np.geomspace(-1, -8, 4), [-1, -2, -4, -8]],
  ]);

  refuses([
    [() => np.block([[grid(2)], grid(2)]), 'ValueError'],
    [() => np.r_('1:x'), 'ValueError'],
    [() => np.fromiter([1], 'f8', 2), 'ValueError'],
    [() => np.geomspace(0, 1), 'ValueError'],
  ]);
});

onEachBackend('pad on text', () => {
  gives([[() => np.pad(['ab'], 1), ['str64', ['0', 'ab', '0']]]]);
});
