// Gives `NDArray` its methods, from the layers below. No other file knows which functions are methods too.

import { CONVERT, DType, isText } from '../compiler/types/dtype.js';
import { areKeywords, signature } from './array/arguments/keywords.js';
import { isBare } from './array/arguments/scalars.js';
import { gridOf } from './array/core.js';
import { readAt, writeAt } from './array/grid.js';
import { quickValue } from './array/reading.js';
import { array } from './operations/creation/copies.js';
import { quickSelect } from './operations/indexing/select.js';
import { quickProduct } from './operations/matmul.js';
import { PlainUfunc } from './operations/ufuncs/plain.js';
import './dtypes/table.js';
import { refuse } from '../compiler/errors.js';
import type { DTypeName, NumberName, Records } from '../compiler/types/dtype.js';
import type { ExplainFormat } from '../runtime/explain.js';
import { isDate, isPlainObject } from './array/arguments/describe.js';
import type { Axes, IntegerLike, ShapeLike } from './array/arguments/integers.js';
import { NO_OPTIONS, type Rest } from './array/arguments/keywords.js';
import { ArrayCore } from './array/core.js';
import type { DTypeLike, NameOf } from './array/dtypes/spelling.js';
import { fieldView, toColumns } from './array/fields.js';
import { made } from './array/make.js';
import { addMethods, NDArray } from './array/ndarray.js';
import { item, toElements, tolist } from './array/reading.js';
import { scope } from './array/scope.js';
import { array_repr, toText } from './array/text.js';
import type {
  ArrayLike,
  Averaged,
  ExactItemOf,
  FieldKey,
  FieldOf,
  FieldsOf,
  Item,
  ItemOf,
  Listed,
  Nested,
  Numeric,
  Plain,
  Promoted,
  RealPart,
  RecordLike,
  Summed,
  TypedArrayOf,
} from './array/types.js';
import { TOFILE, tofile } from './io/binary/tofile.js';
import type { PathLike } from './io/source.js';
import { type ArrayClass, BYTESWAP, byteswap, getfield, TOBYTES, tobytes, view } from './operations/bytes.js';
import { imag, real } from './operations/complex.js';
import { type AsTypeOptions, astype, type COPY, copy } from './operations/creation/copies.js';
import { computeOne, explain } from './operations/execution/compute.js';
import { assign, fill } from './operations/indexing/assign.js';
import type { Index } from './operations/indexing/entries.js';
import { nonzero } from './operations/indexing/nonzero.js';
import { select } from './operations/indexing/select.js';
import { type TAKE, take } from './operations/indexing/take.js';
import { type MatmulOptions, matmul } from './operations/matmul.js';
import { type ARG, argmax, argmin } from './operations/reductions/positions.js';
import { type ACCUMULATE, cumprod, cumsum, type ScanOptions } from './operations/reductions/scans.js';
import {
  type MEAN,
  type MeanOptions,
  mean,
  std,
  type VARIANCE,
  type VarianceOptions,
  variance,
} from './operations/reductions/statistics.js';
import {
  all,
  any,
  type EXTREME,
  max,
  min,
  prod,
  type SUM,
  type SumOptions,
  sum,
  type TRUTH,
} from './operations/reductions/totals.js';
import { matrix_transpose, type SQUEEZE, squeeze, swapaxes, transpose } from './operations/shape/axes.js';
import type { Sequence } from './operations/shape/concatenate.js';
import { flatten, type RAVEL, type ReshapeOptions, ravel, reshape } from './operations/shape/reshape.js';
import { argpartition, argsort, inPlace, PARTITION, partition, SORT, sort } from './operations/sorting/sort.js';
import { callBinary, callUfunc, callUnary, type UfuncOptions } from './operations/ufuncs/call.js';
import { rows } from './records/rows.js';
import { type DIAGONAL, diagonal, type TRACE, trace } from './routines/creation/diagonals.js';
import { type CHOOSE, choose } from './routines/indexing/choose.js';
import { type COMPRESS, compress } from './routines/indexing/filter.js';
import { FlatIterator } from './routines/indexing/flat.js';
import { type PUT, put } from './routines/indexing/put.js';
import { type REPEAT, repeat } from './routines/manipulation/repeat.js';
import { type ResizeArguments, resizeInPlace } from './routines/manipulation/resize.js';
import { type CLIP, clip, type ROUND, round } from './routines/math/rounding.js';
import { type DOT, dot } from './routines/products/dot.js';
import { type SEARCHSORTED, searchsorted } from './routines/sorting/search.js';

