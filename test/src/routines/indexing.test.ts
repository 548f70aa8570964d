import fc from 'fast-check';
import { expect, it } from 'vitest';
// The package comes first, since its modules import each other.
import * as np from '../../../src/index.js';
// These have no public name.
import { FlatIterator } from '../../../src/routines/indexing/flat.js';
import { resizeInPlace } from '../../../src/routines/manipulation/resize.js';
import { after, gives, grid, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

onEachBackend('delete, insert and append', () => {
  gives([
    [
      () => np.delete(grid(2, 3), -1, 1),
      [
        'int64',
        [
          [0, 1],
          [3, 4],
        ],
      ],
    ],
    [() => np.delete(grid(5), [0, 0, -1]), ['int64', [1, 2, 3]]],
    [() => np.delete(grid(5), np.slice(null, null, 2)), ['int64', [1, 3]]],
    [() => np.delete(grid(4), grid(4).gt(1)), ['int64', [0, 1]]],
    [
      () => np.insert(grid(2, 2), 1, [7, 8], 1),
      [
        'int64',
        [
          [0, 7, 1],
          [2, 8, 3],
        ],
      ],
    ],
    [
      () => np.insert(grid(2, 2), [1], [7, 8], 1),
      [
        'int64',
        [
          [0, 7, 8, 1],
          [2, 7, 8, 3],
        ],
      ],
    ],
    [() => np.insert(grid(3), [3, 0, 0], [7, 8, 9]), ['int64', [8, 9, 0, 1, 2, 7]]],
    [() => np.append(grid(2), [[0.5]]), ['float64', [0, 1, 0.5]]],
  ]);

  refuses([
    [() => np.delete(grid(3), 3), 'IndexError'],
    [() => np.delete(grid(3), [true, false]), 'ValueError'],
    [() => np.insert(grid(3), [0, 4], 1), 'IndexError'],
    [() => np.append(grid(2, 2), grid(2), 0), 'ValueError'],
  ]);

  it('deletes what it inserted', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(6), { maxLength: 8 }), (gaps) => {
        const places = gaps.toSorted((x, y) => x - y).map((gap, at) => gap + at);
        expect(np.delete(np.insert(grid(6), gaps, -1), places).tolist()).toEqual([0, 1, 2, 3, 4, 5]);
      }),
      SEEDED,
    );
  });
});

onEachBackend('filters and choices', () => {
  gives([
    [() => np.compress([false, true], grid(2, 3), 1), ['int64', [[1], [4]]]],
    [() => np.extract(grid(2, 2).mod(2), grid(4)), ['int64', [1, 3]]],
    [() => np.trim_zeros([0, 1, 0, 2, 0], 'f'), ['float64', [1, 0, 2, 0]]],
    [
      () =>
        np.trim_zeros([
          [0, 0, 0],
          [0, 1, 0],
        ]),
      ['float64', [[1]]],
    ],
    [() => np.choose([0n, 3n, -1n], [grid(3), grid(3).neg()], { mode: 'wrap' }), ['int64', [0, -1, -2]]],
    [() => np.choose([11n, 0n], grid(12, 2)), ['int64', [22, 1]]],
    [() => np.select([grid(4).gt(2), grid(4).gt(0)], [grid(4), grid(4).neg()], 9), ['int64', [9, -1, -2, 3]]],
    [() => np.piecewise(grid(4), [grid(4).lt(1), grid(4).gt(2)], [7, 8, 9]), ['int64', [7, 9, 9, 8]]],
  ]);

  gives([[() => np.piecewise(grid(3), grid(3).gt(0), [(x, k) => x.mul(k)], 5), ['int64', [0, 5, 10]]]]);

  refuses([
    [() => np.compress([false, false, true], grid(2)), 'IndexError'],
    [() => np.choose([-1], [1, 2]), 'ValueError'],
    [() => np.select([grid(2)], [1]), 'TypeError'],
    [() => np.piecewise(grid(2), [[true, false]], [1, 2, 3]), 'ValueError'],
  ]);
});

