// Views that move, add and drop axes.

import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import { type Axes, allAxes, axesOf, axisOf, checkShape, integersOf } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, NO_OPTIONS, namesArgument, type Rest, signature } from '../../array/arguments/keywords.js';
import { layoutOf } from '../../array/core.js';
import { viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { handedOver, overrides } from '../../array/override.js';
import type { ArrayLike, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';

/** A view with just these axes of `a`, in this order. Any that is left out must have length 1. */
export function permuted(a: NDArray, axes: readonly number[]): Made {
  const { shape, strides } = layoutOf(a);
  return viewAs(a, { shape: axes.map((axis) => shape[axis]), strides: axes.map((axis) => strides[axis]) });
}

const TRANSPOSE = signature<{ axes?: Axes }>()(['axes']);
export const SQUEEZE = signature<{ axis?: Axes }>()(['axis']);

/** A view with the axes in the order `axes`, or reversed. */
export function transpose<A extends ArrayLike>(a: A, ...rest: Rest<typeof TRANSPOSE>): NDArray<Of<A>> {
  if (overrides(a)) return handedOver('transpose', transpose, a, ...rest);
  const source = toArray(a);
  const { axes } = TRANSPOSE('transpose', rest);
  const order = axes === undefined || axes === null ? allAxes(source.ndim).reverse() : axesOf(axes, source.ndim);
  if (order.length !== source.ndim)
    refuse('ValueError', `the axes ${showShape(order)} do not name each axis of shape ${showShape(source.shape)}`);
  return permuted(source, order);
}

/** A view with two axes swapped. */
export function swapaxes<A extends ArrayLike>(a: A, axis1: number, axis2: number, ...rest: []): NDArray<Of<A>> {
  if (namesArgument(axis1, 'axis1')) return byPosition(swapaxes, [a], axis1, 'axis1', 'axis2');
  if (overrides(a)) return handedOver('swapaxes', swapaxes, a, axis1, axis2, ...rest);
  NO_OPTIONS('swapaxes', rest);
  const source = toArray(a);
  const [first, second] = [axisOf(axis1, source.ndim), axisOf(axis2, source.ndim)];
  return permuted(source, allAxes(source.ndim).with(first, second).with(second, first));
}

/** A view with the last two axes swapped. */
export function matrix_transpose<A extends ArrayLike>(x: A): NDArray<Of<A>> {
  const source = toArray(x);
  if (source.ndim < 2)
    refuse('ValueError', `a matrix transpose needs two axes, but the shape is ${showShape(source.shape)}`);
  return swapaxes(source, -1, -2);
}

/** A view with the axes `source` moved to `destination`, and the others in their old order. */
export function moveaxis<A extends ArrayLike>(
  a: A,
  source: number | readonly number[],
  destination: number | readonly number[],
  ...rest: []
): NDArray<Of<A>> {
  if (namesArgument(source, 'source')) return byPosition(moveaxis, [a], source, 'source', 'destination');
  if (overrides(a)) return handedOver('moveaxis', moveaxis, a, source, destination, ...rest);
  NO_OPTIONS('moveaxis', rest);
  const array = toArray(a);
  if (typeof source === 'number' && typeof destination === 'number') {
    const axis = axisOf(source, array.ndim);
    const order = allAxes(array.ndim);
    order.splice(axis, 1);
    order.splice(axisOf(destination, array.ndim), 0, axis);
    return permuted(array, order);
  }
  const [from, to] = [source, destination].map((axes) => axesOf(integersOf('an axis', axes), array.ndim));
  if (from.length !== to.length)
    refuse(
      'ValueError',
      `moveaxis needs a destination for each source, but got ${showShape(from)} and ${showShape(to)}`,
    );
  const others = allAxes(array.ndim).filter((axis) => !from.includes(axis));
  return permuted(
    array,
    allAxes(array.ndim).map((at) => from[to.indexOf(at)] ?? others.shift()),
  );
}

/** A view with axes of length 1 at the positions `axis` of the result. */
export function expand_dims<A extends ArrayLike>(
  a: A,
  axis: number | readonly number[] | Naming<'axis'>,
  ...rest: []
): NDArray<Of<A>> {
  if (namesArgument(axis, 'axis')) return byPosition(expand_dims, [a], axis, 'axis');
  if (overrides(a)) return handedOver('expand_dims', expand_dims, a, axis, ...rest);
  NO_OPTIONS('expand_dims', rest);
  const source = toArray(a);
  const given = integersOf('an axis', axis);
  const added = axesOf(given, source.ndim + given.length);
  const spread = (values: number[], filler: number): number[] =>
    allAxes(source.ndim + given.length).map((at) => (added.includes(at) ? filler : (values.shift() as number)));
  return viewAs(source, { shape: checkShape(spread(source.shape, 1)), strides: spread(source.strides, 0) });
}

/** A view without the axes of length 1, or without `axis`. */
export function squeeze<A extends ArrayLike>(a: A, ...rest: Rest<typeof SQUEEZE>): NDArray<Of<A>> {
  if (overrides(a)) return handedOver('squeeze', squeeze, a, ...rest);
  const source = toArray(a);
  const { axis = null } = SQUEEZE('squeeze', rest);
  const { shape } = source;
  const dropped = axesOf(axis, shape.length).filter((each) => {
    if (axis !== null && shape[each] !== 1)
      refuse('ValueError', `cannot squeeze axis ${each} of shape ${showShape(shape)}: its length is not 1`);
    return shape[each] === 1;
  });
  return permuted(
    source,
    allAxes(shape.length).filter((each) => !dropped.includes(each)),
  );
}
