import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { cost, sample } from '../../support/cost.js';
import { gives, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

const ascending = (a, b) =>
  Number.isNaN(a) || Number.isNaN(b) ? Number.isNaN(a) - Number.isNaN(b) : a < b ? -1 : +(a > b);
const VALUE = fc.constantFrom(-2, 0, 1, 1.5, 7, NaN);
const KEYS = {
  i4: fc.integer({ min: -3, max: 3 }),
  i8: fc.constantFrom(-(2 ** 50), 0, 5, 2 ** 40),
  f8: fc.constantFrom(0, 0.5, -Infinity, NaN),
  U3: fc.constantFrom('', 'a', 'ab', 'b', 'é😀'),
};
const tables = fc
  .constantFrom(...Object.keys(KEYS))
  .chain((dtype) =>
    fc.tuple(
      fc.constant(dtype),
      fc.array(fc.tuple(KEYS[dtype], VALUE), { maxLength: 12 }),
      fc.array(KEYS[dtype], { maxLength: 6 }),
    ),
  );
const near = (values) => values.map((x) => (Number.isNaN(x) ? x : expect.closeTo(x, 9)));

onEachBackend('groups', () => {
  test('every aggregate is that of each group by itself', () =>
    fc.assert(
      fc.property(tables, fc.boolean(), ([dtype, rows], skipna) => {
        const [keys, values] = [
          np.array(
            rows.map(([k]) => k),
            dtype,
          ),
          np.array(rows.map(([, v]) => v)),
        ];
        const distinct = [...new Set(rows.map(([k]) => k))].sort(ascending);
        const g = np.groupby(keys);
        expect(g.keys.tolist()).toEqual(distinct);
        expect(g.keys.at(g.labels).tolist()).toEqual(keys.tolist());
        const groups = distinct.map((key) =>
          rows.filter(([k, v]) => Object.is(k, key) && !(skipna && Number.isNaN(v))).map(([, v]) => v),
        );
        const each = (fn, none) => near(groups.map((group) => (group.length > 0 ? Number(fn(group)) : none)));
        for (const name of ['sum', 'prod', 'mean', 'var', 'std', 'min', 'max', 'median'])
          expect(g[name](values, { skipna }).tolist(), name).toEqual(
            each(Reflect.get(np, name), { sum: 0, prod: 1 }[name] ?? NaN),
          );
        expect(g.quantile(values, 0.3, { skipna }).tolist()).toEqual(each((group) => np.quantile(group, 0.3), NaN));
        expect(g.last(values, { skipna }).tolist()).toEqual(each((group) => group.at(-1), NaN));
        expect(g.nunique(values, { skipna }).tolist()).toEqual(each((group) => new Set(group).size, 0));
        if (!skipna) expect(values.at(g.argmax(values)).tolist()).toEqual(g.max(values).tolist());
        const peers = (at, end) =>
          rows
            .slice(0, end)
            .filter(([k]) => Object.is(k, rows[at][0]))
            .map(([, v]) => v);
        expect(g.cumsum(values).tolist()).toEqual(near(rows.map((_, at) => peers(at, at + 1).reduce((a, b) => a + b))));
        expect(g.shift(values).tolist()).toEqual(rows.map((_, at) => peers(at, at).at(-1) ?? NaN));
        const rankOf = ([, v], at) =>
          Number.isNaN(v) ? v : peers(at).reduce((rank, x) => rank + (x < v) + (x === v) / 2, 0.5);
        expect(g.rank(values).tolist()).toEqual(rows.map(rankOf));
      }),
      SEEDED,
    ));

  test('a join gives the pairs of a double loop', () =>
    fc.assert(
      fc.property(tables, ([dtype, rows, right]) => {
        const left = rows.map(([k]) => k);
        const joined = (how) => np.stack(np.join(np.array(left, dtype), np.array(right, dtype), { how }), 1).tolist();
        const pairs = left.map((k, i) => right.flatMap((r, j) => (k === r ? [[i, j]] : [])));
        const kept = pairs.flatMap((own, i) => (own.length > 0 ? own : [[i, -1]]));
        expect(joined('inner')).toEqual(pairs.flat());
        expect(joined('left')).toEqual(kept);
        expect(joined('outer')).toEqual([
          ...right.flatMap((r, j) => (left.some((k) => k === r) ? [] : [[-1, j]])),
          ...kept,
        ]);
        const nearest = (k) => right.reduce((best, r, j) => (r <= k && (best < 0 || r >= right[best]) ? j : best), -1);
        expect(joined('asof')).toEqual(left.map((k, i) => [i, nearest(k)]));
      }),
      SEEDED,
    ));

  const k = () => np.array([1, 0, 1], 'i4');
  const dates = () => np.array(['2020-01-02', 'NaT', '2020-01-01'], 'M8[D]');
  gives([
    [
      () => np.groupby(k()).sum(np.arange(6).reshape(3, 2)),
      [
        'int64',
        [
          [2, 3],
          [4, 6],
        ],
      ],
    ],
    [
      () => np.groupby(k()).median(np.arange(6).reshape(3, 2)),
      [
        'float64',
        [
          [2, 3],
          [2, 3],
        ],
      ],
    ],
    [
      () => np.groupby([k(), ['b', 'z', 'a']]).keys,
      [
        ['int32', [0, 1, 1]],
        ['str32', ['z', 'a', 'b']],
      ],
    ],
    [
      () => np.groupby({ a: k(), b: [5, 5, 5] }).keys.tolist(),
      [
        { a: 0, b: 5 },
        { a: 1, b: 5 },
      ],
    ],
    [() => np.groupby([0, -0, NaN, -NaN]).count(), ['int64', [2, 2]]],
    [() => np.groupby(k()).max(['a', 'b', 'c']).tolist(), ['b', 'c']],
    [() => np.groupby(k()).min(dates()).tolist(), [null, new Date('2020-01-01')]],
    [
      () =>
        np
          .groupby(k())
          .min(np.ma.array(k(), { mask: [false, true, false] }))
          .tolist(),
      [null, 1],
    ],
    [() => np.groupby(np.ma.array([1, 2, 3], { mask: [true, false, true] })).keys.tolist(), [2, null]],
    [() => np.join(np.array([-1], 'i8'), np.array([2n ** 64n - 1n], 'u8'))[0].size, 0],
    [
      () =>
        np.join(
          [
            ['a', 'b'],
            [5, 5],
          ],
          [
            ['a', 'a', 'b'],
            [1, 4, 6],
          ],
          { how: 'asof' },
        )[1],
      ['int64', [1, -1]],
    ],
    [() => np.evaluate('groupby(k).mean(v)', { k: k(), v: [1, 2, 4] }), ['float64', [2, 2.5]]],
    [() => np.groupby(np.array(['b', null, 'b', NaN], 'O')).count(), ['int64', [2, 2]]],
    [() => np.join(np.array([NaN, null, 1], 'O'), np.array([NaN, 1, null], 'O'))[1], ['int64', [1]]],
    [
      () =>
        np
          .groupby([0, 0, 0])
          .max(np.array([1, NaN, 2], 'O'), { skipna: true })
          .tolist(),
      [2],
    ],
    [
      () =>
        np
          .groupby([0, 0])
          .median(np.array([-5, 0], 'm8[s]'))
          .astype('i8')
          .tolist(),
      [-2],
    ],
    [
      () =>
        np
          .groupby([0, 0])
          .cumsum(np.array([1, 2], 'm8[s]'))
          .astype('i8')
          .tolist(),
      [1, 3],
    ],
    [() => np.rank([3, 1, 3]), ['float64', [2.5, 1, 2.5]]],
    [
      () =>
        np.rank(
          np.array(
            [
              [3, 1, 3],
              [1, 2, 3],
            ],
            'i4',
          ),
          { axis: 1, method: 'dense' },
        ),
      [
        'int64',
        [
          [2, 1, 2],
          [1, 2, 3],
        ],
      ],
    ],
    [
      () => np.top_k([1, NaN, 3, 3], 3),
      [
        ['float64', [3, 3, 1]],
        ['int64', [2, 3, 0]],
      ],
    ],
    [() => np.top_k(np.arange(40_000).mod(1000), 2, { largest: false })[1], ['int64', [0, 1000]]],
  ]);
});

refuses([
  [() => np.groupby([np.arange(2), np.arange(3)]), 'ValueError', 'one length'],
  [() => np.groupby(np.arange(2)).sum(np.arange(3)), 'ValueError', '2 keys'],
  [() => np.join(np.zeros(1e5), np.zeros(1e5)), 'MemoryError', '10000000000 pairs'],
  [() => np.join({ id: [1], day: [2] }, { day: [2], ID: [1] }), 'ValueError', 'by name'],
  [() => np.top_k([[1]], 1, { axis: null }), 'TypeError', 'ravel'],
  [() => np.join(['a'], [1]), 'TypeError', 'astype'],
]);

test.each([10, 5000, 150_000])('%i distinct keys, some of them rare, are numbered as a sort would', (count) => {
  const small = np.concatenate([np.arange(200_000).mul(7919).mod(count), np.arange(count, count + 3)]).compute();
  for (const keys of [
    small.mul(7_000_000_019),
    small.div(8),
    small.add(1e6).astype('U7'),
    np
      .stack([small.add(1e6), np.sin(small)], 1)
      .astype('U16')
      .view('U32')
      .ravel(),
  ]) {
    expect(np.array_equal(np.groupby(keys).labels, small)).toBe(true);
    expect(np.array_equal(np.unique_inverse(keys)[1], small)).toBe(true);
    expect(np.array_equal(np.isin(keys, keys.at(small.mod(2).eq(0))), small.mod(2).eq(0))).toBe(true);
  }
});

test('a filter and a formula fuse into the one pass that several aggregates share', () => {
  const x = sample(1e6);
  const keep = x.gt(0);
  const g = np.groupby(np.arange(1e6).mod(10).at(keep));
  const results = [g.sum(x.mul(x).at(keep)), g.max(x.at(keep))];
  expect(np.explain(results).match(/^kernel.*scatter/gm)).toHaveLength(1);
  expect(cost(() => np.compute(...results)).bytesAllocated).toBeLessThan(1e5);
  expect(results[0].sum().item()).toBe(x.mul(x).at(keep).sum().item());
});
