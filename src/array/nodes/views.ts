// Nodes that show the elements of another in a new shape.

import { refuse } from '../../../compiler/errors.js';
import { broadcastStrides, denseStrides, type Shape, sameShape, showShape } from '../../../compiler/types/shape.js';
import { type Lazy, viewNode } from '../../../runtime/graph/lazy.js';
import { checkShape } from '../arguments/integers.js';

export function stridedNode(node: Lazy, shape: Shape, strides: readonly number[]): Lazy {
  return viewNode(node, { dtype: node.dtype, shape, strides, offset: 0 });
}

export function reshapeNode(node: Lazy, shape: Shape): Lazy {
  return sameShape(node.shape, shape) ? node : stridedNode(node, shape, denseStrides(shape, node.dtype.itemsize));
}

export function tryBroadcast(a: Shape, b: Shape): Shape | undefined {
  if (a === b || b.length === 0 || sameShape(a, b)) return a;
  if (a.length === 0) return b;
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
  let fits = added >= 0;
  for (let axis = 0; fits && axis < shape.length; axis++)
    fits = shape[axis] === 1 || shape[axis] === target[added + axis];
  if (!fits) {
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
