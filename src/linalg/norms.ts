import { refuse } from '../../compiler/errors.js';
import { describe } from '../array/arguments/describe.js';
import { type Axes, axesOf, numberOf } from '../array/arguments/integers.js';
import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Averaged, Of } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { expand_dims, moveaxis } from '../operations/shape/axes.js';
import { absolute, sqrt, square } from '../operations/ufuncs/ufuncs.js';
import { singularValues } from './svd.js';

/** Which norm: a power, or for matrices also `'fro'` (Frobenius) or `'nuc'` (nuclear). */
export type NormOrder = number | 'fro' | 'nuc' | null;

interface NormOptions {
  ord?: NormOrder;
  axis?: Axes;
  keepdims?: boolean;
}

const NORM = signature<NormOptions>()(['ord', 'axis', 'keepdims']);
const VECTOR_NORM = signature<NormOptions>()([], ['axis', 'keepdims', 'ord']);
const MATRIX_NORM = signature<Omit<NormOptions, 'axis'>>()([], ['keepdims', 'ord']);

/** `x` as floats, so that no magnitude wraps around. */
function inexact(x: unknown): NDArray {
  const source: NDArray = toArray(x);
  return 'biu'.includes(source.dtype.kind) ? source.astype('float64') : source;
}

function overVectors(x: NDArray, ord: NormOrder, axis: readonly number[], keepdims: boolean): NDArray {
  if (typeof ord === 'string') refuse('ValueError', `a vector has no norm ${describe(ord)}; give a number`);
  const power = numberOf('ord', ord ?? 2);
  const sizes: NDArray = absolute(x);
  const over = { axis, keepdims };
  if (power === Infinity) return sizes.max({ ...over, initial: 0 });
  if (power === -Infinity) return sizes.min(over);
  if (power === 0) return sizes.ne(0).sum({ ...over, dtype: sizes.dtype });
  if (power === 1) return sizes.sum(over);
  if (power === 2) return sqrt(square(sizes).sum(over));
  return sizes
    .pow(power)
    .sum(over)
    .pow(1 / power);
}

function overMatrices(x: NDArray, ord: NormOrder, axes: readonly number[], keepdims: boolean): NDArray {
  const order = oneOf('the ord of a matrix', ord ?? 'fro', ['fro', 'f', 'nuc', 1, -1, 2, -2, Infinity, -Infinity]);
  if (order === 'fro' || order === 'f') return overVectors(x, 2, axes, keepdims);
  const isSpectral = order === 'nuc' || Math.abs(order) === 2;
  const matrices = moveaxis(x, axes, [-2, -1]);
  const sizes = isSpectral
    ? singularValues('norm', matrices)
    : overVectors(matrices, 1, [x.ndim - (Math.abs(order) === 1 ? 2 : 1)], false);
  const norms = overVectors(sizes, order === 'nuc' ? 1 : order * Infinity, [x.ndim - 2], false);
  return keepdims ? expand_dims(norms, axes) : norms;
}

/** The norm of vectors along one axis, or of matrices along two. By default, the root of the sum of all squares. */
export function norm<A extends ArrayLike>(x: A, ...rest: Rest<typeof NORM>): NDArray<Averaged<Of<A>>> {
  const { ord = null, axis = null, keepdims = false } = NORM('norm', rest);
  return scope(() => {
    const source = inexact(x);
    const axes = axesOf(axis, source.ndim);
    if (axes.length === 1 || (axis === null && ord === null)) return made(overVectors(source, ord, axes, keepdims));
    if (axes.length !== 2)
      refuse('ValueError', `norm works along one axis or two, not ${axes.length}; give an axis, or use vector_norm`);
    return made(overMatrices(source, ord, axes, keepdims));
  });
}

/** The norm of the elements along `axis`, or of all, taken as one vector. */
export function vector_norm<A extends ArrayLike>(x: A, ...rest: Rest<typeof VECTOR_NORM>): NDArray<Averaged<Of<A>>> {
  const { ord = 2, axis, keepdims = false } = VECTOR_NORM('vector_norm', rest);
  return scope(() => {
    const source = inexact(x);
    return made(overVectors(source, ord, axesOf(axis, source.ndim), keepdims));
  });
}

/** The norm of each matrix in the last two axes, by default Frobenius's. */
export function matrix_norm<A extends ArrayLike>(x: A, ...rest: Rest<typeof MATRIX_NORM>): NDArray<Averaged<Of<A>>> {
  return norm(x, { ...MATRIX_NORM('matrix_norm', rest), axis: [-2, -1] });
}
