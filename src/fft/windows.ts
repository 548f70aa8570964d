// Window functions.

import { float64 } from '../../compiler/types/dtype.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { allAxes, numberOf } from '../array/arguments/integers.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { ones } from '../operations/creation/filled.js';
import { arange } from '../operations/creation/ranges.js';
import { floatFor, realNumbers } from '../operations/operands.js';
import { absolute, cos, exp, sqrt } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';

/** `shape` of `M` evenly spaced points from -1 to 1. */
function windowOf(M: unknown, shape: (x: NDArray) => NDArray): NDArray<'float64'> {
  const length = numberOf('M', M);
  return scope(() =>
    made(length <= 1 ? ones(length === 1 ? 1 : 0) : shape(arange(1 - length, length, 2).div(length - 1))),
  );
}

const cosines =
  (...weights: number[]) =>
  (x: NDArray): NDArray =>
    weights
      .slice(1)
      .reduce(
        (total: NDArray, weight, at) => total.add(cos(x.mul((at + 1) * Math.PI)).mul(weight)),
        toArray(weights[0]),
      );

/** The triangular window of `M` points. */
export const bartlett = (M: IntegerLike): NDArray<'float64'> => windowOf(M, (x) => absolute(x).rsub(1));
/** Hann's window. */
export const hanning = (M: IntegerLike): NDArray<'float64'> => windowOf(M, cosines(0.5, 0.5));
/** Hamming's window. */
export const hamming = (M: IntegerLike): NDArray<'float64'> => windowOf(M, cosines(0.54, 0.46));
/** Blackman's window. */
export const blackman = (M: IntegerLike): NDArray<'float64'> => windowOf(M, cosines(0.42, 0.5, 0.08));
/** Kaiser's window, which `beta` narrows. */
export const kaiser = (M: IntegerLike, beta: ArrayLike): NDArray<'float64'> =>
  windowOf(M, (x) => i0(sqrt(x.mul(x).rsub(1)).mul(beta)).div(i0(toArray(beta).astype(float64))));

/** Up to here the power series is summed, and from here on the asymptotic one, each to the last bit. */
const BESSEL = { crossover: 20, near: 36, far: 30 };

/** The modified Bessel function of the first kind and order 0. */
export function i0(x: ArrayLike): NDArray {
  return scope(() => {
    const given = realNumbers('x', x);
    const size = absolute(given.astype(float64));
    const series = (t: NDArray, terms: number, ratio: (k: number) => number): NDArray =>
      allAxes(terms).reduceRight(
        (total: NDArray, k) =>
          total
            .mul(t)
            .mul(ratio(k + 1))
            .add(1),
        toArray(1),
      );
    const near = series(size.mul(size), BESSEL.near, (k) => 1 / (4 * k * k));
    const far = series(size.rdiv(1), BESSEL.far, (k) => (2 * k - 1) ** 2 / (8 * k))
      .mul(exp(size))
      .div(sqrt(size.mul(2 * Math.PI)));
    return where(size.lt(BESSEL.crossover), near, far).astype(floatFor(given.dtype));
  });
}
