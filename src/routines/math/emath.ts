// `np.emath`: functions whose results turn complex where a real one has none. Every export of this file is public.

import { complex64, complex128, float32, float64, isInteger } from '../../../compiler/types/dtype.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { callUfunc } from '../../operations/ufuncs/call.js';
import * as ufuncs from '../../operations/ufuncs/ufuncs.js';

function widened(x: ArrayLike, isOutside: (a: NDArray) => NDArray): NDArray {
  const a: NDArray = toArray(x);
  if (a.dtype.kind === 'c' || !isOutside(a).any().item()) return a;
  return a.astype(a.dtype.native === float32 || (isInteger(a.dtype) && a.itemsize <= 2) ? complex64 : complex128);
}

const negative = (a: NDArray): NDArray => a.lt(0);
const beyondOne = (a: NDArray): NDArray => ufuncs.absolute(a).gt(1);
const extended =
  (name: string, isOutside: typeof negative) =>
  (x: ArrayLike): NDArray =>
    scope(() => callUfunc(name, [widened(x, isOutside)]));

/** Complex if any element is negative. */
export const sqrt = extended('sqrt', negative);
/** Complex if any element is negative. */
export const log = extended('log', negative);
/** Complex if any element is negative. */
export const log2 = extended('log2', negative);
/** Complex if any element is negative. */
export const log10 = extended('log10', negative);
/** Complex if any element lies outside -1..1. */
export const arccos = extended('arccos', beyondOne);
/** Complex if any element lies outside -1..1. */
export const arcsin = extended('arcsin', beyondOne);
/** Complex if any element lies outside -1..1. */
export const arctanh = extended('arctanh', beyondOne);

/** The logarithm of `x` to the base `n`. */
export const logn = (n: ArrayLike, x: ArrayLike): NDArray => scope(() => log(x).div(log(n)));

/** `x ** p`, complex if any `x` is negative, and in floats if any `p` is. */
export const power = (x: ArrayLike, p: ArrayLike): NDArray =>
  scope(() => {
    const exponents: NDArray = toArray(p);
    return widened(x, negative).pow(
      isInteger(exponents.dtype) && negative(exponents).any().item() ? exponents.astype(float64) : exponents,
    );
  });