/** The keywords of an operator method. With `out`, the result is that array. */
type Options = UfuncOptions;
type With<A extends DTypeName, B> = Promoted<NDArray<A>, B>;

const ADD = PlainUfunc.named('add');
const BITWISE_AND = PlainUfunc.named('bitwise_and');
const BITWISE_OR = PlainUfunc.named('bitwise_or');
const BITWISE_XOR = PlainUfunc.named('bitwise_xor');
const DIVIDE = PlainUfunc.named('divide');
const EQUAL = PlainUfunc.named('equal');
const FLOOR_DIVIDE = PlainUfunc.named('floor_divide');
const GREATER = PlainUfunc.named('greater');
const GREATER_EQUAL = PlainUfunc.named('greater_equal');
const INVERT = PlainUfunc.named('invert');
const LEFT_SHIFT = PlainUfunc.named('left_shift');
const LESS = PlainUfunc.named('less');
const LESS_EQUAL = PlainUfunc.named('less_equal');
const MULTIPLY = PlainUfunc.named('multiply');
const NEGATIVE = PlainUfunc.named('negative');
const NOT_EQUAL = PlainUfunc.named('not_equal');
const POWER = PlainUfunc.named('power');
const REMAINDER = PlainUfunc.named('remainder');
const RIGHT_SHIFT = PlainUfunc.named('right_shift');
const SUBTRACT = PlainUfunc.named('subtract');

const VIEW = signature<{ dtype?: unknown; type?: unknown }>()(['dtype', 'type']);

export abstract class Methods<out Name extends DTypeName> extends ArrayCore<Name> {
  /** `a[index]`: numbers, slices as text (`'1:-1, ::2'`), `null`, index arrays and masks. Slices give views. */
  at(...index: Index[]): NDArray<Name> {
    const count = index.length;
    const view =
      count === 1 || count === 2 ? quickSelect(this, count, index[0], count === 2 ? index[1] : undefined) : undefined;
    return view ?? select(this, ...index);
  }
  /** `a[index] = value`. The value comes last; `a.set('...', value)` fills everything. */
  set(...indexAndValue: [...index: Index[], value: unknown]): void {
    const count = indexAndValue.length - 1;
    const isDone =
      count === 2
        ? writeAt(gridOf(this), 2, indexAndValue[0], indexAndValue[1], indexAndValue[2])
        : count === 1 && writeAt(gridOf(this), 1, indexAndValue[0], 0, indexAndValue[1]);
    if (!isDone) assign(this, ...indexAndValue);
  }
  /** Sets every element to `value`. */
  fill(value: ArrayLike | RecordLike | null, ...rest: []): void {
    if (rest.length > 0)
      refuse('TypeError', 'fill takes one value and no range; write a.set(np.slice(start, stop), value)');
    fill(this, value);
  }
  /** The elements at `indices`, along `axis` or in the flattened array. */
  take(indices: ArrayLike, ...rest: Rest<typeof TAKE>): NDArray<Name> {
    return made(take(this, indices, ...rest));
  }
  /** The indices of the elements that are not zero, one array for each axis. */
  nonzero(): NDArray<'int64'>[] {
    return nonzero(this);
  }

  /** Sorts in place, along the last axis by default. */
  sort(...rest: Rest<typeof SORT>): void {
    inPlace(this, SORT('sort', rest).axis, () => sort(this, ...rest));
  }

  /** The positions that would sort the array, along the last axis by default. */
  argsort(...rest: Rest<typeof SORT>): NDArray<'int64'> {
    return argsort(this, ...rest);
  }

  /** Moves the elements in place so that each position `kth` has the one that a sort would put there. */
  partition(kth: ShapeLike, ...rest: Rest<typeof PARTITION>): void {
    inPlace(this, PARTITION('partition', rest).axis, () => partition(this, kth, ...rest));
  }

  /** The positions that would partition the array at `kth`. */
  argpartition(kth: ShapeLike, ...rest: Rest<typeof PARTITION>): NDArray<'int64'> {
    return argpartition(this, kth, ...rest);
  }

  /** Where each of `v` would go in this sorted vector. */
  searchsorted(v: ArrayLike, ...rest: Rest<typeof SEARCHSORTED>): NDArray<'int64'> {
    return searchsorted(this, v, ...rest);
  }

