// The public API. Whatever is exported here is kept in every later release.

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
export type { Axes, ShapeLike } from './arguments/integers.js';
// The array class comes first: the modules below import each other through it.
export { NDArray } from './array/ndarray.js';
export { scope } from './array/scope.js';
export { array_repr } from './array/text.js';
export type { ArrayLike, Nested, Order, TypedArray } from './array/types.js';
export * from './building/exports.js';
export * from './comparing/exports.js';
export * from './constants.js';
export { array, asarray, ascontiguousarray, asfortranarray, astype, copy } from './creation/copies.js';
export { empty, empty_like, full, full_like, ones, ones_like, zeros, zeros_like } from './creation/filled.js';
export { arange, eye, linspace } from './creation/ranges.js';
export { can_cast, promote_types, result_type } from './dtypes/casting.js';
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
} from './dtypes/families.js';
export { type FloatInfo, finfo, type IntegerInfo, iinfo } from './dtypes/limits.js';
export { type DTypeLike, dtype } from './dtypes/spelling.js';
export * from './editing/exports.js';
export type { UfuncOptions } from './elementwise/call.js';
export { around, clip, diff, round, where } from './elementwise/routines.js';
export type { BinaryUfunc, UnaryUfunc } from './elementwise/ufunc.js';
export * from './elementwise/ufuncs.js';
export { compile } from './execution/compile.js';
export { compute, explain } from './execution/compute.js';
export { type Configuration, configure, stats } from './execution/configure.js';
export * from './files/binary/exports.js';
export * from './files/csv/exports.js';
export * from './files/disk/exports.js';
export * from './files/text/exports.js';
export * from './formulas/exports.js';
export { copyto } from './indexing/assign.js';
export { type Index, type Slice, slice } from './indexing/entries.js';
export { flatnonzero, nonzero } from './indexing/nonzero.js';
export { take } from './indexing/take.js';
export * from './interop/exports.js';
export * from './kinds/exports.js';
export * from './linalg/exports.js';
export * from './ma/exports.js';
export { get_printoptions, type PrintOptions, set_printoptions } from './printing/options.js';
export * from './products/exports.js';
export * from './random/exports.js';
export * from './rec/exports.js';
export * from './records/exports.js';
export { argmax, argmin } from './reductions/positions.js';
export type { ReduceOptions } from './reductions/reduce.js';
export { cumprod, cumsum } from './reductions/scans.js';
export { mean, std, variance as var } from './reductions/statistics.js';
export { all, amax, amin, any, count_nonzero, max, min, prod, ptp, sum } from './reductions/totals.js';
export { expand_dims, matrix_transpose, moveaxis, squeeze, swapaxes, transpose } from './shape/axes.js';
export { broadcast_arrays, broadcast_shapes, broadcast_to } from './shape/broadcast.js';
export { concatenate } from './shape/concatenate.js';
export { may_share_memory, shares_memory } from './shape/overlap.js';
export { ravel, reshape } from './shape/reshape.js';
export { atleast_1d, atleast_2d, atleast_3d, column_stack, dstack, hstack, stack, vstack } from './shape/stack.js';
export * from './sorting/exports.js';
export * from './statistics/exports.js';
export type { Complex } from './values/numbers.js';
