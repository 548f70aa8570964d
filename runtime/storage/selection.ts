import type { Addressing } from '../../compiler/graph/node.js';
import { flexibleType, hasGaps, usedBytes } from '../../compiler/types/composite.js';
import { denseStrides, isDense, type Shape, sameShape, sizeOf } from '../../compiler/types/shape.js';
import { captureFresh, evaluate, run } from '../graph/evaluate.js';
import type { Layout } from '../graph/layout.js';
import { borrowing, copyOf, Lazy } from '../graph/lazy.js';

/** Some elements of a storage: those of `layout`, or those that index arrays pick from it. */
export interface Selection extends Addressing {
  readonly layout: Layout;
  readonly shape: Shape;
  readonly indices: readonly Lazy[];
}

export const allOf = (layout: Layout): Selection => ({
  layout,
  shape: layout.shape,
  strides: denseStrides(layout.shape, 1),
  lookups: [],
  indices: [],
});

export const bytesOf = ({ shape, layout }: Selection): number => sizeOf(shape) * layout.dtype.itemsize;

/** Whether `layout` is exactly the elements of `node`, in their order. */
function isWhole({ dtype, shape, strides, offset }: Layout, node: Lazy): boolean {
  return (
    offset === 0 && dtype === node.dtype && sameShape(shape, node.shape) && isDense(shape, strides, dtype.itemsize)
  );
}

/** The elements of `layout` in `node`. */
export function viewOf(node: Lazy, layout: Layout): Lazy {
  if (isWhole(layout, node)) return node;
  return new Lazy({ kind: 'view', offset: layout.offset, strides: layout.strides }, layout.dtype, layout.shape, [node]);
}

export function readFrom(node: Lazy, { layout, shape, strides, lookups, indices }: Selection): Lazy {
  const data = viewOf(node, layout);
  return indices.length === 0
    ? data
    : new Lazy({ kind: 'gather', strides, lookups }, layout.dtype, shape, [data, ...indices]);
}

/** Overwrites the memory of `node`, with no regard for its readers. The indices must be within bounds. */
export function overwrite(node: Lazy, selection: Selection, value: Lazy): void {
  const { layout, shape, strides, lookups, indices } = selection;
  if (value.keeps) node.keeps?.add(value.keeps);
  if (hasGaps(layout.dtype)) {
    overwriteFields(node, selection, value);
    return;
  }
  const root = new Lazy({ kind: 'write', strides, lookups }, layout.dtype, shape, [
    viewOf(node, layout),
    value,
    ...indices,
  ]);
  borrowing([root], () => run(captureFresh([root])));
}

/** The gaps in a view of some fields hold the others, and must stay as they are. */
function overwriteFields(node: Lazy, selection: Selection, value: Lazy): void {
  const { layout, indices } = selection;
  const whole = copyOf(value);
  const strides = denseStrides(value.shape, layout.dtype.itemsize);
  borrowing([whole, ...indices], () => {
    evaluate([whole, ...indices]);
    for (const [start, end] of usedBytes(layout.dtype)) {
      const dtype = flexibleType('V', end - start);
      const part = new Lazy({ kind: 'view', offset: start, strides }, dtype, value.shape, [whole]);
      overwrite(node, { ...selection, layout: { ...layout, dtype, offset: layout.offset + start } }, part);
    }
  });
}
