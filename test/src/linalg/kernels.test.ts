// The factorisations at orders on both sides of each panel, block and strip, wherever their matrices lie.
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { NATIVE, on } from '../../support/backends.js';

const L = np.linalg;
const adjoint = (a) => a.conj().T;

function drawn(rows, columns, isComplex) {
  const rng = np.random.default_rng(rows + columns);
  const [re, im] = [rng.standard_normal([rows, columns]), rng.standard_normal([rows, columns])];
  return (isComplex ? re.add(im.mul({ re: 0, im: 1 })) : re).compute();
}

const squareOf = (a) => a.at(np.slice(a.shape[1]));
const hermitianOf = (a) =>
  squareOf(a)
    .add(adjoint(squareOf(a)))
    .add(np.eye(a.shape[1]).mul(6 * a.length));

/** For a tall `a`: what each routine gives, and what must then be zero. */
const ROUTINES = {
  solve: [(a) => [L.solve(squareOf(a), a.T)], (a, x) => squareOf(a).matmul(x).sub(a.T)],
  cholesky: [(a) => [L.cholesky(hermitianOf(a))], (a, l) => l.matmul(adjoint(l)).sub(hermitianOf(a))],
  qr: [(a) => L.qr(a.T), (a, q, r) => q.matmul(np.triu(r)).sub(a.T)],
  lstsq: [(a) => [L.lstsq(a, np.abs(a))[0]], (a, x) => adjoint(a).matmul(a.matmul(x).sub(np.abs(a)))],
  eigh: [(a) => L.eigh(hermitianOf(a)), (a, w, v) => v.mul(w).matmul(adjoint(v)).sub(hermitianOf(a))],
  svd: [(a) => L.svd(a, false), (a, u, s, vh) => u.mul(s).matmul(vh).sub(a)],
  eig: [(a) => L.eig(squareOf(a)), (a, w, v) => squareOf(a).matmul(v).sub(v.mul(w))],
};
const largest = (a) => np.abs(a).max().item();

describe.each(Object.entries(ROUTINES))('%s', (_, [factor, residual]) => {
  it.each([false, true])('is right on every back end, with the same bits on the heap; complex: %s', (isComplex) => {
    for (const [rows, columns] of [[9, 7], [40, 17], [35, 33], [75, 70], isComplex ? [90, 41] : [600, 139]]) {
      const a = drawn(rows, columns, isComplex);
      const [plain, wasm, ...native] = ['js', 'wasm', ...NATIVE].map((name) => on(name, () => factor(a)));
      for (const results of [plain, wasm]) expect(largest(residual(a, ...results)), `${a.shape}`).toBeLessThan(1e-9);
      for (const results of native)
        expect(results.map((each, at) => np.array_equal(each, wasm[at]))).not.toContain(false);
    }
  });
});

it('reads any layout of its input, and leaves it as it is', () => {
  const a = drawn(50, 50, false);
  const packed = np
    .zeros(
      [50, 50],
      [
        ['flag', 'u1'],
        ['value', 'f8'],
      ],
    )
    .field('value');
  packed.set('...', a);
  const layouts = [
    a.T.copy().T,
    a.at('::-1, ::-1').copy().at('::-1, ::-1'),
    a.astype('>f8'),
    packed,
    np.asarray(a.toTypedArray()).reshape(50, 50),
  ];
  for (const same of layouts)
    expect([np.array_equal(L.inv(same), L.inv(a)), np.array_equal(same, a)]).toEqual([true, true]);
});

it('works on a matrix that outgrows the arena, also when the heap is full', () => {
  const a = drawn(700, 700, false).add(np.eye(700).mul(99)).compute();
  const error = () => largest(a.matmul(L.solve(a, a.at(0))).sub(a.at(0)));
  expect(error()).toBeLessThan(1e-10);
  np.configure({ heapBytes: 1 << 20 });
  try {
    expect(error()).toBeLessThan(1e-10);
  } finally {
    np.configure({ heapBytes: null });
  }
});

it('gives back its memory after a refusal', () => {
  const singular = np.ones([800, 800]).compute();
  const before = np.stats().liveBytes;
  expect(() => L.inv(singular)).toThrow('singular');
  expect(np.stats().liveBytes).toBeLessThanOrEqual(before);
});

it('makes no plan and no array for each matrix of a stack', () => {
  const stack = drawn(3000, 6, true).reshape(500, 6, 6);
  const before = np.stats();
  L.svd(stack);
  expect(np.stats().plansMade).toBe(before.plansMade);
  expect(np.stats().bytesAllocated - before.bytesAllocated).toBeLessThan(2.2 * stack.nbytes);
});

it('treats a complex infinity alike in a panel and in a kernel', () => {
  for (const order of [3, 20]) {
    const a = np.eye(order).mul(order).add(1).astype('c16');
    a.set(0, 0, Infinity);
    expect(np.isnan(L.inv(a)).any().item()).toBe(false);
    expect(() => L.pinv(a)).toThrow('NaN and infinity');
  }
});

it('fits right-hand sides of any magnitude', () => {
  const [x, residuals] = L.lstsq(
    [
      [1, 0],
      [1, 1],
      [1, 2],
    ],
    np.outer([1, 1, 1], [1e308, 1e-300, 2]).add(np.outer([1, -2, 1], [0, 0, 1])),
  );
  expect(
    np.allclose(x.div([1e308, 1e-300, 2]), [
      [1, 1, 1],
      [0, 0, 0],
    ]),
  ).toBe(true);
  expect(residuals.item(2)).toBeCloseTo(6, 12);
});
