import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../../src/index.js';
import { approximates, gives, grid, onEachBackend, refuses, SEEDED } from '../../../support/expect.js';

const v = [3, -1, 4, 1.5, -5, 9];
const gaps = [
  [1, NaN, 3, 7],
  [NaN, NaN, NaN, NaN],
  [4, 2, NaN, NaN],
];

onEachBackend('summaries', () => {
  gives([
    [() => np.median(v), ['float64', 2.25]],
    [() => np.median(gaps, 0), ['float64', [NaN, NaN, NaN, NaN]]],
    [() => np.median([]), ['float64', NaN]],
    [() => np.median(grid(2, 3, 2), [0, 2], { keepdims: true }), ['float64', [[[3.5], [5.5], [7.5]]]]],
    [
      () => np.percentile(grid(2, 3), [25, 100], 1),
      [
        'float64',
        [
          [0.5, 3.5],
          [2.0, 5.0],
        ],
      ],
    ],
    [() => np.quantile(np.array(v, 'f4'), 0.5), ['float32', 2.25]],
    [
      () => np.quantile(v, [0, 0.5, 1], { method: 'inverted_cdf', weights: [1, 2, 3, 0, 0, 0] }),
      ['float64', [-1.0, 3.0, 4.0]],
    ],
    [() => np.nanmedian(gaps, 1), ['float64', [3.0, NaN, 3.0]]],
    [
      () => np.nanquantile(gaps, [0.25, 1], 1),
      [
        'float64',
        [
          [2.0, NaN, 2.5],
          [7.0, NaN, 4.0],
        ],
      ],
    ],
    [() => np.nansum(gaps, 1), ['float64', [11.0, 0.0, 6.0]]],
    [() => np.nanmean(gaps, 0), ['float64', [2.5, 2.0, 3.0, 7.0]]],
    [() => np.nanvar(gaps, 0, { ddof: 1 }), ['float64', [4.5, NaN, NaN, NaN]]],
    [() => np.nanmax(gaps, 1), ['float64', [7.0, NaN, 4.0]]],
    [() => np.nanargmin(gaps, 0), ['int64', [0, 2, 0, 0]]],
    [
      () => np.nancumprod(gaps, 1),
      [
        'float64',
        [
          [1.0, 1.0, 3.0, 21.0],
          [1.0, 1.0, 1.0, 1.0],
          [4.0, 8.0, 8.0, 8.0],
        ],
      ],
    ],
    [
      () => np.average(grid(2, 2), 1, [1, 3], true),
      [
        ['float64', [0.75, 2.75]],
        ['float64', [4.0, 4.0]],
      ],
    ],
  ]);
  approximates([
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'inverted_cdf' }), [-5.0, -1.0, 1.5]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'averaged_inverted_cdf' }), [-5.0, -1.0, 2.25]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'closest_observation' }), [-5.0, -1.0, 1.5]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'interpolated_inverted_cdf' }), [-5.0, -1.8000000000000007, 1.5]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'hazen' }), [-5.0, -0.25000000000000044, 2.25]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'weibull' }), [-5.0, -0.7500000000000009, 2.25]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'linear' }), [-4.0, 0.25, 2.25]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'median_unbiased' }), [-5.0, -0.4166666666666665, 2.25]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'normal_unbiased' }), [-5.0, -0.375, 2.25]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'lower' }), [-5.0, -1.0, 1.5]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'higher' }), [-1.0, 1.5, 3.0]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'midpoint' }), [-3.0, 0.25, 2.25]],
    [() => np.quantile(v, [0.05, 0.3, 0.5], { method: 'nearest' }), [-5.0, 1.5, 1.5]],
    [() => np.cov(v, np.square(v)).ravel(), [22.441666666666666, 88.0125, 88.0125, 905.04375]],
    [() => np.cov(v, { fweights: [1, 2, 3, 1, 1, 2], aweights: [1, 0.5, 2, 1, 1, 3] }).ravel(), [18.22808988764045]],
    [() => np.corrcoef(v, np.square(v)).ravel(), [1.0, 0.6175640644860199, 0.61756406448602, 1.0]],
  ]);
  refuses([
    [() => np.quantile(v, 1.5), 'ValueError', '1.5'],
    [() => np.quantile([], 0.5), 'IndexError', 'no elements'],
    [() => np.quantile(v, 0.5, { weights: v }), 'ValueError', 'inverted_cdf'],
    [() => np.nanargmax(gaps, 1), 'ValueError', 'NaN'],
    [() => np.average(v, { weights: np.zeros(6) }), 'ValueError', 'zero'],
    [() => np.cov([1, 2], { fweights: [1, 0.5] }), 'TypeError', '0.5'],
  ]);

  it('gives with NaN skipped what it gives without them', () => {
    const numbers = fc.array(fc.integer({ min: -50, max: 50 }), { minLength: 1 });
    const property = fc.property(numbers, fc.integer({ min: 0, max: 100 }), (values, q) => {
      expect(np.nanpercentile([NaN, ...values], q).item()).toBe(np.percentile(values, q).item());
      expect(np.nanmedian([NaN, ...values]).item()).toBe(np.median(values).item());
    });
    fc.assert(property, SEEDED);
  });
});
