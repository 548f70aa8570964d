import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { sample } from '../../support/cost.js';
import { approximates, gives, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

import { temporaryFolder } from '../../support/folder.js';

const { fresh } = temporaryFolder();
const sum = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => sum(values) / values.length;
const variance = (values) => mean(values.map((x) => (x - mean(values)) ** 2));
function quantile(values, q) {
  const [sorted, rank] = [values.toSorted((a, b) => a - b), (values.length - 1) * q];
  return sorted[Math.floor(rank)] * (1 - (rank % 1)) + sorted[Math.ceil(rank)] * (rank % 1);
}
const PLAIN = {
  sum,
  mean,
  var: variance,
  min: (v) => Math.min(...v),
  max: (v) => Math.max(...v),
  median: (v) => quantile(v, 0.5),
  count: (v) => v.length,
};

function moving(values, window, least, center, fn) {
  return values.map((_, at) => {
    const end = at + 1 + (center ? (window - 1) >> 1 : 0);
    const valid = values.slice(Math.max(0, end - window), end).filter((x) => !Number.isNaN(x));
    return valid.length < least ? NaN : expect.closeTo(fn(valid), 8);
  });
}

onEachBackend('windows', () => {
  test('each is what a plain loop gives', () =>
    fc.assert(
      fc.property(
        fc.array(fc.oneof(fc.integer({ min: -9, max: 9 }), fc.constantFrom(NaN, 0.5, 100)), {
          maxLength: 70,
          size: 'max',
        }),
        fc.integer({ min: 1, max: 14 }),
        fc.nat(),
        fc.boolean(),
        (values, window, pick, center) => {
          const min_count = 1 + (pick % window);
          const line = np.rolling(values, window, { min_count, center });
          const panel = np.rolling(np.stack(Array(5).fill(np.array(values)), 1), window, {
            min_count,
            center,
            axis: 0,
          });
          for (const [name, fn] of Object.entries(PLAIN)) {
            expect(line[name]().tolist(), name).toEqual(moving(values, window, min_count, center, fn));
            expect(panel[name]().at(':, 2').tolist(), name).toEqual(line[name]().tolist());
          }
          expect(line.quantile(0.8).tolist()).toEqual(
            moving(values, window, min_count, center, (v) => quantile(v, 0.8)),
          );
          expect(line.cov(np.multiply(values, -2), 0).tolist()).toEqual(
            moving(values, window, min_count, center, (v) => -2 * variance(v)),
          );
        },
      ),
      SEEDED,
    ));

  test.each([7, 20_000])('a long series, with a window of %i', (window) => {
    const x = sample(70_001);
    for (const name of ['std', 'max', 'median']) {
      const result = np.rolling(x, window)[name]().compute();
      for (const end of [window, 40_000, 40_001, 65_537, 70_001])
        expect(result.item(end - 1)).toBeCloseTo(Reflect.get(np, name)(x.at(np.slice(end - window, end))).item(), 9);
    }
  });

  gives([
    [() => np.rolling([1, 1e300, Infinity, 0.1, 0.2, 0.3], 2).sum().at('4:'), ['float64', [0.1 + 0.2, 0.5]]],
    [() => np.rolling([Infinity, 1e15 + 1, 1e15 + 3, 1e15 + 3], 2).std(), ['float64', [NaN, NaN, 1, 0]]],
    [
      () => np.rolling(np.ma.array([1, 9, 3], { mask: [false, true, false] }), 2, { min_count: 1 }).max(),
      ['float64', [1, 1, 3]],
    ],
    [() => np.rolling(np.ones(2, 'f4'), 2).mean(), ['float32', [NaN, 1]]],
    [() => np.ewm([NaN, 2, NaN, 7], { alpha: 0.5 }).mean(), ['float64', [NaN, 2, 2, 6]]],
    [() => np.ewm([2, 4, 8], { com: 1, adjust: false }).mean(), ['float64', [2, 3, 5.5]]],
    [() => np.ffill([NaN, 1, NaN, NaN, 2]), ['float64', [NaN, 1, 1, 1, 2]]],
    [() => np.bfill([1, NaN, NaN, 2, NaN], { limit: 1 }), ['float64', [1, NaN, 2, 2, NaN]]],
    [() => np.ffill(np.ma.array(['a', 'b'], { mask: [false, true] })).tolist(), ['a', 'a']],
    [() => np.scan((s, x) => Math.max(0, s + x), 0, [[1, -5, 2, 3]]), ['float64', [1, 0, 2, 5]]],
    [
      () => np.scan((s, x, k) => s * k + x, [0, 10], [np.ones([2, 2]), 2], { axis: 0 }),
      [
        'float64',
        [
          [1, 21],
          [3, 43],
        ],
      ],
    ],
    [() => np.scan((s, x) => s + sum([x]), 1, [[1, 2]]), ['float64', [2, 4]]],
  ]);
  approximates([
    [() => np.ewm([1, 2, 4], { alpha: 0.5 }).var().at('1:'), [0.5, 2.5]],
    [() => np.rolling([1, 2, 4, 3], 2).corr([0, 5, 1, 0]).at('1:'), [1, -1, 1]],
  ]);
});

refuses([
  [() => np.rolling([1], 0), 'ValueError', 'at least 1'],
  [() => np.ewm([1], { span: 2, alpha: 0.5 }), 'ValueError', 'exactly one'],
]);

test('neither the threads nor a file change a bit', () => {
  const x = np.sin(sample(600_000)).compute();
  const path = `${fresh()}.npy`;
  np.save(path, x);
  const results = (a, threads) => {
    np.configure({ threads });
    return [np.rolling(a, 50).std(), np.rolling(a, 9).median(), np.groupby(np.rint(a.mul(9))).mean(a)].map((each) =>
      Buffer.from(each.tobytes()).toString('base64'),
    );
  };
  const expected = results(x, 1).join();
  expect(results(x, 2).join() === expected).toBe(true);
  expect(results(np.load(path, { mmap_mode: 'r' }), 2).join() === expected).toBe(true);
});
