import { afterEach, describe, expect, test } from 'vitest';
import { get_printoptions, type PrintOptions, set_printoptions } from '../../../../src/array/printing/options.js';
import { formatRepr, formatScalar, formatStr } from '../../../../src/array/printing/print.js';
import type { Printable, Value } from '../../../../src/array/printing/printable.js';
import { arrayOf, dtypeOf } from './fixtures.js';

const defaults = get_printoptions();
afterEach(() => set_printoptions(defaults));

describe('matches the output of NumPy 2.4', () => {
  test.each<[string, Printable, Partial<PrintOptions>, string, string]>([
    ['a 0-d float', arrayOf('f8', [], [2]), {}, '2.0', 'array(2.)'],
    [
      'a 0-d float, whose str ignores the options',
      arrayOf('f8', [], [1.23456]),
      { precision: 2 },
      '1.23456',
      'array(1.23)',
    ],
    ['a 0-d bool', arrayOf('b1', [], [true]), {}, 'True', 'array(True)'],
    ['an empty vector', arrayOf('f8', [0], []), {}, '[]', 'array([], dtype=float64)'],
    ['an empty matrix', arrayOf('i8', [0, 3], []), {}, '[]', 'array([], shape=(0, 3), dtype=int64)'],
    [
      'bools',
      arrayOf('b1', [2, 2], [true, false, true]),
      {},
      '[[ True False]\n [ True  True]]',
      'array([[ True, False],\n       [ True,  True]])',
    ],
    [
      'the limits of int64',
      arrayOf('i8', [3], [-9223372036854775808n, 0n, 9223372036854775807n]),
      {},
      '[-9223372036854775808                    0  9223372036854775807]',
      'array([-9223372036854775808,                    0,  9223372036854775807])',
    ],
    ['a big-endian dtype', arrayOf('>f8', [2], [1, 2]), {}, '[1. 2.]', "array([1., 2.], dtype='>f8')"],
    [
      'blank lines between blocks',
      arrayOf('i2', [2, 2, 2], [1, -20, 300]),
      {},
      '[[[  1 -20]\n  [300   1]]\n\n [[-20 300]\n  [  1 -20]]]',
      'array([[[  1, -20],\n        [300,   1]],\n\n       [[-20, 300],\n        [  1, -20]]], dtype=int16)',
    ],
    [
      'a long vector',
      arrayOf('u1', [1001], [1, 2, 3]),
      {},
      '[1 2 3 ... 3 1 2]',
      'array([1, 2, 3, ..., 3, 1, 2], shape=(1001,), dtype=uint8)',
    ],
    [
      'a vector at the threshold',
      arrayOf('i8', [7], [1n]),
      { threshold: 7 },
      '[1 1 1 1 1 1 1]',
      'array([1, 1, 1, 1, 1, 1, 1])',
    ],
    [
      'a summary of every axis',
      arrayOf('i8', [20, 20, 20], [1n, 2n, 30n]),
      { edgeitems: 1 },
      '[[[ 1 ...  2]\n  ...\n  [30 ...  1]]\n\n ...\n\n [[ 2 ... 30]\n  ...\n  [ 1 ...  2]]]',
      'array([[[ 1, ...,  2],\n        ...,\n        [30, ...,  1]],\n\n       ...,\n\n       [[ 2, ..., 30],\n        ...,\n        [ 1, ...,  2]]], shape=(20, 20, 20))',
    ],
    [
      'no edge items',
      arrayOf('i8', [3, 3], [1n, 2n]),
      { edgeitems: 0, threshold: 0 },
      '[...\n [... 1]]',
      'array([...,\n       [..., 1]], shape=(3, 3))',
    ],
    [
      'wrapped rows',
      arrayOf('f8', [2, 5], [1.5, 20.25, 3]),
      { linewidth: 26 },
      '[[ 1.5  20.25  3.\n   1.5  20.25]\n [ 3.    1.5  20.25\n   3.    1.5 ]]',
      'array([[ 1.5 , 20.25,\n         3.  ,  1.5 ,\n        20.25],\n       [ 3.  ,  1.5 ,\n        20.25,  3.  ,\n         1.5 ]])',
    ],
    [
      'a dtype on its own line',
      arrayOf('i4', [4], [1000]),
      { linewidth: 35 },
      '[1000 1000 1000 1000]',
      'array([1000, 1000, 1000, 1000],\n      dtype=int32)',
    ],
    [
      'elements wider than the line',
      arrayOf('i8', [2], [12345n]),
      { linewidth: 3 },
      '[12345\n 12345]',
      'array([12345,\n       12345])',
    ],
    [
      'aligned points',
      arrayOf('f8', [4], [1, -22.5, 0.3333333333333333, -0]),
      {},
      '[  1.         -22.5          0.33333333  -0.        ]',
      'array([  1.        , -22.5       ,   0.33333333,  -0.        ])',
    ],
    ['a spread of 1000', arrayOf('f8', [2], [1, 1000]), {}, '[   1. 1000.]', 'array([   1., 1000.])'],
    ['a spread over 1000', arrayOf('f8', [2], [1, 1001]), {}, '[1.000e+00 1.001e+03]', 'array([1.000e+00, 1.001e+03])'],
    ['tiny values', arrayOf('f8', [2], [1e-5, 0]), {}, '[1.e-05 0.e+00]', 'array([1.e-05, 0.e+00])'],
    [
      'suppressed tiny values',
      arrayOf('f8', [3], [1e-5, -1e-12, 1]),
      { suppress: true },
      '[ 0.00001 -0.       1.     ]',
      'array([ 0.00001, -0.     ,  1.     ])',
    ],
    [
      'huge values despite suppress',
      arrayOf('f8', [1], [100000000]),
      { suppress: true },
      '[1.e+08]',
      'array([1.e+08])',
    ],
    ['huge float32', arrayOf('f4', [1], [1000000]), {}, '[1.e+06]', 'array([1.e+06], dtype=float32)'],
    ['huge float16', arrayOf('f2', [1], [1000]), {}, '[1.e+03]', 'array([1.e+03], dtype=float16)'],
    [
      '1e-4 as float32 rounds it',
      arrayOf('f4', [1], [9.999999747378752e-5]),
      {},
      '[0.0001]',
      'array([0.0001], dtype=float32)',
    ],
    [
      'three-digit exponents',
      arrayOf('f8', [2], [1e100, -1.5]),
      {},
      '[ 1.0e+100 -1.5e+000]',
      'array([ 1.0e+100, -1.5e+000])',
    ],
    [
      'true digits as filling',
      arrayOf('f4', [2], [9.999999747378752e-6, 1.2345678442216013e-5]),
      {},
      '[9.9999997e-06 1.2345678e-05]',
      'array([9.9999997e-06, 1.2345678e-05], dtype=float32)',
    ],
    [
      'nan and inf among numbers',
      arrayOf('f8', [4], [NaN, -Infinity, Infinity, 1.25]),
      {},
      '[ nan -inf  inf 1.25]',
      'array([ nan, -inf,  inf, 1.25])',
    ],
    ['only nan and inf', arrayOf('f8', [2], [NaN, -Infinity]), {}, '[ nan -inf]', 'array([ nan, -inf])'],
    [
      'other words for nan and inf',
      arrayOf('f8', [3], [NaN, Infinity, 1]),
      { nanstr: '?', infstr: 'Infinity' },
      '[       ? Infinity       1.]',
      'array([       ?, Infinity,       1.])',
    ],
    [
      'ties to even',
      arrayOf('f8', [4], [0.125, 0.375, 2.675, 0.005]),
      { precision: 2 },
      '[0.12 0.38 2.67 0.01]',
      'array([0.12, 0.38, 2.67, 0.01])',
    ],
    [
      'no places',
      arrayOf('f8', [4], [0.5, 1.5, 2.5, 9.5]),
      { precision: 0 },
      '[ 0.  2.  2. 10.]',
      'array([ 0.,  2.,  2., 10.])',
    ],
    ['a carry into the exponent', arrayOf('f8', [1], [9.999e99]), { precision: 2 }, '[1.e+100]', 'array([1.e+100])'],
    [
      'fixed places',
      arrayOf('f8', [2], [0.1, 2]),
      { precision: 20, floatmode: 'fixed' },
      '[0.10000000000000000555 2.00000000000000000000]',
      'array([0.10000000000000000555, 2.00000000000000000000])',
    ],
    [
      'unique digits',
      arrayOf('f8', [2], [0.30000000000000004, 2]),
      { precision: 2, floatmode: 'unique' },
      '[0.30000000000000004 2.                 ]',
      'array([0.30000000000000004, 2.                 ])',
    ],
    [
      'equal places',
      arrayOf('f2', [2], [0.0999755859375, 0.01233673095703125]),
      { floatmode: 'maxprec_equal' },
      '[0.09998 0.01234]',
      'array([0.09998, 0.01234], dtype=float16)',
    ],
    [
      'plus signs on floats',
      arrayOf('f8', [3], [1, -2, NaN]),
      { sign: '+' },
      '[ +1.  -2. +nan]',
      'array([ +1.,  -2., +nan])',
    ],
    [
      'plus signs on integers',
      arrayOf('i8', [3], [0n, -2n, 30n]),
      { sign: '+' },
      '[ +0  -2 +30]',
      'array([ +0,  -2, +30])',
    ],
    ['a space for the sign', arrayOf('f8', [2], [1, 2]), { sign: ' ' }, '[ 1.  2.]', 'array([ 1.,  2.])'],
    ['no extra space beside a negative', arrayOf('i8', [2], [-1n, 20n]), { sign: ' ' }, '[-1 20]', 'array([-1, 20])'],
  ])('for %s', (_name, array, options, str, repr) => {
    set_printoptions(options);
    expect(formatStr(array)).toBe(str);
    expect(formatRepr(array)).toBe(repr);
  });

  test.each<[string, Value, string]>([
    ['f2', 0.0999755859375, '0.1'],
    ['f2', 999, '999.0'],
    ['f2', 1000, '1e+03'],
    ['f2', 65504, '6.55e+04'],
    ['f2', 2 ** -24, '6e-08'],
    ['f2', 0.0078125, '0.007812'],
    ['f4', 0.10000000149011612, '0.1'],
    ['f4', 9.999999747378752e-5, '1e-04'],
    ['f4', 999999, '999999.0'],
    ['f4', 1000000, '1e+06'],
    ['f4', 3.4028234663852886e38, '3.4028235e+38'],
    ['f4', 1.401298464324817e-45, '1e-45'],
    ['f8', -0, '-0.0'],
    ['f8', NaN, 'nan'],
    ['f8', -Infinity, '-inf'],
    ['f8', 0.0001, '0.0001'],
    ['f8', 1000000000000000, '1000000000000000.0'],
    ['f8', 1e16, '1e+16'],
    ['f8', 1e23, '1e+23'],
    ['f8', 5e-324, '5e-324'],
    ['f8', 1.7976931348623157e308, '1.7976931348623157e+308'],
    ['u8', 18446744073709551615n, '18446744073709551615'],
    ['b1', false, 'False'],
  ])('for the %s scalar %s', (code, value, text) => {
    expect(formatScalar(value, dtypeOf(code))).toBe(text);
  });
});

describe('large arrays', () => {
  test('are read only where they are shown', () => {
    const reads: number[] = [];
    const read = ([i]: readonly number[]): number => {
      reads.push(i);
      return i % 10;
    };
    expect(formatStr({ shape: [1e9], dtype: dtypeOf('i4'), read })).toBe('[0 1 2 ... 7 8 9]');
    expect(reads).toEqual([0, 1, 2, 1e9 - 3, 1e9 - 2, 1e9 - 1]);
  });

  test('may have 64 dimensions', () => {
    expect(formatStr(arrayOf('i4', Array(64).fill(1), [7]))).toBe(`${'['.repeat(64)}7${']'.repeat(64)}`);
  });

  test('may be shown whole', () => {
    set_printoptions({ threshold: Infinity, linewidth: Infinity });
    expect(formatStr(arrayOf('f8', [200_000], [0]))).toBe(`[${'0. '.repeat(199_999)}0.]`);
  });

  test('are refused when even a summary would exhaust memory', () => {
    expect(() => formatStr(arrayOf('i4', Array(30).fill(2), [0]))).toThrow(/1073741824 elements.*print a slice/);
  });
});
