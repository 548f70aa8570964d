// An array's elements as JavaScript values.
import { refuse } from '../../compiler/errors.js';
import { isDense, type Shape, showShape, sizeOf } from '../../compiler/graph/shape.js';
import { type DType, float32, isHalf } from '../../compiler/types/dtype.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { blockOf, evaluate } from '../../runtime/graph/evaluate.js';
import { borrowing, copyOf, type Lazy } from '../../runtime/graph/lazy.js';
import { newBuffer } from '../../runtime/memory/allocate.js';
import { readElement } from '../../runtime/memory/elements.js';
import { copyBytes, type Elements, Memory } from '../../runtime/memory/memory.js';
import { isPlainObject } from '../arguments/describe.js';
import { integerOf, integersOf } from '../arguments/integers.js';
import { signature } from '../arguments/keywords.js';
import { positionIn } from '../indexing/entries.js';
import type { NDArray } from './ndarray.js';
import type { Nested } from './types.js';

export type Item = number | bigint | boolean;

/** Lists take about ten times the memory of arrays, and V8 ends the process when its own heap is full. */
const MAX_LISTED = 2 ** 27;
const READ = signature<{ bigint?: boolean }>()([], ['bigint']);

function itemOf(value: Scalar, dtype: DType, exact: boolean | undefined): Item {
  if (typeof value !== 'bigint') return dtype.kind === 'b' ? value !== 0 : value;
  if (exact) return value;
  if (!Number.isSafeInteger(Number(value)))
    refuse('ValueError', `${value} does not fit a JavaScript number; read it with { bigint: true }`);
  return Number(value);
}

/** The element at `offset` bytes into the storage of `a`. */
export function elementAt(a: NDArray, offset: number): Scalar {
  const { storage, layout } = a.placed;
  const { op, dtype } = storage.node;
  if (op.kind === 'value' && dtype === layout.dtype) return op.value;
  const node = storage.computed();
  return readElement(blockOf(node).memory, node.address + offset, layout.dtype);
}

function offsetOf(a: NDArray, index: readonly unknown[]): number {
  const { shape, strides, offset } = a.placed.layout;
  if (index.length === shape.length) {
    return strides.reduce(
      (at, stride, axis) => at + stride * positionIn(integerOf('an index', index[axis]), shape[axis], axis),
      offset,
    );
  }
  if (index.length > 1)
    refuse(
      'ValueError',
      `item got ${index.length} indices for shape ${showShape(shape)}; give one for each axis, or one flat index`,
    );
  if (index.length === 0 && sizeOf(shape) !== 1) {
    refuse(
      'ValueError',
      `an array of shape ${showShape(shape)} is not one value; index it, reduce it (any, all, sum), or use tolist`,
    );
  }
  let flat = positionIn(integerOf('an index', index[0] ?? 0), sizeOf(shape), 0);
  return strides.reduceRight((at, stride, axis) => {
    const position = flat % shape[axis];
    flat = (flat - position) / shape[axis];
    return at + stride * position;
  }, offset);
}

export function item(a: NDArray, args: readonly unknown[]): Item {
  const hasOptions = isPlainObject(args[args.length - 1]);
  const exact = hasOptions && READ('item', args.slice(-1)).bigint;
  const index = hasOptions ? args.slice(0, -1) : args;
  return itemOf(
    elementAt(a, offsetOf(a, Array.isArray(index[0]) && index.length === 1 ? integersOf('an index', index[0]) : index)),
    a.dtype,
    exact,
  );
}

/** The bytes of `a` in C order, as `dtype`, in a buffer of their own. */
export function copyOut(a: NDArray, dtype: DType): Memory {
  const { storage, layout } = a.placed;
  const bytes = sizeOf(layout.shape) * dtype.itemsize;
  const read = (node: Lazy, offset: number): Memory => {
    const memory = new Memory(newBuffer(bytes));
    copyBytes(blockOf(node).memory, node.address + offset, memory, 0, bytes);
    return memory;
  };
  const source = storage.computed();
  if (dtype === layout.dtype && isDense(layout.shape, layout.strides, dtype.itemsize))
    return read(source, layout.offset);
  const dense = copyOf(a.node(), dtype);
  return borrowing([dense], () => {
    evaluate([dense]);
    return read(dense, 0);
  });
}

export function toElements(a: NDArray): Elements {
  const dtype = isHalf(a.dtype) ? float32 : a.dtype.native;
  return copyOut(a, dtype).slice(dtype.scalar, 0, a.size);
}

export function tolist(a: NDArray, rest: readonly unknown[]): Nested<Item> {
  const { bigint } = READ('tolist', rest);
  const shape: Shape = a.shape;
  if (sizeOf(shape.includes(0) ? shape.slice(0, shape.indexOf(0)) : shape) > MAX_LISTED) {
    refuse('MemoryError', `an array of shape ${showShape(shape)} is too large for lists; use toTypedArray`);
  }
  const { dtype } = a;
  const elements = toElements(a);
  let next = 0;
  const build = (axis: number): Nested<Item> => {
    if (axis === shape.length) return itemOf(elements[next++], dtype, bigint);
    const list: Nested<Item>[] = [];
    for (let at = 0; at < shape[axis]; at++) list.push(build(axis + 1));
    return list;
  };
  return build(0);
}
