// An array's bytes: seen as another dtype, swapped, copied out, or borrowed from a buffer.

import { refuse } from '../../compiler/errors.js';
import { flexibleType, subarrayType } from '../../compiler/types/composite.js';
import { type DType, float64, widthOf } from '../../compiler/types/dtype.js';
import { sizeOf } from '../../compiler/types/shape.js';
import type { Layout } from '../../runtime/graph/layout.js';
import { Lazy } from '../../runtime/graph/lazy.js';
import { borrow } from '../../runtime/memory/allocate.js';
import { MAX_ELEMENTS } from '../../runtime/memory/memory.js';
import { describe, isBuffer } from '../array/arguments/describe.js';
import { countOf, integerOf } from '../array/arguments/integers.js';
import { signature } from '../array/arguments/keywords.js';
import { type ArrayCore, layoutOf, viewWith } from '../array/core.js';
import type { DTypeLike, NameOf } from '../array/dtypes/names.js';
import { dtypeOf, optionalDType } from '../array/dtypes/spelling.js';
import { fieldView, partView } from '../array/fields.js';
import { fromNode, viewAs } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import { refuseObjectBytes } from '../array/nodes/cast.js';
import { copyOut } from '../array/reading.js';
import { scope } from '../array/scope.js';
import type { Made, Order } from '../array/types.js';
import { isOpen } from '../array/values/encode.js';
import type { WithDType } from './creation/copies.js';
import { permuted } from './shape/axes.js';
import { axesInOrder } from './shape/order.js';
import { into } from './ufuncs/deliver.js';

function checkHasBytes(...dtypes: DType[]): void {
  if (dtypes.some(({ hasobject }) => hasobject)) refuseObjectBytes();
}

/** A class of arrays, such as `np.recarray`. */
export type ArrayClass<T> = (abstract new (...args: never[]) => T) & { readonly prototype: object };

function regrouped({ shape, strides, dtype }: Layout, itemsize: number): Partial<Layout> {
  if (itemsize === dtype.itemsize) return {};
  const sizes = `${dtype.itemsize}-byte elements as ${itemsize}-byte ones`;
  if (shape.length === 0) refuse('ValueError', `a 0-d array cannot show its ${sizes}; reshape it to (1,) first`);
  const bytes = (shape.at(-1) as number) * dtype.itemsize;
  if (shape.at(-1) !== 1 && sizeOf(shape) > 0 && strides.at(-1) !== dtype.itemsize)
    refuse('ValueError', `to view ${sizes}, the last axis must be contiguous; copy() the array first`);
  if (bytes % itemsize !== 0)
    refuse('ValueError', `cannot view ${sizes}: the last axis has ${bytes} bytes, which ${itemsize} does not divide`);
  return { shape: shape.with(-1, bytes / itemsize), strides: strides.with(-1, itemsize) };
}

/** `a.view(dtype)`: the same memory as another dtype, or as another class of array. */
export function view(a: NDArray, spec: unknown): Made {
  if (typeof spec === 'function' && (spec === NDArray || spec.prototype instanceof NDArray))
    return viewWith(a, layoutOf(a), true, spec as typeof ArrayCore);
  const wanted = optionalDType(spec) ?? a.dtype;
  if (wanted === a.dtype) return viewAs(a, {});
  checkHasBytes(a.dtype, wanted);
  const dtype = wanted.kind === 'V' && isOpen(wanted) ? flexibleType('V', a.itemsize) : wanted;
  return scope(() => partView(viewAs(a, regrouped(layoutOf(a), dtype.itemsize)), dtype, 0));
}

/** `a.getfield(dtype, offset)` */
export function getfield(a: NDArray, spec: unknown, at: unknown): Made {
  const [dtype, offset] = [dtypeOf(spec), countOf('the offset', at)];
  checkHasBytes(a.dtype, dtype);
  if (offset + dtype.itemsize > a.itemsize)
    refuse(
      'ValueError',
      `${dtype.itemsize} bytes from offset ${offset} on do not fit an element of ${a.itemsize} bytes`,
    );
  return partView(a, dtype, offset);
}

