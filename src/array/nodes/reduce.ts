import type { DType } from '../../../compiler/types/dtype.js';
import { NO_AXES, type Shape } from '../../../compiler/types/shape.js';
import { Lazy, type LazyOpOf } from '../../../runtime/graph/lazy.js';

export function reducedShape(shape: Shape, axes: readonly number[], keepdims?: boolean): Shape {
  if (axes.length === shape.length && !keepdims) return NO_AXES;
  const left: number[] = [];
  for (let axis = 0; axis < shape.length; axis++) {
    if (!axes.includes(axis)) left.push(shape[axis]);
    else if (keepdims) left.push(1);
  }
  return left;
}

type Reduction = LazyOpOf<'reduce'>;

/** Those along one of the first few axes, or over all of them. A launcher knows these by sight. */
const shared = new Map<string, Reduction[]>();

function reductionOf(name: string, axes: readonly number[]): Reduction {
  const last = axes[axes.length - 1];
  if (!(last < 8) || (axes.length > 1 && axes.length <= last)) return { kind: 'reduce', name, axes };
  const known = shared.get(name) ?? (shared.set(name, new Array(16)).get(name) as Reduction[]);
  known[2 * last + Number(axes.length > 1)] ??= { kind: 'reduce', name, axes: [...axes] };
  return known[2 * last + Number(axes.length > 1)];
}

/** `axes` ascend. */
export const reduceNode = (name: string, data: Lazy, axes: readonly number[], dtype: DType = data.dtype.native): Lazy =>
  new Lazy(
    reductionOf(name, axes),
    'reduce',
    name.length + 16 * axes.length,
    dtype,
    reducedShape(data.shape, axes),
    data,
  );
