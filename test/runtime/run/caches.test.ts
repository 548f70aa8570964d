import { expect, test } from 'vitest';
import { BoundedCache } from '../../../runtime/run/cache.js';
import * as np from '../../../src/index.js';
import { cost, sample } from '../../support/cost.js';

test('a cache stays within its capacity, and keeps what is in use', () => {
  const cache = new BoundedCache(4);
  for (let key = 0; key < 100; key++) {
    cache.set(key, key);
    cache.get(0);
  }
  expect([cache.size, cache.get(0), cache.get(1), cache.get(99)]).toEqual([4, 0, undefined, 99]);
});

test('new values, lengths and offsets compile nothing; a new dtype or stride pattern does', () => {
  const x = sample(400_000);
  const run = (a, k) => np.compute(np.tanh(a).mul(k), a.sub(k).sum());
  run(x.at(':300000'), 0.5);
  expect(cost(() => [1, 2, 3].map((i) => run(x.at(np.slice(i, 300_000 + 1001 * i)), i + 0.25))).kernelsCompiled).toBe(
    0,
  );
  expect(cost(() => run(x.at('::-1'), 0.5)).kernelsCompiled).toBeGreaterThan(0);
  expect(cost(() => run(x.astype('f4').compute(), 0.5)).kernelsCompiled).toBeGreaterThan(0);
});

test('a graph that grows in a loop is cut, and its kernels recur', () => {
  let a = np.zeros(4);
  const spent = cost(() => {
    for (let step = 0; step < 50_000; step++) a = a.add(1);
  });
  expect(a.tolist()).toEqual([50_000, 50_000, 50_000, 50_000]);
  expect(spent.kernelsCompiled).toBeLessThan(5);
});

test('a loop that reads a total at each step does not replay its history', () => {
  let a = sample(1000);
  const spent = cost(() => {
    for (let step = 0; step < 300; step++) {
      a = a.mul(0.5).add(1);
      a.sum().item();
    }
  });
  expect(spent.kernelsCompiled).toBeLessThan(8);
});
