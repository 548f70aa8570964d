import { broadcastStrides, sameShape } from '../../../compiler/types/shape.js';
import { type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, NO_OPTIONS, namesArgument } from '../../array/arguments/keywords.js';
import { viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { checkBroadcastsTo, commonShape } from '../../array/nodes/views.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';

/** The shape that arrays of these shapes broadcast to. */
export const broadcast_shapes = (...shapes: ShapeLike[]): number[] => [...commonShape(shapes.map(shapeOf))];

/** A read-only view of `array` with `shape`, which repeats it without taking memory. */
export function broadcast_to<A extends ArrayLike>(
  array: A,
  shape: ShapeLike | Naming<'shape'>,
  ...rest: []
): NDArray<Of<A>> {
  if (namesArgument(shape, 'shape')) return byPosition(broadcast_to, [array], shape, 'shape');
  NO_OPTIONS('broadcast_to', rest);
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
