import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../../src/index.js';
import { gives, grid, onEachBackend, refuses, SEEDED } from '../../../support/expect.js';

const v = [3, -1, 4, 1.5, -5, 9];

onEachBackend('grouping', () => {
  gives([
    [() => np.bincount([0, 2, 2], { minlength: 5 }), ['int64', [1, 0, 2, 0, 0]]],
    [() => np.bincount([1, 0, 1], [0.5, 2, 1]), ['float64', [2.0, 1.5]]],
    [
      () => np.histogram(v, 4),
      [
        ['int64', [1, 2, 2, 1]],
        ['float64', [-5.0, -1.5, 2.0, 5.5, 9.0]],
      ],
    ],
    [
      () => np.histogram([0, 1, 2, NaN, 3], 2, [0, 2]),
      [
        ['int64', [1, 2]],
        ['float64', [0.0, 1.0, 2.0]],
      ],
    ],
    [
      () => np.histogram(v, [0, 3, 3, 9], { weights: v }),
      [
        ['float64', [1.5, 0.0, 16.0]],
        ['float64', [0.0, 3.0, 3.0, 9.0]],
      ],
    ],
    [
      () => np.histogram(v, 2, { density: true }),
      [
        ['float64', [0.07142857142857142, 0.07142857142857142]],
        ['float64', [-5.0, 2.0, 9.0]],
      ],
    ],
    [
      () => np.histogram([], 2),
      [
        ['int64', [0, 0]],
        ['float64', [0.0, 0.5, 1.0]],
      ],
    ],
    [() => np.histogram_bin_edges(v, 'sturges'), ['float64', [-5.0, -1.5, 2.0, 5.5, 9.0]]],
    [() => np.histogram_bin_edges(v, 'fd'), ['float64', [-5.0, -1.5, 2.0, 5.5, 9.0]]],
    [
      () => np.histogram2d(v, v, [2, 1]),
      [
        ['float64', [[3.0], [3.0]]],
        ['float64', [-5.0, 2.0, 9.0]],
        ['float64', [-5.0, 9.0]],
      ],
    ],
    [
      () => np.histogramdd(grid(4, 2), 2),
      [
        [
          'float64',
          [
            [2.0, 0.0],
            [0.0, 2.0],
          ],
        ],
        [
          ['float64', [0.0, 3.0, 6.0]],
          ['float64', [1.0, 4.0, 7.0]],
        ],
      ],
    ],
    [() => np.add.reduceat(grid(8), [0, 4, 1, 5]), ['int64', [6, 4, 10, 18]]],
    [
      () => np.subtract.reduceat(grid(2, 4), [0, 3], 1),
      [
        'int64',
        [
          [-3, 3],
          [-7, 7],
        ],
      ],
    ],
  ]);
  gives([
    [() => np.accumarray([0, 2, 2, 0], [1, 2, 3, 4]), ['float64', [5, 0, 5]]],
    [() => np.accumarray([0, 2, 2], [1, 2, 3], { func: 'mean', size: 4 }), ['float64', [1, 0, 2.5, 0]]],
    [() => np.accumarray([0, 2, 2], [-1, -2, -3], { func: 'max' }), ['float64', [-1, 0, -2]]],
    [() => np.accumarray([0, 2, 2], 1, { func: 'count' }), ['int64', [1, 0, 2]]],
  ]);
  refuses([
    [() => np.bincount([-1]), 'ValueError', '-1'],
    [() => np.bincount([0.5]), 'TypeError', '0.5'],
    [() => np.bincount([1e15]), 'MemoryError', 'allocate'],
    [() => np.accumarray([3], [1], { size: 2 }), 'ValueError', 'size is 2'],
    [() => np.histogram([1, NaN]), 'ValueError', 'finite'],
    [() => np.histogram(v, [2, 1]), 'ValueError', 'rise'],
    [() => np.histogram([1, 1 + 2e-16]), 'ValueError', '10 bins'],
    [() => np.add.reduceat(v, [6]), 'IndexError', 'index 6'],
  ]);

  it('counts in partial tables, and misses no element of the tail', () => {
    expect(np.bincount(np.arange(70_003).mod(3)).tolist()).toEqual([23_335, 23_334, 23_334]);
    expect(np.accumarray(np.arange(70_003).mod(2), np.arange(70_003)).tolist()).toEqual([35_001 * 35_002, 35_001 ** 2]);
  });

  it('puts every edge of even bins in the bin that it starts', () => {
    const property = fc.property(fc.integer({ min: 1, max: 40 }), fc.integer({ min: -99, max: 99 }), (count, start) => {
      const range = [start / 7, start / 7 + 0.3];
      const edges = np.histogram_bin_edges([], count, range);
      const data = np.concatenate([edges, np.nextafter(edges, -Infinity), np.nextafter(edges, Infinity)]);
      expect(np.histogram(data, count, range)[0].tolist()).toEqual(np.histogram(data, edges)[0].tolist());
    });
    fc.assert(property, SEEDED);
  });
});
