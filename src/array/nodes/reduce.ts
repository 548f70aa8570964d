import type { DType } from '../../../compiler/types/dtype.js';
import { NO_AXES, type Shape } from '../../../compiler/types/shape.js';
import type { LazyOpOf } from '../../../runtime/graph/lazy.js';
import { type Lazy, unaryNode } from '../../../runtime/graph/lazy.js';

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

/** Those over the first few axes, by the reducer and then by the bits of the axes. A launcher knows them by sight. */
const reductions = new Map<string, (Reduction | undefined)[]>();
const SHARED_AXES = 4;

function reductionOf(name: string, axes: readonly number[]): Reduction {
  if (axes[axes.length - 1] >= SHARED_AXES) return { kind: 'reduce', name, axes };
  let bits = 0;
  for (let at = 0; at < axes.length; at++) bits |= 1 << axes[at];
  let known = reductions.get(name);
  if (!known) {
    known = new Array(1 << SHARED_AXES).fill(undefined);
    reductions.set(name, known);
  }
  known[bits] ??= { kind: 'reduce', name, axes: [...axes] };
  return known[bits] as Reduction;
}

/** `axes` ascend. */
export const reduceNode = (name: string, data: Lazy, axes: readonly number[], dtype: DType = data.dtype.native): Lazy =>
  unaryNode(
    reductionOf(name, axes),
    'reduce',
    name.length + 16 * (axes[0] ?? 0),
    dtype,
    reducedShape(data.shape, axes),
    data,
  );

const VECTOR_SUM = reductionOf('add', [0]);

/** The sum along one axis of `terms`, which are in the machine's byte order. */
export const sumNode = (terms: Lazy, axis: number): Lazy =>
  terms.shape.length === 1
    ? unaryNode(VECTOR_SUM, 'reduce', 3, terms.dtype, NO_AXES, terms)
    : reduceNode('add', terms, [axis]);
