// Products of Householder reflectors, as `Q = I - V T Vᴴ`, and the reductions that they make.

import { float64 } from '../../../compiler/types/dtype.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { imag, real } from '../../operations/complex.js';
import { array } from '../../operations/creation/copies.js';
import { zeros } from '../../operations/creation/filled.js';
import { eye } from '../../operations/creation/ranges.js';
import type { Index } from '../../operations/indexing/entries.js';
import { slice } from '../../operations/indexing/entries.js';
import { concatenate } from '../../operations/shape/concatenate.js';
import { absolute, frexp, ldexp, maximum, sqrt, square } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { tril, triu } from '../../routines/creation/triangles.js';
import { Matrix } from '../kernels/matrix.js';
import { Reflectors } from '../kernels/reflectors.js';
import {
  above,
  adjoint,
  arrayFrom,
  assembled,
  below,
  columnsIn,
  conjugated,
  halfOf,
  identityLike,
  isPanel,
  leftOf,
  loadInto,
  rightOf,
  rowsIn,
  zerosLike,
} from './blocks.js';
import { solveUpper } from './elimination.js';

export interface Reflection {
  readonly v: NDArray;
  readonly t: NDArray;
}

/** The reflection of the columns `v` with these `taus`. */
export function reflectionOf(v: NDArray, taus: NDArray): Reflection {
  const weights = taus.at('..., None');
  const diagonal = weights.mul(eye(columnsIn(v))).compute();
  return {
    v,
    t: columnsIn(v) === 1 ? diagonal : solveUpper(weights.mul(adjoint(v).matmul(v)).compute(), diagonal, true),
  };
}

/** `Q b`, or `Qᴴ b`. */
export const reflected = ({ v, t }: Reflection, b: NDArray, isAdjoint = false): NDArray =>
  scope(() => b.sub(v.matmul((isAdjoint ? adjoint(t) : t).matmul(adjoint(v).matmul(b).compute()).compute())).compute());

/** `Q b`, for a `b` that lacks its last rows, which are zeros. */
export const expanded = (q: Reflection, b: NDArray): NDArray =>
  scope(() => {
    const weights = q.t
      .matmul(
        adjoint(above(q.v, rowsIn(b)))
          .matmul(b)
          .compute(),
      )
      .compute();
    return concatenate([b, zerosLike(b, rowsIn(q.v) - rowsIn(b), columnsIn(b))], -2)
      .sub(q.v.matmul(weights))
      .compute();
  });

/** The reflector that maps a column onto its first axis, with the real `image` there. Each has the shape of a matrix. */
export function reflector(x: NDArray): { v: NDArray; tau: NDArray; image: NDArray } {
  if (isPanel(x)) {
    const reflectors = new Reflectors(loadInto(new Matrix(rowsIn(x), 1), x));
    const image = array([[reflectors.make(0)]]);
    reflectors.vectors.data[0] = 1;
    return { v: arrayFrom(reflectors.vectors), tau: array([[reflectors.taus[0]]]), image };
  }
  return scope(() => {
    const [head, tail, sizes] = [above(x, 1), below(x, 1), absolute(x).compute()];
    const over = { axis: -2, keepdims: true };
    const unit = maximum(sizes.max(over), 2 ** -1000).compute();
    const length = sqrt(square(sizes.div(unit)).sum(over)).mul(unit);
    const isDone = tail
      .any(over)
      .not()
      .and(imag(head).eq(0))
      .or(length.lt(2 ** -1000));
    const image = where(isDone, real(head), where(real(head).lt(0), length, length.neg())).compute();
    const tau = where(isDone, 0, image.sub(head).div(image)).compute();
    return { v: assembled([identityLike(x, 1)], [where(isDone, 0, tail.div(head.sub(image)))]), tau, image };
  });
}

function factorTall(a: NDArray): Reflection & { r: NDArray } {
  const [rows, columns] = a.shape.slice(-2);
  return scope(() => {
    if (columns === 0) return { v: a.copy(), t: zerosLike(a, 0, 0), r: zerosLike(a, 0, 0) };
    if (isPanel(a)) {
      const reflectors = new Reflectors(loadInto(new Matrix(rows, columns), a));
      reflectors.factor();
      const v = arrayFrom(reflectors.vectors);
      const r = triu(above(v, columns)).compute();
      v.set(slice(columns), tril(above(v, columns), -1).add(eye(columns)));
      return { ...reflectionOf(v, array(reflectors.taus)), r };
    }
    if (columns === 1) {
      const { v, tau, image } = reflector(a);
      return { v, t: tau, r: image.astype(a.dtype) };
    }
    const half = halfOf(columns);
    const first = factorTall(leftOf(a, half));
    const right = reflected(first, rightOf(a, half), true);
    const second = factorTall(below(right, half));
    const overlap = first.t
      .matmul(adjoint(below(first.v, half)).matmul(second.v).compute())
      .matmul(second.t)
      .neg();
    const gap = zerosLike(a, columns - half, half);
    return {
      v: assembled([above(first.v, half), gap.mT], [below(first.v, half), second.v]),
      t: assembled([first.t, overlap], [gap, second.t]),
      r: assembled([first.r, above(right, half)], [gap, second.r]),
    };
  });
}

/** `a = Q r`, where `r` has as many rows as `a` has rows or columns. */
export function factorQR(a: NDArray): Reflection & { r: NDArray } {
  const rows = rowsIn(a);
  if (rows >= columnsIn(a)) return factorTall(a);
  const square = factorTall(leftOf(a, rows));
  return { ...square, r: assembled([square.r, reflected(square, rightOf(a, rows), true)]) };
}

