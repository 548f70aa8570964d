// Whatever a user passes for an array, as an array.

import { refuse } from '../../../compiler/errors.js';
import { MAX_NESTING } from '../../../compiler/types/composite.js';
import * as dtypes from '../../../compiler/types/dtype.js';
import { bool, type DType, float64, int64, isReal, uint64 } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { type Shape, sameShape } from '../../../compiler/types/shape.js';
import { Lazy, numberNode } from '../../../runtime/graph/lazy.js';
import { allocate, borrow } from '../../../runtime/memory/allocate.js';
import { copyBytes } from '../../../runtime/memory/memory.js';
import { describe, isDate, isPlainObject } from '../arguments/describe.js';
import { checkShape, MAX_DIMENSIONS } from '../arguments/integers.js';
import { type Bare, isBare, scalarNode, weakOf } from '../arguments/scalars.js';
import { fromNode, made } from '../make.js';
import { NDArray } from '../ndarray.js';
import { convertNode, ownNode } from '../nodes/cast.js';
import { concatenateNodes } from '../nodes/concatenate.js';
import { packedDoubles, recordsOf } from '../nodes/parts.js';
import { reshapeNode } from '../nodes/views.js';
import { overrides } from '../override.js';
import type { Made } from '../types.js';
import { encodeValues, inferDType, leavesOf } from './encode.js';
import { plainListNode } from './lists.js';
import { isComplex } from './numbers.js';
import { flatValues } from './read.js';
import { refuseData, refuseRagged } from './refusals.js';
import { isRecord, refuseRecord } from './write.js';

const TYPED: Readonly<Record<string, DType | undefined>> = {
  Int8Array: dtypes.int8,
  Uint8Array: dtypes.uint8,
  Uint8ClampedArray: dtypes.uint8,
  Int16Array: dtypes.int16,
  Uint16Array: dtypes.uint16,
  Int32Array: dtypes.int32,
  Uint32Array: dtypes.uint32,
  BigInt64Array: int64,
  BigUint64Array: uint64,
  Float16Array: dtypes.float16,
  Float32Array: dtypes.float32,
  Float64Array: float64,
};

/** A typed array as a computed node: on its own memory, or on a copy. */
export function typedNode(typed: ArrayBufferView, copies: boolean): Lazy {
  const dtype = TYPED[(typed as Uint8Array)[Symbol.toStringTag]] ?? refuseData(typed);
  const source = borrow(typed);
  const block = copies ? allocate(source.bytes) : source;
  if (copies) copyBytes(source.memory, source.address, block.memory, block.address, source.bytes);
  return Lazy.stored(dtype, [source.bytes / dtype.itemsize], block);
}

function integerDType(value: Bare): DType {
  return typeof value === 'bigint' && value >= 2n ** 63n ? uint64 : int64;
}

/** A list that holds arrays, or is not regular: its items, stacked. */
function stackedNode(list: readonly unknown[], dtype: DType | undefined, depth: number): Lazy {
  if (depth >= MAX_DIMENSIONS)
    refuse('ValueError', `a list is nested deeper than ${MAX_DIMENSIONS} dimensions; does it contain itself?`);
  const items = Array.from(list, (each) => dataNode(each, dtype, depth + 1));
  const [{ shape }] = items;
  for (const each of items) if (!sameShape(each.shape, shape)) refuseRagged(shape, each.shape);
  const rows = items.map((each) => reshapeNode(each, checkShape([1, ...shape])));
  return concatenateNodes(rows, 0, dtype ?? promote([...new Set(items.map((each) => each.dtype))]));
}

function valueNode(value: unknown, dtype: DType | undefined, depth: number): Lazy {
  if (value instanceof NDArray) return value.node();
  if (ArrayBuffer.isView(value)) return typedNode(value, true);
  if (overrides(value) && dtype?.kind !== 'O') refuseData(value);
  if (!dtype || isReal(dtype)) {
    if (isBare(value)) return scalarNode(value, dtype ?? (typeof value === 'bigint' ? integerDType(value) : float64));
    if (typeof value === 'boolean') return scalarNode(Number(value), dtype ?? bool);
    const plain = Array.isArray(value) && plainListNode(value, dtype);
    if (plain) return plain;
  }
  if (!dtype && isComplex(value) && typeof value.re === 'number' && typeof value.im === 'number')
    return packedDoubles(numberNode(value.re, float64), numberNode(value.im, float64));
  return (
    encodedNode(value, dtype, depth) ?? (Array.isArray(value) ? stackedNode(value, dtype, depth) : refuseData(value))
  );
}

/** The elements of `value` as they are now. Numbers are float64 unless `dtype` says otherwise, and must fit it. */
export function dataNode(value: unknown, dtype?: DType, depth = 0): Lazy {
  const node = valueNode(value, dtype?.base, depth);
  return dtype && node.dtype !== dtype ? convertNode(node, dtype) : node;
}

/** An argument as an array. A whole bare number is int64, as Python's would be. Lists and typed arrays are copied. */
export function toArray(value: unknown): Made {
  if (value instanceof NDArray) return made(value);
  return fromNode(
    ownNode(dataNode(value, isBare(value) && weakOf(value) === 'integer' ? integerDType(value) : undefined)),
  );
}

/** Objects with the same keys as records, with each field's dtype inferred from all its values. */
function inferredRecords(objects: readonly Record<string, unknown>[], shape: Shape, depth: number): Lazy {
  if (depth >= MAX_NESTING)
    refuse('ValueError', `objects are nested deeper than ${MAX_NESTING}; does one contain itself?`);
  const names = Object.keys(objects[0]);
  const odd = objects.findIndex(
    (each) => Object.keys(each).length !== names.length || !names.every((name) => Object.hasOwn(each, name)),
  );
  if (odd >= 0)
    refuse(
      'ValueError',
      `every record needs the keys of the first, ${names.map(describe).join(', ')}, but record ${odd} has ${Object.keys(objects[odd]).map(describe).join(', ')}`,
    );
  const columns = names.map((name) =>
    dataNode(
      objects.map((each) => each[name]),
      undefined,
      depth + 1,
    ),
  );
  return reshapeNode(recordsOf(names, columns, [objects.length]), shape);
}

/** A value, or lists of them, as a node. Nothing where they hold arrays or mix kinds, and must be stacked instead. */
function encodedNode(value: unknown, dtype: DType | undefined, depth: number): Lazy | undefined {
  const leaves = leavesOf(value, (item) => dtype !== undefined && isRecord(item, dtype), dtype?.kind === 'O');
  if (!leaves) return undefined;
  const { values, shape } = leaves;
  if (dtype?.kind !== 'O' && values.some((each) => each instanceof NDArray || ArrayBuffer.isView(each)))
    return undefined;
  if (dtype?.names && shape.length > 0) {
    const odd = values.findIndex((each) => !isRecord(each, dtype));
    if (odd >= 0) refuseRecord(Array.isArray(values[odd]) ? values[odd] : new Array(shape.at(-1)), dtype);
  }
  const chosen = dtype ?? inferDType(values);
  if (chosen) return encodeValues(values, shape, chosen);
  return shape.length > 0 && values.every(isPlainObject) ? inferredRecords(values, shape, depth) : undefined;
}

/** The objects in the dtype that `np.array` would give them. */
export function unboxedNode(node: Lazy): Lazy {
  const values = flatValues(node);
  if (values.some((value) => typeof value === 'object' && !isDate(value) && !isComplex(value))) {
    refuse(
      'TypeError',
      'only objects that are numbers, strings or dates can be computed with; use np.frompyfunc for others',
    );
  }
  return reshapeNode(dataNode(values), node.shape);
}
