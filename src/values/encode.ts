// Lists of values that are not plain numbers, as computed nodes.

import { refuse } from '../../compiler/errors.js';
import { type Shape, sizeOf } from '../../compiler/graph/shape.js';
import { flexibleType, MAX_NESTING, timeType } from '../../compiler/types/composite.js';
import { complex128, type DType, isTime } from '../../compiler/types/dtype.js';
import { TIME_UNITS, tickOf } from '../../compiler/types/ticks.js';
import { allocateOnDisk, DiskMemory } from '../../runtime/disk/memory.js';
import { Lazy } from '../../runtime/graph/lazy.js';
import { allocate } from '../../runtime/memory/allocate.js';
import type { Memory } from '../../runtime/memory/memory.js';
import { ObjectList } from '../../runtime/memory/objects.js';
import { freeBytes } from '../../runtime/platform.js';
import { settings } from '../../runtime/settings.js';
import { describe, isPlainObject } from '../arguments/describe.js';
import { isBare } from '../arguments/scalars.js';
import { reshapeNode } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import { dataNode } from '../creation/convert.js';
import { listShape } from '../creation/lists.js';
import { recordsOf } from '../kinds/parts.js';
import { isComplex } from './numbers.js';
import { isRecord, momentOf, refuseRecord, textOf, writerOf } from './write.js';

function characters(text: string): number {
  let count = text.length;
  for (let at = 0; at < text.length; at++) if ((text.codePointAt(at) as number) > 0xffff) count--;
  return count;
}

/** Whether `dtype` leaves its length or its unit to the data. */
export const isOpen = (dtype: DType): boolean =>
  isTime(dtype) ? !dtype.makeup?.tick : dtype.itemsize === 0 && !dtype.names && !dtype.subdtype;

/** `dtype`, with the length or unit that `values` need if it has none. */
function closed(dtype: DType, values: readonly unknown[]): DType {
  if (!isOpen(dtype) || dtype.kind === 'm') return dtype;
  const order = dtype.isnative ? '=' : '>';
  if (dtype.kind !== 'M') {
    const longest = values.reduce((most: number, value) => Math.max(most, characters(textOf(value, dtype))), 1);
    return flexibleType(dtype.kind as 'U', longest).newbyteorder(order);
  }
  const finest = values.reduce((most: number, value) => {
    const moment = typeof value === 'string' || value instanceof Date ? momentOf(value) : undefined;
    return moment ? Math.max(most, TIME_UNITS.indexOf(moment.unit)) : most;
  }, -1);
  return finest < 0 ? dtype : timeType('M', tickOf(TIME_UNITS[finest])).newbyteorder(order);
}

/** The system is asked for its free memory only about arrays of more blocks than this. */
const SPILL_BLOCKS = 16;

/**
 * A computed node whose bytes `fill` writes, through `memory.write` or `memory.data`. It lies in a temporary file if it
 * would take more than half of the free memory.
 */
export function filledNode(dtype: DType, shape: Shape, fill: (memory: Memory, address: number) => void): Lazy {
  const bytes = sizeOf(shape) * dtype.itemsize;
  const spills = bytes > SPILL_BLOCKS * settings.blockBytes && !dtype.hasobject && 2 * bytes > freeBytes();
  const block = spills ? allocateOnDisk(bytes) : allocate(bytes);
  const { memory, address } = block;
  try {
    if (memory instanceof DiskMemory) memory.paged.batch(() => fill(memory, address));
    else fill(memory, address);
  } catch (error) {
    block.release();
    throw error;
  }
  return Lazy.stored(dtype, shape, block);
}

/** `values` in C order, each as one element. */
export function encodeValues(values: readonly unknown[], shape: Shape, wanted: DType): Lazy {
  const dtype = closed(wanted, values);
  const objects = new ObjectList();
  const [write, { itemsize }, isPadded] = [writerOf(dtype, objects), dtype, dtype.kind === 'V'];
  const node = filledNode(dtype, shape, (memory, start) => {
    for (let at = 0, address = start; at < values.length; at++, address += itemsize) {
      if (isPadded) for (let byte = 0; byte < itemsize; byte++) memory.data.setUint8(address + byte, 0);
      write(memory, address, values[at]);
    }
  });
  node.keeps?.add(objects.values);
  return node;
}

/** The items of `value` that are not lists to go into, and their shape. Nothing if the lists are not regular. */
function leavesOf(
  value: unknown,
  isLeaf: (item: unknown) => boolean,
  stopsAtRagged: boolean,
): { values: unknown[]; shape: Shape } | undefined {
  const whole = listShape(value, isLeaf);
  const shape: number[] = [];
  let values = [value];
  for (const extent of whole) {
    if (!values.every((each) => !isLeaf(each) && Array.isArray(each) && each.length === extent))
      return stopsAtRagged ? { values, shape } : undefined;
    shape.push(extent);
    values =
      values.length === 1
        ? Array.from(values[0] as unknown[])
        : (values as unknown[][]).flatMap((each) => Array.from(each));
  }
  return { values, shape };
}

function inferDType(values: readonly unknown[]): DType | undefined {
  if (values.every((each) => typeof each === 'string')) return flexibleType('U', 0);
  if (values.some((each) => each instanceof Date) && values.every((each) => each instanceof Date || each === null))
    return timeType('M', tickOf('ms'));
  return values.some(isComplex) && values.every((each) => isComplex(each) || isBare(each) || typeof each === 'boolean')
    ? complex128
    : undefined;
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
export function encodedNode(value: unknown, dtype: DType | undefined, depth: number): Lazy | undefined {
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

/** Whether a few long texts would make a `U` column many times larger than its `total` characters need. */
export const isTooWide = (width: number, total: number, rows: number): boolean =>
  width * rows > 2 ** 18 && width > 8 * (total / rows + 8);
