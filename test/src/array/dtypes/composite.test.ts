import { describe } from 'vitest';
import * as np from '../../../../src/index.js';
import { gives, refuses } from '../../../support/expect.js';

const nested = (depth) => (depth === 0 ? 'f8' : [['inner', nested(depth - 1)]]);

describe('dtypes that are not real numbers', () => {
  gives([
    [
      () => ['complex', 'S5', '>U3', 'timedelta64[15m]'].map((each) => np.dtype(each).str),
      ['<c16', '|S5', '>U3', '<m8[15m]'],
    ],
    [
      () => np.dtype('i4, (2,3)f8, S3').descr,
      [
        ['f0', '<i4'],
        ['f1', '<f8', [2, 3]],
        ['f2', '|S3'],
      ],
    ],
    [() => np.dtype('u1,f8,i2', { align: true }).itemsize, 24],
    [
      () => np.dtype('i2,f4').newbyteorder().descr,
      [
        ['f0', '>i2'],
        ['f1', '>f4'],
      ],
    ],
    [() => np.zeros(2, '8f').shape, [2, 8]],
    [() => np.dtype(nested(30)).itemsize, 8],
  ]);
  refuses([
    [
      () =>
        np.dtype([
          ['a', 'f8'],
          ['a', 'i4'],
        ]),
      'ValueError',
      'a',
    ],
    [() => np.dtype(nested(40)), 'ValueError', '32'],
    [() => np.dtype({ names: ['a'], formats: ['f8'], itemsize: 4 }), 'ValueError'],
  ]);
});
