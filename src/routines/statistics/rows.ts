// Order statistics work on a matrix with one row for each result.

import { int64 } from '../../../compiler/types/dtype.js';
import { type Shape, sizeOf } from '../../../compiler/types/shape.js';
import { allAxes, axesOf } from '../../array/arguments/integers.js';
import type { NDArray } from '../../array/ndarray.js';
import type { Made } from '../../array/types.js';
import { iota } from '../../operations/creation/ranges.js';
import { hasMissing } from '../../operations/operands.js';
import { permuted } from '../../operations/shape/axes.js';
import { into } from '../../operations/ufuncs/deliver.js';
import { isnan } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';

export interface Rows {
  readonly rows: NDArray;
  /** The shape of the result for one statistic. */
  readonly shape: Shape;
}

/** `a` with the reduced axes joined into its second, and the others into its first. */
export function rowsOf(a: NDArray, axis: unknown, keepdims?: boolean): Rows {
  const axes = axesOf(axis, a.ndim);
  const others = allAxes(a.ndim).filter((each) => !axes.includes(each));
  const extents = (some: number[]): number[] => some.map((each) => a.shape[each]);
  return {
    rows: permuted(a, [...others, ...axes]).reshape(sizeOf(extents(others)), sizeOf(extents(axes))),
    shape: keepdims ? a.shape.map((extent, each) => (axes.includes(each) ? 1 : extent)) : extents(others),
  };
}

/** The element of each row at `positions`, whose last axis runs over the rows. */
export const pickInRows = (rows: NDArray, positions: NDArray): NDArray =>
  rows.at(iota([rows.length]), positions.astype(int64));

/** `result`, but NaN for each row whose last element is, as it is in order if any is. */
export function spreadNaN(ordered: NDArray, result: NDArray): NDArray {
  if (!hasMissing(ordered.dtype)) return result;
  const last = ordered.at(':, -1');
  return where(isnan(last), last, result);
}

/** `result` as a computed array of `shape`, so that it keeps no sorted copy alive, or in `out`. */
export function delivered(result: NDArray, shape: Shape, out: NDArray | null | undefined): Made {
  return into(result.reshape(shape).copy().compute(), out);
}
