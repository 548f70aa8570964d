// Diagonals of arrays, and matrices made from them.

import { refuse } from '../../../compiler/errors.js';
import type { NumberName } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import {
  allAxes,
  axesOf,
  countOf,
  type IntegerLike,
  integerOf,
  MAX_DIMENSIONS,
} from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { layoutOf } from '../../array/core.js';
import type { DTypeLike, NameOf } from '../../array/dtypes/spelling.js';
import { made, viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of, Summed } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import type { WithDType } from '../../operations/creation/copies.js';
import { zeros } from '../../operations/creation/filled.js';
import { arange, eye, iota } from '../../operations/creation/ranges.js';
import { sum } from '../../operations/reductions/totals.js';
import { join } from '../../operations/shape/concatenate.js';
import { writeable } from '../../operations/ufuncs/deliver.js';
import { openGrid, valuesAs, withRank } from '../axis.js';
import { put } from '../indexing/put.js';
import { cycled } from '../manipulation/repeat.js';
import { keptWhere, WHICH_DIAGONAL } from './triangles.js';

/** Which diagonal: how far above the main one, in the matrices that two axes span. */
export interface DiagonalOptions {
  offset?: IntegerLike;
  axis1?: number;
  axis2?: number;
}

export const DIAGONAL = signature<DiagonalOptions>()(['offset', 'axis1', 'axis2']);
export const TRACE = signature<DiagonalOptions & { dtype?: DTypeLike | null; out?: NDArray | null }>()([
  'offset',
  'axis1',
  'axis2',
  'dtype',
  'out',
]);
const IDENTITY = signature<{ dtype?: DTypeLike | null }>()(['dtype']);
const DIAG_INDICES = signature<{ ndim?: number }>()(['ndim']);
const FILL_DIAGONAL = signature<{ wrap?: boolean }>()(['wrap']);

function diagonalView(a: NDArray, { offset = 0, axis1 = 0, axis2 = 1 }: DiagonalOptions): Made {
  const { shape, strides, offset: origin } = layoutOf(a);
  const [row, column] = axesOf([axis1, axis2], a.ndim);
  const k = integerOf('the offset of a diagonal', offset);
  const [down, right] = [Math.max(0, -k), Math.max(0, k)];
  const length = Math.max(0, Math.min(shape[row] - down, shape[column] - right));
  const others = (values: readonly number[]): number[] => values.filter((_, axis) => axis !== row && axis !== column);
  const layout = {
    shape: [...others(shape), length],
    strides: [...others(strides), strides[row] + strides[column]],
    offset: length > 0 ? origin + down * strides[row] + right * strides[column] : origin,
  };
  return viewAs(a, layout, false);
}

/** A read-only view of a diagonal. It becomes the last axis, in place of `axis1` and `axis2`. */
export const diagonal = <A extends ArrayLike>(a: A, ...rest: Rest<typeof DIAGONAL>): NDArray<Of<A>> =>
  diagonalView(withRank('diagonal', a, 2), DIAGONAL('diagonal', rest));

/** The sum along a diagonal. */
export function trace<A extends ArrayLike>(a: A, ...rest: Rest<typeof DIAGONAL>): NDArray<Summed<Of<A>>>;
export function trace(a: ArrayLike, ...rest: Rest<typeof TRACE>): NDArray<NumberName>;
export function trace(a: ArrayLike, ...rest: unknown[]): NDArray {
  const { dtype, out, ...which } = TRACE('trace', rest);
  return scope(() => sum(diagonalView(withRank('trace', a, 2), which), { axis: -1, dtype, out }));
}

/** Diagonal `k` of a matrix as a read-only view, or a new matrix with a vector on that diagonal. */
export function diag<A extends ArrayLike>(v: A, ...rest: Rest<typeof WHICH_DIAGONAL>): NDArray<Of<A>> {
  const offset = integerOf('k', WHICH_DIAGONAL('diag', rest).k ?? 0);
  const source = toArray(v);
  if (source.ndim === 2) return diagonalView(source, { offset });
  if (source.ndim !== 1) refuse('ValueError', `diag takes a vector or a matrix, not shape ${showShape(source.shape)}`);
  const side = source.size + Math.abs(offset);
  checkAllocatable(side * side * source.itemsize);
  return scope(() => {
    const [rows, columns] = openGrid([side, side]);
    const row = offset === 0 ? source : join([zeros(Math.abs(offset), source.dtype), source], { dtype: source.dtype });
    const spread = offset < 0 ? row.reshape(side, 1) : row;
    return keptWhere(rows.add(offset).eq(columns), spread);
  });
}

/** A new matrix with the flattened `v` on diagonal `k`. */
export function diagflat<A extends ArrayLike>(v: A, ...rest: Rest<typeof WHICH_DIAGONAL>): NDArray<Of<A>> {
  const options = WHICH_DIAGONAL('diagflat', rest);
  return scope(() => made(diag(toArray(v).reshape(-1), options)));
}

/** The `n` by `n` identity matrix, float64 by default. */
export function identity(n: IntegerLike): NDArray<'float64'>;
export function identity<const T extends DTypeLike>(n: IntegerLike, ...rest: WithDType<T, object>): NDArray<NameOf<T>>;
export function identity(n: IntegerLike, ...rest: unknown[]): NDArray {
  return eye(n, IDENTITY('identity', rest));
}

/** The index of the main diagonal of an array with `ndim` axes (2 by default) of length `n`. */
export function diag_indices(n: IntegerLike, ...rest: Rest<typeof DIAG_INDICES>): NDArray<'int64'>[] {
  const ndim = countOf('ndim', DIAG_INDICES('diag_indices', rest).ndim ?? 2);
  if (ndim > MAX_DIMENSIONS) refuse('ValueError', `an array has at most ${MAX_DIMENSIONS} dimensions, not ${ndim}`);
  const length = Math.max(0, integerOf('n', n));
  return allAxes(ndim).map(() => iota([length]));
}

function sideOf(name: string, { shape }: NDArray): number {
  if (shape.some((extent) => extent !== shape[0]))
    refuse('ValueError', `${name} needs axes of one length, not shape ${showShape(shape)}`);
  return shape[0];
}

/** The index of the main diagonal of `arr`, whose axes have one length. */
export function diag_indices_from(arr: ArrayLike): NDArray<'int64'>[] {
  const source = withRank('diag_indices_from', arr, 2);
  return diag_indices(sideOf('diag_indices_from', source), source.ndim);
}

/** Writes `val`, repeated as needed, to the main diagonal. With `wrap`, it starts again further down a tall matrix. */
export function fill_diagonal(a: NDArray, val: ArrayLike, ...rest: Rest<typeof FILL_DIAGONAL>): void {
  const { wrap } = FILL_DIAGONAL('fill_diagonal', rest);
  const { shape, strides, size, dtype } = withRank('fill_diagonal', writeable(a), 2);
  const length = shape.length === 2 ? Math.min(...shape) : sideOf('fill_diagonal', a);
  scope(() => {
    const values = valuesAs(val, dtype);
    if (wrap && shape.length === 2) put(a, arange(0, size, shape[1] + 1), values);
    else if (values.size > 0)
      viewAs(a, { shape: [length], strides: [strides.reduce((x, y) => x + y)] }).set('...', cycled(values, length));
  });
}
