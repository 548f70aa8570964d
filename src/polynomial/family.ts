// The functions of a family of polynomials. Coefficients go from the lowest degree up.

import { refuse } from '../../compiler/errors.js';
import { float64 } from '../../compiler/types/dtype.js';
import { sameShape, showShape } from '../../compiler/types/shape.js';
import type { IntegerLike, ShapeLike } from '../array/arguments/integers.js';
import { allAxes, countOf, integersOf, numberOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { eigvals } from '../linalg/eig.js';
import { eigvalsh } from '../linalg/eigh.js';
import { lstsq } from '../linalg/lstsq.js';
import { epsilonOf } from '../linalg/stacks.js';
import { array } from '../operations/creation/copies.js';
import { full, ones, zeros } from '../operations/creation/filled.js';
import { arange, eye } from '../operations/creation/ranges.js';
import { slice } from '../operations/indexing/entries.js';
import { laidAlong } from '../operations/operands.js';
import { moveaxis } from '../operations/shape/axes.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { atleast_1d, stack } from '../operations/shape/stack.js';
import { sort } from '../operations/sorting/sort.js';
import { absolute, cos, multiply, sqrt, square } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { diag } from '../routines/creation/diagonals.js';
import { convolve } from '../routines/math/convolve.js';
import type { Algebra, Basis } from './bases.js';
import { applyRule, CHEBYSHEV, POWERS, summed } from './bases.js';
import { as_series, trimcoef, trimseq } from './utilities.js';

const POWER = signature<{ maxpower?: IntegerLike | null }>()(['maxpower']);
const DERIVE = signature<{ m?: IntegerLike; scl?: ArrayLike; axis?: number }>()(['m', 'scl', 'axis']);
const INTEGRATE = signature<{ m?: IntegerLike; k?: ArrayLike; lbnd?: ArrayLike; scl?: ArrayLike; axis?: number }>()([
  'm',
  'k',
  'lbnd',
  'scl',
  'axis',
]);
export const TENSOR = signature<{ tensor?: boolean }>()(['tensor']);
export const FIT = signature<{ rcond?: number | null; full?: boolean; w?: ArrayLike | null }>()(['rcond', 'full', 'w']);

export type FitReport = [residuals: NDArray, rank: number, singular_values: NDArray, rcond: number];

function inexact(value: ArrayLike): NDArray {
  const a: NDArray = atleast_1d(value);
  return 'biu'.includes(a.dtype.kind) ? a.astype(float64) : a;
}

export function padded(a: NDArray, b: NDArray): NDArray {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  return concatenate([long.at(slice(short.length)).add(short), long.at(slice(short.length, null))]).compute();
}

/** The series of `basis`, with `unit` for 1. */
export const seriesAlgebra = (basis: Basis, unit: NDArray): Algebra => ({
  timesX: (c) => applyRule(basis.timesX, c),
  add: padded,
  lift: (coefficient) => unit.mul(coefficient),
});

export class Family {
  constructor(protected readonly basis: Basis) {}

  /** The series of `off + scl * x`. */
  line(off: ArrayLike, scl: ArrayLike): NDArray {
    const [up, same] = this.basis.timesX(0);
    const [offset, scale]: NDArray[] = [toArray(off), toArray(scl)];
    return scale.eq(0).item() ? stack([offset]) : stack([offset.add(scale.mul(same)), scale.mul(up)]);
  }

  /** The series with these roots, whose highest power has the coefficient 1. */
  fromroots(roots: ArrayLike): NDArray {
    if (toArray(roots).size === 0) return ones(1);
    const lines = Array.from(sort(as_series([roots], false)[0]), (root) => this.line(root.neg(), ones([], root.dtype)));
    // Roots that lie far apart go together, which keeps the coefficients of the parts small.
    const product = (parts: NDArray[]): NDArray =>
      parts.length === 1
        ? parts[0]
        : this.mul(product(parts.filter((_, at) => at % 2 === 0)), product(parts.filter((_, at) => at % 2 === 1)));
    return product(lines);
  }

  /** The sum of two series. */
  add(c1: ArrayLike, c2: ArrayLike): NDArray {
    const [a, b] = as_series([c1, c2]);
    return trimseq(padded(a, b));
  }

  /** Their difference. */
  sub(c1: ArrayLike, c2: ArrayLike): NDArray {
    const [a, b] = as_series([c1, c2]);
    return trimseq(padded(a, b.neg()));
  }

  /** A series times `x`. */
  mulx(c: ArrayLike): NDArray {
    return trimseq(applyRule(this.basis.timesX, as_series([c])[0]));
  }

  /** The product of two series. */
  mul(c1: ArrayLike, c2: ArrayLike): NDArray {
    const [short, long] = as_series([c1, c2]).sort((a, b) => a.length - b.length);
    return trimseq(
      this.basis === POWERS && short.dtype.kind !== 'O'
        ? convolve(short, long)
        : summed(this.basis, short, seriesAlgebra(this.basis, long)),
    );
  }

  /** Their quotient and remainder. */
  div(c1: ArrayLike, c2: ArrayLike): [quotient: NDArray, remainder: NDArray] {
    let [rest, divisor] = as_series([c1, c2]);
    if (divisor.at(-1).eq(0).item()) refuse('ValueError', 'cannot divide by the polynomial 0');
    if (divisor.length === 1) return [rest.div(divisor), zeros(1, rest.dtype)];
    const quotient = zeros(Math.max(1, rest.length - divisor.length + 1), rest.dtype);
    for (let k = rest.length - divisor.length; k >= 0; k--) {
      const step = this.mul(
        eye(1, k + 1, k)
          .at(0)
          .astype(rest.dtype),
        divisor,
      );
      quotient.set(k, rest.at(-1).div(step.at(-1)));
      rest = rest
        .at(':-1')
        .sub(step.at(':-1').mul(quotient.at(k)))
        .compute();
    }
    return [quotient, trimseq(rest)];
  }

  /** A series to a whole power of at most `maxpower`. */
  pow(c: ArrayLike, pow: IntegerLike, ...rest: Rest<typeof POWER>): NDArray {
    const { maxpower = this.basis === POWERS ? null : 16 } = POWER('pow', rest);
    const [[series], power] = [as_series([c]), numberOf('pow', pow)];
    if (!Number.isInteger(power) || power < 0 || power > numberOf('maxpower', maxpower ?? Infinity))
      refuse('ValueError', `the power must be a whole number from 0 to maxpower, not ${power}`);
    let product: NDArray = ones(1, series.dtype);
    for (let done = 0; done < power; done++) product = this.mul(product, series);
    return product;
  }

  /** The derivative of order `m` along `axis`, times `scl` at each step. */
  der(c: ArrayLike, ...rest: Rest<typeof DERIVE>): NDArray {
    const { m = 1, scl = 1, axis = 0 } = DERIVE('der', rest);
    const { integral } = this.basis;
    let series = moveaxis(inexact(c), axis, 0).copy();
    const order = countOf('m', m);
    if (order >= series.length && order > 0) return moveaxis(series.at(':1').mul(0), 0, axis);
    for (let done = 0; done < order; done++) {
      const [scaled, found] = [series.mul(scl).compute(), zeros(series.shape.with(0, series.length + 1), series.dtype)];
      // The integral's rule, solved from the top.
      for (let k = series.length - 2; k >= 0; k--)
        found.set(
          k,
          scaled
            .at(k + 1)
            .sub(found.at(k + 1).mul(integral(k + 1)[1]))
            .sub(found.at(k + 2).mul(integral(k + 2)[2]))
            .div(integral(k)[0]),
        );
      series = found.at(':-2');
    }
    return moveaxis(series, 0, axis);
  }

  /** The integral of order `m` along `axis`. Step `i` has the value `k[i]` at `lbnd`. */
  int(c: ArrayLike, ...rest: Rest<typeof INTEGRATE>): NDArray {
    const { m = 1, k = [], lbnd = 0, scl = 1, axis = 0 } = INTEGRATE('int', rest);
    const [order, constants] = [countOf('m', m), atleast_1d(k)];
    if (constants.length > order) refuse('ValueError', `k has ${constants.length} constants, but m is ${order}`);
    if (toArray(lbnd).ndim + toArray(scl).ndim > 0) refuse('ValueError', 'lbnd and scl must be single numbers');
    let series = moveaxis(inexact(c), axis, 0).copy();
    for (let done = 0; done < order; done++) {
      series.imul(scl);
      if (series.length > 1 || series.any().item()) series = applyRule(this.basis.integral, series);
      series.at(':1').isub(this.val(lbnd, series).sub(done < constants.length ? constants.at(done) : 0));
    }
    return moveaxis(series, 0, axis);
  }

  /** The values at `x`. Further axes of `c` are more series, each taken at every `x`, or with `tensor` false at its own. */
  val(x: ArrayLike, c: ArrayLike, ...rest: Rest<typeof TENSOR>): NDArray {
    const [series, { shape }] = [inexact(c), toArray(x)];
    const spread =
      (TENSOR('val', rest).tensor ?? true) ? series.reshape([...series.shape, ...shape.map(() => 1)]) : series;
    const points = typeof x === 'number' || typeof x === 'bigint' ? x : toArray(x);
    const value = summed(this.basis, spread, {
      timesX: (a) => a.mul(points),
      add: (a, b) => a.add(b),
      lift: (each) => each,
    });
    return series.length === 1 ? value.add(multiply(points, 0)) : value;
  }

  /** The values of a series in two variables, at pairs of points. */
  val2d(x: ArrayLike, y: ArrayLike, c: ArrayLike): NDArray {
    return this.#atPoints([x, y], c);
  }

  /** As `val2d`, in three variables. */
  val3d(x: ArrayLike, y: ArrayLike, z: ArrayLike, c: ArrayLike): NDArray {
    return this.#atPoints([x, y, z], c);
  }

  /** The values of a series in two variables, at every pair of an `x` and a `y`. */
  grid2d(x: ArrayLike, y: ArrayLike, c: ArrayLike): NDArray {
    return this.val(y, this.val(x, c));
  }

  /** As `grid2d`, in three variables. */
  grid3d(x: ArrayLike, y: ArrayLike, z: ArrayLike, c: ArrayLike): NDArray {
    return this.val(z, this.grid2d(x, y, c));
  }

  /** The polynomials up to the degree `deg` at `x`, along a new last axis. */
  vander(x: ArrayLike, deg: IntegerLike): NDArray {
    const points = inexact(x);
    const columns: NDArray[] = [points.mul(0).add(1)];
    for (let k = 0; k < countOf('deg', deg); k++) {
      const [up, same, down] = this.basis.timesX(k);
      const step = columns[k].mul(points.sub(same));
      columns.push((down === 0 ? step : step.sub(columns[k - 1].mul(down))).div(up).compute());
    }
    return stack(columns, -1);
  }

  /** As `vander`, for the products of polynomials in two variables. */
  vander2d(x: ArrayLike, y: ArrayLike, deg: ShapeLike): NDArray {
    return this.#products([x, y], deg);
  }

  /** As `vander2d`, in three variables. */
  vander3d(x: ArrayLike, y: ArrayLike, z: ArrayLike, deg: ShapeLike): NDArray {
    return this.#products([x, y, z], deg);
  }

  /** The least-squares series of the degree `deg`, or of the degrees that it lists. */
  fit(
    x: ArrayLike,
    y: ArrayLike,
    deg: ShapeLike,
    options?: { rcond?: number | null; full?: false; w?: ArrayLike | null },
  ): NDArray;
  fit(x: ArrayLike, y: ArrayLike, deg: ShapeLike, ...rest: Rest<typeof FIT>): [NDArray, FitReport];
  fit(x: ArrayLike, y: ArrayLike, deg: ShapeLike, ...rest: unknown[]): unknown {
    const { rcond, full, w } = FIT('fit', rest);
    const listed = integersOf('deg', deg).map((each) => countOf('deg', each));
    const [points, values, weights] = [inexact(x), inexact(y), w === undefined || w === null ? undefined : inexact(w)];
    if (
      listed.length === 0 ||
      toArray(x).ndim !== 1 ||
      points.size === 0 ||
      values.ndim > 2 ||
      [values, weights ?? values].some(({ length }) => length !== points.length) ||
      (weights?.ndim ?? 1) > 1
    )
      refuse(
        'TypeError',
        `a fit needs a degree, a vector x, and as many rows of y and weights, but x has shape ${showShape(points.shape)} and y ${showShape(values.shape)}`,
      );
    const most = Math.max(...listed);
    const degrees = toArray(deg).ndim === 0 ? allAxes(most + 1) : listed.toSorted((a, b) => a - b);
    const weighted = (a: NDArray): NDArray => (weights ? a.mul(laidAlong(weights, 0, a.ndim)) : a);
    const design = weighted(this.vander(points, most).at(':', degrees));
    const lengths = sqrt(square(absolute(design)).sum(0));
    const scales = where(lengths.eq(0), 1, lengths).compute();
    const cutoff = rcond ?? points.length * epsilonOf(points.dtype.word);
    const [found, residuals, rank, s] = lstsq(design.div(scales), weighted(values), cutoff);
    const c = zeros(found.shape.with(0, most + 1), found.dtype);
    c.set(degrees, found.div(laidAlong(scales, 0, found.ndim)));
    if (rank < degrees.length && !full) console.warn('numfuse: the fit may be poorly conditioned; lower its degree');
    return full ? [c, [residuals, rank, s, cutoff]] : c;
  }

  /** A matrix whose eigenvalues are the roots. It is symmetric for a polynomial of an orthogonal family. */
  companion(c: ArrayLike): NDArray {
    const [series] = as_series([c]);
    const [order, { timesX, weight }] = [series.length - 1, this.basis];
    if (order < 1) refuse('ValueError', 'a companion matrix needs a degree of at least 1');
    const ratios = allAxes(order - 1).map((k) => (weight ? Math.sqrt(timesX(k + 1)[2] / timesX(k)[0]) : 1));
    const beside = diag(array(ratios.map((ratio, k) => ratio * timesX(k)[0])), -1);
    const matrix = diag(array(allAxes(order).map((k) => timesX(k)[1])))
      .add(weight ? beside.add(beside.T) : beside)
      .astype(series.dtype);
    const scales = [timesX(order - 1)[0]];
    for (const ratio of ratios.toReversed()) scales.unshift(scales[0] / ratio);
    matrix.at(':, -1').isub(series.at(':-1').div(series.at(-1)).mul(scales));
    return matrix;
  }

  /** The roots, in order. */
  roots(c: ArrayLike): NDArray {
    const [series] = as_series([c]);
    if (series.length < 2) return zeros(0, series.dtype);
    const matrix = this.companion(series);
    return sort(eigvals(this.basis === POWERS ? matrix : matrix.at('::-1, ::-1')));
  }

  /** A series without the last coefficients whose magnitude is at most `tol`. */
  trim(c: ArrayLike, tol?: number | { tol?: number }): NDArray {
    return trimcoef(c, tol as number);
  }

  #atPoints(coordinates: readonly ArrayLike[], c: ArrayLike): NDArray {
    const [first, ...others] = coordinates.map((each): NDArray => toArray(each));
    if (others.some(({ shape }) => !sameShape(shape, first.shape)))
      refuse('ValueError', 'the coordinates must have one shape');
    return others.reduce((series, points) => this.val(points, series, false), this.val(first, c));
  }

  #products(coordinates: readonly ArrayLike[], deg: ShapeLike): NDArray {
    const degrees = integersOf('deg', deg);
    if (degrees.length !== coordinates.length)
      refuse('ValueError', `deg must list ${coordinates.length} degrees, not ${degrees.length}`);
    return coordinates
      .map((points, at) => this.vander(points, degrees[at]))
      .reduce((a, b) =>
        a
          .at('..., None')
          .mul(b.at('..., None, :'))
          .reshape(a.shape.with(-1, a.shape[a.ndim - 1] * b.shape[b.ndim - 1])),
      );
  }
}

