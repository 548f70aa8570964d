import { refuse } from '../../compiler/errors.js';
import { broadcastStrides, denseStrides, type Shape, sameShape, showShape } from '../../compiler/graph/shape.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { checkShape, type ShapeLike, shapeOf } from '../arguments/integers.js';
import { stridedNode, viewAs } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import type { ArrayLike, Of } from '../array/types.js';
import { toArray } from '../creation/convert.js';

/** The shape that `shapes` broadcast to, if they do. */
export function tryCommonShape(shapes: readonly Shape[]): Shape | undefined {
  let common: Shape = shapes[0] ?? [];
  for (const shape of shapes) {
    if (shape.length === 0 || sameShape(shape, common)) continue;
    const [longer, shorter] = shape.length > common.length ? [shape, common] : [common, shape];
    const added = longer.length - shorter.length;
    if (shorter.some((extent, axis) => extent !== 1 && longer[added + axis] !== 1 && extent !== longer[added + axis]))
      return undefined;
    common =
      shorter.length === 0
        ? longer
        : checkShape(longer.map((extent, axis) => (extent === 1 ? (shorter[axis - added] ?? 1) : extent)));
  }
  return common;
}

export function commonShape(shapes: readonly Shape[]): Shape {
  return (
    tryCommonShape(shapes) ??
    refuse(
      'ValueError',
      `the shapes ${shapes.map(showShape).join(' and ')} do not broadcast: counted from the last axis, lengths must be equal or 1`,
    )
  );
}

export function checkBroadcastsTo(shape: Shape, target: Shape): void {
  const added = target.length - shape.length;
  if (added < 0 || shape.some((extent, axis) => extent !== 1 && extent !== target[added + axis])) {
    refuse(
      'ValueError',
      `cannot broadcast shape ${showShape(shape)} to ${showShape(target)}: counted from the last axis, lengths must be equal or 1`,
    );
  }
}

export function broadcastNode(node: Lazy, shape: Shape): Lazy {
  if (sameShape(node.shape, shape)) return node;
  checkBroadcastsTo(node.shape, shape);
  return stridedNode(node, shape, broadcastStrides(node.shape, denseStrides(node.shape, node.dtype.itemsize), shape));
}

/** The shape that arrays of these shapes broadcast to. */
export const broadcast_shapes = (...shapes: ShapeLike[]): number[] => [...commonShape(shapes.map(shapeOf))];

/** A read-only view of `array` with `shape`, which repeats it without taking memory. */
export function broadcast_to<A extends ArrayLike>(array: A, shape: ShapeLike): NDArray<Of<A>> {
  const [source, target] = [toArray(array), shapeOf(shape)];
  checkBroadcastsTo(source.shape, target);
  return viewAs(source, { shape: target, strides: broadcastStrides(source.shape, source.strides, target) }, false);
}

/** The arrays with their common shape. Those that had to be repeated are read-only views. */
export function broadcast_arrays(...arrays: ArrayLike[]): NDArray[] {
  const sources = arrays.map(toArray);
  const shape = commonShape(sources.map((each) => each.shape));
  return sources.map((each) => (sameShape(each.shape, shape) ? each : broadcast_to(each, shape)));
}
