import { complex128, type DType, isReal } from '../../../compiler/types/dtype.js';
import type { Weak } from '../../../compiler/types/promotion.js';
import { Lazy } from '../../../runtime/graph/lazy.js';
import { type Bare, isBare, scalarNode, weakOf } from '../../array/arguments/scalars.js';
import { arrayOfSelection, selectionIn } from '../../array/core.js';
import { fromNode } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { castNode } from '../../array/nodes/cast.js';
import { reshapeNode } from '../../array/nodes/views.js';
import { Selection } from '../../array/selection.js';
import type { Made } from '../../array/types.js';
import { dataNode } from '../../array/values/convert.js';
import { isComplex } from '../../array/values/numbers.js';

/** An operand of a ufunc. A bare number waits for the dtype of the others. */
export type Operand = Lazy | Bare;

/** The nodes of bare `{ re, im }`, which take their precision from the arrays beside them as numbers do. */
const bareComplex = new WeakSet<Lazy>();

export function operandOf(value: unknown): Operand {
  if (value instanceof NDArray) return value.node();
  if (isBare(value)) return value;
  const node = dataNode(value);
  if (isComplex(value)) bareComplex.add(node);
  return node;
}

export function typeOf(operand: Operand): DType | Weak {
  if (!(operand instanceof Lazy)) return weakOf(operand);
  return operand.dtype === complex128 && bareComplex.has(operand) ? 'complex' : operand.dtype;
}

export function operandAs(operand: Operand, dtype: DType): Lazy {
  if (operand instanceof Lazy) return castNode(operand, dtype);
  return isReal(dtype) ? scalarNode(operand, dtype) : dataNode(operand, dtype.native);
}

/** `value` as an operand beside the unmasked data of `masked`, if it is the same for every selected part. */
function beside(masked: Selection, value: unknown): Operand | undefined {
  const rank = masked.partShape.length;
  const other = value instanceof NDArray && selectionIn(value);
  if (other) return other.hasMask(masked.mask) && other.partShape.length === rank ? other.data : undefined;
  const node = operandOf(value);
  if (!(node instanceof Lazy) || node.shape.length <= rank) return node;
  return node.shape.length === rank + 1 && node.shape[0] === 1 ? reshapeNode(node, node.shape.slice(1)) : undefined;
}

const isSelection = (value: unknown): value is NDArray =>
  value instanceof NDArray && selectionIn(value) !== undefined && !value.dtype.hasobject;

/** The array that `build` makes of `values`. Where some are `x[mask]`, it works under the mask if it can. */
export function mapOperands(values: readonly unknown[], build: (operands: readonly Operand[]) => Lazy): Made {
  const first = values.find(isSelection);
  const masked = first && selectionIn(first);
  const operands = masked && values.map((value) => beside(masked, value));
  if (masked && operands?.every((operand) => operand !== undefined)) {
    const data = build(operands);
    // A refusal must not come from an element that the mask leaves out.
    if (!data.mayFault) return arrayOfSelection(new Selection(data, masked.mask));
  }
  return fromNode(build(values.map(operandOf)));
}
