import type { DType } from '../../compiler/types/dtype.js';
import type { Weak } from '../../compiler/types/promotion.js';
import { Lazy } from '../../runtime/graph/lazy.js';
import { type Bare, isBare, scalarNode, weakOf } from '../arguments/scalars.js';
import { castNode, fromNode, reshapeNode } from '../array/make.js';
import { Masked } from '../array/masked.js';
import { NDArray } from '../array/ndarray.js';
import type { Made } from '../array/types.js';
import { dataNode } from '../creation/convert.js';

/** An operand of a ufunc. A bare number waits for the dtype of the others. */
export type Operand = Lazy | Bare;

export const operandOf = (value: unknown): Operand =>
  value instanceof NDArray ? value.node() : isBare(value) ? value : dataNode(value);

export const typeOf = (operand: Operand): DType | Weak => (operand instanceof Lazy ? operand.dtype : weakOf(operand));

export const operandAs = (operand: Operand, dtype: DType): Lazy =>
  operand instanceof Lazy ? castNode(operand, dtype) : scalarNode(operand, dtype);

/** `value` as an operand beside the unmasked data of `masked`, if it is the same for every selected part. */
function beside(masked: Masked, value: unknown): Operand | undefined {
  const rank = masked.partShape.length;
  if (value instanceof NDArray && value.masked) {
    return value.masked.hasMask(masked.mask) && value.masked.partShape.length === rank ? value.masked.data : undefined;
  }
  if (isBare(value)) return value;
  const node = dataNode(value);
  if (node.shape.length <= rank) return node;
  return node.shape.length === rank + 1 && node.shape[0] === 1 ? reshapeNode(node, node.shape.slice(1)) : undefined;
}

const isSelection = (value: unknown): value is NDArray => value instanceof NDArray && value.masked !== undefined;

/** The array that `build` makes of `values`. Where some are `x[mask]`, it works under the mask if it can. */
export function mapOperands(values: readonly unknown[], build: (operands: readonly Operand[]) => Lazy): Made {
  const masked = values.find(isSelection)?.masked;
  const operands = masked && values.map((value) => beside(masked, value));
  if (masked && operands?.every((operand) => operand !== undefined)) {
    const data = build(operands);
    // A refusal must not come from an element that the mask leaves out.
    if (!data.mayFault) return new NDArray(new Masked(data, masked.mask));
  }
  return fromNode(build(values.map(operandOf)));
}
