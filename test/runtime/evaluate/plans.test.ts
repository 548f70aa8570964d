// Cached plans and launchers, against plans for exact shapes, on both sides of every threshold.
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { cost, sample } from '../../support/cost.js';
import { computedExactly } from '../../support/exact.js';

afterEach(() => np.configure({ backend: 'auto' }));

/** Lengths beside those at which a guard changes its answer. */
const LENGTHS = [1, 2, 3, 4, 5, 15, 16, 17, 31, 32, 33, 127, 128, 129, 511, 512, 1025, 8191, 8192];
const LONG = [70_001, 2 ** 18, 2 ** 18 + 1, 2 ** 20, 2 ** 20 + 1];

const GRAPHS = {
  arithmetic: (a, b) => a.mul(2).sub(b).div(3),
  'a cast and a choice': (a, b) => np.where(a.gt(b), a.astype('i2'), 7),
  total: (a, b) => a.mul(b).sum(),
  'total of positions': (a) => a.add(np.arange(a.size).reshape(a.shape)).astype('i8').sum(),
  'totals of rows': (a, b) => a.add(b).sum(-1),
  'totals of columns': (a) => a.max(0),
  count: (a, b) => a.lt(b).sum(),
  position: (a, b) => a.sub(b).argmax(),
  'positions in rows': (a) => a.argmin(-1),
  'running total': (a) => a.cumsum(0),
  gather: (a) => a.at(np.arange(a.length).mul(7).mod(a.length).neg()),
  selection: (a, b) => a.at(a.gt(b)).mul(2),
  join: (a, b) => np.concatenate([a, b.add(1), a.at('::-1')]),
  complex: (a, b) => a.add(b.mul({ re: 0, im: 1 })).mul({ re: 2, im: 3 }),
  centred: (a) => a.sub(a.max(-1, { keepdims: true })),
  sort: (a) => np.argsort(a),
};
const LAYOUTS = [
  (shape) => sample(...shape),
  (shape) => sample(...shape.toReversed()).T,
  (shape) => sample(...shape, 3).at('..., 1'),
  (shape) => sample(...shape).at('::-1'),
  (shape) => np.broadcast_to(sample(shape.at(-1)), shape),
  (shape) => np.asarray(sample(...shape).toTypedArray()).reshape(shape),
  (shape) =>
    sample(...shape)
      .astype('>f8')
      .compute(),
  (shape) =>
    np
      .from_columns({
        tag: np.zeros(
          shape.reduce((x, y) => x * y),
          'u1',
        ),
        x: sample(...shape).ravel(),
      })
      .compute()
      .field('x')
      .reshape(shape),
];

/** Often enough for the last runs to be a launcher's. */
function expectBothWays(graph, a, b) {
  const exact = computedExactly(graph(a, b));
  for (let run = 0; run < 6; run++) {
    const cached = graph(a, b);
    expect([cached.dtype, cached.shape]).toEqual([exact.dtype, exact.shape]);
    expect(Buffer.from(cached.tobytes()).equals(exact.tobytes())).toBe(true);
  }
}

describe.each(Object.entries(GRAPHS))('%s', (_, graph) => {
  test('has the bits of a plan for its exact shapes, in every class of them', () => {
    const shapes = fc
      .array(fc.constantFrom(...LENGTHS), { minLength: 1, maxLength: 3 })
      .filter((shape) => shape.reduce((x, y) => x * y) < 40_000);
    const layouts = fc.constantFrom(...LAYOUTS);
    const property = fc.property(
      shapes,
      layouts,
      layouts,
      fc.constantFrom('auto', 'js'),
      fc.constantFrom('f8', 'f8', 'i4'),
      (shape, first, second, backend, dtype) => {
        np.configure({ backend });
        np.scope(() => expectBothWays(graph, first(shape), second(shape).astype(dtype, { copy: false })));
      },
    );
    fc.assert(property, { seed: 12, numRuns: 20 });
  });

  test('has them on long vectors', () => {
    for (const length of LONG) np.scope(() => expectBothWays(graph, sample(length), sample(length + 1).at('1:')));
  });
});

