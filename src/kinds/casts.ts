// Casts from and to the dtypes that are not real numbers. Those that are formulas stay lazy; text is parsed at once.

import { refuse } from '../../compiler/errors.js';
import { flexibleType, timeType } from '../../compiler/types/composite.js';
import { bool, type DType, type Field, fieldsOf, float64, isReal, isText, isTime } from '../../compiler/types/dtype.js';
import { canCast, isNumeric, textWidth } from '../../compiler/types/promotion.js';
import { copyOf, type Lazy } from '../../runtime/graph/lazy.js';
import { checkShape } from '../arguments/integers.js';
import { constantNode } from '../arguments/scalars.js';
import { castNode, reshapeNode } from '../array/make.js';
import { reduceNode } from '../reductions/reduce.js';
import { broadcastNode } from '../shape/broadcast.js';
import { encodeValues, isOpen } from '../values/encode.js';
import { flatValues, textReaderOf } from '../values/read.js';
import { complexNode, pairOf } from './complex.js';
import { partNode, wordsNode } from './parts.js';
import { Real } from './real.js';
import { convertToRecords } from './records.js';
import { convertText } from './text.js';
import { convertTime, ticksIn, timeNode } from './time.js';

/** `to`, with the length or the unit that elements of `from` need, where the dtypes alone tell. */
function closedFor(from: DType, to: DType): DType {
  if (!isOpen(to) || from.kind === 'O') return to;
  const order = to.isnative ? '=' : '>';
  if (isTime(to)) return isTime(from) ? timeType(to.kind as 'M', from.makeup?.tick).newbyteorder(order) : to;
  return flexibleType(to.kind as 'U', Math.max(1, to.kind === 'V' ? from.itemsize : textWidth(from))).newbyteorder(
    order,
  );
}

function convertNumbers(node: Lazy, dtype: DType): Lazy {
  const { kind } = node.dtype;
  const re = kind === 'c' ? pairOf(node).re : isTime(node.dtype) ? ticksIn(node) : new Real(node);
  const im = kind === 'c' ? pairOf(node).im : new Real(constantNode(0, float64));
  if (dtype.kind === 'c') return complexNode({ re, im }, dtype);
  if (isTime(dtype)) return timeNode(re, dtype);
  return copyOf(dtype.kind === 'b' ? re.or(im).node : re.node, dtype);
}

const isTruthy = (text: Lazy): Lazy => reduceNode('logical_or', castNode(wordsNode(text), bool), [text.shape.length]);

/** A new node with the elements of `node` as `wanted`, by NumPy's unsafe rule. A subarray dtype adds its axes. */
export function convertNode(node: Lazy, wanted: DType): Lazy {
  const from = node.dtype;
  if (from.native === wanted.native || (isReal(from) && isReal(wanted))) return copyOf(node, wanted);
  const { base, shape: inner } = wanted;
  if (inner.length > 0)
    return copyOf(
      broadcastNode(
        reshapeNode(convertNode(node, base), [...node.shape, ...inner.map(() => 1)]),
        checkShape([...node.shape, ...inner]),
      ),
    );
  const dtype = closedFor(from, wanted);
  if (dtype !== wanted) return convertNode(node, dtype);
  if (!canCast(from, dtype, 'unsafe'))
    refuse(
      'TypeError',
      `cannot cast ${from} to ${dtype}: records are cast field by field, by position; choose fields with field([…])`,
    );
  if (dtype.kind === 'O') return encodeValues(flatValues(node), node.shape, dtype);
  const isRaw = [from, dtype].some(({ kind, names }) => kind === 'V' && !names);
  if (isRaw && from.kind !== 'O')
    return from.hasobject || dtype.hasobject ? refuseObjectBytes() : convertText(node, dtype);
  if (dtype.names && from.kind !== 'O') return convertToRecords(node, dtype);
  if (from.names) {
    const [{ dtype: field, offset }] = fieldsOf(from) as readonly Field[];
    return convertNode(partNode(node, field.base, offset), dtype);
  }
  if (isText(from) && isText(dtype)) return convertText(node, dtype);
  if (isText(from) && dtype.kind === 'b') return isTruthy(node);
  if (isTime(from) && isTime(dtype)) return convertTime(node, dtype);
  if ([from, dtype].every((each) => isNumeric(each) || isTime(each))) return convertNumbers(node, dtype);
  return encodeValues(flatValues(node, isText(dtype) ? textReaderOf(from) : undefined), node.shape, dtype);
}

export function refuseObjectBytes(): never {
  return refuse(
    'TypeError',
    "objects have no bytes of their own; cast them first, as with astype('U') or astype('f8')",
  );
}
