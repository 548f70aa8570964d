import type { Fault, OpOf } from '../../../compiler/graph/node.js';
import { bool, type DType } from '../../../compiler/types/dtype.js';
import type { Shape } from '../../../compiler/types/shape.js';
import { tryOnNumbers } from '../../../runtime/evaluate/numbers.js';
import { type Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import { constantNode } from '../arguments/scalars.js';
import { commonShape, tryBroadcast } from './views.js';

const ops = new Map<string, OpOf<'ufunc'>>();

export function ufuncOp(name: string): OpOf<'ufunc'> {
  let op = ops.get(name);
  if (!op) {
    op = { kind: 'ufunc', name };
    ops.set(name, op);
  }
  return op;
}

/** A row of the ufunc table on operands that already have the right dtypes. */
export const ufuncNode = (name: string, dtype: DType, operands: readonly Lazy[]): Lazy =>
  applied(ufuncOp(name), dtype, operands);

export function applied(op: OpOf<'ufunc'>, dtype: DType, operands: readonly Lazy[]): Lazy {
  let shape: Shape | undefined = operands[0].shape;
  for (let at = 1; shape && at < operands.length; at++) shape = tryBroadcast(shape, operands[at].shape);
  shape ??= commonShape(operands.map((operand) => operand.shape));
  return (shape.length === 0 && tryOnNumbers(op.name, dtype, operands)) || nodeOf(op, dtype, shape, operands);
}

/** `value`, but computing it is refused with `fault` and the element of `witness` wherever `ok` is false. */
export function guarded(value: Lazy, ok: Lazy, witness: Lazy, fault: Fault): Lazy {
  const checked = nodeOf({ kind: 'check', fault }, bool, commonShape([ok.shape, witness.shape]), [ok, witness]);
  return ufuncNode('where', value.dtype.native, [checked, value, constantNode(0, value.dtype.native)]);
}
