import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { SEEDED } from '../../support/expect.js';

const { linalg } = np;

function noise(seed: number, ...shape: number[]): np.NDArray {
  let state = seed;
  const values = Float64Array.from({ length: shape.reduce((a, b) => a * b) }, () => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  });
  return np.array(values).reshape(shape);
}

const STRUCTURES: ((a: np.NDArray) => np.NDArray)[] = [
  (a) => a,
  (a) => np.rint(a.mul(0.7)),
  (a) => a.at(':, :2').matmul(a.at(':, :2').T).matmul(a),
  (a) => a.mul(np.power(1e-6, np.arange(a.shape[1]))),
  (a) => a.mul(np.power(1e-6, np.arange(a.shape[1]))).at(':, ::-1'),
  (a) => np.ones_like(a),
  (a) => np.tril(np.triu(np.rint(a)), 1),
];

const side = fc.integer({ min: 1, max: 24 });
const seed = fc.integer({ min: 1e6, max: 1e9 });
const matrices = fc
  .tuple(seed, side, side, fc.constantFrom(...STRUCTURES))
  .map(([start, rows, columns, shapeUp]) => shapeUp(noise(start, rows, columns)));
const scales = fc.constantFrom(1, 1, 2 ** 900, 2 ** -900);

function expectClose(a: np.NDArray, b: np.NDArray, tolerance = 1e-13): void {
  expect(a.shape).toEqual(b.shape);
  const [got, wanted] = [a, b].map((each) => Array.from(each.astype('float64').toTypedArray()));
  const error = Math.max(...got.map((value, at) => Math.abs(value - wanted[at])));
  expect(error).toBeLessThanOrEqual(tolerance * Math.max(1, ...wanted.map(Math.abs)));
}

const expectOrthonormal = (q: np.NDArray): void => expectClose(q.T.matmul(q), np.eye(q.shape[1]));

describe('factorisations', { timeout: 60_000 }, () => {
  it('svd gives orthonormal factors and descending values, at any scale', () => {
    fc.assert(
      fc.property(matrices, scales, fc.boolean(), (a, scale, isFull) => {
        const [u, s, vh] = linalg.svd(a.mul(scale), isFull);
        const kept = np.slice(s.size);
        expectClose(u.at(':', kept).mul(s.div(scale)).matmul(vh.at(kept)), a);
        expectOrthonormal(u);
        expectOrthonormal(vh.T);
        expect([...s.toTypedArray()].every((value, at, all) => value >= (all[at + 1] ?? 0))).toBe(true);
      }),
      SEEDED,
    );
  });

  it('qr gives an orthonormal factor and a triangle, at any scale', () => {
    fc.assert(
      fc.property(matrices, scales, fc.constantFrom('reduced', 'complete'), (a, scale, mode) => {
        const [q, r] = linalg.qr(a.mul(scale), mode);
        expectClose(q.matmul(np.triu(r).div(scale)), a);
        expectOrthonormal(q);
      }),
      SEEDED,
    );
  });

  it('eigh gives an orthonormal basis of eigenvectors, at any scale', () => {
    fc.assert(
      fc.property(matrices, scales, fc.boolean(), (a, scale, isGram) => {
        const corner = np.slice(Math.min(...a.shape));
        const symmetric = isGram ? a.T.matmul(a) : a.at(corner, corner).add(a.at(corner, corner).T);
        const [w, q] = linalg.eigh(symmetric.mul(scale));
        expectClose(q.mul(w.div(scale)).matmul(q.T), symmetric);
        expectOrthonormal(q);
      }),
      SEEDED,
    );
  });

  it('solve, inv, det and cholesky agree on positive definite matrices', () => {
    fc.assert(
      fc.property(seed, side, (start, order) => {
        const root = noise(start, order, order);
        const a = root.matmul(root.T).add(np.eye(order));
        const lower = linalg.cholesky(a);
        expectClose(lower.matmul(lower.T), a);
        expectClose(linalg.det(a), np.diag(lower).prod().pow(2), 1e-12);
        expectClose(linalg.inv(a).matmul(a), np.eye(order));
        expectClose(linalg.solve(a.at('::-1'), a.at('::-1').matmul(root)), root);
      }),
      SEEDED,
    );
  });

  it('lstsq gives the shortest solution and mldivide a sparse one with the same fit', () => {
    fc.assert(
      fc.property(seed, side, side, side, (start, rows, columns, depth) => {
        const a = np.rint(noise(start, rows, depth).mul(9)).matmul(np.rint(noise(start + 1, depth, columns).mul(9)));
        const b = noise(start + 2, rows, 5);
        const [shortest, , rank] = linalg.lstsq(a, b);
        const basic = linalg.mldivide(a, b);
        expectClose(shortest, linalg.pinv(a, { rtol: null }).matmul(b), 1e-9);
        expectClose(a.matmul(basic), a.matmul(shortest), 1e-9);
        expect(np.count_nonzero(basic.any(1)).item()).toBe(rank);
      }),
      SEEDED,
    );
  });

  it('does not square the matrix', () => {
    const s = linalg.svdvals([
      [1, 1],
      [1e-10, 0],
      [0, 1e-10],
    ]);
    expect(s.item(1) / 1e-10).toBeCloseTo(1, 5);
  });

  it('treats each matrix of a stack as it would alone', () => {
    const stack = noise(1e6, 3, 20, 9);
    const routines = [
      (a: np.NDArray) => linalg.svd(a),
      (a: np.NDArray) => linalg.qr(a),
      (a: np.NDArray) => linalg.eigh(a.at('..., :9, :')),
      (a: np.NDArray) => [linalg.mldivide(a, np.ones(20)), linalg.inv(a.at('..., :9, :'))],
    ];
    for (const routine of routines)
      expect(routine(stack).map((part) => part.at(2).tolist())).toEqual(
        routine(stack.at(2)).map((part) => part.tolist()),
      );
  });
});
