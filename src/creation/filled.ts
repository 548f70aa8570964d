// Arrays of one value. They take no memory until they are written or computed.
import { sizeOf } from '../../compiler/graph/shape.js';
import { type DType, float64 } from '../../compiler/types/dtype.js';
import { copyOf } from '../../runtime/graph/lazy.js';
import { checkAllocatable } from '../../runtime/memory/allocate.js';
import { type ShapeLike, shapeOf } from '../arguments/integers.js';
import { oneOf, signature } from '../arguments/keywords.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, DataOf, Made, Of, Order } from '../array/types.js';
import { type DTypeLike, type NameOf, optionalDType } from '../dtypes/spelling.js';
import { broadcastNode } from '../shape/broadcast.js';
import { dataNode, toArray } from './convert.js';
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

export function filledWith(value: unknown, shape: readonly number[], dtype: DType | undefined, order?: Order): Made {
  const node = dataNode(value, dtype);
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
export function zeros<T extends DTypeLike>(shape: ShapeLike, ...rest: WithDType<T, FilledOptions>): NDArray<NameOf<T>>;
export function zeros(shape: ShapeLike, ...rest: unknown[]): NDArray {
  return filled('zeros', shape, 0, rest, float64);
}

/** An array of ones, float64 by default. */
export function ones(shape: ShapeLike, ...rest: WithoutDType<FilledOptions>): NDArray<'float64'>;
export function ones<T extends DTypeLike>(shape: ShapeLike, ...rest: WithDType<T, FilledOptions>): NDArray<NameOf<T>>;
export function ones(shape: ShapeLike, ...rest: unknown[]): NDArray {
  return filled('ones', shape, 1, rest, float64);
}

/** An array to be filled, float64 by default. It holds zeros, never what other arrays left in the heap. */
export function empty(shape: ShapeLike, ...rest: WithoutDType<FilledOptions>): NDArray<'float64'>;
export function empty<T extends DTypeLike>(shape: ShapeLike, ...rest: WithDType<T, FilledOptions>): NDArray<NameOf<T>>;
export function empty(shape: ShapeLike, ...rest: unknown[]): NDArray {
  return filled('empty', shape, 0, rest, float64);
}

/** An array of `fill_value`, which broadcasts to `shape`. A bare number gives float64. */
export function full<A extends ArrayLike>(
  shape: ShapeLike,
  fill_value: A,
  ...rest: WithoutDType<FilledOptions>
): NDArray<DataOf<A>>;
export function full<T extends DTypeLike>(
  shape: ShapeLike,
  fill_value: ArrayLike,
  ...rest: WithDType<T, FilledOptions>
): NDArray<NameOf<T>>;
export function full(shape: ShapeLike, fill_value: ArrayLike, ...rest: unknown[]): NDArray {
  return filled('full', shape, fill_value, rest);
}

/** Zeros with the shape and dtype of `a`. */
export function zeros_like<A extends ArrayLike>(a: A, ...rest: WithoutDType<LikeOptions>): NDArray<Of<A>>;
export function zeros_like<T extends DTypeLike>(a: ArrayLike, ...rest: WithDType<T, LikeOptions>): NDArray<NameOf<T>>;
export function zeros_like(a: ArrayLike, ...rest: unknown[]): NDArray {
  return like('zeros_like', a, 0, rest);
}

/** Ones with the shape and dtype of `a`. */
export function ones_like<A extends ArrayLike>(a: A, ...rest: WithoutDType<LikeOptions>): NDArray<Of<A>>;
export function ones_like<T extends DTypeLike>(a: ArrayLike, ...rest: WithDType<T, LikeOptions>): NDArray<NameOf<T>>;
export function ones_like(a: ArrayLike, ...rest: unknown[]): NDArray {
  return like('ones_like', a, 1, rest);
}

/** An array to be filled, with the shape and dtype of `a`. */
export function empty_like<A extends ArrayLike>(a: A, ...rest: WithoutDType<LikeOptions>): NDArray<Of<A>>;
export function empty_like<T extends DTypeLike>(a: ArrayLike, ...rest: WithDType<T, LikeOptions>): NDArray<NameOf<T>>;
export function empty_like(a: ArrayLike, ...rest: unknown[]): NDArray {
  return like('empty_like', a, 0, rest);
}

/** `fill_value` with the shape and dtype of `a`. */
export function full_like<A extends ArrayLike>(
  a: A,
  fill_value: ArrayLike,
  ...rest: WithoutDType<LikeOptions>
): NDArray<Of<A>>;
export function full_like<T extends DTypeLike>(
  a: ArrayLike,
  fill_value: ArrayLike,
  ...rest: WithDType<T, LikeOptions>
): NDArray<NameOf<T>>;
export function full_like(a: ArrayLike, fill_value: ArrayLike, ...rest: unknown[]): NDArray {
  return like('full_like', a, fill_value, rest);
}
