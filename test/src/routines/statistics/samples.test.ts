import * as np from '../../../../src/index.js';
import { after, approximates, gives, grid, onEachBackend, refuses } from '../../../support/expect.js';

const v = [3, -1, 4, 1.5, -5, 9];

onEachBackend('routines on samples', () => {
  gives([
    [() => np.gradient(v), ['float64', [-4.0, 0.5, 1.25, -4.5, 3.75, 14.0]]],
    [
      () => np.gradient(grid(2, 2), 0.5),
      [
        [
          'float64',
          [
            [4.0, 4.0],
            [4.0, 4.0],
          ],
        ],
        [
          'float64',
          [
            [2.0, 2.0],
            [2.0, 2.0],
          ],
        ],
      ],
    ],
    [() => np.trapezoid(grid(2, 3), [0, 1, 4]), ['float64', [5.0, 17.0]]],
    [() => np.interp([0.5, 9, -1, NaN], [0, 1, 2], [0, 10, 15], -7), ['float64', [5.0, 15.0, -7.0, NaN]]],
    [() => np.interp([-90, 450], [0, 180], [0, 2], { period: 360 }), ['float64', [1.0, 1.0]]],
    [() => np.convolve(v, [1, 2, 3]), ['float64', [3.0, 5.0, 11.0, 6.5, 10.0, 3.5, 3.0, 27.0]]],
    [() => np.convolve([1, 2], v, 'same'), ['float64', [3.0, 5.0, 2.0, 9.5, -2.0, -1.0]]],
    [() => np.convolve([1, 2], [Infinity, 1]), ['float64', [Infinity, Infinity, 2.0]]],
    [() => np.correlate([1, 2], v, 'full'), ['float64', [9.0, 13.0, -8.5, 7.0, 7.0, 1.0, 6.0]]],
    [() => np.polyval([1, 0, 2], v), ['float64', [11.0, 3.0, 18.0, 4.25, 27.0, 83.0]]],
    [() => np.polyder(v, 2), ['float64', [60.0, -12.0, 24.0, 3.0]]],
    [() => np.polyint([6, 2], 2, [1, 5]), ['float64', [1.0, 1.0, 1.0, 5.0]]],
    [() => np.cumulative_sum(grid(3), { include_initial: true }), ['int64', [0, 0, 1, 3]]],
    [() => np.cumulative_prod(v), ['float64', [3.0, -3.0, -12.0, -18.0, 90.0, 810.0]]],
    [() => np.unwrap(np.array([0, 1, 2, -1, 0], 'i4'), { period: 4 }), ['int32', [0, 1, 2, 3, 4]]],
    [() => np.fix([-1.5, 2.7]), ['float64', [-1.0, 2.0]]],
    [() => np.isneginf([-Infinity, Infinity, NaN]), ['bool', [true, false, false]]],
    [() => np.nan_to_num([NaN, Infinity, -Infinity], { neginf: -5 }), ['float64', [0.0, 1.7976931348623157e308, -5.0]]],
  ]);
  gives([[() => after(np.array([NaN, 1]), (a) => np.nan_to_num(a, false)), ['float64', [0, 1]]]]);
  approximates([
    [
      () => np.gradient(v, [0, 1, 3, 4, 8, 9], { axis: 0, edge_order: 2 }),
      [-6.166666666666667, -1.8333333333333335, -0.8333333333333333, -2.325, 10.875, 17.125],
    ],
    [() => np.sinc([0, 0.25, 2]), [1.0, 0.9003163161571061, -3.8981718325193755e-17]],
    [() => np.unwrap(v), [3.0, 5.283185307179586, 4.0, 1.5, 1.2831853071795862, 2.7168146928204138]],
  ]);
  refuses([
    [() => np.gradient([1]), 'ValueError', 'axis 0 has 1'],
    [() => np.interp(1, [], []), 'ValueError', 'xp'],
    [() => np.convolve(v, []), 'ValueError', 'at least one'],
    [() => np.cumulative_sum(grid(2, 2)), 'ValueError', 'axis'],
    [() => np.polyint(v, 1e12), 'MemoryError', 'allocate'],
  ]);
});
