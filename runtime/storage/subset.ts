import type { Addressing } from '../../compiler/graph/node.js';
import { isDense, type Shape, sameShape } from '../../compiler/types/shape.js';
import type { Layout } from '../graph/layout.js';
import { type Lazy, nodeOf, viewNode } from '../graph/lazy.js';

/** Some elements of a storage: those of `layout`, or those that index arrays pick from it. Only then do `strides` count. */
export interface Subset extends Addressing {
  readonly layout: Layout;
  readonly shape: Shape;
  readonly indices: readonly Lazy[];
}

const NONE: readonly never[] = [];

export const allOf = (layout: Layout): Subset => ({
  layout,
  shape: layout.shape,
  strides: NONE,
  lookups: NONE,
  indices: NONE,
});

/** Whether `layout` is exactly the elements of `node`, in their order. */
function isWhole({ dtype, shape, strides, offset }: Layout, node: Lazy): boolean {
  return (
    offset === 0 && dtype === node.dtype && sameShape(shape, node.shape) && isDense(shape, strides, dtype.itemsize)
  );
}

/** The elements of `layout` in `node`. */
export function viewOf(node: Lazy, layout: Layout): Lazy {
  return isWhole(layout, node) ? node : viewNode(node, layout);
}

export function readFrom(node: Lazy, { layout, shape, strides, lookups, indices }: Subset): Lazy {
  const data = viewOf(node, layout);
  return indices.length === 0
    ? data
    : nodeOf({ kind: 'gather', strides, lookups }, layout.dtype, shape, [data, ...indices]);
}