/** Reflectors that are found one at a time, each `offset` rows below the diagonal. */
class Gathered {
  private readonly v: NDArray;
  private readonly taus: NDArray;

  constructor(
    like: NDArray,
    rows: number,
    private readonly offset: number,
    count = Math.max(0, rows - offset),
  ) {
    this.v = zerosLike(like, count, rows).mT;
    this.taus = zerosLike(like, 1, count);
  }

  /** Finds number `k`, for the column `x`. */
  next(k: number, x: NDArray): ReturnType<typeof reflector> {
    const found = reflector(x);
    this.v.set('...', slice(k + this.offset, null), slice(k, k + 1), found.v);
    this.taus.set('...', slice(k, k + 1), found.tau);
    return found;
  }

  finish(): Reflection {
    return reflectionOf(this.v, this.taus.at('..., 0, :'));
  }
}

/** `a - u wᴴ` for columns, and the products of a matrix with a column, as single loops along rows. */
const outer = (u: NDArray, w: NDArray): NDArray => u.mul(adjoint(w));
const timesColumn = (a: NDArray, x: NDArray): NDArray => a.mul(x.mT).sum(-1, { keepdims: true }).compute();
const fromLeft = (a: NDArray, v: NDArray, tau: NDArray): NDArray =>
  a.sub(
    v
      .mul(conjugated(tau))
      .compute()
      .mul(conjugated(v).mul(a).sum(-2, { keepdims: true }).compute()),
  );
const fromRight = (a: NDArray, v: NDArray, tau: NDArray): NDArray =>
  a.sub(outer(timesColumn(a, v).mul(tau).compute(), v));
const corner = (k: number, offset = 0): Index[] => ['...', slice(k + offset, k + offset + 1), slice(k, k + 1)];

/** Runs `step` on what the one before it gave, and frees that. */
function stepwise(start: NDArray, count: number, step: (rest: NDArray, k: number) => NDArray): NDArray {
  let rest = start;
  for (let k = 0; k < count; k++) {
    const earlier = rest;
    rest = scope(() => step(earlier, k).compute());
    if (k > 0) earlier.dispose();
  }
  return rest;
}

/** `a = Q band Qᴴ` for Hermitian `a`. Only the diagonal of the real `band`, and the one below it, are filled. */
export function tridiagonalize(a: NDArray): { q: Reflection; band: NDArray } {
  const order = columnsIn(a);
  const [found, band] = [new Gathered(a, order, 1), zeros(a.shape)];
  stepwise(a, order, (rest, k) => {
    band.set(...corner(k), real(rest.at(...corner(0))));
    const inner = rest.at('..., 1:, 1:');
    if (k + 1 === order) return inner;
    const { v, tau, image } = found.next(k, rest.at('..., 1:, :1'));
    band.set(...corner(k, 1), image);
    const p = timesColumn(inner, v).mul(tau).compute();
    const w = p.sub(v.mul(conjugated(p).mul(v).sum(-2, { keepdims: true }).mul(tau).mul(0.5))).compute();
    return inner.sub(outer(v, w).add(outer(w, v)));
  });
  return { q: found.finish(), band };
}

/** `a = Q h Qᴴ`, where `h` has zeros below its subdiagonal. */
export function hessenberg(a: NDArray): { q: Reflection; h: NDArray } {
  const order = columnsIn(a);
  const [found, h] = [new Gathered(a, order, 1), a.copy().compute()];
  for (let k = 0; k + 1 < order; k++)
    scope(() => {
      const { v, tau, image } = found.next(k, h.at('...', slice(k + 1, null), slice(k, k + 1)));
      const right = rightOf(h, k + 1);
      right.set('...', fromRight(right, v, tau));
      below(right, k + 1).set('...', fromLeft(below(right, k + 1), v, tau));
      h.set(...corner(k, 1), image);
    });
  return { q: found.finish(), h: triu(h, -1) };
}

/** `a = Q band Pᴴ` for square `a`, where `band` is real and upper bidiagonal. */
export function bidiagonalize(a: NDArray): { q: Reflection; p: Reflection; band: NDArray } {
  const order = columnsIn(a);
  const [lefts, rights, band] = [new Gathered(a, order, 0), new Gathered(a, order, 1), zeros(a.shape)];
  stepwise(a, order, (rest, k) => {
    const left = lefts.next(k, leftOf(rest, 1));
    band.set(...corner(k), left.image);
    if (k + 1 === order) return rest.copy();
    const turned = fromLeft(rightOf(rest, 1), left.v, left.tau).compute();
    const right = rights.next(k, adjoint(above(turned, 1)));
    band.set(...corner(k + 1, -1), right.image);
    return fromRight(below(turned, 1), right.v, right.tau);
  });
  return { q: lefts.finish(), p: rights.finish(), band };
}

/** `a` in a range where squares neither overflow nor underflow, and the power of two for each matrix that undoes that. */
export function normalized(a: NDArray): [scaled: NDArray, unit: NDArray] {
  const largest = absolute(a).max([-2, -1], { keepdims: true, initial: 0 });
  const unit = ldexp(1, frexp(largest)[1].clip(-1000, 1000)).astype(float64).compute();
  return [a.div(unit).compute(), unit.at('..., 0')];
}
