import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { gives, refuses, SEEDED } from '../../support/expect.js';

describe('values written and read', () => {
  gives([
    [() => np.array([new Date(-1), null]), ['datetime64[ms]', [new Date(-1), null]]],
    [() => np.array(['2024', '2024-03-01T12'], 'M8').dtype.str, '<M8[h]'],
    [() => np.array(['2024-03-01T00:30+01:00'], 'M8[m]').item(), new Date('2024-02-29T23:30Z')],
    [() => np.array(['-0001-03-01', '10000-01-01'], 'M8[D]').astype('U').tolist(), ['-001-03-01', '10000-01-01']],
    [
      () => np.array(['(1-2j)', 'j']).astype('c16').tolist(),
      [
        { re: 1, im: -2 },
        { re: 0, im: 1 },
      ],
    ],
    [
      () =>
        np
          .array([{ re: 1.5, im: -2 }])
          .astype('U')
          .item(),
      '(1.5-2j)',
    ],
    [() => np.array(['é'], 'S2').tobytes(), Uint8Array.of(233, 0)],
    [
      () =>
        np.array([
          { x: 1, tag: 'a' },
          { x: 2, tag: 'bc' },
        ]).dtype.descr,
      [
        ['x', '<f8'],
        ['tag', '<U2'],
      ],
    ],
    [() => np.array([[2n ** 63n, 1]], 'u8,f4').item(0, { bigint: true }), { f0: 2n ** 63n, f1: 1 }],
  ]);
  refuses([
    [() => np.array(['1900-02-29'], 'M8[D]'), 'ValueError', '1900-02-29'],
    [() => np.array(['3000-01-01'], 'M8[ns]'), 'OverflowError'],
    [() => np.array([1e6], 'M8[Y]').item(), 'OverflowError', 'Date'],
    [() => np.array([[1, 2, 3]], 'i4,f8'), 'ValueError', '2 fields'],
    [() => np.array([{ f0: 1 }], 'i4,f8'), 'ValueError', 'f1'],
    [() => np.array([{ x: 1 }, { y: 1 }]), 'ValueError', 'record 1'],
    [() => np.array([[2n ** 63n, 1]], 'u8,f4').tolist(), 'ValueError', 'bigint'],
  ]);

  it('writes dates as Date does, and reads them back', () => {
    const dates = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
    fc.assert(
      fc.property(dates, (date) => {
        const text = np.array([date]).astype('U');
        expect([`${text.item()}Z`, text.astype('M8[ms]').item()]).toEqual([date.toISOString(), date]);
      }),
      SEEDED,
    );
  });
});
