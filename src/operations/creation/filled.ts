// Arrays of one value. They take no memory until they are written or computed.

import { flexibleType } from '../../../compiler/types/composite.js';
import { type DType, float64, isReal, isText } from '../../../compiler/types/dtype.js';
import { sizeOf } from '../../../compiler/types/shape.js';
import { copyOf, type Lazy } from '../../../runtime/graph/lazy.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { checkShape, type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, oneOf, signature } from '../../array/arguments/keywords.js';
import { type DTypeLike, type NameOf, optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { zerosNode } from '../../array/nodes/parts.js';
import { broadcastNode } from '../../array/nodes/views.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, DataOf, Made, Of, Order } from '../../array/types.js';
import { dataNode, toArray } from '../../array/values/convert.js';
import { isOpen } from '../../array/values/encode.js';
import { copyAs, type WithDType, type WithoutDType } from './copies.js';

/** The keywords of `zeros`, `ones`, `empty` and `full`, beside `dtype`. */
export interface FilledOptions {
  order?: 'C' | 'F';
}

/** The keywords of `zeros_like` and its kin, beside `dtype`. */
export interface LikeOptions {
  order?: Order;
  /** In place of the model's shape. */
  shape?: ShapeLike | null;
}

const FILLED = signature<FilledOptions & { dtype?: DTypeLike | null }>()(['dtype', 'order']);
const LIKE = signature<LikeOptions & { dtype?: DTypeLike | null }>()(['dtype', 'order'], ['shape']);

/** Stand for the fill values of `zeros` and `empty`, which are bytes of zero: no text, and no object. */
const [ZERO, NOTHING] = [Symbol('zero'), Symbol('nothing')];

function fillNode(value: unknown, dtype: DType | undefined): Lazy {
  if (!dtype || (value !== ZERO && value !== NOTHING)) return dataNode(value, dtype);
  return isReal(dtype) || (dtype.kind === 'O' && value === ZERO) ? dataNode(0, dtype) : zerosNode(dtype, []);
}

export function filledWith(value: unknown, outer: readonly number[], dtype: DType | undefined, order?: Order): Made {
  const base = dtype && isText(dtype.base) && isOpen(dtype.base) ? flexibleType(dtype.kind as 'U', 1) : dtype?.base;
  const [node, shape] = [fillNode(value, base), dtype?.subdtype ? checkShape([...outer, ...dtype.shape]) : outer];
  checkAllocatable(sizeOf(shape) * node.dtype.itemsize);
  const make = (): Made => fromNode(copyOf(broadcastNode(node, shape)));
  return order === 'F' ? scope(() => copyAs(make(), node.dtype, order)) : make();
}

function filled(name: string, shape: unknown, value: unknown, rest: readonly unknown[], usual?: DType): Made {
  const { dtype, order = 'C' } = FILLED(name, rest);
  return filledWith(value, shapeOf(shape), optionalDType(dtype) ?? usual, oneOf('order', order, ['C', 'F']));
}

function like(name: string, a: unknown, value: unknown, rest: readonly unknown[]): Made {
  const { dtype, order = 'C', shape } = LIKE(name, rest);
  const model = toArray(a);
  const follows =
    oneOf('order', order, ['C', 'F', 'A', 'K']) !== 'C' && model.flags.f_contiguous && !model.flags.c_contiguous;
  return filledWith(value, shapeOf(shape ?? model.shape), optionalDType(dtype) ?? model.dtype, follows ? 'F' : order);
}

/** An array of zeros, float64 by default. */
export function zeros(shape: ShapeLike, ...rest: WithoutDType<FilledOptions>): NDArray<'float64'>;
export function zeros<const T extends DTypeLike>(
  shape: ShapeLike,
  ...rest: WithDType<T, FilledOptions>
): NDArray<NameOf<T>>;
export function zeros(shape: ShapeLike, ...rest: unknown[]): NDArray {
  return filled('zeros', shape, ZERO, rest, float64);
}

/** An array of ones, float64 by default. */
export function ones(shape: ShapeLike, ...rest: WithoutDType<FilledOptions>): NDArray<'float64'>;
export function ones<const T extends DTypeLike>(
  shape: ShapeLike,
  ...rest: WithDType<T, FilledOptions>
): NDArray<NameOf<T>>;
export function ones(shape: ShapeLike, ...rest: unknown[]): NDArray {
  return filled('ones', shape, 1, rest, float64);
}

/** An array to be filled, float64 by default. It holds zeros, never what other arrays left in the heap. */
export function empty(shape: ShapeLike, ...rest: WithoutDType<FilledOptions>): NDArray<'float64'>;
export function empty<const T extends DTypeLike>(
  shape: ShapeLike,
  ...rest: WithDType<T, FilledOptions>
): NDArray<NameOf<T>>;
export function empty(shape: ShapeLike, ...rest: unknown[]): NDArray {
  return filled('empty', shape, NOTHING, rest, float64);
}

/** An array of `fill_value`, which broadcasts to `shape`. A bare number gives float64. */
export function full<A extends ArrayLike>(
  shape: ShapeLike,
  fill_value: A,
  ...rest: WithoutDType<FilledOptions>
): NDArray<DataOf<A>>;
export function full<const T extends DTypeLike>(
  shape: ShapeLike,
  fill_value: ArrayLike,
  ...rest: WithDType<T, FilledOptions>
): NDArray<NameOf<T>>;
export function full(shape: ShapeLike, keywords: Naming<'fill_value'>): NDArray;
export function full(shape: ShapeLike, fill_value: ArrayLike | Naming<'fill_value'>, ...rest: unknown[]): NDArray {
  if (rest.length === 0 && namesArgument(fill_value, 'fill_value'))
    return byPosition(full, [shape], fill_value, 'fill_value');
  return filled('full', shape, fill_value, rest);
}

/** Zeros with the shape and dtype of `a`. */
export function zeros_like<A extends ArrayLike>(a: A, ...rest: WithoutDType<LikeOptions>): NDArray<Of<A>>;
export function zeros_like<const T extends DTypeLike>(
  a: ArrayLike,
  ...rest: WithDType<T, LikeOptions>
): NDArray<NameOf<T>>;
export function zeros_like(a: ArrayLike, ...rest: unknown[]): NDArray {
  return like('zeros_like', a, ZERO, rest);
}

/** Ones with the shape and dtype of `a`. */
export function ones_like<A extends ArrayLike>(a: A, ...rest: WithoutDType<LikeOptions>): NDArray<Of<A>>;
export function ones_like<const T extends DTypeLike>(
  a: ArrayLike,
  ...rest: WithDType<T, LikeOptions>
): NDArray<NameOf<T>>;
export function ones_like(a: ArrayLike, ...rest: unknown[]): NDArray {
  return like('ones_like', a, 1, rest);
}

/** An array to be filled, with the shape and dtype of `a`. */
export function empty_like<A extends ArrayLike>(a: A, ...rest: WithoutDType<LikeOptions>): NDArray<Of<A>>;
export function empty_like<const T extends DTypeLike>(
  a: ArrayLike,
  ...rest: WithDType<T, LikeOptions>
): NDArray<NameOf<T>>;
export function empty_like(a: ArrayLike, ...rest: unknown[]): NDArray {
  return like('empty_like', a, NOTHING, rest);
}

/** `fill_value` with the shape and dtype of `a`. */
export function full_like<A extends ArrayLike>(
  a: A,
  fill_value: ArrayLike,
  ...rest: WithoutDType<LikeOptions>
): NDArray<Of<A>>;
export function full_like<const T extends DTypeLike>(
  a: ArrayLike,
  fill_value: ArrayLike,
  ...rest: WithDType<T, LikeOptions>
): NDArray<NameOf<T>>;
export function full_like(a: ArrayLike, fill_value: ArrayLike, ...rest: unknown[]): NDArray {
  return like('full_like', a, fill_value, rest);
}
