// The public API. Whatever is exported here is kept in every later release.

import './methods.js';

export { type ErrorName, NumfuseError } from '../compiler/errors.js';
export {
  bool,
  bool as bool_,
  complex64,
  complex128,
  type DType,
  type DTypeName,
  float16,
  float16 as half,
  float32,
  float32 as single,
  float64,
  float64 as double,
  int8,
  int16,
  int32,
  int64,
  int64 as int_,
  int64 as intp,
  type NumberName,
  object_,
  type Records,
  uint8,
  uint16,
  uint32,
  uint64,
  uint64 as uintp,
} from '../compiler/types/dtype.js';
export type { Casting } from '../compiler/types/promotion.js';
export type { Progress } from '../runtime/run/progress.js';
export type { Stats } from '../runtime/settings.js';
export * from './analytics/exports.js';
export type { Axes, ShapeLike } from './array/arguments/integers.js';
export { can_cast, promote_types, result_type } from './array/dtypes/casting.js';
export {
  bytes_,
  character,
  complexfloating,
  type DTypeFamily,
  flexible,
  floating,
  generic,
  inexact,
  integer,
  issubdtype,
  number,
  signedinteger,
  str_,
  unsignedinteger,
} from './array/dtypes/families.js';
export { type FloatInfo, finfo, type IntegerInfo, iinfo } from './array/dtypes/limits.js';
export { type DTypeLike, dtype } from './array/dtypes/spelling.js';
export { NDArray } from './array/ndarray.js';
export { get_printoptions, type PrintOptions, set_printoptions } from './array/printing/options.js';
export { scope } from './array/scope.js';
export { array_repr } from './array/text.js';
export type { ArrayLike, Nested, Order, TypedArray } from './array/types.js';
export type { Complex } from './array/values/numbers.js';
export * from './fft/exports.js';
export { compile } from './formulas/compile.js';
export * from './formulas/exports.js';
export * from './io/binary/exports.js';
export * from './io/csv/exports.js';
export * from './io/disk/exports.js';
export * from './io/interop/exports.js';
export * from './io/jsonl/exports.js';
export * from './io/text/exports.js';
export * from './linalg/exports.js';
export * from './ma/exports.js';
export { frombuffer } from './operations/bytes.js';
export { array, asarray, ascontiguousarray, asfortranarray, astype, copy } from './operations/creation/copies.js';
export {
  empty,
  empty_like,
  full,
  full_like,
  ones,
  ones_like,
  zeros,
  zeros_like,
} from './operations/creation/filled.js';
export { arange, eye, linspace } from './operations/creation/ranges.js';
export { compute_async, type RunOptions } from './operations/execution/async.js';
export { compute, explain } from './operations/execution/compute.js';
export { type Configuration, configure, stats } from './operations/execution/configure.js';
export { copyto } from './operations/indexing/assign.js';
export { type Index, type Slice, slice } from './operations/indexing/entries.js';
export { flatnonzero, nonzero } from './operations/indexing/nonzero.js';
export { take } from './operations/indexing/take.js';
export { argmax, argmin } from './operations/reductions/positions.js';
export type { ReduceOptions } from './operations/reductions/reduce.js';
export { cumprod, cumsum } from './operations/reductions/scans.js';
export { mean, std, variance as var } from './operations/reductions/statistics.js';
export { all, amax, amin, any, count_nonzero, max, min, prod, ptp, sum } from './operations/reductions/totals.js';
export { expand_dims, matrix_transpose, moveaxis, squeeze, swapaxes, transpose } from './operations/shape/axes.js';
export { broadcast_arrays, broadcast_shapes, broadcast_to } from './operations/shape/broadcast.js';
export { concatenate } from './operations/shape/concatenate.js';
export { may_share_memory, shares_memory } from './operations/shape/overlap.js';
export { ravel, reshape } from './operations/shape/reshape.js';
export {
  atleast_1d,
  atleast_2d,
  atleast_3d,
  column_stack,
  dstack,
  hstack,
  stack,
  vstack,
} from './operations/shape/stack.js';
export type { UfuncOptions } from './operations/ufuncs/call.js';
export type { BinaryUfunc, UnaryUfunc } from './operations/ufuncs/ufunc.js';
export * from './operations/ufuncs/ufuncs.js';
export { where } from './operations/ufuncs/where.js';
export * from './polynomial/exports.js';
export * from './random/exports.js';
export { from_columns } from './records/columns.js';
export * from './records/exports.js';
export * from './routines/constants.js';
export * from './routines/exports.js';
export * from './routines/products/exports.js';
export * from './routines/sorting/exports.js';
export * from './routines/statistics/exports.js';
export * from './strings/exports.js';
