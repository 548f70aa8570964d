// Text is a row of character codes, padded with zeros. Comparisons are reductions over that row.

import { denseStrides } from '../../compiler/graph/shape.js';
import { flexibleType, subarrayType } from '../../compiler/types/composite.js';
import { type DType, int32, isText, uint8, widthOf } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { copyOf, Lazy } from '../../runtime/graph/lazy.js';
import { guarded } from '../elementwise/nodes.js';
import type { Operand } from '../elementwise/operands.js';
import { reduceNode } from '../reductions/reduce.js';
import { mapValues } from './objects.js';
import { fromWords, partNode, resized, wordsNode } from './parts.js';
import { Real } from './real.js';
import { COMPARISONS } from './ufuncs.js';

/** Casts between `S`, `U` and raw bytes of any lengths. */
export function convertText(node: Lazy, dtype: DType): Lazy {
  const isRaw = dtype.kind === 'V' || node.dtype.kind === 'V';
  if (isRaw) {
    const bytes = resized(partNode(node, subarrayType(uint8, [node.dtype.itemsize])), dtype.itemsize);
    return new Lazy({ kind: 'view', offset: 0, strides: denseStrides(node.shape, dtype.itemsize) }, dtype, node.shape, [
      copyOf(bytes),
    ]);
  }
  const codes = resized(wordsNode(node), widthOf(dtype));
  if (node.dtype.kind === dtype.kind) return fromWords(codes, dtype);
  const fault = {
    error: 'ValueError',
    before: "only ASCII can be cast between 'S' and 'U', but there is the character code ",
    after: '',
  } as const;
  return fromWords(guarded(codes, new Real(codes).lt(128).node, codes, fault), dtype);
}

function compared(name: string, operands: readonly Lazy[]): Lazy {
  const width = Math.max(1, ...operands.map(({ dtype }) => widthOf(dtype)));
  const [a, b] = operands.map((node) => new Real(resized(wordsNode(node), width)));
  const differs = a.call('not_equal', b);
  const along = (reducer: string, { node }: Real): Real => new Real(reduceNode(reducer, node, [node.shape.length - 1]));
  if (name === 'equal' || name === 'not_equal') return along('logical_or', differs).call(name, 0).node;
  // Twice the position of the first difference, plus one if `a` has the greater code there.
  const marks = new Real(new Lazy({ kind: 'iota' }, int32, [width])).mul(2).add(a.gt(b));
  const first = along('minimum', marks.except(differs.not(), 2 * width));
  return first
    .call('bitwise_and', 1)
    .mul(2)
    .sub(1)
    .except(first.eq(2 * width), 0)
    .call(name, 0).node;
}

export function textUfunc(name: string, operands: readonly Operand[]): Lazy | undefined {
  const [a, b] = operands;
  if (!(a instanceof Lazy && b instanceof Lazy)) return undefined;
  if (a.dtype.kind === 'V')
    return a.dtype === b.dtype && (name === 'equal' || name === 'not_equal') ? compared(name, [a, b]) : undefined;
  // JavaScript has no bytes literal, so its strings compare with both kinds of text.
  if (!isText(a.dtype) || !isText(b.dtype)) return undefined;
  if (COMPARISONS.includes(name)) return compared(name, [a, b]);
  const joined = flexibleType(promote([a.dtype, b.dtype]).kind as 'U', widthOf(a.dtype) + widthOf(b.dtype));
  return name === 'add' ? mapValues([a, b], (x, y) => `${x}${y}`, joined) : undefined;
}
