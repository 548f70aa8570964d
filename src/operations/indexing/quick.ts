// The indices that loops use most, on vectors and matrices: a position or a slice for each axis. Nothing is refused here.

import type { DType } from '../../../compiler/types/dtype.js';
import type { Layout } from '../../../runtime/graph/layout.js';
import type { Grid } from '../../array/grid.js';
import { EVERYTHING, Slice, sliceIn } from './entries.js';

/** The slice `index`, which has no step, of a vector with this extent and stride. */
function sliced(dtype: DType, extent: number, stride: number, offset: number, index: unknown): Layout | undefined {
  const slice = typeof index === 'string' ? sliceIn(index) : index;
  if (!(slice instanceof Slice) || slice.step !== null) return undefined;
  const { start, stop } = slice;
  let first = start === null ? 0 : start < 0 ? start + extent : start;
  let end = stop === null || stop > extent ? extent : stop < 0 ? stop + extent : stop;
  if (first < 0) first = 0;
  if (end <= first) first = end = 0;
  return { dtype, shape: [end - first], strides: [stride], offset: offset + first * stride };
}

function block(
  { dtype, rows, columns, rowStride, columnStride, offset }: Grid,
  i: unknown,
  j: unknown,
): Layout | undefined {
  const down = sliced(dtype, rows, rowStride, offset, i);
  const across = down && sliced(dtype, columns, columnStride, down.offset, j);
  return (
    down &&
    across && {
      dtype,
      shape: [down.shape[0], across.shape[0]],
      strides: [rowStride, columnStride],
      offset: across.offset,
    }
  );
}

/** The layout of `[i]`, or of `[i, j]` if `count` is 2, if that leaves an axis. */
export function quickView(grid: Grid, count: number, i: unknown, j: unknown): Layout | undefined {
  const { rank, rows, columns, rowStride, columnStride } = grid;
  if (count > rank) return undefined;
  const second = count === 2 ? j : EVERYTHING;
  const isRow = typeof i === 'number';
  let { offset } = grid;
  if (isRow) {
    if (rank === 1 || i >>> 0 !== i || i >= rows) return undefined;
    offset += (i >>> 0) * rowStride;
  } else if (typeof second === 'number') {
    if (second >>> 0 !== second || second >= columns) return undefined;
    offset += (second >>> 0) * columnStride;
  } else if (rank === 2) return block(grid, i, second);
  return sliced(grid.dtype, isRow ? columns : rows, isRow ? columnStride : rowStride, offset, isRow ? second : i);
}
