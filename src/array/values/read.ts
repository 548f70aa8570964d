// Elements in memory as JavaScript values.

import { refuse } from '../../../compiler/errors.js';
import { type DType, type Field, isText, isTime } from '../../../compiler/types/dtype.js';
import { isBig } from '../../../compiler/types/scalar.js';
import { type Shape, sizeOf } from '../../../compiler/types/shape.js';
import type { Tick } from '../../../compiler/types/ticks.js';
import { evaluate } from '../../../runtime/evaluate/evaluate.js';
import { blockOf, borrowing, copyOf, type Lazy } from '../../../runtime/graph/lazy.js';
import { readElement } from '../../../runtime/memory/elements.js';
import type { Memory } from '../../../runtime/memory/memory.js';
import { readObject } from '../../../runtime/memory/objects.js';
import { formatFloat } from '../printing/floats.js';
import { floorDivide, formatDate, formatDuration, instantOf, MILLISECOND, NAT } from './dates.js';
import { type Complex, formatComplex } from './numbers.js';

export type Reader<Value = unknown> = (memory: Memory, address: number) => Value;

/** How a 64-bit integer is read: as a number or else refused, as a bigint, or as a bigint only if it must be. */
export type Integers = 'number' | 'bigint' | 'either';

export function wholeValue(value: bigint, integers: Integers): number | bigint {
  const number = Number(value);
  if (integers !== 'bigint' && Number.isSafeInteger(number)) return number;
  return integers === 'number'
    ? refuse('ValueError', `${value} does not fit a JavaScript number; read it with { bigint: true }`)
    : value;
}

function textReader(dtype: DType): Reader<string> {
  const { itemsize, isnative, kind } = dtype;
  const step = kind === 'U' ? 4 : 1;
  return ({ data }, address) => {
    let end = address + itemsize;
    while (kind !== 'V' && end > address && (step === 4 ? data.getUint32(end - 4) : data.getUint8(end - 1)) === 0)
      end -= step;
    let text = '';
    for (let at = address; at < end; at += step) {
      const code = step === 4 ? data.getUint32(at, isnative) : data.getUint8(at);
      if (code > 0x10ffff)
        refuse('ValueError', `${code} is not the code of a character; are these bytes text, and in this byte order?`);
      text += String.fromCodePoint(code);
    }
    return text;
  };
}

function dateOf(ticks: bigint, tick: Tick | undefined): Date | null {
  if (ticks === NAT || !tick) return null;
  const date = new Date(Number(floorDivide(instantOf(ticks, tick), MILLISECOND)));
  if (Number.isNaN(date.getTime()))
    refuse(
      'OverflowError',
      `${formatDate(ticks, tick)} is beyond what a Date holds; read it with astype('U') or astype('int64')`,
    );
  return date;
}

/** Nested lists of `shape`, of elements that lie in C order. */
export function listReader(shape: Shape, itemsize: number, element: Reader): Reader {
  if (shape.length === 0) return element;
  const [inner, stride] = [listReader(shape.slice(1), itemsize, element), sizeOf(shape.slice(1)) * itemsize];
  return (memory, address) => {
    const list: unknown[] = [];
    for (let at = 0; at < shape[0]; at++) list.push(inner(memory, address + at * stride));
    return list;
  };
}

function recordReader(fields: readonly Field[], integers: Integers): Reader {
  const readers = fields.map(({ dtype }) => readerOf(dtype, integers));
  // A copy of this has every field as its own, so that one named __proto__ is set like any other.
  const blank = Object.fromEntries(fields.map(({ name }): [string, unknown] => [name, null]));
  return (memory, address) => {
    const record = { ...blank };
    for (let at = 0; at < fields.length; at++)
      record[fields[at].name] = readers[at](memory, address + fields[at].offset);
    return record;
  };
}

export function readerOf(dtype: DType, integers: Integers): Reader {
  const { kind, word, base, makeup } = dtype;
  if (makeup?.fields) return recordReader(makeup.fields, integers);
  if (makeup?.subarray) return listReader(dtype.shape, base.itemsize, readerOf(base, integers));
  if (kind === 'O') return readObject;
  if (kind === 'V' || isText(dtype)) return textReader(dtype);
  if (kind === 'c')
    return (memory, address) => ({
      re: readElement(memory, address, word),
      im: readElement(memory, address + word.itemsize, word),
    });
  if (kind === 'b') return ({ data }, address) => data.getUint8(address) !== 0;
  if (!isBig(dtype.scalar)) return (memory, address) => readElement(memory, address, dtype);
  return (memory, address) => {
    const value = readElement(memory, address, word) as bigint;
    if (kind === 'M') return dateOf(value, makeup?.tick);
    return kind === 'm' && value === NAT ? null : wholeValue(value, integers);
  };
}

/** Reads an element as Python's `str` would write it. An object is read as it is. */
export function textReaderOf(dtype: DType): Reader {
  const { kind, word, makeup } = dtype;
  if (isTime(dtype)) {
    const format = kind === 'M' ? formatDate : formatDuration;
    return (memory, address) => format(readElement(memory, address, word) as bigint, makeup?.tick);
  }
  const read = readerOf(dtype, 'bigint');
  if (kind === 'c') return (memory, address) => formatComplex(read(memory, address) as Complex, word.itemsize);
  return kind === 'f' ? (memory, address) => formatFloat(read(memory, address) as number, dtype.itemsize) : read;
}

/** What `use` makes of the elements of `node`, computed and in C order from `address` on. */
export function withElements<T>(node: Lazy, use: (memory: Memory, address: number) => T): T {
  const dense = node.block ? node : copyOf(node);
  return borrowing([dense], () => {
    evaluate([dense]);
    return use(blockOf(dense).memory, dense.address);
  });
}

/** Lists take about ten times the memory of arrays, and V8 ends the process when its own heap is full. */
export const MAX_LISTED = 2 ** 26;

/** The elements of `node` in one flat list. */
export function flatValues(node: Lazy, read: Reader = readerOf(node.dtype, 'either')): unknown[] {
  const size = sizeOf(node.shape);
  if (size > MAX_LISTED)
    refuse(
      'MemoryError',
      `${size} elements of ${node.dtype} are too many to convert one by one; convert them in parts`,
    );
  return withElements(node, listReader([size], node.dtype.itemsize, read)) as unknown[];
}