export const BYTESWAP = signature<{ inplace?: boolean }>()(['inplace']);

/** `a.byteswap()`: the same dtype, with the bytes of each number reversed. */
export function byteswap(a: NDArray, inplace: boolean | undefined): Made {
  checkHasBytes(a.dtype);
  return scope(() => {
    // As whole numbers, so that no NaN is changed on the way.
    const swapped = a.copy();
    const swapIn = (part: NDArray): void => {
      const { names, word, kind } = part.dtype;
      if (names) for (const name of names) swapIn(fieldView(part, name));
      else if (kind !== 'V' && word.itemsize > 1) {
        const words = partView(part, subarrayType(dtypeOf(`u${word.itemsize}`), [widthOf(part.dtype)]), 0);
        words.set('...', view(words, words.dtype.newbyteorder()));
      }
    };
    swapIn(swapped);
    return into(swapped, inplace ? a : undefined);
  });
}

export const TOBYTES = signature<{ order?: Order }>()(['order']);

export function tobytes(a: NDArray, order: Order = 'C'): Uint8Array {
  checkHasBytes(a.dtype);
  if (a.nbytes > MAX_ELEMENTS)
    refuse('MemoryError', `${a.nbytes} bytes do not fit one Uint8Array; take slices, or use tofile`);
  return scope(() => copyOut(permuted(a, axesInOrder(a, order === 'K' ? 'C' : order)), a.dtype).bytes(0, a.nbytes));
}

/** The keywords of `frombuffer`, beside `dtype`. */
export interface BufferOptions {
  /** How many elements to take; -1 for all. */
  count?: number;
  /** The bytes to skip. */
  offset?: number;
}

const FROMBUFFER = signature<BufferOptions & { dtype?: DTypeLike | null }>()(['dtype', 'count', 'offset']);

/** A vector on the bytes of `buffer`, float64 by default. It borrows them, as `np.asarray` does. */
export function frombuffer(buffer: ArrayBufferLike | ArrayBufferView, options?: BufferOptions): NDArray<'float64'>;
export function frombuffer<const T extends DTypeLike>(
  buffer: ArrayBufferLike | ArrayBufferView,
  ...rest: WithDType<T, BufferOptions> | [dtype: T, count: number, offset?: number | BufferOptions]
): NDArray<NameOf<T>>;
export function frombuffer(buffer: ArrayBufferLike | ArrayBufferView, ...rest: unknown[]): NDArray {
  const { dtype: spec, count = -1, offset = 0 } = FROMBUFFER('frombuffer', rest);
  if (!isBuffer(buffer) && !ArrayBuffer.isView(buffer))
    refuse('TypeError', `frombuffer takes an ArrayBuffer or a view of one, not ${describe(buffer)}`);
  const block = borrow(ArrayBuffer.isView(buffer) ? buffer : new DataView(buffer));
  const dtype = optionalDType(spec) ?? float64;
  const { itemsize, base, shape } = dtype;
  checkHasBytes(dtype);
  if (itemsize === 0) refuse('ValueError', `${dtype} has no size; give it a length, as in 'S8'`);
  const left = block.bytes - countOf('the offset', offset);
  if (left < 0) refuse('ValueError', `the offset ${offset} is past the buffer's ${block.bytes} bytes`);
  const length = integerOf('count', count) < 0 ? left / itemsize : Number(count);
  if (!Number.isInteger(length))
    refuse('ValueError', `${left} bytes are no whole number of ${itemsize}-byte elements; pass count or offset`);
  if (length * itemsize > left)
    refuse('ValueError', `${length} elements need ${length * itemsize} bytes, but the buffer has ${left}`);
  return fromNode(Lazy.stored(base, [length, ...shape], block, block.address + Number(offset)));
}
