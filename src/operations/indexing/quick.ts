// The indices that loops use most, on vectors and matrices: a position or a slice for each axis. Nothing is refused here.

import type { Layout } from '../../../runtime/graph/layout.js';
import { Slice, sliceIn } from './entries.js';

const ALL = new Slice(null, null, null);

const isPosition = (index: unknown, extent: number): index is number =>
  typeof index === 'number' && index >>> 0 === index && index < extent;

/** `index` as a slice, if it is one without a step. */
function plainSlice(index: unknown): Slice | undefined {
  const slice = typeof index === 'string' ? sliceIn(index) : index;
  return slice instanceof Slice && slice.step === null ? slice : undefined;
}

/** The layout of `[i]`, or of `[i, j]` if `count` is 2, if that leaves an axis. */
export function quickView(
  { dtype, shape, strides, offset }: Layout,
  count: number,
  i: unknown,
  j: unknown,
): Layout | undefined {
  if (shape.length > 2 || count > shape.length) return undefined;
  const rows = plainSlice(i);
  const first = rows === undefined ? (isPosition(i, shape[0]) ? i : -1) : rows.first(shape[0]);
  const height = rows === undefined ? 1 : rows.count(first, shape[0]);
  if (first < 0) return undefined;
  const start = height > 0 ? offset + first * strides[0] : offset;
  if (shape.length === 1) return rows && { dtype, shape: [height], strides, offset: start };

  const columns = count === 1 ? ALL : plainSlice(j);
  if (columns === undefined)
    return rows !== undefined && isPosition(j, shape[1])
      ? { dtype, shape: [height], strides: [strides[0]], offset: start + j * strides[1] }
      : undefined;
  const left = columns.first(shape[1]);
  const width = columns.count(left, shape[1]);
  const corner = width > 0 ? start + left * strides[1] : start;
  return rows === undefined
    ? { dtype, shape: [width], strides: [strides[1]], offset: corner }
    : { dtype, shape: [height, width], strides, offset: corner };
}
