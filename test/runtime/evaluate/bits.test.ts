// A result has the same bits however it comes to be computed. The data are inexact, so another order of additions shows.
import { afterEach, describe, expect, test } from 'vitest';
import * as np from '../../../src/index.js';

afterEach(() => np.configure({ threads: null, fuse: true }));

const noise = (shape, dtype) => np.random.default_rng(7).standard_normal(shape).astype(dtype).compute();
const bitsOf = (a) => Buffer.from(a.tobytes()).toString('base64');

/** On both sides of where running totals, blocks, staging, threads and the kept results begin. */
const SHAPES = [
  ...[4, 5, 31, 32, 1024, 1025, 4095, 4097, 65_535, 65_537, 2 ** 18, 2 ** 18 + 1, 600_001].map((length) => [length]),
  [3, 4],
  [40, 3],
  [31, 33],
  [17, 1030],
  [1030, 17],
  [4100, 130],
  [5, 120_000],
];

const RESULTS = {
  'a total': (x) => x.sum(),
  'a total of exponentials': (x) => np.exp(x).mul(x).sum(),
  'totals down the first axis': (x) => x.sum(0),
  'spreads along the last axis': (x) => x.std(-1),
  'a product with a vector': (x) => x.matmul(x.reshape(-1).at(np.slice(x.shape.at(-1)))),
};

const WAYS = {
  'beside other work': (f, x) => np.compute(f(x), np.sin(np.arange(6e5)).max(), x.max(), x.mul(2))[0],
  'through compute_async': async (f, x) => (await np.compute_async([f(x)]))[0],
  'on one thread': (f, x) => [np.configure({ threads: 1 }), f(x).compute()][1],
  'without fusion': (f, x) => [np.configure({ fuse: false }), f(x)][1],
  'from a pending array': (f, x) => f(x.mul(2).div(2)),
  'in Fortran order': (f, x) => f(np.asfortranarray(x).compute()),
  'with gaps': (f, x) => f(np.stack([x, x], -1).compute().at('..., 0')),
  'in a borrowed buffer': (f, x) => f(np.asarray(x.toTypedArray()).reshape(x.shape)),
};

describe.each(Object.entries(RESULTS))('%s', (_, f) => {
  test.each(['f8', 'f4'])('of %s has the same bits every way', { timeout: 60_000 }, async (dtype) => {
    const differing = [];
    for (const shape of SHAPES.filter((_, at) => dtype === 'f8' || at % 3 === 0)) {
      const x = noise(shape, dtype);
      const alone = bitsOf(f(x));
      for (const [way, compute] of Object.entries(WAYS)) {
        if (bitsOf(await compute(f, x)) !== alone) differing.push(`${shape} ${way}`);
        np.configure({ threads: null, fuse: true });
      }
    }
    expect(differing).toEqual([]);
  });
});