  /** The elements in C order, to iterate over, index and assign to. */
  get flat(): FlatIterator<Name> {
    return new FlatIterator(this);
  }

  /** Changes the shape and size in place, filling with zeros. Older views keep the old elements. */
  resize(...shape: ResizeArguments): void {
    resizeInPlace(this, shape);
  }

  /** Sets the elements at flat `indices` to `values`, which repeat as needed. */
  put(indices: ArrayLike, values: ArrayLike, ...rest: Rest<typeof PUT>): void {
    put(this, indices, values, ...rest);
  }

  /** Each element `repeats` times, along `axis` or in the flattened array. */
  repeat(repeats: ArrayLike, ...rest: Rest<typeof REPEAT>): NDArray<Name> {
    return made(repeat(this, repeats, ...rest));
  }

  /** The slices along `axis` where `condition` holds. */
  compress(condition: ArrayLike, ...rest: Rest<typeof COMPRESS>): NDArray<Name> {
    return made(compress(condition, this, ...rest));
  }

  /** For each element, that of the choice which it numbers. */
  choose(choices: Sequence, ...rest: Rest<typeof CHOOSE>): NDArray;
  choose(...choices: ArrayLike[]): NDArray;
  choose(choices: unknown, ...rest: unknown[]): NDArray {
    const isSpread = rest.length > 0 && (isBare(choices) || isBare(rest[0]));
    return isSpread
      ? choose(this, [choices, ...rest] as Sequence)
      : choose(this, choices as Sequence, ...(rest as Rest<typeof CHOOSE>));
  }

  /** A read-only view of a diagonal. */
  diagonal(...rest: Rest<typeof DIAGONAL>): NDArray<Name> {
    return made(diagonal(this, ...rest));
  }

  /** The sum along a diagonal. */
  trace(...rest: Rest<typeof TRACE>): NDArray<NumberName> {
    return made(trace(this, ...rest));
  }

