import { refuse } from '../../compiler/errors.js';
import { broadcastStrides, denseStrides, type Shape, sameShape, showShape } from '../../compiler/graph/shape.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { checkShape, type ShapeLike, shapeOf } from '../arguments/integers.js';
import { stridedNode, viewAs } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import type { ArrayLike, Of } from '../array/types.js';
import { toArray } from '../creation/convert.js';

function tryBroadcast(a: Shape, b: Shape): Shape | undefined {
  if (b.length === 0 || sameShape(a, b)) return a;
  if (a.length < b.length) return tryBroadcast(b, a);
  const common = a.slice();
  for (let axis = a.length - b.length, at = 0; at < b.length; axis++, at++) {
    if (common[axis] === 1) common[axis] = b[at];
    else if (b[at] !== 1 && b[at] !== common[axis]) return undefined;
  }
  return checkShape(common);
}

/** The shape that `shapes` broadcast to, if they do. */
export function tryCommonShape(shapes: readonly Shape[]): Shape | undefined {
  let common: Shape | undefined = shapes[0] ?? [];
  for (let at = 1; common && at < shapes.length; at++) common = tryBroadcast(common, shapes[at]);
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
