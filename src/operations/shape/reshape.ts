import { refuse } from '../../../compiler/errors.js';
import { coalesce, denseStrides, isDense, type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import type { Layout } from '../../../runtime/graph/layout.js';
import { copyOf } from '../../../runtime/graph/lazy.js';
import { checkShape, integersOf, type ShapeLike } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { layoutOf, shapeIn } from '../../array/core.js';
import { fromNode, viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { handedOver, overrides } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of, Order } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { permuted, transpose } from './axes.js';
import { axesInOrder } from './order.js';

/** The keywords of `reshape`. */
export interface ReshapeOptions {
  /** The order in which elements are read and placed. */
  order?: 'C' | 'F' | 'A';
  /** `true` always copies, and `false` refuses to. */
  copy?: boolean | null;
}

const RESHAPE = signature<ReshapeOptions>()(['order'], ['copy']);
export const RAVEL = signature<{ order?: Order }>()(['order']);

function resolveShape(value: unknown, from: Shape): number[] {
  const wanted = integersOf('a dimension', value);
  const unknown = wanted.findIndex((extent) => extent < 0);
  if (wanted.findLastIndex((extent) => extent < 0) !== unknown)
    refuse('ValueError', `only one length of ${showShape(wanted)} can be left open`);
  const shape = unknown < 0 ? wanted : wanted.with(unknown, sizeOf(from) / sizeOf(wanted.with(unknown, 1)));
  if (sizeOf(shape) !== sizeOf(from) || !shape.every(Number.isInteger)) {
    refuse(
      'ValueError',
      `cannot reshape an array of shape ${showShape(from)}, with ${sizeOf(from)} elements, into ${showShape(wanted)}`,
    );
  }
  return checkShape(shape);
}

/** The strides that regroup `layout` as `shape` in place: each new axis must lie within one evenly strided run. */
function regroup(layout: Layout, shape: Shape): number[] | undefined {
  const { itemsize } = layout.dtype;
  if (isDense(layout.shape, layout.strides, itemsize)) return denseStrides(shape, itemsize);
  const runs = coalesce(layout.shape, layout.strides);
  const strides = shape.slice();
  let [left, stride] = [1, itemsize];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (left === 1 && runs.shape.length > 0)
      [left, stride] = [runs.shape.pop() as number, runs.strides.pop() as number];
    if (left % shape[axis] !== 0) return undefined;
    strides[axis] = stride;
    left /= shape[axis];
    stride *= shape[axis];
  }
  return strides;
}

function reshapeInC(a: NDArray, shape: Shape, copy: boolean | null | undefined): Made {
  const strides = copy ? undefined : regroup(layoutOf(a), shape);
  if (strides) return viewAs(a, { shape, strides });
  if (copy === false)
    refuse(
      'ValueError',
      `strides ${showShape(a.strides)} cannot give shape ${showShape(shape)} without a copy; leave out copy: false`,
    );
  return fromNode(copyOf(a.node()), shape);
}

/** The same elements in another shape, of which one length may be -1. A view where the strides allow it. */
export function reshape<A extends ArrayLike>(
  a: A,
  shape: ShapeLike | Naming<'shape'>,
  ...rest: Rest<typeof RESHAPE>
): NDArray<Of<A>> {
  if (namesArgument(shape, 'shape')) return byPosition(reshape, [a], shape, 'shape');
  if (overrides(a)) return handedOver('reshape', reshape, a, shape, ...rest);
  const { order = 'C', copy } = RESHAPE('reshape', rest);
  const source = toArray(a);
  const target = resolveShape(shape, shapeIn(source));
  const isFortran =
    oneOf('order', order, ['C', 'F', 'A']) === 'F' || (order === 'A' && axesInOrder(source, order)[0] > 0);
  return isFortran
    ? scope(() => transpose(reshapeInC(transpose(source), target.reverse(), copy)))
    : reshapeInC(source, target, copy);
}

function asVector(a: NDArray, order: Order, copies: boolean): Made {
  return scope(() => {
    const arranged = order === 'C' ? a : permuted(a, axesInOrder(a, order));
    return reshapeInC(arranged, [a.size], copies || !arranged.flags.c_contiguous);
  });
}

/** The elements as a vector: a view if they are contiguous in `order`, else a copy. */
export function ravel<A extends ArrayLike>(a: A, ...rest: Rest<typeof RAVEL>): NDArray<Of<A>> {
  if (overrides(a)) return handedOver('ravel', ravel, a, ...rest);
  return asVector(toArray(a), RAVEL('ravel', rest).order ?? 'C', false);
}

export const flatten = (a: NDArray, rest: readonly unknown[]): Made =>
  asVector(a, RAVEL('flatten', rest).order ?? 'C', true);
