// Casts from and to the dtypes that are not real numbers. Those that are formulas stay lazy; text is parsed at once.

import { refuse } from '../../../compiler/errors.js';
import { flexibleType, timeType } from '../../../compiler/types/composite.js';
import { type DType, isReal, isText, isTime, widthOf } from '../../../compiler/types/dtype.js';
import { canCast, textWidth } from '../../../compiler/types/promotion.js';
import { tryOnNumbers } from '../../../runtime/evaluate/numbers.js';
import { copyOf, type Lazy } from '../../../runtime/graph/lazy.js';
import { checkShape } from '../arguments/integers.js';
import { rulesFor } from '../kinds.js';
import { encodeValues, isOpen } from '../values/encode.js';
import { flatValues, textReaderOf } from '../values/read.js';
import { broadcastNode, reshapeNode } from './views.js';

/** `to`, with the length or the unit that elements of `from` need, where the dtypes alone tell. */
function closedFor(from: DType, to: DType): DType {
  if (!isOpen(to) || from.kind === 'O') return to;
  const order = to.isnative ? '=' : '>';
  if (isTime(to)) return isTime(from) ? timeType(to.kind as 'M', from.makeup?.tick).newbyteorder(order) : to;
  return flexibleType(to.kind as 'U', Math.max(1, to.kind === 'V' ? from.itemsize : textWidth(from))).newbyteorder(
    order,
  );
}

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
  const formula = from.kind === 'O' ? undefined : rulesFor(from, dtype).cast?.(node, dtype);
  if (formula) return formula;
  const values = flatValues(node, isText(dtype) ? textReaderOf(from) : undefined);
  if (from.kind === 'M' && isText(dtype)) checkWholeDates(values as string[], dtype);
  return encodeValues(values, node.shape, dtype);
}

/** A date may lose whole parts to a short text, as in `'2020-03'`, but never some digits of one. */
function checkWholeDates(texts: readonly string[], dtype: DType): void {
  const width = widthOf(dtype);
  const cut = texts.find(
    (text) => text.length > width && !/^[-T:.]/.test(text.slice(width)) && !text.slice(0, width - 1).includes('.'),
  );
  if (cut) refuse('ValueError', `the date ${cut} does not fit ${dtype}; cast to 'U', which is wide enough`);
}

export function refuseObjectBytes(): never {
  return refuse(
    'TypeError',
    "objects have no bytes of their own; cast them first, as with astype('U') or astype('f8')",
  );
}

/** `node` with the values of `dtype`, in any byte order. */
export function castNode(node: Lazy, dtype: DType): Lazy {
  if (node.dtype.native === dtype.native) return node;
  return (node.kind === 'value' && tryOnNumbers('cast', dtype.native, [node])) || convertNode(node, dtype.native);
}

/** `node`, or a copy where it cannot become an array's own: it is another array's, or has another dtype. */
export const ownNode = (node: Lazy, dtype: DType = node.dtype): Lazy =>
  node.held || node.dtype !== dtype ? convertNode(node, dtype) : node;
