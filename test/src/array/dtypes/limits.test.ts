import { describe } from 'vitest';
import * as np from '../../../../src/index.js';
import { gives, refuses } from '../../../support/expect.js';

describe('the limits of dtypes', () => {
  gives([
    [() => [np.iinfo('i2').min, np.iinfo('i2').max], [-32768, 32767]],
    [() => np.iinfo(np.uint64).max, 2n ** 64n - 1n],
    [() => [np.finfo('f8').max, np.finfo('f8').smallest_subnormal], [Number.MAX_VALUE, Number.MIN_VALUE]],
    [() => [np.finfo('f2').max, np.finfo('f4').eps, np.finfo('f4').precision], [65504, 2 ** -23, 6]],
  ]);
  refuses([
    [() => np.iinfo('f4'), 'ValueError', 'float32'],
    [() => np.finfo('i4'), 'ValueError', 'int32'],
  ]);
});
