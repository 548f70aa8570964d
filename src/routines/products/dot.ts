// Sums of products over pairs of axes, each as one matrix product.

import { refuse } from '../../../compiler/errors.js';
import { sameShape, showShape } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import { allAxes, axesOf, checkShape, integerOf, integersOf } from '../../array/arguments/integers.js';
import { NO_OPTIONS, type Rest, signature } from '../../array/arguments/keywords.js';
import { shapeIn } from '../../array/core.js';
import { made } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { matmul, quickProduct } from '../../operations/matmul.js';
import { ravel } from '../../operations/shape/reshape.js';
import { axesBesides, conjugated, extentsOf, grouped, intoExactly, type Multiplied, shaped } from './operands.js';

type AxisList = number | readonly number[];

export const DOT = signature<{ out?: NDArray | null }>()(['out']);
const TENSORDOT = signature<{ axes?: number | readonly [AxisList, AxisList] }>()(['axes']);

/** Sums over the axes `aAxes` of `a` and `bAxes` of `b`. The other axes of `a` come first in the result. */
function contractAxes(name: string, a: NDArray, b: NDArray, aAxes: readonly number[], bAxes: readonly number[]): Made {
  if (!sameShape(extentsOf(a, aAxes), extentsOf(b, bAxes))) {
    refuse(
      'ValueError',
      `${name} sums over axes ${showShape(aAxes)} of shape ${showShape(a.shape)} and axes ${showShape(bAxes)} of shape ${showShape(b.shape)}, so their lengths must match`,
    );
  }
  const [aKept, bKept] = [axesBesides(a, aAxes), axesBesides(b, bAxes)];
  const shape = checkShape([...extentsOf(a, aKept), ...extentsOf(b, bKept)]);
  const left = aKept.length > 0 ? grouped(a, aKept, aAxes) : grouped(a, aAxes);
  const right = bKept.length > 0 ? grouped(b, bAxes, bKept) : grouped(b, bAxes);
  return shaped(matmul(left, right), shape);
}

/** Sums over the last axis of `a`, and the axis of `b` that is `fromEnd` from its end, or its only one. */
function contractLast(name: string, a: unknown, b: unknown, fromEnd: number): Made {
  const areMatrices = a instanceof NDArray && b instanceof NDArray && a.ndim > 0 && b.ndim > 0 && b.ndim <= fromEnd;
  if (areMatrices && shapeIn(a)[a.ndim - 1] === b.length) return made(matmul(a, b));
  return scope(() => {
    const [left, right]: NDArray[] = [toArray(a), toArray(b)];
    if (left.ndim === 0 || right.ndim === 0) return made(left.mul(right));
    return contractAxes(name, left, right, [left.ndim - 1], [Math.max(0, right.ndim - fromEnd)]);
  });
}

/** The sum of products over the last axis of `a` and the last but one of `b`, or its only one. A single value scales. */
export function dot<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<typeof DOT>
): NDArray<Multiplied<A, B>> {
  const quick = rest.length === 0 && quickProduct(a, b);
  if (quick) return quick;
  const { out } = DOT('dot', rest);
  return intoExactly(contractLast('dot', a, b, 2), out);
}

/** The sum of products over the last axes of `a` and `b`. */
export function inner<A extends ArrayLike, B extends ArrayLike>(a: A, b: B, ...rest: []): NDArray<Multiplied<A, B>> {
  NO_OPTIONS('inner', rest);
  return contractLast('inner', a, b, 1);
}

/** The dot product of all elements in C order, with those of `a` conjugated. */
export function vdot<A extends ArrayLike, B extends ArrayLike>(a: A, b: B, ...rest: []): NDArray<Multiplied<A, B>> {
  NO_OPTIONS('vdot', rest);
  return scope(() => contractLast('vdot', conjugated(ravel(a)), ravel(b), 1));
}

/** The sum of products over the last `axes` (2) axes of `a` and the first of `b`, or over a pair of lists of axes. */
export function tensordot<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<typeof TENSORDOT>
): NDArray<Multiplied<A, B>> {
  const { axes = 2 } = TENSORDOT('tensordot', rest);
  return scope(() => {
    const [left, right] = [toArray(a), toArray(b)];
    if (Array.isArray(axes)) {
      if (axes.length !== 2)
        refuse('ValueError', `axes must be a count, or the axes of a and those of b, not ${describe(axes)}`);
      const [aAxes, bAxes] = [left, right].map(({ ndim }, side) => axesOf(integersOf('an axis', axes[side]), ndim));
      return contractAxes('tensordot', left, right, aAxes, bAxes);
    }
    const count = Math.max(0, integerOf('axes', axes));
    if (count > Math.min(left.ndim, right.ndim))
      refuse(
        'IndexError',
        `cannot sum over ${count} axes of shapes ${showShape(left.shape)} and ${showShape(right.shape)}; give fewer axes`,
      );
    return contractAxes('tensordot', left, right, allAxes(left.ndim).slice(left.ndim - count), allAxes(count));
  });
}
