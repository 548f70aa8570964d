// The passes and forms that change how a reduction or a division is done, against plain loops.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { onEachBackend, SEEDED } from '../../support/expect.js';

onEachBackend('rewritten loops', () => {
  test('a search by blocks finds the first of the least, and NaN before all', () => {
    const marks = fc.array(fc.tuple(fc.nat(9999), fc.constantFrom(-1, -1, -2, NaN)), { maxLength: 4 });
    const property = fc.property(fc.constantFrom(1024, 5003, 10_000), marks, (length, changes) => {
      const values = new Float64Array(length);
      for (const [at, value] of changes) values[length - 1 - (at % length)] = value;
      const least = Math.min(...values);
      expect(np.array(values).argmin().item()).toBe(values.findIndex((value) => Object.is(value, least)));
    });
    fc.assert(property, SEEDED);
  });

  test.each([
    ['bool', 1],
    ['u1', 255],
    ['i1', -128],
    ['i2', -32768],
    ['u4', 2 ** 32 - 1],
  ])('a sum of %s does not overflow its narrow lanes', (dtype, value) => {
    for (const length of [127, 128, 255, 256, 257, 258, 65_536, 65_538, 300_000]) {
      expect(np.full([3, length], value, dtype).compute().sum(1).tolist()).toEqual(new Array(3).fill(value * length));
    }
  });

  test('every pair of bytes divides as in Python', () => {
    const values = Array.from({ length: 256 }, (_, at) => at - 128);
    const x = np.array(values, 'i1');
    expect(x.at(':, None').mod(x).tolist()).toEqual(
      values.map((a) => values.map((b) => (b === 0 ? 0 : a - b * Math.floor(a / b)))),
    );
  });

  test('a long running total carries from block to block', () => {
    const totals = np.arange(100_001).cumsum();
    expect(np.array_equal(totals, np.arange(100_001).mul(np.arange(1, 100_002)).floordiv(2))).toBe(true);
  });
});
