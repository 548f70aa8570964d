// How an element of each dtype is read, written and converted in terms of scalar types.

import type { Fault } from '../graph/node.js';
import { type Affine, isMultipleOf } from '../nest/affine.js';
import type { Expr, Exprs, Place } from '../nest/expr.js';
import type { Write } from '../nest/nest.js';
import { isAtMost } from '../sizes/guards.js';
import type { Size } from '../sizes/size.js';
import { type DType, isHalf } from '../types/dtype.js';
import { type ScalarType, SIZE } from '../types/scalar.js';
import { ufunc } from '../ufuncs/table.js';

export function placeOf(dtype: DType, buffer: number, address: Affine): Place {
  return {
    buffer,
    address,
    type: isHalf(dtype) ? 'u16' : dtype.scalar,
    aligned: isMultipleOf(address, dtype.itemsize),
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

/** The ufunc `name`, with a result of `dtype`. */
export function applyUfunc(exprs: Exprs, name: string, dtype: DType, operands: readonly Expr[]): Expr {
  if (!isHalf(dtype)) return exprs.apply(name, dtype.scalar, ...operands);
  return convert(exprs, exprs.apply(ufunc(name).half ?? name, 'f32', ...operands), dtype);
}

export const indexTypeFor = (index: ScalarType, extent: Size): 'i32' | 'i64' =>
  SIZE[index] === 8 || index === 'u32' || isAtMost(2 ** 31, extent) ? 'i64' : 'i32';

/** A position within `0..bound-1` whatever `index` is. One outside refuses the run, and meanwhile reads element 0. */
export function checkedIndex(exprs: Exprs, index: Expr, bound: Expr, fault: Fault): Expr {
  const { type } = bound;
  const wrapped = exprs.apply('wrap_index', type, exprs.cast(index, type), bound);
  const ok = exprs.make({ kind: 'check', fault }, 'bool', [exprs.apply('within', 'bool', wrapped, bound), index]);
  return exprs.apply('or_zero', type, ok, wrapped);
}