onEachBackend('writes and indices', () => {
  gives([
    [
      () => after(grid(2, 2).T, (a) => np.put(a, [1, -1, 0], [8, 9])),
      [
        'int64',
        [
          [8, 8],
          [1, 9],
        ],
      ],
    ],
    [() => after(grid(5), (a) => np.putmask(a, a.gt(0), [8, 9])), ['int64', [0, 9, 8, 9, 8]]],
    [() => after(grid(5), (a) => np.place(a, a.gt(0), np.array([8n, 9n]))), ['int64', [0, 8, 9, 8, 9]]],
    [
      () => after(grid(2, 2), (a) => np.put_along_axis(a, np.array([[1n], [0n]]), 9, 1)),
      [
        'int64',
        [
          [0, 9],
          [9, 3],
        ],
      ],
    ],
    [() => np.take_along_axis(grid(2, 3), np.array([[2n], [0n]]), 1), ['int64', [[2], [3]]]],
    [
      () =>
        np.ravel_multi_index(
          [
            [0, 2],
            [1, 9],
          ],
          [3, 4],
          'clip',
          'F',
        ),
      ['int64', [3, 11]],
    ],
    [
      () => np.unravel_index([5, 11], [3, 4]),
      [
        ['int64', [1, 2]],
        ['int64', [1, 3]],
      ],
    ],
    [
      () => np.argwhere(grid(2, 2).gt(1)),
      [
        'int64',
        [
          [1, 0],
          [1, 1],
        ],
      ],
    ],
    [() => np.ediff1d([1, 4, 9], 7, [0]), ['float64', [0, 3, 5, 7]]],
    [() => np.packbits(grid(10).mod(2)), ['uint8', [85, 64]]],
    [() => np.unpackbits(np.array([6], 'u1'), { count: -4, bitorder: 'little' }), ['uint8', [0, 1, 1, 0]]],
    [() => [np.shape([[1, 2]]), np.ndim(3), np.size(grid(2, 3), 1)], [[1, 2], 0, 3]],
  ]);

  refuses([
    [() => np.put(grid(2, 2).T, [4], 1), 'IndexError'],
    [() => np.putmask(grid(3), [true], 1), 'ValueError'],
    [() => np.place(grid(1), [true], []), 'ValueError'],
    [() => np.take_along_axis(grid(2, 2), [0], 1), 'ValueError'],
    [() => np.unravel_index(-1, [2, 2]), 'ValueError'],
    [() => np.packbits([0.5]), 'TypeError'],
  ]);
});

onEachBackend('flat, resize and functions of parts', () => {
  gives([
    [() => new FlatIterator(grid(2, 3).T).at('1:4'), ['int64', [3, 1, 4]]],
    [() => [...new FlatIterator(grid(2, 2).T)].map(Number), [0, 2, 1, 3]],
    [
      () => after(grid(2, 2), (a) => new FlatIterator(a.T).set('1:', [8, 9])),
      [
        'int64',
        [
          [0, 9],
          [8, 8],
        ],
      ],
    ],
    [() => after(grid(3), (a) => new FlatIterator(a).at(':').fill(9)), ['int64', [0, 1, 2]]],
    [
      () => after(np.arange(3), (a) => resizeInPlace(a, [2, 2])),
      [
        'int64',
        [
          [0, 1],
          [2, 0],
        ],
      ],
    ],
    [() => after(grid(2, 2).copy('F'), (a) => resizeInPlace(a, [[3], { refcheck: false }])), ['int64', [0, 2, 1]]],
    [
      () => after(grid(4), (a) => resizeInPlace(a, [2, 2])),
      [
        'int64',
        [
          [0, 1],
          [2, 3],
        ],
      ],
    ],
    [
      () => [...np.ndindex(2, 1)],
      [
        [0, 0],
        [1, 0],
      ],
    ],
    [
      () => [...np.ndenumerate([[7]])],
      [
        [
          [0, 0],
          ['float64', 7],
        ],
      ],
    ],
    [() => np.apply_along_axis((line) => line.sum(), 0, grid(2, 3)), ['int64', [3, 5, 7]]],
    [
      () => np.apply_along_axis((line, n) => np.tile(line, n), 0, grid(1, 2), 2),
      [
        'int64',
        [
          [0, 1],
          [0, 1],
        ],
      ],
    ],
    [() => np.apply_over_axes((a, axis) => a.sum(axis), grid(2, 2, 2), [0, -1]), ['int64', [[[10], [18]]]]],
  ]);

  refuses([
    [() => new FlatIterator(grid(2, 2)).at('0, 0'), 'IndexError'],
    [() => resizeInPlace(grid(4).at('1:'), [5]), 'ValueError'],
    [() => np.apply_along_axis((line) => line, 1, np.zeros([0, 2])), 'ValueError'],
  ]);
});
