// Arrays from data and from other arrays.

import { refuse } from '../../../compiler/errors.js';
import { type DType, isReal } from '../../../compiler/types/dtype.js';
import type { Casting } from '../../../compiler/types/promotion.js';
import { copyOf } from '../../../runtime/graph/lazy.js';
import { checkShape, countOf } from '../../array/arguments/integers.js';
import { byPosition, namesArgument, type Rest, signature } from '../../array/arguments/keywords.js';
import { arrayOfSelection, currentOf, selectionIn } from '../../array/core.js';
import { checkCast } from '../../array/dtypes/casting.js';
import { type DTypeLike, dtypeOf, type NameOf, optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode, made, viewAs } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { convertNode, ownNode } from '../../array/nodes/cast.js';
import { isFromDisk } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import { Selection } from '../../array/selection.js';
import type { ArrayLike, DataOf, Made, Of, Order } from '../../array/types.js';
import { dataNode, toArray, typedNode } from '../../array/values/convert.js';
import { isOpen } from '../../array/values/encode.js';
import { hasOrder, inOrder } from '../shape/order.js';

/** The keywords of `np.array`. */
export interface ArrayOptions {
  /** `true` always copies, `null` only if it must, and `false` refuses to. */
  copy?: boolean | null;
  order?: Order | null;
  /** Adds leading axes of length 1 until there are this many. */
  ndmin?: number;
}

/** The keywords of `astype`. */
export interface AsTypeOptions {
  order?: Order;
  casting?: Casting;
  /** With `false`, an array that already fits is returned as it is. */
  copy?: boolean;
}

/** A dtype by position or among the keywords. */
export type WithDType<T, Options> = [dtype: T, options?: Options] | [options: Options & { dtype: T }];
/** No dtype, or `null` for one. */
export type WithoutDType<Options> =
  [options?: Options & { dtype?: null }] | [dtype: null | undefined, options?: Options];

const ARRAY = signature<ArrayOptions & { dtype?: DTypeLike | null }>()(['dtype'], ['copy', 'order', 'ndmin']);
const ASARRAY = signature<ArrayOptions & { dtype?: DTypeLike | null }>()(['dtype', 'order'], ['copy']);
const CONTIGUOUS = signature<{ dtype?: DTypeLike | null }>()(['dtype']);
const ASTYPE = signature<AsTypeOptions>()(['order', 'casting'], ['copy']);
export const COPY = signature<{ order?: Order }>()(['order']);

/** A copy of `a` with `dtype`, in C order unless `order` asks for another. */
export function copyAs(a: NDArray, dtype: DType, order?: Order | null): Made {
  const selection = selectionIn(a);
  const follows = selection ? selection.data.isBorrowed || selection.mask.isBorrowed : currentOf(a).isBorrowed;
  // The owner of a borrowed buffer may change it at any time.
  return follows && !isFromDisk(a) ? made(pendingCopy(a, dtype, order).compute()) : pendingCopy(a, dtype, order);
}

function pendingCopy(a: NDArray, dtype: DType, order: Order | null | undefined): Made {
  const selection = selectionIn(a);
  if (selection && !order && isReal(a.dtype) && isReal(dtype))
    return arrayOfSelection(new Selection(copyOf(selection.data, dtype), selection.mask));
  return inOrder(a, dtype.subdtype ? 'C' : (order ?? 'C'), (arranged) => fromNode(convertNode(arranged.node(), dtype)));
}

function convert(object: unknown, dtype: DType | undefined, { copy, order, ndmin = 0 }: ArrayOptions): Made {
  const source =
    object instanceof NDArray
      ? object
      : ArrayBuffer.isView(object) && !copy
        ? fromNode(typedNode(object, false))
        : undefined;
  const fits =
    source &&
    (!dtype || dtype === source.dtype || (isOpen(dtype) && dtype.kind === source.dtype.kind)) &&
    hasOrder(source, order);
  if (copy === false && !fits) refuse('ValueError', 'this array cannot be made without a copy; leave out copy: false');
  let result = source ?? fromNode(ownNode(dataNode(object, dtype)));
  if (source ? copy || !fits : !hasOrder(result, order))
    result = copyAs(result, (source && dtype) ?? result.dtype, order);

  const added = countOf('ndmin', ndmin) - result.ndim;
  if (added <= 0) return made(result);
  const lead = (value: number): number[] => new Array(Math.min(added, 65)).fill(value);
  return viewAs(result, {
    shape: checkShape([...lead(1), ...result.shape]),
    strides: [...lead(result.nbytes), ...result.strides],
  });
}

