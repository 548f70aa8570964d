import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';
import { refuses } from '../../support/expect.js';

// The expected values are NumPy's.
agrees([
  [() => np.array2string(np.array([1.23456, 1000.5]), { precision: 2, separator: ', ' }), '[   1.23, 1000.5 ]'],
  [() => np.array2string(np.array([1e-10, 1]), { suppress_small: true }), '[0. 1.]'],
  [() => np.array2string(np.arange(20), { threshold: 5, edgeitems: 2 }), '[ 0  1 ... 18 19]'],
  [() => np.array_str(np.array([0.123456, NaN]), { precision: 3 }), '[0.123   nan]'],
  [() => np.array_repr(np.array([0.5], 'f4')), 'array([0.5], dtype=float32)'],
  [() => np.format_float_positional(1e21), '1000000000000000000000.'],
  [() => np.format_float_positional(1.5e-7), '0.00000015'],
  [() => np.format_float_positional(0.125, 2), '0.12'],
  [() => np.format_float_positional(2.5, 0), '2.'],
  [() => np.format_float_positional(0.1, { precision: 20, unique: false }), '0.10000000000000000555'],
  [() => np.format_float_positional(0.999, { precision: 2, trim: '-' }), '1'],
  [() => np.format_float_positional(0.5, { min_digits: 3, sign: true, pad_left: 3, pad_right: 5 }), ' +0.500  '],
  [() => np.format_float_positional(np.array([0.1], 'f4').at(0)), '0.1'],
  [() => np.format_float_positional(-0), '-0.'],
  [() => np.format_float_scientific(12345.678, 2), '1.23e+04'],
  [() => np.format_float_scientific(9.999, { precision: 2, exp_digits: 3 }), '1.e+001'],
  [() => np.format_float_scientific(5e-324), '5.e-324'],
  [() => np.format_float_scientific(0.5, { trim: '0' }), '5.0e-01'],
  [() => np.format_float_scientific(0.5, { precision: 3, unique: false }), '5.000e-01'],
  [() => np.format_float_scientific(-Infinity), '-inf'],
  [() => np.binary_repr(-5, 8), '11111011'],
  [() => np.binary_repr(-5), '-101'],
  [() => np.base_repr(255, 16, 2), '00FF'],
]);

refuses([
  [() => np.format_float_positional(0.5, -1), 'ValueError'],
  [() => np.base_repr(5, 37), 'ValueError'],
]);
