// How an element of each dtype is read, written and converted in terms of scalar types.
import { type Affine, isMultipleOf } from '../nest/affine.js';
import type { Expr, Exprs, Place } from '../nest/expr.js';
import type { Write } from '../nest/nest.js';
import { type DType, isHalf } from '../types/dtype.js';

export function placeOf(dtype: DType, buffer: number, address: Affine, startsAligned = true): Place {
  return {
    buffer,
    address,
    type: isHalf(dtype) ? 'u16' : dtype.scalar,
    aligned: startsAligned && isMultipleOf(address, dtype.itemsize),
    swapped: !dtype.isnative,
  };
}

export function readElement(exprs: Exprs, dtype: DType, place: Place, volatile = false): Expr {
  const stored = exprs.load(place, volatile);
  return isHalf(dtype) ? exprs.apply('decode_half', 'f32', stored) : stored;
}

export function writeElement(exprs: Exprs, dtype: DType, place: Place, value: Expr): Write {
  return { place, value: isHalf(dtype) ? exprs.apply('encode_half', 'u16', value) : value };
}

/** `value` as an element of `dtype`. */
export function convert(exprs: Exprs, value: Expr, dtype: DType): Expr {
  if (!isHalf(dtype)) return exprs.cast(value, dtype.scalar);
  return exprs.apply('round_half', 'f32', value.type === 'f64' ? value : exprs.cast(value, 'f32'));
}
