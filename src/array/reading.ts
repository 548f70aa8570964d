// An array's elements as JavaScript values.

import { refuse } from '../../compiler/errors.js';
import { bool, type DType, float32, isHalf, isReal, isTime, widthOf } from '../../compiler/types/dtype.js';
import { isNumeric } from '../../compiler/types/promotion.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { isDense, showShape, sizeOf } from '../../compiler/types/shape.js';
import { evaluate, evaluateOne, reduceToValue, storeNumber } from '../../runtime/evaluate/evaluate.js';
import type { Layout } from '../../runtime/graph/layout.js';
import type { LazyOpOf } from '../../runtime/graph/lazy.js';
import { blockOf, borrowing, copyOf, type Lazy, numberIn } from '../../runtime/graph/lazy.js';
import { newBuffer } from '../../runtime/memory/allocate.js';
import { readElement } from '../../runtime/memory/elements.js';
import { copyBytes, type Elements, Memory } from '../../runtime/memory/memory.js';
import { isPlainObject } from './arguments/describe.js';
import { integerOf, integersOf, positionIn } from './arguments/integers.js';
import { signature } from './arguments/keywords.js';
import { currentOf, layoutOf, wholeNode } from './core.js';
import { viewAs } from './make.js';
import type { NDArray } from './ndarray.js';
import { computedAlone, isPartOfLongRun } from './partial.js';
import { scope } from './scope.js';
import { type Integers, listReader, MAX_LISTED, readerOf, wholeValue, withElements } from './values/read.js';

const READ = signature<{ bigint?: boolean }>()([], ['bigint']);

const integersFor = (bigint: boolean | undefined): Integers => (bigint ? 'bigint' : 'number');

function itemAt(a: NDArray, offset: number, integers: Integers): unknown {
  const node = currentOf(a);
  const { dtype } = a;
  if (node.onDisk && isPartOfLongRun(a, 1)) return itemAlone(a, offset, integers);
  if (!isReal(dtype)) {
    evaluateOne(node);
    return readerOf(dtype, integers)(blockOf(node).memory, node.address + offset);
  }
  const value = elementAt(node, offset, dtype);
  return typeof value === 'bigint' ? wholeValue(value, integers) : dtype.kind === 'b' ? value !== 0 : value;
}

const itemAlone = (a: NDArray, offset: number, integers: Integers): unknown =>
  scope(() => itemAt(computedAlone(viewAs(a, { shape: [], strides: [], offset })), 0, integers));

/** The element of a real `dtype` at `offset` bytes into `node`. */
export function elementAt(node: Lazy, offset: number, dtype: DType): Scalar {
  if (node.block === undefined) {
    reduceToValue(node);
    if (node.kind === 'value' && node.dtype === dtype) return numberIn(node);
    storeNumber(node);
  }
  return readElement(blockOf(node).memory, node.address + offset, dtype);
}

/** Where the element lies that the first `count` of `index` name, if they are a whole number for each axis. */
export function offsetAt(
  { shape, strides, offset }: Layout,
  index: readonly unknown[],
  count: number,
): number | undefined {
  if (count !== shape.length) return undefined;
  let at = offset;
  for (let axis = 0; axis < count; axis++) {
    const position = index[axis];
    if (!Number.isInteger(position)) return undefined;
    at += strides[axis] * positionIn(position as number, shape[axis], axis);
  }
  return at;
}

function offsetOf(a: NDArray, index: readonly unknown[]): number {
  const { shape, strides, offset } = layoutOf(a);
  if (index.length === shape.length)
    return offsetAt(
      layoutOf(a),
      index.map((each) => integerOf('an index', each)),
      index.length,
    ) as number;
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

/** The element of a 0-d array, if it is a number that needs no memory. */
export function quickValue(a: NDArray): number | undefined {
  const node = wholeNode(a);
  if (node === undefined || node.shape.length > 0 || node.dtype === bool) return undefined;
  if (node.kind !== 'value') reduceToValue(node);
  const value = node.kind === 'value' ? (node.op as LazyOpOf<'value'>).value : undefined;
  return typeof value === 'number' ? value : undefined;
}

export function item(a: NDArray, ...args: readonly unknown[]): unknown {
  if (args.length === 0 && wholeNode(a)?.shape.length === 0) return itemAt(a, 0, 'number');
  const at = offsetAt(layoutOf(a), args, args.length);
  return at === undefined ? itemBy(a, args) : itemAt(a, at, 'number');
}

function itemBy(a: NDArray, args: readonly unknown[]): unknown {
  const hasOptions = isPlainObject(args[args.length - 1]);
  const exact = hasOptions && READ('item', args.slice(-1)).bigint;
  const index = hasOptions ? args.slice(0, -1) : args;
  const offset = offsetOf(a, Array.isArray(index[0]) && index.length === 1 ? integersOf('an index', index[0]) : index);
  return itemAt(a, offset, integersFor(exact));
}

/** The bytes of `a` in C order, as `dtype`, in a buffer of their own. */
export function copyOut(a: NDArray, dtype: DType): Memory {
  if (isPartOfLongRun(a)) return scope(() => copyOut(computedAlone(a), dtype));
  const layout = layoutOf(a);
  const bytes = sizeOf(layout.shape) * dtype.itemsize;
  const read = (node: Lazy, offset: number): Memory => {
    const memory = new Memory(newBuffer(bytes));
    copyBytes(blockOf(node).memory, node.address + offset, memory, 0, bytes);
    return memory;
  };
  const source = currentOf(a);
  evaluateOne(source);
  if (dtype === layout.dtype && isDense(layout.shape, layout.strides, dtype.itemsize))
    return read(source, layout.offset);
  const dense = copyOf(a.node(), dtype);
  return borrowing([dense], () => {
    evaluate([dense]);
    return read(dense, 0);
  });
}

export function toElements(a: NDArray): Elements {
  if (!isNumeric(a.dtype) && !isTime(a.dtype))
    refuse('TypeError', `no typed array holds ${a.dtype}; use tolist, tobytes or field`);
  const dtype = isHalf(a.dtype) ? float32 : a.dtype.native;
  return copyOut(a, dtype).slice(dtype.scalar, 0, a.size * widthOf(dtype));
}

export function tolist(a: NDArray, rest: readonly unknown[]): unknown {
  const { bigint } = READ('tolist', rest);
  const { shape, dtype } = a;
  if (sizeOf(shape.includes(0) ? shape.slice(0, shape.indexOf(0)) : shape) > MAX_LISTED) {
    refuse('MemoryError', `an array of shape ${showShape(shape)} is too large for lists; use toTypedArray`);
  }
  if (isPartOfLongRun(a)) return scope(() => tolist(computedAlone(a), rest));
  evaluateOne(currentOf(a));
  return withElements(a.node(), listReader(shape, dtype.itemsize, readerOf(dtype, integersFor(bigint))));
}
