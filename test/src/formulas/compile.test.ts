import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { cost } from '../../support/cost.js';

const v = () => np.array([3, -1, 4]);

test('it follows everything outside the function', () => {
  const settings = new Map([['rate', 1]]);
  let [calls, w] = [0, np.ones(1)];
  const f = np.compile((a) => a.mul(++calls).mul(settings.get('rate')).mul(w).div(w.size).sum());
  expect(f(np.ones(1)).item()).toBe(1);
  settings.set('rate', 5);
  w = w.mul(3);
  expect(f(np.ones(1)).item()).toBe(30);
  w.resize(2);
  expect(f(np.ones(1)).item()).toBe(22.5);
});

test('results are computed, and come in the same lists and objects', () => {
  const f = np.compile((a) => ({ pair: [a.add(1).at('::-1'), a.at(a.gt(0))], length: a.length }));
  f(v());
  const { pair, length } = f(v().neg());
  expect(cost(() => np.compute(...pair)).kernelsRun).toBe(0);
  expect([pair[0].tolist(), pair[1].tolist(), length]).toEqual([[-3, 2, -2], [1], 3]);
});

test('each call has results of its own', () => {
  const f = np.compile(() => np.array([1, 2]));
  f().set(0, 9);
  expect(f().tolist()).toEqual([1, 2]);
});

test('it follows writes to arrays that it closes over', () => {
  const weights = np.ones(3);
  const f = np.compile((a) => a.mul(weights).sum());
  expect(f(v()).item()).toBe(6);
  weights.set(0, 10);
  expect(f(v()).item()).toBe(33);
});

test.each([
  [
    'reads a value',
    (a) => (a.sum().item() > 0 ? a.add(1) : a.sub(1)),
    [
      [4, 0, 5],
      [-4, 0, -5],
    ],
  ],
  [
    'computes with a number',
    (a, k) => a.mul(k * 2),
    [
      [6, -2, 8],
      [-12, 4, -16],
    ],
  ],
  ['indexes with a number', (a, k) => a.at(k), [-1, -4]],
  [
    'writes to its argument',
    (a) => np.negative(a, { out: a }),
    [
      [-3, 1, -4],
      [3, -1, 4],
    ],
  ],
  ['needs the length of a selection', (a) => np.diff(a.at(a.gt(0))), [[1], []]],
])('a function that %s still gives the right answers', (_, fn, want) => {
  const f = np.compile(fn);
  expect([f(v(), 1).tolist(), f(v().neg(), 2).tolist()]).toEqual(want);
});

test('a view of an argument writes through', () => {
  const a = v();
  np.compile((x) => x.at('1:'))(a).fill(0);
  expect(a.tolist()).toEqual([3, 0, 0]);
});

test('a number is treated as in a plain call', () => {
  const [add, pow] = [np.compile((a, k) => a.add(k)), np.compile((a, k) => a.pow(k))];
  expect(add(np.ones(1, 'u1'), 2).tolist()).toEqual([3]);
  expect(() => add(np.ones(1, 'u1'), 300)).toThrow(/300 is out of bounds for uint8/);
  expect([1.5, 0.5].map((k) => pow(np.array([-Infinity]), k).item())).toEqual([Infinity, NaN]);
});

test('an array that the function keeps stays valid', () => {
  const kept = [];
  np.compile((a) => kept.push(a.add(1)))(v());
  expect(kept[0].tolist()).toEqual([4, 0, 5]);
});

test('a function may read its arguments', () => {
  const first = np.compile((x) => x.mul(x.item(0)).add(x.tolist()[1]));
  expect([first(np.array([2, 3])).tolist(), first(np.array([1, 5])).tolist()]).toEqual([
    [7, 9],
    [6, 10],
  ]);
});
