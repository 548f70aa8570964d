import type { DType } from '../../../compiler/types/dtype.js';
import { NO_AXES, type Shape } from '../../../compiler/types/shape.js';
import { Lazy } from '../../../runtime/graph/lazy.js';

export function reducedShape(shape: Shape, axes: readonly number[], keepdims?: boolean): Shape {
  if (axes.length === shape.length && !keepdims) return NO_AXES;
  const left: number[] = [];
  for (let axis = 0; axis < shape.length; axis++) {
    if (!axes.includes(axis)) left.push(shape[axis]);
    else if (keepdims) left.push(1);
  }
  return left;
}

export function reduceNode(name: string, data: Lazy, axes: readonly number[], dtype: DType = data.dtype.native): Lazy {
  return new Lazy({ kind: 'reduce', name, axes }, dtype, reducedShape(data.shape, axes), [data]);
}
