// JavaScript values as elements in memory.

import { refuse } from '../../../compiler/errors.js';
import { timeType } from '../../../compiler/types/composite.js';
import { type DType, type Field, fieldsOf, int64, isText, isTime } from '../../../compiler/types/dtype.js';
import type { Scalar } from '../../../compiler/types/scalar.js';
import { type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { tickOf } from '../../../compiler/types/ticks.js';
import { writeElement } from '../../../runtime/memory/elements.js';
import { copyBytes, type Memory } from '../../../runtime/memory/memory.js';
import type { ObjectList } from '../../../runtime/memory/objects.js';
import { describe, isDate, isPlainObject } from '../arguments/describe.js';
import { fit, tryFit, weakOf } from '../arguments/scalars.js';
import { NDArray } from '../ndarray.js';
import { broadcastNode } from '../nodes/views.js';
import { overrides } from '../override.js';
import { formatFloat } from '../printing/floats.js';
import { scope } from '../scope.js';
import { formatDate, MILLISECOND, type Moment, NAT, parseDate, ticksAt } from './dates.js';
import { formatComplex, isComplex, tryParseComplex, tryParseFloat, tryParseInteger } from './numbers.js';
import { withElements } from './read.js';
import { refuseData } from './refusals.js';

export type Writer = (memory: Memory, address: number, value: unknown) => void;

function refuseValue(value: unknown, dtype: DType): never {
  if (Array.isArray(value))
    refuse('ValueError', `an element of ${dtype} is one value, not a list; the items of a list must have one shape`);
  return refuse(
    typeof value === 'string' ? 'ValueError' : 'TypeError',
    `cannot convert ${describe(value)} to ${dtype}; replace it, or use the dtype 'O'`,
  );
}

export function realOf(value: unknown, dtype: DType): Scalar {
  if (typeof value === 'number' || typeof value === 'bigint') return fit(value, dtype);
  if (dtype.kind === 'b')
    return Array.isArray(value)
      ? refuseValue(value, dtype)
      : Number(isComplex(value) ? value.re !== 0 || value.im !== 0 : Boolean(value));
  if (typeof value === 'boolean') return fit(Number(value), dtype);
  if (value === null && dtype.kind === 'f') return NaN;
  const parsed = typeof value === 'string' ? (dtype.kind === 'f' ? tryParseFloat : tryParseInteger)(value) : undefined;
  return fit(parsed ?? refuseValue(value, dtype), dtype);
}

/** A value as the text that NumPy would store for it. */
export function textOf(value: unknown, dtype: DType): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' && weakOf(value) === 'float') return formatFloat(value, 8);
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (typeof value === 'boolean' || value === null) return value === null ? 'None' : value ? 'True' : 'False';
  if (isDate(value)) return formatDate(ticksOf(value, timeType('M', tickOf('ms'))), tickOf('ms'));
  return isComplex(value) ? formatComplex(value, 8) : refuseValue(value, dtype);
}

/** Text that is too long is cut, as in NumPy. */
function textWriter(dtype: DType): Writer {
  const { itemsize, isnative, kind } = dtype;
  return ({ data }, address, value) => {
    const text = kind === 'V' && typeof value !== 'string' ? refuseValue(value, dtype) : textOf(value, dtype);
    for (let at = address, next = 0; at < address + itemsize; at += kind === 'U' ? 4 : 1) {
      const code = text.codePointAt(next) ?? 0;
      next += code > 0xffff ? 2 : 1;
      if (kind === 'U') data.setUint32(at, code, isnative);
      else
        data.setUint8(
          at,
          code < 256
            ? code
            : refuse('ValueError', `${describe(text)} is not Latin-1, so it does not fit ${dtype}; use a 'U' dtype`),
        );
    }
  };
}

/** Nothing for a value that is not a time. */
export function momentOf(value: string | Date): Moment | undefined {
  if (typeof value === 'string') return parseDate(value);
  return Number.isNaN(value.getTime()) ? undefined : { instant: BigInt(value.getTime()) * MILLISECOND, unit: 'ms' };
}

function ticksOf(value: unknown, dtype: DType): bigint {
  const tick = dtype.makeup?.tick;
  if (value === null || Number.isNaN(value)) return NAT;
  if (dtype.kind === 'M' && (typeof value === 'string' || isDate(value))) {
    const moment = momentOf(value);
    if (!moment) return NAT;
    const ticks = tick && tryFit(ticksAt(moment.instant, tick), int64);
    return (
      (ticks as bigint | undefined) ??
      refuse('OverflowError', `${describe(value)} does not fit ${dtype}; use a longer unit`)
    );
  }
  if (typeof value === 'string' && /^(nat)?$/i.test(value.trim())) return NAT;
  if (typeof value === 'number' && !Number.isInteger(value))
    refuse('ValueError', `${dtype} counts whole units, not ${value}; use a shorter unit`);
  if (dtype.kind === 'M' && !tick) refuse('ValueError', "a number is a date only with a unit, as in 'M8[s]'");
  return realOf(value, int64) as bigint;
}