test('new lengths, offsets and strides plan only where they enter a new class', () => {
  const x = sample(9000);
  const request = (v) => [
    np.abs(v.sub(v.mean()).div(v.std())).max().item(),
    np
      .diff(np.log(np.abs(v).add(1)))
      .cumsum()
      .at('-1:')
      .tolist(),
    v.at(v.gt(0)).size,
  ];
  const compiled = np.compile((v, k) => v.mul(k).sub(v.max()));
  const run = (i) => [
    request(x.at(np.slice(i, 300 + 7 * i))),
    request(x.at(np.slice(i, null, 5 + i))),
    compiled(x.at(np.slice(i, 99 + 2 * i)), i + 0.5),
  ];
  run(1);
  expect(cost(() => [2, 3, 10].map(run))).toMatchObject({ plansMade: 0, kernelsCompiled: 0 });
  expect(cost(() => Array.from({ length: 200 }, (_, at) => run(2 + at))).plansMade).toBeLessThan(8);
});

test('the rows of a pending array are computed once, however large it is', () => {
  for (const rows of [100, 4000]) {
    const pending = sample(rows, 500).mul(2);
    expect(cost(() => [...Array(100).keys()].map((row) => pending.at(row).sum().item())).plansMade).toBeLessThan(40);
  }
});

test('a total does not depend on the number of threads', () => {
  const x = np.sin(np.arange(200_003)).compute();
  const totals = [1, 2, 3].map((threads) => {
    np.configure({ threads });
    return np.exp(x).mul(x).sum().item();
  });
  np.configure({ threads: null });
  expect(new Set(totals).size).toBe(1);
});

test('arithmetic on single numbers runs no kernel, and gives what a kernel gives', () => {
  for (const dtype of ['f8', 'f4', 'i8', 'u1', 'bool'])
    for (const ufunc of [np.add, np.multiply, np.divide, np.floor_divide, np.maximum, np.less]) {
      const [a, b] = [
        [7.5, 0, 200],
        [3.25, 0, 99],
      ].map((values) => np.array(values).astype(dtype).compute());
      const each = () => [0, 1, 2].map((at) => ufunc(a.at(at), b.at(at)).item());
      expect(each()).toEqual(ufunc(a, b).tolist());
      if (ufunc !== np.floor_divide) expect(cost(each).kernelsRun).toBe(0);
    }
});

test('a launcher declines what only looks like its graph', () => {
  const [a, b] = [sample(40).add(0.5).compute(), sample(40).mul(3).compute()];
  const variants = [
    () => a.mul(b).sum(),
    () => a.mul(a).sum(),
    () => a.mul(b).max(),
    () => a.mul(b.at(':1')).sum(),
    () => a.at('::2').mul(b.at('::2')).sum(),
    () => a.at(':20').mul(a.at(':20')).sum(),
    () => a.at(':20').mul(a.at('20:')).sum(),
    () => a.at(':0').mul(b.at(':0')).sum(),
  ];
  const want = variants.map((variant) => computedExactly(variant()).item());
  for (let turn = 0; turn < 12; turn++) expect(variants.map((variant) => variant().item())).toEqual(want);
});

test('a launcher leaves a refusal to be raised, and works on', () => {
  const table = sample(10);
  const pick = (last) =>
    table
      .at(
        np
          .arange(3)
          .mul(last / 2)
          .astype('i4'),
      )
      .sum()
      .item();
  for (let turn = 0; turn < 8; turn++) expect(pick(8)).toBe(table.item(0) + table.item(4) + table.item(8));
  expect(() => pick(12)).toThrow(/index 12 is out of bounds for axis 0 with size 10/);
  expect(pick(2)).toBe(table.item(0) + table.item(1) + table.item(2));
});

test('explain shows as many kernels as then run, at every size', () => {
  for (const length of [7, 3000, 600_000]) {
    const v = sample(length);
    for (let turn = 0; turn < 6; turn++) {
      const result = v.sub(v.mean()).div(v.std());
      const [shown] = /^\d+/.exec(result.explain());
      expect(cost(() => result.compute())).toMatchObject({ kernelsRun: Number(shown), plansMade: 0 });
    }
  }
});
