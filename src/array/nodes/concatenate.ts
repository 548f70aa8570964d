import type { DType } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { sizeOf } from '../../../compiler/types/shape.js';
import { denseLayout } from '../../../runtime/graph/layout.js';
import { borrowing, Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import { allocate } from '../../../runtime/memory/allocate.js';
import { overwrite } from '../../../runtime/storage/overwrite.js';
import { allOf } from '../../../runtime/storage/subset.js';
import { checkShape } from '../arguments/integers.js';
import { isOpen } from '../values/encode.js';
import { castNode, convertNode } from './cast.js';

/** More pieces than this are copied into place at once, since a fused kernel has a loop for each. */
const MAX_FUSED_PIECES = 16;

export function concatenateNodes(nodes: readonly Lazy[], axis: number, dtype: DType): Lazy {
  if (isOpen(dtype) && nodes.some((node) => node.dtype !== dtype)) {
    const closed = nodes.map((node) => convertNode(node, dtype));
    return concatenateNodes(closed, axis, promote(closed.map((node) => node.dtype)));
  }
  const shape = nodes[0].shape.slice();
  shape[axis] = nodes.reduce((length, node) => length + node.shape[axis], 0);
  checkShape(shape);
  const pieces = nodes.map((node) => castNode(node, dtype));
  if (pieces.length <= MAX_FUSED_PIECES) return nodeOf({ kind: 'concatenate', axis }, dtype, shape, pieces);

  const joined = Lazy.stored(dtype, shape, allocate(sizeOf(shape) * dtype.itemsize));
  const { strides } = denseLayout(dtype, shape);
  let offset = 0;
  joined.held = true;
  borrowing(pieces, () => {
    for (const piece of pieces) {
      overwrite(joined, allOf({ dtype, shape: piece.shape, strides, offset }), piece);
      offset += piece.shape[axis] * strides[axis];
    }
  });
  joined.held = false;
  return joined;
}