function complexWriter(dtype: DType): Writer {
  const { word } = dtype;
  return (memory, address, value) => {
    const parsed = typeof value === 'string' ? (tryParseComplex(value) ?? refuseValue(value, dtype)) : value;
    const { re, im } = isComplex(parsed) ? parsed : { re: realOf(parsed, word), im: parsed === null ? NaN : 0 };
    writeElement(memory, address, word, re);
    writeElement(memory, address + word.itemsize, word, im);
  };
}

const listOf = (value: unknown): unknown =>
  ArrayBuffer.isView(value) && 'length' in value ? Array.from(value as Uint8Array) : value;

/** The lists broadcast to `shape`. */
function subarrayWriter(shape: Shape, base: DType, element: Writer): Writer {
  if (shape.length === 0) return element;
  const [inner, stride] = [subarrayWriter(shape.slice(1), base, element), sizeOf(shape.slice(1)) * base.itemsize];
  return (memory, address, given) => {
    const value = listOf(given);
    let rank = 0;
    for (let each = value; rank < shape.length && Array.isArray(each) && !isRecord(each, base); each = listOf(each[0]))
      rank++;
    const items = rank === shape.length ? (value as unknown[]) : [value];
    if (items.length !== 1 && items.length !== shape[0])
      refuse('ValueError', `a list of ${items.length} does not fit a field of shape ${showShape(shape)}`);
    for (let at = 0; at < shape[0]; at++) inner(memory, address + at * stride, items[at % items.length]);
  };
}

/** Whether `value` is one record of `dtype`: an object, or the innermost list with an entry for each field. */
export function isRecord(value: unknown, dtype: DType): boolean {
  const fields = fieldsOf(dtype);
  if (!fields || !Array.isArray(value)) return fields !== undefined && isPlainObject(value);
  const fits = ({ dtype: field }: Field, at: number): boolean => {
    const entry: unknown = value[at];
    if (entry instanceof NDArray) return !entry.dtype.names === !field.base.names && entry.ndim <= field.shape.length;
    if (field.makeup?.subarray)
      return !(isPlainObject(entry) && !isComplex(entry) && !field.base.names && field.base.kind !== 'O');
    return fieldsOf(field)
      ? isRecord(entry, field)
      : (field.kind === 'O' && fields.length > 1 && !isRecord(entry, dtype)) ||
          (!Array.isArray(entry) && (!isPlainObject(entry) || isComplex(entry)));
  };
  return value.length === fields.length && fields.every(fits);
}

export const showNames = (dtype: DType): string =>
  `${dtype.names?.slice(0, 40).map(describe).join(', ')}${(dtype.names?.length ?? 0) > 40 ? '…' : ''}`;

export function refuseRecord(value: unknown, dtype: DType): never {
  return refuse(
    'ValueError',
    `a record has ${dtype.names?.length} fields (${showNames(dtype)}), but got ${describe(value)}; give one entry for each field`,
  );
}

function recordWriter(dtype: DType, fields: readonly Field[], objects: ObjectList): Writer {
  const writers = fields.map((field) => writerOf(field.dtype, objects));
  function entriesOf(value: unknown): readonly unknown[] {
    if (Array.isArray(value)) return value.length === fields.length ? value : refuseRecord(value, dtype);
    if (!isPlainObject(value)) return fields.map(() => value);
    const entries = fields.map(({ name }) =>
      Object.hasOwn(value, name)
        ? value[name]
        : refuse('ValueError', `a record lacks the field ${describe(name)}; it needs ${showNames(dtype)}`),
    );
    const keys = Object.keys(value);
    if (keys.length > fields.length)
      refuse(
        'ValueError',
        `there is no field ${describe(keys.find((key) => !dtype.names?.includes(key)))}; the fields are ${showNames(dtype)}`,
      );
    return entries;
  }
  return (memory, address, value) => {
    const entries = entriesOf(value);
    for (let at = 0; at < fields.length; at++) writers[at](memory, address + fields[at].offset, entries[at]);
  };
}

function plainWriter(dtype: DType, objects: ObjectList): Writer {
  const { kind, base, makeup, word } = dtype;
  if (makeup?.fields) return recordWriter(dtype, makeup.fields, objects);
  if (makeup?.subarray) return subarrayWriter(dtype.shape, base, writerOf(base, objects));
  if (kind === 'O') return (memory, address, value) => objects.write(memory, address, value);
  if (kind === 'V' || isText(dtype)) return textWriter(dtype);
  if (kind === 'c') return complexWriter(dtype);
  const convert = isTime(dtype) ? ticksOf : realOf;
  return (memory, address, value) => writeElement(memory, address, word, convert(value, dtype));
}

/** Objects go into `objects`, which the caller must keep alive. A refusal may leave the element half written. */
export function writerOf(dtype: DType, objects: ObjectList): Writer {
  const write = plainWriter(dtype, objects);
  return (memory, address, value) => {
    if (overrides(value) && dtype.kind !== 'O') refuseData(value);
    if (!(value instanceof NDArray) || (dtype.kind === 'O' && value.ndim > 0)) write(memory, address, value);
    else if (dtype.hasobject) write(memory, address, value.tolist());
    else {
      scope(() =>
        withElements(broadcastNode(value.astype(dtype.base).node(), dtype.shape), (from, start) =>
          copyBytes(from, start, memory, address, dtype.itemsize),
        ),
      );
    }
  };
}
