// Single elements of vectors and matrices in the heap. These functions run in users' innermost loops, so they read plain
// fields and call nothing. Each declines whatever needs a conversion, a refusal or a look at the array's readers.

import {
  type DType,
  float32,
  float64,
  int8,
  int16,
  int32,
  int64,
  uint8,
  uint16,
  uint32,
} from '../../compiler/types/dtype.js';
import type { Layout } from '../../runtime/graph/layout.js';
import { Trait } from '../../runtime/graph/lazy.js';
import { needsRecovery } from '../../runtime/interruption.js';
import { heapData } from '../../runtime/memory/heap.js';
import type { Storage } from '../../runtime/storage/storage.js';

/** The dtypes whose elements are numbers in any case, and int64, whose elements mostly are. */
enum Code {
  Float64,
  Int32,
  Float32,
  Uint8,
  Int64,
  Uint32,
  Int16,
  Uint16,
  Int8,
}
const CODED: readonly DType[] = [float64, int32, float32, uint8, int64, uint32, int16, uint16, int8];

/** A layout of one or two axes, spread over fields. A vector is one column. */
export interface Grid {
  readonly storage: Storage;
  readonly dtype: DType;
  /** -1 for any other dtype. */
  readonly code: Code;
  readonly isWriteable: boolean;
  /** 0 for a layout of another rank. */
  readonly rank: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;
  readonly offset: number;
}

export const gridFor = (storage: Storage, { dtype, shape, strides, offset }: Layout, isWriteable: boolean): Grid => ({
  storage,
  dtype,
  code: CODED.indexOf(dtype),
  isWriteable,
  rank: shape.length > 2 ? 0 : shape.length,
  rows: shape.length > 0 ? shape[0] : 0,
  columns: shape.length > 1 ? shape[1] : 1,
  rowStride: shape.length > 0 ? strides[0] : 0,
  columnStride: shape.length > 1 ? strides[1] : 0,
  offset,
});

/** The element at `i, j`, of which `count` were given. `j` is 0 for a vector. */
export function readAt(grid: Grid | undefined, count: number, i: unknown, j: unknown): number | undefined {
  if (grid === undefined || count !== grid.rank || typeof i !== 'number' || typeof j !== 'number') return undefined;
  const node = grid.storage.current;
  if (i >>> 0 !== i || j >>> 0 !== j || i >= grid.rows || j >= grid.columns) return undefined;
  // An interrupted write or restoration has left a reader.
  if (!(node.traits & Trait.InHeap) || (node.readers !== 0 && needsRecovery())) return undefined;
  // Addresses in the heap have 32 bits, and arithmetic that wraps needs no checks.
  const address = (node.address + grid.offset + Math.imul(i, grid.rowStride) + Math.imul(j, grid.columnStride)) >>> 0;
  if (grid.code === Code.Float64) return heapData.getFloat64(address, true);
  return grid.code === Code.Int32 ? heapData.getInt32(address, true) : readOther(heapData, address, grid.code);
}

function readOther(data: DataView, address: number, code: Code): number | undefined {
  switch (code) {
    case Code.Float32:
      return data.getFloat32(address, true);
    case Code.Uint8:
      return data.getUint8(address);
    case Code.Int64: {
      const low = data.getInt32(address, true);
      return data.getInt32(address + 4, true) === low >> 31 ? low : undefined;
    }
    case Code.Uint32:
      return data.getUint32(address, true);
    case Code.Int16:
      return data.getInt16(address, true);
    case Code.Uint16:
      return data.getUint16(address, true);
    case Code.Int8:
      return data.getInt8(address);
    default:
      return undefined;
  }
}

/** Says whether it has written `value`. */
export function writeAt(grid: Grid | undefined, count: number, i: unknown, j: unknown, value: unknown): boolean {
  if (grid === undefined || count !== grid.rank || typeof i !== 'number' || typeof j !== 'number') return false;
  const node = grid.storage.current;
  if (i >>> 0 !== i || j >>> 0 !== j || i >= grid.rows || j >= grid.columns || typeof value !== 'number') return false;
  if (node.traits !== Trait.InHeap || node.readers !== 0 || !grid.isWriteable) return false;
  const address = (node.address + grid.offset + Math.imul(i, grid.rowStride) + Math.imul(j, grid.columnStride)) >>> 0;
  const { code } = grid;
  const data = heapData;
  if (code === Code.Float64) data.setFloat64(address, value, true);
  else if (code === Code.Int32 && (value | 0) === value) data.setInt32(address, value, true);
  else return writeOther(data, address, code, value);
  return true;
}

function writeOther(data: DataView, address: number, code: Code, value: number): boolean {
  if (code === Code.Float32) data.setFloat32(address, value, true);
  else if (code === Code.Uint8 && (value & 255) === value) data.setUint8(address, value);
  else if (code === Code.Int64 && (value | 0) === value) {
    data.setInt32(address, value, true);
    data.setInt32(address + 4, value >> 31, true);
  } else if (code === Code.Uint32 && value >>> 0 === value) data.setUint32(address, value, true);
  else if (code === Code.Int16 && (value << 16) >> 16 === value) data.setInt16(address, value, true);
  else if (code === Code.Uint16 && (value & 65535) === value) data.setUint16(address, value, true);
  else if (code === Code.Int8 && (value << 24) >> 24 === value) data.setInt8(address, value);
  else return false;
  return true;
}
