// Grouping: every element is combined into the entry of a table that its label names.

import { type DType, int64 } from '../../../compiler/types/dtype.js';
import { canCast } from '../../../compiler/types/promotion.js';
import { denseStrides } from '../../../compiler/types/shape.js';
import { settings } from '../../../runtime/settings.js';
import { layoutOf, storageOf } from '../../array/core.js';
import type { NDArray } from '../../array/ndarray.js';
import { computedAlone, isFromDisk } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { filledWith } from '../creation/filled.js';
import { reduceByLabel } from '../grouping/tables.js';
import { slice } from '../indexing/entries.js';
import { update } from '../ufuncs/methods.js';

/** From this many elements on, threads win back the time of a plan. */
const MIN_SHARED = 1 << 16;

/**
 * Combines `values` into `table` with the ufunc `name`, in order, at `labels` along `axis`. The labels broadcast
 * against the values. They may be pending, but not on a concatenation, which would cut the kernel's loop.
 */
export function combineAt(name: string, table: NDArray, labels: NDArray, values: NDArray, axis: number): void {
  if (labels.ndim === 1 && [labels, values].some(isFromDisk)) {
    const length = Math.ceil(settings.blockBytes / 2);
    for (let start = 0; start < labels.length; start += length) {
      const part = (a: NDArray): NDArray => computedAlone(a.ndim === 0 ? a : a.at(slice(start, start + length)));
      scope(() => combineAt(name, table, part(labels), part(values), axis));
    }
    return;
  }
  const storage = storageOf(table);
  const layout = layoutOf(table);
  const shape = layout.shape.with(axis, labels.shape[axis]);
  const dense = denseStrides(layout.shape, 1);
  const operand = values.compute().node();
  const lookups = [{ axis, extent: layout.shape[axis], stride: dense[axis] }];
  const selection = { layout, shape, strides: dense.with(axis, 0), lookups, indices: [labels.node()] };
  update(name, storage, selection, [operand]);
}

/**
 * The sum in `dtype` of the `weights` of each label below `size`, for vectors of one length or a 0-d weight.
 * Floats are added in order, so they have NumPy's bits.
 */
export function groupSums(labels: NDArray, weights: NDArray, size: number, dtype: DType): Made {
  const terms = canCast(weights.dtype, dtype, 'safe') ? weights : weights.astype(dtype);
  if (dtype.kind !== 'f' && labels.size >= MIN_SHARED)
    return reduceByLabel('add', labels, terms.astype(dtype), size).compute();
  const table = filledWith(0, [size], dtype);
  combineAt('add', table, labels, terms, 0);
  return table;
}

/** How often each label below `size` comes. */
export const groupCounts = (labels: NDArray, size: number): NDArray<'int64'> =>
  groupSums(labels, toArray(1), size, int64);
