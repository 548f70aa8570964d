import type { Fault } from '../../../compiler/graph/node.js';
import { bool, type DType } from '../../../compiler/types/dtype.js';
import type { Shape } from '../../../compiler/types/shape.js';
import { Lazy } from '../../../runtime/graph/lazy.js';
import { constantNode } from '../arguments/scalars.js';
import { commonShape } from './views.js';

const shapeOfNode = (node: Lazy): Shape => node.shape;

/** A row of the ufunc table on operands that already have the right dtypes. */
export function ufuncNode(name: string, dtype: DType, operands: readonly Lazy[]): Lazy {
  return new Lazy({ kind: 'ufunc', name }, dtype, commonShape(operands.map(shapeOfNode)), operands);
}

/** `value`, but computing it is refused with `fault` and the element of `witness` wherever `ok` is false. */
export function guarded(value: Lazy, ok: Lazy, witness: Lazy, fault: Fault): Lazy {
  const checked = new Lazy({ kind: 'check', fault }, bool, commonShape([ok.shape, witness.shape]), [ok, witness]);
  return ufuncNode('where', value.dtype.native, [checked, value, constantNode(0, value.dtype.native)]);
}
