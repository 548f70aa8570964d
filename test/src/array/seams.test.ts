import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { after, expectRefusal, gives, grid, refuses } from '../../support/expect.js';

expect.addEqualityTesters([np.testing.same]);

describe('deep comparisons', () => {
  test.each([
    ['values', np.array([1, 2]), np.array([1, 3])],
    ['pending values', np.arange(3).add(1), np.arange(3).add(2)],
    ['dtypes', np.zeros(2, 'i4'), np.zeros(2, 'f8')],
    ['shapes', np.zeros([0, 2]), np.zeros([0, 3])],
    ['nanoseconds', np.array([1n], 'M8[ns]'), np.array([2n], 'M8[ns]')],
    ['masks', np.ma.array([1, 2], { mask: [true, false] }), np.ma.array([1, 2])],
    ['fields', np.array([{ x: 1 }]), np.array([{ x: 2 }])],
  ])('tell %s apart', (_, a, b) => {
    expect(() => assert.deepStrictEqual(a, b)).toThrow();
    expect(a).not.toEqual(b);
    expect({ a }).not.toMatchObject({ a: b });
    expect(a).toEqual(a.copy());
  });

  test('structuredClone throws', () => expect(() => structuredClone(np.arange(3))).toThrow());
});

describe('square brackets and operators', () => {
  gives([
    [() => np.arange(3)[1], 1],
    [() => np.arange(3)[-1], 2],
    [() => np.arange(3)[3], undefined],
    [() => grid(2, 2)[1], ['int64', [2, 3]]],
    [() => after(np.arange(2), (a) => (a[0] = 9)), ['int64', [9, 1]]],
    [() => after(np.arange(2), (a) => a.iadd(5)), ['int64', [5, 6]]],
    [() => np.arange(2).rsub(5), ['int64', [5, 4]]],
  ]);
  refuses([
    [() => np.arange(3)['1:'], 'IndexError', 'a.at'],
    [() => (np.arange(3)[3] = 1), 'IndexError'],
    [() => np.arange(3).fill(0, 1, 2), 'TypeError'],
    [() => np.zeros(3).at([5]).tolist(), 'IndexError'],
    [() => np.broadcast_to(1, [3]).at([5]).tolist(), 'IndexError'],
  ]);
});

test('brackets lose neither nanoseconds nor a write to a record', () => {
  const times = np.array([123n, 0n], 'M8[ns]');
  times[1] = times[0];
  expect(times.astype('i8').tolist()).toEqual([123, 123]);
  expect(() => Object.assign(np.array([{ x: 1 }])[0], { x: 5 })).toThrow(TypeError);
});

test('a copy does not follow a borrowed buffer', () => {
  const buffer = new Float64Array(2);
  const copy = np.asarray(buffer).copy();
  buffer[0] = 1;
  expect(copy.tolist()).toEqual([0, 0]);
});

test('a Date of another realm is a date', () =>
  expect(np.array([runInNewContext('new Date(5)')]).tolist()).toEqual([new Date(5)]));

test('an array inside a Proxy says why it cannot work', () =>
  expectRefusal(() => new Proxy(np.arange(4), {}).add(1), 'TypeError', 'markRaw'));

test('a formula past its limits is refused before it runs', () => {
  const before = np.stats().kernelsRun;
  expectRefusal(() => np.evaluate('arange(10**7).sum()', {}, { max_work: 1e6 }), 'ValueError', 'max_work');
  expectRefusal(() => np.evaluate('arange(10**7) * 2', {}, { max_bytes: 1e6 }), 'MemoryError', 'max_bytes');
  expectRefusal(() => np.evaluate('(arange(10**7)[:, None] * arange(10**7)).sum()', {}), 'ValueError', 'max_work');
  expect(np.stats().kernelsRun).toBe(before);
});
