import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { SEEDED } from '../../support/expect.js';

const { linalg } = np;

const tabled = (entry) => (n) =>
  np.array(Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j, n))));

function orthogonal(n, rng) {
  const mirror = (v) => np.eye(n).sub(np.outer(v, v).mul(2).div(v.dot(v)));
  return mirror(rng.standard_normal(n))
    .at(rng.permutation(n))
    .matmul(mirror(rng.standard_normal(n)));
}

const rotated = (make) => (n, rng) => {
  const q = orthogonal(n, rng);
  return q.matmul(make(n, rng)).matmul(q.T);
};

/** Matrices whose values repeat, cluster or vanish, and those on which the usual shifts make no progress. */
const FAMILIES = {
  orthogonal,
  constant: tabled(() => 1),
  equicorrelated: tabled((i, j) => (i === j ? 1 : 0.3)),
  laplacian: tabled((i, j, n) => (i === j ? n - 1 : -1)),
  checkerboard: tabled((i, j) => (i + j) % 2),
  counting: tabled((i, j, n) => i * n + j),
  cycle: tabled((i, j, n) => +((i + 1) % n === j)),
  coupledSwaps: tabled((i, j, n) => ((i ^ 1) === j ? 1 : j % 2 === 1 && i === (j + 1) % n ? 1e-9 : 0)),
  nilpotent: rotated(tabled((i, j) => +(j === i + 1))),
  threeValues: rotated(tabled((i, j) => (i === j ? i % 3 : 0))),
  clustered: rotated(tabled((i, j) => (i === j ? 1 + i * 3e-16 : 0))),
  quarterTurns: rotated(tabled((i, j) => ((i ^ 1) === j ? j - i : 0))),
  graded: (n, rng) => rng.standard_normal([n, n]).mul(np.outer(np.logspace(0, -150, n), np.logspace(0, -150, n))),
  signs: (n, rng) => np.rint(rng.standard_normal([n, n]).mul(0.5)),
};

const matrices = fc
  .tuple(
    fc.constantFrom(...Object.keys(FAMILIES)),
    fc.integer({ min: 2, max: 26 }),
    fc.nat(),
    fc.constantFrom(1, 3, 2 ** 800, 2 ** -800, { re: 0.6, im: 0.8 }),
  )
  .map(([family, n, seed, factor]) => ({ family, n, seed, factor }));

const largest = (a) => np.abs(a).max().item();
const adjoint = (a) => np.conj(a).T;

/** Holds each residual that `check` gives to 20 × order × epsilon, for a matrix scaled to the norm 1. */
function holds(check) {
  const property = fc.property(matrices, ({ family, n, seed, factor }) => {
    const plain = FAMILIES[family](n, np.random.default_rng(seed));
    const norm = (linalg.norm(plain).item() || 1) * np.abs(np.array(factor)).item();
    for (const residual of check(plain.mul(factor), norm))
      expect(largest(residual)).toBeLessThanOrEqual(20 * n * Number.EPSILON);
  });
  fc.assert(property, { ...SEEDED, numRuns: 120 });
}

describe('the iterations converge on hard matrices', () => {
  it('in svd', () =>
    holds((a, norm) => {
      const [u, s, vh] = linalg.svd(a);
      const identity = np.eye(a.length);
      return [
        u.mul(s.div(norm)).matmul(vh).sub(a.div(norm)),
        adjoint(u).matmul(u).sub(identity),
        vh.matmul(adjoint(vh)).sub(identity),
      ];
    }));

  it('in eigh', () =>
    holds((a, norm) => {
      const h = a.add(adjoint(a)).div(2);
      const [w, v] = linalg.eigh(h);
      return [
        h
          .div(norm)
          .matmul(v)
          .sub(v.mul(w.div(norm))),
        adjoint(v).matmul(v).sub(np.eye(a.length)),
      ];
    }));

  it('in eig', () =>
    holds((a, norm) => {
      const [w, v] = linalg.eig(a);
      return [
        a
          .div(norm)
          .matmul(v)
          .sub(v.mul(w.div(norm))),
        linalg.norm(v, { axis: 0 }).sub(1),
      ];
    }));

  it('on a scaled rotation', () => {
    const turn = [
      [1, -3],
      [3, 1],
    ];
    expect(largest(linalg.svdvals(turn).sub(Math.sqrt(10)))).toBeLessThan(1e-14);
    expect(largest(linalg.pinv(turn).sub(np.array(turn).T.div(10)))).toBeLessThan(1e-15);
    expect(largest(linalg.lstsq(turn, [-2, 4])[0].sub(1))).toBeLessThan(1e-15);
    expect(linalg.matrix_rank(turn).item()).toBe(2);
  });

  it('on a constant matrix, whose Hessenberg form decays towards underflow', () => {
    const sizes = np.sort(np.abs(linalg.eigvals(np.ones([23, 23]))));
    expect(sizes.item(22)).toBeCloseTo(23, 12);
    expect(sizes.item(21)).toBeLessThan(1e-13);
  });

  it('and keep the digits of a block that is far smaller than the rest', () => {
    const a = np.zeros([4, 4]);
    a.set(0, 0, 1);
    a.set('1:, 1:', FAMILIES.cycle(3).mul(1e-200));
    const sizes = np.sort(np.abs(linalg.eigvals(a)));
    expect(largest(sizes.div([1e-200, 1e-200, 1e-200, 1]).sub(1))).toBeLessThan(1e-14);
  });
});