/**
 * A new array with a copy of `object`. Lists of numbers are float64, of bigints int64, of booleans bool, of strings `U`,
 * of dates `M8[ms]`, of `{ re, im }` complex128, and of other objects records. A typed array keeps its type.
 */
export function array<A extends ArrayLike>(object: A, ...rest: WithoutDType<ArrayOptions>): NDArray<DataOf<A>>;
export function array<const T extends DTypeLike>(
  object: unknown,
  ...rest: WithDType<T, ArrayOptions>
): NDArray<NameOf<T>>;
export function array(object: unknown, ...rest: unknown[]): NDArray {
  const { dtype, copy = true, ...options } = ARRAY('array', rest);
  return convert(dtype === 'c' ? characters(object) : object, optionalDType(dtype), { copy, ...options });
}

/** The dtype `'c'` takes a text as the list of its characters. */
const characters = (value: unknown): unknown =>
  Array.isArray(value) ? value.map(characters) : typeof value === 'string' && value.length > 1 ? [...value] : value;

/**
 * `a` as an array, without a copy where possible. A typed array is borrowed: writes show on both sides, and it is read
 * when the graph runs, not when an expression is written. Kernels are fastest on what `np.array` has copied.
 */
export function asarray<A extends ArrayLike>(
  a: A,
  ...rest: WithoutDType<Omit<ArrayOptions, 'ndmin'>>
): NDArray<DataOf<A>>;
export function asarray<const T extends DTypeLike>(
  a: ArrayLike,
  ...rest: WithDType<T, Omit<ArrayOptions, 'ndmin'>>
): NDArray<NameOf<T>>;
export function asarray(a: ArrayLike, ...rest: unknown[]): NDArray {
  const { dtype, ...options } = ASARRAY('asarray', rest);
  return convert(a, optionalDType(dtype), options);
}

/** `a` in C order with at least one axis, copied only if it is not. */
export function ascontiguousarray<A extends ArrayLike>(a: A): NDArray<Of<A>>;
export function ascontiguousarray<const T extends DTypeLike>(
  a: ArrayLike,
  ...rest: WithDType<T, object>
): NDArray<NameOf<T>>;
export function ascontiguousarray(a: ArrayLike, ...rest: unknown[]): NDArray {
  return convert(a, optionalDType(CONTIGUOUS('ascontiguousarray', rest).dtype), { order: 'C', ndmin: 1 });
}

/** `a` in Fortran order with at least one axis, copied only if it is not. */
export function asfortranarray<A extends ArrayLike>(a: A): NDArray<Of<A>>;
export function asfortranarray<const T extends DTypeLike>(
  a: ArrayLike,
  ...rest: WithDType<T, object>
): NDArray<NameOf<T>>;
export function asfortranarray(a: ArrayLike, ...rest: unknown[]): NDArray {
  return convert(a, optionalDType(CONTIGUOUS('asfortranarray', rest).dtype), { order: 'F', ndmin: 1 });
}

/** A copy that shares nothing with `a`. */
export function copy<A extends ArrayLike>(a: A, ...rest: Rest<typeof COPY>): NDArray<Of<A>> {
  const source = toArray(a);
  return copyAs(source, source.dtype, COPY('copy', rest).order);
}

/** A copy of `x` with another dtype. Floats are cut towards zero, and integers wrap. */
export function astype<const T extends DTypeLike>(x: ArrayLike, dtype: T, options?: AsTypeOptions): NDArray<NameOf<T>> {
  if (options === undefined && namesArgument(dtype, 'dtype')) return byPosition(astype, [x], dtype, 'dtype');
  const { order, casting = 'unsafe', copy: copies = true } = ASTYPE('astype', options === undefined ? [] : [options]);
  const [source, target] = [toArray(x), dtypeOf(dtype)];
  if ((casting as string) === 'same_value') {
    const changed = scope(() =>
      source
        .astype(target)
        .ne(source)
        .and(source.eq(source).or(!'fc'.includes(target.kind)))
        .any()
        .item(),
    );
    if (changed)
      refuse(
        'ValueError',
        `some values of ${source.dtype} would change as ${target}; round or clip them, or pass casting: 'unsafe'`,
      );
  } else checkCast('the array', source.dtype, target, casting);
  return !copies && source.dtype === target && hasOrder(source, order) ? source : copyAs(source, target, order);
}
