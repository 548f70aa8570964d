// `item` and `set` on vectors and matrices in the heap, short enough for the JIT to inline into a user's loop. Each
// declines whatever needs a conversion, a refusal or a look at the array's readers.

import { bool, type DType, float32, float64, int32, uint8 } from '../../compiler/types/dtype.js';
import { reduceToValue } from '../../runtime/evaluate/evaluate.js';
import type { Layout } from '../../runtime/graph/layout.js';
import { type Lazy, numberIn } from '../../runtime/graph/lazy.js';
import type { Block } from '../../runtime/memory/block.js';
import { currentOf, isWhole, isWriteable, layoutOf } from './core.js';
import type { NDArray } from './ndarray.js';

/** Where element `i`, or `i, j`, lies. Negative unless those are `count` positions within the axes. */
export function offsetOf({ shape, strides, offset }: Layout, count: number, i: unknown, j: unknown): number {
  if (count !== shape.length || typeof i !== 'number' || i >>> 0 !== i || i >= shape[0]) return -1;
  if (count === 1) return offset + i * strides[0];
  return count === 2 && typeof j === 'number' && j >>> 0 === j && j < shape[1]
    ? offset + i * strides[0] + j * strides[1]
    : -1;
}

function read(data: DataView, address: number, dtype: DType): number | undefined {
  if (dtype === float64) return data.getFloat64(address, true);
  if (dtype === int32) return data.getInt32(address, true);
  if (dtype === float32) return data.getFloat32(address, true);
  return dtype === uint8 ? data.getUint8(address) : undefined;
}

function numberOf(node: Lazy): number | undefined {
  if (node.dtype === bool) return undefined;
  reduceToValue(node);
  const value = node.kind === 'value' ? numberIn(node) : undefined;
  return typeof value === 'number' ? value : undefined;
}

export function quickItem(a: NDArray, count: number, i: unknown, j: unknown): number | undefined {
  const node = currentOf(a);
  if (count === 0) return node.shape.length === 0 && isWhole(a) ? numberOf(node) : undefined;
  if (!node.isInHeap) return undefined;
  const layout = layoutOf(a);
  const offset = offsetOf(layout, count, i, j);
  return offset < 0 ? undefined : read((node.block as Block).memory.data, node.address + offset, layout.dtype);
}

/** Says whether it has written `value`. */
export function quickSet(a: NDArray, count: number, i: unknown, j: unknown, value: unknown): boolean {
  const node = currentOf(a);
  if (typeof value !== 'number' || !node.isFreeToWrite || !isWriteable(a)) return false;
  const layout = layoutOf(a);
  const offset = offsetOf(layout, count, i, j);
  if (offset < 0) return false;
  const { dtype } = layout;
  const { data } = (node.block as Block).memory;
  const address = node.address + offset;
  if (dtype === float64) data.setFloat64(address, value, true);
  else if (dtype === int32 && (value | 0) === value) data.setInt32(address, value, true);
  else if (dtype === float32) data.setFloat32(address, value, true);
  else if (dtype === uint8 && (value & 255) === value) data.setUint8(address, value);
  else return false;
  return true;
}