export class OrthogonalFamily extends Family {
  /** The function under which the family is orthogonal. */
  weight(x: ArrayLike): NDArray {
    return (this.basis.weight as NonNullable<Basis['weight']>).at(inexact(x)).reshape(toArray(x).shape);
  }

  /** The points and weights of Gauss's quadrature, which is exact up to the degree `2 * deg - 1`. */
  gauss(deg: IntegerLike): [points: NDArray, weights: NDArray] {
    const [count, { timesX, weight }] = [countOf('deg', deg), this.basis];
    if (count === 0) refuse('ValueError', 'a quadrature needs at least 1 point');
    if (this.basis === CHEBYSHEV)
      return [cos(arange(1, 2 * count, 2).mul(Math.PI / (2 * count))), full(count, Math.PI / count)];
    const beside = (k: number): number =>
      k < 0 ? 0 : Math.sign(timesX(k)[0]) * Math.sqrt(timesX(k)[0] * timesX(k + 1)[2]);
    /** The sum of the squares of the orthonormal polynomials, and Newton's step towards a root of the next. */
    function refine(x: number): [squares: number, step: number] {
      let [before, value, squares] = [0, 1, 0];
      for (let k = 0; k < count; k++) {
        squares += value * value;
        [before, value] = [value, ((x - timesX(k)[1]) * value - beside(k - 1) * before) / beside(k)];
      }
      return [squares, (beside(count - 1) * before * value) / squares || 0];
    }
    const points = (eigvalsh(this.companion(eye(1, count + 1, count).at(0))).tolist() as number[]).map(
      (x) => x - refine(x)[1],
    );
    return [array(points), array(points.map((x) => (weight?.mass ?? 0) / refine(x)[0] || 0))];
  }
}

/** The series of `to` that equals the series `c` of `from`. */
export function converted(c: ArrayLike, from: Basis, to: Basis): NDArray {
  return scope(() => {
    const [series] = as_series([c]);
    return summed(from, series, seriesAlgebra(to, ones(1, series.dtype)));
  });
}
