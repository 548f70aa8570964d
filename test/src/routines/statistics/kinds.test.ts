import { describe } from 'vitest';
import * as np from '../../../../src/index.js';
import { gives, refuses } from '../../../support/expect.js';

const c = (re, im) => ({ re, im });
const z = () => np.array([c(1, 2), c(3, NaN), c(3, -4)]);
const waits = () => np.array([4, null, 10, 2], 'm8[s]');

describe('statistics of complex numbers and times', () => {
  gives([
    [() => np.nansum(z()), ['complex128', c(4, -2)]],
    [() => np.nanmean(z()), ['complex128', c(2, -1)]],
    [() => np.nanvar(z()), ['float64', 10]],
    [() => np.nan_to_num(z()).at(1), ['complex128', c(3, 0)]],
    [
      () =>
        np
          .cov([
            [c(1, 1), c(-1, -1)],
            [c(1, 0), c(-1, 0)],
          ])
          .at(0, 1),
      ['complex128', c(2, 2)],
    ],
    [() => np.correlate([c(1, 2)], [c(0, 1)]), ['complex128', [c(2, -1)]]],
    [() => np.add.reduceat(z().at('::2'), [0]), ['complex128', [c(4, -2)]]],
    [() => np.cumulative_sum(z().at(':1'), { include_initial: true }), ['complex128', [c(0, 0), c(1, 2)]]],
    [() => np.isclose(z(), c(1, 2 + 1e-9)), ['bool', [true, false, false]]],
    [() => np.median(waits()), ['timedelta64[s]', null]],
    [() => np.nanmedian(waits()), ['timedelta64[s]', 4]],
    [() => np.nanquantile(waits(), 0.75), ['timedelta64[s]', 7]],
    [() => np.trapezoid(waits().at('2:')), ['timedelta64[s]', 6]],
  ]);
  refuses([
    [() => np.bincount([0, 0, 1], z()), 'TypeError', 'complex128'],

    [() => np.histogram(waits()), 'TypeError', 'timedelta64'],
    [() => np.interp(['1'], [0, 2], [0, 2]), 'TypeError', 'real numbers'],
    [() => np.quantile(z(), 0.5), 'TypeError', 'complex128'],
    [() => np.cov(['1', '2']), 'TypeError', 'numbers'],
    [() => np.digitize(z(), [0, 1]), 'TypeError', 'complex'],
  ]);
});
