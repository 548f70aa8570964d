import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { cost, sample } from '../../support/cost.js';

test('expressions keep the elements that they saw, through any series of writes', () => {
  const INDICES = [
    (i) => [i, i],
    (i) => [i],
    (i) => [':', i],
    (i) => [np.slice(i, i + 40)],
    (i) => [[i, 3, i]],
    () => ['...'],
    (i) => ['::7', [i, 0]],
  ];
  const step = fc.tuple(fc.constantFrom('read', 'write', 'write', 'force'), fc.nat(INDICES.length - 1), fc.nat(63));
  const property = fc.property(fc.array(step, { maxLength: 40, size: 'max' }), fc.boolean(), (steps, borrows) => {
    const lazy = borrows ? np.asarray(sample(64, 64).toTypedArray()).reshape(64, 64) : sample(64, 64);
    const eager = sample(64, 64);
    const readings = [];
    for (const [at, [action, kind, i]] of steps.entries()) {
      const index = INDICES[kind](i);
      if (action === 'write') for (const a of [lazy, eager]) a.set(...index, at);
      else if (action === 'read')
        readings.push([
          lazy.at(...index).mul(2),
          np.scope(() =>
            eager
              .at(...index)
              .mul(2)
              .toTypedArray(),
          ),
        ]);
      else readings[i % readings.length]?.[0].compute();
    }
    for (const [got, want] of [...readings, [lazy, eager.toTypedArray()]]) expect(got.toTypedArray()).toEqual(want);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test('a loop of small writes does not copy the array each time, whatever reads it', () => {
  const a = sample(1000, 1000);
  const before = a.sum().item();
  const total = a.sum();
  const spent = cost(() => {
    for (let j = 1; j < 300; j++) a.set(':', j, a.at(':', j - 1).add(1));
    for (let i = 0; i < 3000; i++) a.set(i % 1000, 5, i);
  });
  expect(spent.bytesAllocated).toBeLessThan(3 * a.nbytes);
  expect(total.item()).toBe(before);
});

test('large writes copy once for a reader, however many follow', () => {
  const a = sample(1000, 1000);
  const row = a.at(3).add(0);
  const want = a.at(3).tolist();
  const spent = cost(() => {
    for (let turn = 0; turn < 20; turn++) np.add(a, 1, { out: a });
  });
  expect(spent.bytesAllocated).toBeLessThan(3 * a.nbytes);
  expect(row.tolist()).toEqual(want);
});

test('a write that is refused halfway through its data changes nothing', () => {
  const a = np.zeros(100_000).compute();
  const positions = np.arange(1, 100_001);
  expect(() => a.set(positions, 1)).toThrow(/index 100000 is out of bounds/);
  expect(() => a.set('...', sample(100_000).at(positions))).toThrow(/index 100000 is out of bounds/);
  expect(a.any().item()).toBe(false);
});

test('a write through overlapping windows keeps the elements that it does not reach', () => {
  const pending = np.arange(6).add(1);
  np.sliding_window_view(pending.at(':4'), 2, { writeable: true }).set('...', 0);
  expect(pending.tolist()).toEqual([0, 0, 0, 0, 5, 6]);
});
