// Text is a row of character codes, padded with zeros. Comparisons are reductions over that row.

import { flexibleType, subarrayType } from '../../compiler/types/composite.js';
import { bool, type DType, int32, isText, uint8, widthOf } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { denseStrides } from '../../compiler/types/shape.js';
import { copyOf, Lazy, nodeOf } from '../../runtime/graph/lazy.js';
import { partView } from '../array/fields.js';
import type { KindRules } from '../array/kinds.js';
import type { NDArray } from '../array/ndarray.js';
import { castNode, refuseObjectBytes } from '../array/nodes/cast.js';
import { guarded } from '../array/nodes/elementwise.js';
import { fromWords, partNode, resized, wordsNode } from '../array/nodes/parts.js';
import { reduceNode } from '../array/nodes/reduce.js';
import { zeros } from '../operations/creation/filled.js';
import { COMPARISONS } from '../operations/ufuncs/build.js';
import type { Operand } from '../operations/ufuncs/operands.js';
import { Real } from '../operations/ufuncs/real.js';
import { mapValues } from './objects.js';

/** A cast from or to raw bytes; nothing for any other. */
export function castRaw(node: Lazy, dtype: DType): Lazy | undefined {
  if (![node.dtype, dtype].some(({ kind, names }) => kind === 'V' && !names)) return undefined;
  if (node.dtype.hasobject || dtype.hasobject) refuseObjectBytes();
  const bytes = resized(partNode(node, subarrayType(uint8, [node.dtype.itemsize])), dtype.itemsize);
  return nodeOf({ kind: 'view', offset: 0, strides: denseStrides(node.shape, dtype.itemsize) }, dtype, node.shape, [
    copyOf(bytes),
  ]);
}

/** Casts between `S` and `U` of any lengths. */
function convertText(node: Lazy, dtype: DType): Lazy {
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
  const marks = new Real(nodeOf({ kind: 'iota' }, int32, [width])).mul(2).add(a.gt(b));
  const first = along('minimum', marks.except(differs.not(), 2 * width));
  return first
    .call('bitwise_and', 1)
    .mul(2)
    .sub(1)
    .except(first.eq(2 * width), 0)
    .call(name, 0).node;
}

function textUfunc(name: string, operands: readonly Operand[]): Lazy | undefined {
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

const isTruthy = (text: Lazy): Lazy => reduceNode('logical_or', castNode(wordsNode(text), bool), [text.shape.length]);

/** As many characters as fit go into each key. */
function textKeys(codes: NDArray): Lazy[] {
  const [bits, perKey] = codes.itemsize === 1 ? [8, 8] : [21, 3];
  const width = codes.shape[codes.ndim - 1];
  return Array.from({ length: Math.max(1, Math.ceil(width / perKey)) }, (_, key) => {
    let packed: NDArray = zeros(codes.shape.slice(0, -1), 'uint64');
    for (let at = key * perKey; at < Math.min(width, (key + 1) * perKey); at++)
      packed = packed.shl(bits).or(codes.at('...', at));
    return packed.node();
  });
}

function castText(node: Lazy, dtype: DType): Lazy | undefined {
  if (isText(node.dtype) && isText(dtype)) return convertText(node, dtype);
  return isText(node.dtype) && dtype.kind === 'b' ? isTruthy(node) : castRaw(node, dtype);
}

export const TEXT: KindRules = {
  ufunc: textUfunc,
  cast: castText,
  sortKeys(a) {
    const { kind, itemsize, word } = a.dtype;
    return textKeys(
      partView(a, kind === 'V' ? subarrayType(uint8, [itemsize]) : subarrayType(word, [widthOf(a.dtype)]), 0),
    );
  },
};
