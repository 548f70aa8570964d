import { afterAll, describe, expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { sample } from '../../support/cost.js';

afterAll(() => np.configure({ backend: 'auto', threads: null }));

describe.each(['js', 'wasm'])('long reductions on %s', (backend) => {
  test('float sums are pairwise along every axis', () => {
    np.configure({ backend });
    const tenths = np.full([1 << 20, 6], 0.1, 'f4').compute();
    const error = (total, count) =>
      np
        .abs(
          total
            .astype('f8')
            .div(count * Math.fround(0.1))
            .sub(1),
        )
        .max()
        .item();
    expect(error(tenths.sum(), 6 << 20)).toBeLessThan(2e-6);
    expect(error(tenths.sum(0), 1 << 20)).toBeLessThan(2e-6);
    expect(error(tenths.at(':, :5').sum(), 5 << 20)).toBeLessThan(2e-6);
  });

  test('the first of equal extremes wins across blocks, and NaN beats all', () => {
    np.configure({ backend });
    const a = np.zeros([3000, 200]);
    for (const row of [2900, 1500, 1501]) a.set(row, 7, -1);
    expect([a.argmin().item(), a.argmin(0).item(7), a.T.argmin().item(), a.argmax(0).item(7)]).toEqual([
      300_007, 1500, 22_500, 0,
    ]);
    a.set(2999, 7, NaN);
    expect([a.argmin(0).item(7), a.max(0).item(7), a.argmax().item()]).toEqual([2999, NaN, 599_807]);
  });
});

test('no bit of a sum depends on the number of threads', () => {
  const a = np.sin(sample(2000, 700)).compute();
  const sums = [1, 2, 5].map((threads) => {
    np.configure({ backend: 'wasm', threads });
    return [a.sum(), a.sum(0), a.sum(1)].map((total) => total.tolist());
  });
  expect(sums[1]).toEqual(sums[0]);
  expect(sums[2]).toEqual(sums[0]);
});

test('a fused loop may count past 2^32', () => {
  np.configure({ backend: 'wasm', threads: null });
  const row = np
    .arange(1 << 16)
    .eq(65535)
    .astype('u1')
    .compute();
  expect(np.arange(65537).eq(65536).astype('u1').at(':, None').mul(row).argmax().item()).toBe(2 ** 32 + 65535);
});
