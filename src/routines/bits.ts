// Between bools and the bits of bytes.

import { refuse } from '../../compiler/errors.js';
import { bool, isInteger, uint8 } from '../../compiler/types/dtype.js';
import { integerOf } from '../array/arguments/integers.js';
import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { array } from '../operations/creation/copies.js';
import { zeros } from '../operations/creation/filled.js';
import { expand_dims } from '../operations/shape/axes.js';
import { join } from '../operations/shape/concatenate.js';
import { atleast_1d } from '../operations/shape/stack.js';
import { lineShape, sliceOn, withAxis } from './axis.js';

type BitOrder = 'big' | 'little';

const PACK = signature<{ axis?: number | null; bitorder?: BitOrder }>()(['axis', 'bitorder']);
const UNPACK = signature<{ axis?: number | null; count?: number | null; bitorder?: BitOrder }>()([
  'axis',
  'count',
  'bitorder',
]);

/** The value of each of a byte's bits, on `axis` of `ndim` axes. */
function bitValues(bitorder: BitOrder, axis: number, ndim: number): NDArray {
  const values = [1, 2, 4, 8, 16, 32, 64, 128];
  if (oneOf('bitorder', bitorder, ['big', 'little']) === 'big') values.reverse();
  return array(values, uint8).reshape(lineShape(8, axis, ndim));
}

/** `a` cut short, or extended with zeros, to `length` on `axis`. */
function withLength(a: NDArray, axis: number, length: number): NDArray {
  const kept = sliceOn(a, axis, 0, length);
  const missing = length - kept.shape[axis];
  return missing === 0 ? kept : join([kept, zeros(a.shape.with(axis, missing), a.dtype)], { axis });
}

/** Packs each eight elements along `axis`, or of the flattened array, into a byte: a set bit for each that is not 0. */
export function packbits(a: ArrayLike, ...rest: Rest<typeof PACK>): NDArray<'uint8'> {
  const { axis = null, bitorder = 'big' } = PACK('packbits', rest);
  return scope(() => {
    const [source, along] = withAxis(atleast_1d(a), axis);
    if (source.dtype.kind !== 'b' && !isInteger(source.dtype))
      refuse('TypeError', `packbits takes bools or integers, not ${source.dtype}; compare or cast them first`);
    const bytes = Math.ceil(source.shape[along] / 8);
    const bits = withLength(source.astype(bool), along, 8 * bytes).reshape(source.shape.toSpliced(along, 1, bytes, 8));
    return made(bits.mul(bitValues(bitorder, along + 1, bits.ndim)).sum(along + 1, uint8));
  });
}

/** The bits of each byte as 0 or 1, along `axis` or flattened. `count` keeps that many, or if negative drops them. */
export function unpackbits(a: ArrayLike, ...rest: Rest<typeof UNPACK>): NDArray<'uint8'> {
  const { axis = null, count, bitorder = 'big' } = UNPACK('unpackbits', rest);
  return scope(() => {
    const [source, along] = withAxis(atleast_1d(a), axis);
    if (source.dtype !== uint8) refuse('TypeError', `unpackbits takes uint8, not ${source.dtype}; cast it first`);
    const all = 8 * source.shape[along];
    const wanted = integerOf('count', count ?? all);
    if (wanted < -all) refuse('ValueError', `count ${wanted} drops more than the ${all} bits that there are`);
    const bits = expand_dims(source, along + 1)
      .and(bitValues(bitorder, along + 1, source.ndim + 1))
      .ne(0);
    return withLength(bits.reshape(source.shape.with(along, all)), along, wanted < 0 ? all + wanted : wanted).astype(
      uint8,
    );
  });
}
