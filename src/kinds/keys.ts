// The sort keys of the dtypes that are not real numbers.

import { refuse } from '../../compiler/errors.js';
import { sizeOf } from '../../compiler/graph/shape.js';
import { subarrayType } from '../../compiler/types/composite.js';
import { isTime, uint8, uint64, widthOf } from '../../compiler/types/dtype.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { describe } from '../arguments/describe.js';
import { allAxes } from '../arguments/integers.js';
import type { NDArray } from '../array/ndarray.js';
import { zeros } from '../creation/filled.js';
import { fieldView, partView } from '../records/fields.js';
import { keyColumns, keysOf } from '../sorting/keys.js';
import { imag, real } from './functions.js';
import { ranksOf } from './objects.js';
import { zerosNode } from './parts.js';
import { ticksArray } from './reductions.js';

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

/** Fields count in the order given, and those that are left out after them. */
export function recordKeys(a: NDArray, order: readonly string[]): Lazy[] {
  const names = a.dtype.names ?? refuse('ValueError', `order names fields of records, but the dtype is ${a.dtype}`);
  if (new Set(order).size < order.length)
    refuse('ValueError', `order names a field twice: ${order.map(describe).join(', ')}`);
  const keys = [...order, ...names.filter((name) => !order.includes(name))].flatMap((name) => {
    const field = fieldView(a, name);
    if (field.ndim === a.ndim) return keyColumns(field);
    const flat = field.reshape(...a.shape, sizeOf(field.shape.slice(a.ndim)));
    return allAxes(flat.shape[a.ndim]).flatMap((at) => keyColumns(flat.at('...', at)));
  });
  return keys.length > 0 ? keys : [zerosNode(uint64, a.shape)];
}

export function compositeKeys(a: NDArray): Lazy[] {
  const { kind, names, itemsize } = a.dtype;
  if (names) return recordKeys(a, []);
  if (kind === 'O') return [keysOf(ranksOf(a.node()))];
  // One step down makes NaT, the least tick, the greatest.
  if (isTime(a.dtype)) return keyColumns(ticksArray(a).sub(1));
  if (kind !== 'c')
    return textKeys(
      partView(a, kind === 'V' ? subarrayType(uint8, [itemsize]) : subarrayType(a.dtype.word, [widthOf(a.dtype)]), 0),
    );
  const [re, im] = [real(a), imag(a)];
  return [re.ne(re).mul(2).add(im.ne(im)), re, im].flatMap(keyColumns);
}
