import { afterEach, expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { cost, runScript, sample } from '../../support/cost.js';

afterEach(() => np.configure({ heapBytes: null }));

test('a synchronous loop without dispose reuses its garbage, and keeps what is alive', () => {
  const kept = [];
  let [a, peak] = [np.zeros(100_000), 0];
  const before = np.stats().liveBytes;
  for (let step = 1; step <= 3000; step++) {
    a = a.add(1).compute();
    if (step % 500 === 0) kept.push(a);
    peak = Math.max(peak, np.stats().liveBytes - before);
  }
  // In all, the loop allocates 2.4 GB.
  expect(peak).toBeLessThan(1.2e9);
  expect(kept.map((each) => each.mean().item())).toEqual([500, 1000, 1500, 2000, 2500, 3000]);
});

test('dispose and scope hand memory back at once, but not while a view or an expression needs it', () => {
  const x = sample(100_000);
  expect(cost(() => x.add(1).compute().dispose()).liveBytes).toBeLessThanOrEqual(0);
  expect(cost(() => np.scope(() => x.add(1).compute().mul(2).compute().max().item())).liveBytes).toBeLessThan(10_000);
  const a = x.add(1).compute();
  const [view, pending] = [a.at(':2'), a.at(':2').mul(2)];
  a.dispose();
  x.add(5).compute();
  expect([view.tolist(), pending.tolist()]).toEqual([
    [-61.5, 45.5],
    [-123, 91],
  ]);
  expect(() => a.sum()).toThrow(/disposed/);
});

test('a full heap overflows to ordinary buffers', () => {
  np.configure({ heapBytes: 0 });
  const x = sample(300_000);
  const same = x.mul(2).sub(x).eq(x);
  expect(cost(() => same.compute()).wasmRuns).toBe(0);
  expect(same.all().item()).toBe(true);
});

test('an array that cannot be allocated is refused, and the library works on', () => {
  expect(() => np.zeros([1e7, 1e7])).toThrow(expect.objectContaining({ name: 'MemoryError' }));
  expect(() => np.ones([1e6, 1]).add(np.ones(1e6)).compute()).toThrow(expect.objectContaining({ name: 'MemoryError' }));
  expect(np.ones(3).sum().item()).toBe(3);
});

test('without a collector to call, garbage is found once the job has ended', () => {
  const script = `
    process.getBuiltinModule = () => undefined;
    np.configure({ heapBytes: 8e6 });
    for (let i = 0; i < 100; i++) np.full([1e5], i).compute();
    const full = np.stats().liveBytes;
    for (let i = 0; i < 3; i++) { await new Promise((next) => setTimeout(next, 10)); gc(); }
    console.log(full > 7e6, np.stats().liveBytes < 2e6, np.ones(1e5).compute().sum().item());`;
  expect(runScript(script, ['--expose-gc'])).toBe('true true 100000');
});

test('a plain loop reuses the memory of its dead results, and keeps the live ones', () => {
  const script = `
    const x = np.arange(1 << 18).astype('f8').compute();
    const kept = [];
    let most = 0;
    for (let turn = 0; turn < 600; turn++) {
      const result = x.add(turn).compute();
      if (turn % 100 === 7) kept.push(result);
      most = Math.max(most, np.stats().liveBytes);
    }
    console.log(JSON.stringify([most < 100e6, kept.map((each) => each.sub(x).mean().item())]));`;
  expect(JSON.parse(runScript(script))).toEqual([true, [7, 107, 207, 307, 407, 507]]);
});