  /** The dot product: over the last axis of this array and the second to last of `b`. */
  dot<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    ...rest: Rest<typeof DOT>
  ): NDArray<With<A, B>> {
    return made(dot(this, b, ...rest));
  }

  /** `a @ b` */
  matmul<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: MatmulOptions,
  ): NDArray<With<A, B>> {
    return (options === undefined ? quickProduct(this, b) : undefined) ?? made(matmul(this, b, options));
  }

  /** `a + b` */
  add<A extends DTypeName, B extends ArrayLike>(this: NDArray<A>, b: B, options?: Options): NDArray<With<A, B>> {
    return callBinary(ADD, this, b, options);
  }
  /** `a - b` */
  sub<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Numeric<With<A, B>>> {
    return callBinary(SUBTRACT, this, b, options);
  }
  /** `a * b` */
  mul<A extends DTypeName, B extends ArrayLike>(this: NDArray<A>, b: B, options?: Options): NDArray<With<A, B>> {
    return callBinary(MULTIPLY, this, b, options);
  }
  /** `a / b`, always in floats. */
  div<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Averaged<With<A, B>>> {
    return callBinary(DIVIDE, this, b, options);
  }
  /** `a // b` */
  floordiv<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Numeric<With<A, B>>> {
    return callBinary(FLOOR_DIVIDE, this, b, options);
  }
  /** `a % b`, with the sign of `b` as in Python. */
  mod<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Numeric<With<A, B>>> {
    return callBinary(REMAINDER, this, b, options);
  }
  /** `a ** b` */
  pow<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Numeric<With<A, B>>> {
    return callBinary(POWER, this, b, options);
  }
  /** `a += b`: writes to this array, and returns it. */
  iadd(b: ArrayLike, ...rest: []): this {
    NO_OPTIONS('iadd', rest);
    callBinary(ADD, this, b, { out: this });
    return this;
  }

  /** `a -= b`: writes to this array, and returns it. */
  isub(b: ArrayLike, ...rest: []): this {
    NO_OPTIONS('isub', rest);
    callBinary(SUBTRACT, this, b, { out: this });
    return this;
  }

  /** `a *= b`: writes to this array, and returns it. */
  imul(b: ArrayLike, ...rest: []): this {
    NO_OPTIONS('imul', rest);
    callBinary(MULTIPLY, this, b, { out: this });
    return this;
  }

  /** `a /= b`: writes to this array, and returns it. */
  idiv(b: ArrayLike, ...rest: []): this {
    NO_OPTIONS('idiv', rest);
    callBinary(DIVIDE, this, b, { out: this });
    return this;
  }

  /** `b - a` */
  rsub<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Numeric<With<A, B>>> {
    return callBinary(SUBTRACT, b, this, options);
  }

  /** `b / a` */
  rdiv<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Averaged<With<A, B>>> {
    return callBinary(DIVIDE, b, this, options);
  }

  /** `b ** a` */
  rpow<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Numeric<With<A, B>>> {
    return callBinary(POWER, b, this, options);
  }

  /** `-a` */
  neg(options?: Options): NDArray<Name> {
    return callUnary(NEGATIVE, this, options);
  }

  /** `a == b` */
  eq(b: ArrayLike, options?: Options): NDArray<'bool'> {
    return callBinary(EQUAL, this, b, options);
  }
  /** `a != b` */
  ne(b: ArrayLike, options?: Options): NDArray<'bool'> {
    return callBinary(NOT_EQUAL, this, b, options);
  }
  /** `a < b` */
  lt(b: ArrayLike, options?: Options): NDArray<'bool'> {
    return callBinary(LESS, this, b, options);
  }
  /** `a <= b` */
  le(b: ArrayLike, options?: Options): NDArray<'bool'> {
    return callBinary(LESS_EQUAL, this, b, options);
  }
  /** `a > b` */
  gt(b: ArrayLike, options?: Options): NDArray<'bool'> {
    return callBinary(GREATER, this, b, options);
  }
  /** `a >= b` */
  ge(b: ArrayLike, options?: Options): NDArray<'bool'> {
    return callBinary(GREATER_EQUAL, this, b, options);
  }

  /** `a & b` */
  and<A extends DTypeName, B extends ArrayLike>(this: NDArray<A>, b: B, options?: Options): NDArray<With<A, B>> {
    return callBinary(BITWISE_AND, this, b, options);
  }
  /** `a | b` */
  or<A extends DTypeName, B extends ArrayLike>(this: NDArray<A>, b: B, options?: Options): NDArray<With<A, B>> {
    return callBinary(BITWISE_OR, this, b, options);
  }
  /** `a ^ b` */
  xor<A extends DTypeName, B extends ArrayLike>(this: NDArray<A>, b: B, options?: Options): NDArray<With<A, B>> {
    return callBinary(BITWISE_XOR, this, b, options);
  }
  /** `~a` */
  not(options?: Options): NDArray<Name> {
    return callUnary(INVERT, this, options);
  }
  /** `a << b` */
  shl<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Numeric<With<A, B>>> {
    return callBinary(LEFT_SHIFT, this, b, options);
  }
  /** `a >> b` */
  shr<A extends DTypeName, B extends ArrayLike>(
    this: NDArray<A>,
    b: B,
    options?: Options,
  ): NDArray<Numeric<With<A, B>>> {
    return callBinary(RIGHT_SHIFT, this, b, options);
  }

  /** Limits the values to `min..max`. */
  clip<A extends DTypeName>(this: NDArray<A>, min: number | null, max?: number | null): NDArray<With<A, number>>;
  clip(...rest: Rest<typeof CLIP>): NDArray<NumberName>;
  clip(...rest: unknown[]): NDArray {
    return clip(this, ...(rest as Rest<typeof CLIP>));
  }
  /** Rounds to `decimals` places, halves to even. */
  round(...rest: Rest<typeof ROUND>): NDArray<Name> {
    return made(round(this, ...rest));
  }

  /** The sum over `axis`, or of all elements. */
  sum<A extends DTypeName>(this: NDArray<A>, ...rest: Plain<SumOptions>): NDArray<Summed<A>>;
  sum(...rest: Rest<typeof SUM>): NDArray<NumberName>;
  sum(...rest: Rest<typeof SUM>): NDArray {
    return sum(this, ...rest);
  }
  /** The product over `axis`, or of all elements. */
  prod<A extends DTypeName>(this: NDArray<A>, ...rest: Plain<SumOptions>): NDArray<Summed<A>>;
  prod(...rest: Rest<typeof SUM>): NDArray<NumberName>;
  prod(...rest: Rest<typeof SUM>): NDArray {
    return prod(this, ...rest);
  }
  /** The least element over `axis`, or of all. NaN wins. */
  min(...rest: Rest<typeof EXTREME>): NDArray<Name> {
    return made(min(this, ...rest));
  }
  /** The greatest element over `axis`, or of all. NaN wins. */
  max(...rest: Rest<typeof EXTREME>): NDArray<Name> {
    return made(max(this, ...rest));
  }
  /** Whether any element over `axis` is true. */
  any(...rest: Rest<typeof TRUTH>): NDArray<'bool'> {
    return any(this, ...rest);
  }
  /** Whether every element over `axis` is true. */
  all(...rest: Rest<typeof TRUTH>): NDArray<'bool'> {
    return all(this, ...rest);
  }
  /** The position of the first least element along `axis`, or in the flattened array. */
  argmin(...rest: Rest<typeof ARG>): NDArray<'int64'> {
    return argmin(this, ...rest);
  }
  /** The position of the first greatest element along `axis`, or in the flattened array. */
  argmax(...rest: Rest<typeof ARG>): NDArray<'int64'> {
    return argmax(this, ...rest);
  }
  /** The mean over `axis`, or of all elements. */
  mean<A extends DTypeName>(this: NDArray<A>, ...rest: Plain<MeanOptions>): NDArray<Averaged<A>>;
  mean(...rest: Rest<typeof MEAN>): NDArray<NumberName>;
  mean(...rest: Rest<typeof MEAN>): NDArray {
    return mean(this, ...rest);
  }
  /** The variance over `axis`, with `n - ddof` as the divisor. */
  var<A extends DTypeName>(this: NDArray<A>, ...rest: Plain<VarianceOptions>): NDArray<Averaged<A>>;
  var(...rest: Rest<typeof VARIANCE>): NDArray<NumberName>;
  var(...rest: Rest<typeof VARIANCE>): NDArray {
    return variance(this, ...rest);
  }
  /** The standard deviation over `axis`, with `n - ddof` as the divisor. */
  std<A extends DTypeName>(this: NDArray<A>, ...rest: Plain<VarianceOptions>): NDArray<Averaged<A>>;
  std(...rest: Rest<typeof VARIANCE>): NDArray<NumberName>;
  std(...rest: Rest<typeof VARIANCE>): NDArray {
    return std(this, ...rest);
  }
  /** The running sum along `axis`, or of the flattened array. */
  cumsum<A extends DTypeName>(this: NDArray<A>, ...rest: Plain<ScanOptions>): NDArray<Summed<A>>;
  cumsum(...rest: Rest<typeof ACCUMULATE>): NDArray<NumberName>;
  cumsum(...rest: Rest<typeof ACCUMULATE>): NDArray {
    return cumsum(this, ...rest);
  }
  /** The running product along `axis`, or of the flattened array. */
  cumprod<A extends DTypeName>(this: NDArray<A>, ...rest: Plain<ScanOptions>): NDArray<Summed<A>>;
  cumprod(...rest: Rest<typeof ACCUMULATE>): NDArray<NumberName>;
  cumprod(...rest: Rest<typeof ACCUMULATE>): NDArray {
    return cumprod(this, ...rest);
  }

  /** A view with the axes reversed. */
  get T(): NDArray<Name> {
    return made(transpose(this));
  }
  /** A view with the last two axes swapped. */
  get mT(): NDArray<Name> {
    return made(matrix_transpose(this));
  }
  /** A view with the axes in this order, or reversed. */
  transpose(...axes: number[] | [Axes]): NDArray<Name> {
    return made(transpose(this, axes.length > 1 ? (axes as number[]) : axes[0]));
  }
  /** A view with two axes swapped. */
  swapaxes(axis1: number, axis2: number, ...rest: []): NDArray<Name> {
    return made(swapaxes(this, axis1, axis2, ...rest));
  }
  /** A view without the axes of length 1, or without `axis`. */
  squeeze(...rest: Rest<typeof SQUEEZE>): NDArray<Name> {
    return made(squeeze(this, ...rest));
  }
  /** The same elements in another shape, of which one length may be -1. A view where the strides allow it. */
  reshape(...shape: [ShapeLike, ReshapeOptions?] | IntegerLike[] | [...IntegerLike[], ReshapeOptions]): NDArray<Name> {
    const options = isPlainObject(shape.at(-1)) ? (shape.pop() as ReshapeOptions) : undefined;
    return made(reshape(this, (shape.length === 1 ? shape[0] : shape) as ShapeLike, options));
  }
  /** The elements as a vector: a view if they are contiguous. */
  ravel(...rest: Rest<typeof RAVEL>): NDArray<Name> {
    return made(ravel(this, ...rest));
  }
  /** A copy of the elements as a vector. */
  flatten(...rest: Rest<typeof RAVEL>): NDArray<Name> {
    return flatten(this, rest);
  }
  /** A copy that shares nothing with this array. */
  copy(...rest: Rest<typeof COPY>): NDArray<Name> {
    return made(copy(this, ...rest));
  }
  /** A copy with another dtype. */
  astype<const T extends DTypeLike>(keywords: AsTypeOptions & { dtype: T }): NDArray<NameOf<T>>;
  astype<const T extends DTypeLike>(dtype: T, options?: AsTypeOptions): NDArray<NameOf<T>>;
  astype(dtype: unknown, options?: AsTypeOptions): unknown {
    return astype(this, dtype as DTypeLike, options);
  }

  /** `a['x']`: a view of one field of the records, by its name or title. */
  field<A extends DTypeName, Key extends FieldKey<A>>(this: NDArray<A>, name: Key): NDArray<FieldOf<A, Key>>;
  /** `a[['x', 'y']]`: a view of the records that shows only these fields. */
  field<A extends DTypeName, Key extends FieldKey<A>>(
    this: NDArray<A>,
    names: readonly Key[],
  ): NDArray<FieldsOf<A, Key>>;
  field(key: unknown, ...rest: unknown[]): NDArray {
    NO_OPTIONS('field', rest);
    return fieldView(this, key);
  }

  /** The fields of the records by name, as views. */
  toColumns<A extends DTypeName>(this: NDArray<A>): { [Key in FieldKey<A>]: NDArray<FieldOf<A, Key>> } {
    return toColumns(this) as never;
  }

  /**
   * A cursor over the records, with a property for each field to read and write. It is one object that moves on, so
   * copy what you want to keep. A nested record or a subarray is read as a frozen copy, and written whole.
   */
  rows<A extends DTypeName>(
    this: NDArray<A>,
    options?: { bigint?: false },
  ): IterableIterator<ItemOf<Extract<A, Records>>>;
  /** A cursor over the records, with 64-bit integers as bigints. */
  rows<A extends DTypeName>(
    this: NDArray<A>,
    options: { bigint: true },
  ): IterableIterator<ExactItemOf<Extract<A, Records>>>;
  rows(...rest: unknown[]): IterableIterator<unknown> {
    return rows(this, rest);
  }

  /** The real part: a view. */
  get real(): NDArray<RealPart<Name>> {
    return made(real(this));
  }

  /** The imaginary part: a view, or read-only zeros if the array is not complex. */
  get imag(): NDArray<RealPart<Name>> {
    return made(imag(this));
  }

  /** The complex conjugate. */
  conj(...rest: []): NDArray<Name> {
    NO_OPTIONS('conj', rest);
    return this.dtype.kind === 'b' ? this.copy() : callUfunc('conjugate', [this]);
  }

  /** Another name for `conj`. */
  conjugate(...rest: []): NDArray<Name> {
    return this.conj(...rest);
  }

  /** The same memory as another dtype. If its size differs, so does the length of the last axis. */
  view(): NDArray<Name>;
  view<const T extends DTypeLike>(dtype: T): NDArray<NameOf<T>>;
  /** The same memory as another class of array, such as `np.recarray`. */
  view<T>(type: ArrayClass<T>): T;
  view<const T extends DTypeLike>(keywords: { dtype: T }): NDArray<NameOf<T>>;
  view(dtype?: unknown, ...rest: unknown[]): unknown {
    const { dtype: spec, type } = VIEW(
      'view',
      areKeywords(dtype) && !('dtype' in dtype || 'type' in dtype) ? [dtype, ...rest, {}] : [dtype, ...rest],
    );
    return type === undefined ? view(this, spec) : view(view(this, spec), type);
  }

  /** A view of what lies `offset` bytes into each element. */
  getfield<const T extends DTypeLike>(dtype: T, offset = 0): NDArray<NameOf<T>> {
    return getfield(this, dtype, offset);
  }

  /** Writes `val` as `dtype`, `offset` bytes into each element. */
  setfield(val: ArrayLike, dtype: DTypeLike, offset = 0): void {
    scope(() => getfield(this, dtype, offset).set('...', val));
  }

  /** The same dtype with the bytes of each number reversed: a copy, or this array if `inplace`. */
  byteswap(...rest: Rest<typeof BYTESWAP>): NDArray<Name> {
    return byteswap(this, BYTESWAP('byteswap', rest).inplace);
  }

  /** A copy of the elements' bytes, in C order by default. */
  tobytes(...rest: Rest<typeof TOBYTES>): Uint8Array {
    return tobytes(this, TOBYTES('tobytes', rest).order);
  }

  /** Writes the elements' bytes in C order to a path, whole or not at all, or to an open file descriptor. With `sep`, as text. */
  tofile(target: PathLike | number, ...rest: Rest<typeof TOFILE>): void {
    tofile(this, target, TOFILE('tofile', rest));
  }

  /** Runs what is pending, and returns this array. */
  compute(): this {
    computeOne(this);
    return this;
  }
  /** The plan that would compute this array, with the generated code. Nothing runs. */
  explain(options?: { format?: ExplainFormat }): string {
    return explain(this, options);
  }

  /** One element, by an index for each axis or one flat index. A 64-bit integer must be a safe number. */
  item<A extends DTypeName>(this: NDArray<A>, ...index: IntegerLike[]): ItemOf<A>;
  /** One element, with 64-bit integers as bigints. */
  item<A extends DTypeName>(this: NDArray<A>, ...index: [...IntegerLike[], { bigint: true }]): ExactItemOf<A>;
  item(...args: unknown[]): unknown {
    const count = args.length;
    const quick = count === 0 ? quickValue(this) : readAt(gridOf(this), count, args[0], count === 2 ? args[1] : 0);
    return quick === undefined ? item(this, ...args) : quick;
  }
  /** The elements as nested lists. A 64-bit integer must be a safe number. */
  tolist<A extends DTypeName>(this: NDArray<A>, options?: { bigint?: false }): Listed<ItemOf<A>>;
  /** The elements as nested lists, with 64-bit integers as bigints. */
  tolist<A extends DTypeName>(this: NDArray<A>, options: { bigint: true }): Listed<ExactItemOf<A>>;
  tolist(...rest: unknown[]): unknown {
    return tolist(this, rest);
  }
  /** A copy of the elements in C order: bool as `Uint8Array`, float16 as `Float32Array`, complex as pairs of floats. */
  toTypedArray<A extends DTypeName>(this: NDArray<A>, ...rest: []): TypedArrayOf<A> {
    NO_OPTIONS('toTypedArray', rest);
    return toElements(this) as TypedArrayOf<A>;
  }
  /** The nested lists that `JSON.stringify` writes. */
  toJSON<A extends DTypeName>(this: NDArray<A>): Nested<ItemOf<A>> {
    return tolist(this, []) as Nested<ItemOf<A>>;
  }
  /** The only element, for JavaScript's operators. Refused if there are more. */
  override valueOf(): number | boolean | string {
    const value = item(this) as Item;
    return isDate(value)
      ? value.getTime()
      : typeof value === 'object'
        ? refuse('TypeError', `an element of ${this.dtype} is no number; read it with item()`)
        : value;
  }
  /** The array as NumPy prints it. */
  override toString(): string {
    return toText(this);
  }

  /** The views along the first axis; the elements, for a vector. */
  *[Symbol.iterator](): Generator<NDArray<Name>, void, undefined> {
    for (let row = 0; row < this.length; row++) yield this.at(row);
  }

  /** @internal As Python's `print`: the plain form alone, the full one inside a list or an object. */
  [Symbol.for('nodejs.util.inspect.custom')](depth: number | null, options: { depth?: number | null }): string {
    if (this.isDisposed) return 'array(<disposed>)';
    return depth === options.depth ? toText(this) : array_repr(this);
  }
}

declare module './array/ndarray.js' {
  interface NDArray<out Name extends DTypeName = DTypeName> extends Methods<Name> {}
}

addMethods(Methods, NDArray);

declare module '../compiler/types/dtype.js' {
  interface DType<out Name extends DTypeName = DTypeName> {
    /** `value` as an array of this dtype, as in `np.float32(3)`. */
    // biome-ignore lint/style/useShorthandFunctionType: this merges into a class
    (value?: ArrayLike): NDArray<Name>;
  }
}

Object.defineProperty(DType.prototype, CONVERT, {
  value(this: DType, value: ArrayLike = isText(this) ? '' : 0): NDArray {
    return array(value, this);
  },
});
