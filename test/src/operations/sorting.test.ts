import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, gives, onEachBackend, refuses, SEEDED, withSettings } from '../../support/expect.js';

const compare = (a, b) => Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || Number(a > b) - Number(a < b);
const stableOrder = (values, by = compare) => values.map((_, at) => at).sort((i, j) => by(values[i], values[j]));
const firstDifference = (array, expected) => array.tolist().findIndex((each, at) => compare(each, expected[at]) !== 0);
const scattered = (at) => Math.imul(at ^ (at >> 3), 0x9e3779b1);

const LENGTH = 45_001;
const PATTERNS = {
  scattered: (at) => scattered(at) / 7,
  skewed: (at) => (at % 997 === 0 ? 1e300 * (at - 5000) : 1 + (scattered(at) >>> 12) * 2 ** -52),
  'few values': (at) => [NaN, -0, 0, Infinity][scattered(at) >>> 30],
  sorted: (at) => at >> 1,
  reversed: (at) => -(at >> 1),
  equal: () => 5,
  'long text': (at) => `same start ${scattered(at) % 5000}`,
};

onEachBackend('sorting', () => {
  gives([
    [() => np.sort([3, NaN, -Infinity, 1]), ['float64', [-Infinity, 1, 3, NaN]]],
    [() => np.sort([0, -0, 0], { stable: true }), ['float64', [0, -0, 0]]],
    [
      () =>
        np.sort(
          np.array(
            [
              [3, 1],
              [2, 4],
            ],
            '>i2',
          ).T,
          0,
        ),
      [
        'int16',
        [
          [1, 2],
          [3, 4],
        ],
      ],
    ],
    [() => np.sort(np.zeros([2, 0])), ['float64', [[], []], [2, 0]]],
    [() => np.argsort(np.array(1)), ['int64', [0]]],
    [() => after(np.array([5, 4, 3, 2, 1]), (a) => a.at('::2').sort()), ['float64', [1, 4, 3, 2, 5]]],
    [
      () =>
        np.lexsort([
          [2, 1, 0],
          ['a', 'b', 'a'],
        ]),
      ['int64', [2, 0, 1]],
    ],
  ]);
  refuses([
    [() => np.sort(np.array(1)), 'AxisError'],
    [() => np.sort([1], { order: 'x' }), 'ValueError', 'records'],
    [() => np.partition([1, 2], 2), 'ValueError', 'kth 2'],
  ]);

  it('agrees with a plain stable sort in every real dtype', () => {
    const dtypes = fc.constantFrom('?', 'i1', 'u1', '>i2', 'i4', 'u4', 'i8', 'f2', 'f4', 'f8');
    fc.assert(
      fc.property(fc.int32Array({ min: -300, max: 300, maxLength: 400, size: 'max' }), dtypes, (data, dtype) => {
        const a = np.array(data).astype(dtype);
        const values = a.tolist();
        const order = stableOrder(values);
        expect([np.argsort(a).tolist(), np.sort(a).tolist()]).toEqual([order, order.map((at) => values[at])]);
      }),
      SEEDED,
    );
  });
});

describe.each([
  ['js', 1],
  ['wasm', 3],
] as const)('long sorts (%s, %i threads)', (backend, threads) => {
  withSettings({ backend, threads });

  it.each(Object.entries(PATTERNS))('sorts and partitions: %s', (_, pattern) => {
    const values = Array.from({ length: LENGTH }, (_, at) => pattern(at));
    const [a, order] = [np.array(values), stableOrder(values)];
    expect(firstDifference(np.argsort(a), order)).toBe(-1);
    expect(
      firstDifference(
        np.sort(a),
        order.map((at) => values[at]),
      ),
    ).toBe(-1);
    const kth = [0, 40_000, LENGTH - 1];
    expect(
      firstDifference(
        np.partition(a, kth).at(kth),
        kth.map((at) => values[order[at]]),
      ),
    ).toBe(-1);
  });

  it('breaks the ties of records by their other fields', () => {
    const rows = Array.from({ length: LENGTH }, (_, at) => [scattered(at) % 90, scattered(at) >>> 29]);
    const order = stableOrder(rows, (a, b) => a[1] - b[1] || a[0] - b[0]);
    expect(firstDifference(np.argsort(np.array(rows, 'f4,u1'), { order: 'f1' }), order)).toBe(-1);
  });
});

describe.each(['auto', 'native'])('many short rows (%s)', (backend) => {
  withSettings({ backend });

  it.each([1, 2, 3, 7, 16, 17, 100, 255, 256, 257])('sorts rows of %i, and leaves zeros in their order', (length) => {
    const rng = np.random.default_rng(length);
    const rows = np.round(rng.normal(0, 4, [99, length]));
    rows.set(rng.random(rows.shape).lt(0.05), NaN);
    const byValue = (x, y) => Number.isNaN(x) - Number.isNaN(y) || x - y || 0;
    expect(np.sort(rows).tolist()).toEqual(rows.tolist().map((row) => row.sort(byValue)));
    const whole = rng.integers(-1000, 1000, [length, 70]).astype('i2');
    expect(np.sort(whole, 0).T.tolist()).toEqual(whole.T.tolist().map((row) => row.sort(byValue)));
  });
});
