// What the values of a column mean: how they become words, and how the words of all rows become an array.

import type { ParquetType, SchemaElement } from 'hyparquet';
import { type DType, float16, float64, int32, int64 } from '../../../compiler/types/dtype.js';
import { describe } from '../../array/arguments/describe.js';
import type { NDArray } from '../../array/ndarray.js';
import { floorDivide } from '../../array/values/dates.js';
import { array } from '../../operations/creation/copies.js';
import { viewOf } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import { Decimals } from '../columnar/decimals.js';
import { bytesArray, textOrBytes } from '../columns.js';
import { checkHeapFor, VALUE_BYTES } from '../source.js';
import { newWords } from './bits.js';
import type { Physical, Values } from './encodings.js';
import { plainTypeOf } from './types.js';

export interface Reading {
  readonly physical: Physical;
  /** The words of each value. */
  readonly words: number;
  /** The dtype of the array that takes them. */
  readonly stored: DType;
  wordsOf(values: Values): Int32Array;
  finish(stored: NDArray): NDArray;
}

const WIDTHS: { [Type in ParquetType]?: number } = {
  BOOLEAN: 4,
  INT32: 4,
  INT64: 8,
  INT96: 12,
  FLOAT: 4,
  DOUBLE: 8,
  BYTE_ARRAY: 0,
};

function asWords({ bytes }: Values): Int32Array {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : bytes.slice();
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

/** Fills `output` with what `convert` makes of the bytes of each value. */
function converted<Output extends Int32Array | Float64Array>(
  { count, bytes, bounds }: Values,
  output: Output,
  convert: (bytes: Uint8Array, start: number, end: number) => number,
): Output {
  const width = bytes.length / count;
  for (let at = 0; at < count; at++)
    output[at] = bounds
      ? convert(bytes, bounds[2 * at], bounds[2 * at + 1])
      : convert(bytes, at * width, (at + 1) * width);
  return output;
}

function numbers(physical: Physical, dtype: DType): Reading {
  const { width } = physical;
  const stored = dtype.itemsize === width ? dtype : width === 4 ? int32 : int64;
  return {
    physical,
    words: width / 4,
    stored,
    wordsOf: asWords,
    finish: (data) => data.astype(dtype, { copy: false }),
  };
}

const halves = (physical: Physical): Reading => ({
  physical,
  words: 1,
  stored: int32,
  wordsOf: (values) => converted(values, newWords(values.count), (bytes, at) => bytes[at] | (bytes[at + 1] << 8)),
  finish: (data) => data.astype('u2').view(float16).copy(),
});

function decimals(physical: Physical, name: string, scale: number): Reading {
  if (!Number.isInteger(scale)) damaged(`the decimals of ${describe(name)} have no scale`);
  const [column, order] = [new Decimals(scale), physical.type.endsWith('BYTE_ARRAY') ? 'big' : 'little'] as const;
  return {
    physical,
    words: 2,
    stored: float64,
    wordsOf(values) {
      const words = newWords(2 * values.count);
      converted(values, new Float64Array(words.buffer), (bytes, start, end) => column.at(bytes, start, end, order));
      return words;
    },
    finish(data) {
      column.warnIfRounded(name);
      return data;
    },
  };
}

const JULIAN_DAY_OF_1970 = 2_440_588;
const NANOSECONDS_A_DAY = 86_400_000_000_000n;

/** Timestamps of 96 bits, in nanoseconds unless they reach too far for that. */
const wideTimes = (physical: Physical): Reading => ({
  physical,
  words: 3,
  stored: int32,
  // Days count from 1970, so that the zeros of a null are near.
  wordsOf: (values) => asWords(values).map((word, at) => (at % 3 === 2 ? word - JULIAN_DAY_OF_1970 : word)),
  finish(data) {
    const [view, times] = [viewOf(data.tobytes()), new BigInt64Array(data.length / 3)];
    const timeAt = (row: number): bigint =>
      BigInt(view.getInt32(12 * row + 8, true)) * NANOSECONDS_A_DAY + view.getBigInt64(12 * row, true);
    for (let row = 0; row < times.length; row++) {
      const time = timeAt(row);
      times[row] = time;
      if (times[row] !== time) return array(times.map((_, at) => floorDivide(timeAt(at), 1000n))).astype('M8[us]');
    }
    return array(times).astype('M8[ns]');
  },
});

const uuidOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0'))
    .join('')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');

/** The heap is asked for its room each time that text has taken this much more of it. */
const HEAP_STEP = 2 << 20;

/** The word of a value is its place in a list, so a dictionary's text is decoded once. */
function texts(physical: Physical, source: string, decode: (bytes: Uint8Array) => string | Uint8Array): Reading {
  const cells: (string | Uint8Array | null)[] = [null];
  let unchecked = 0;
  return {
    physical,
    words: 1,
    stored: int32,
    wordsOf(values) {
      unchecked += VALUE_BYTES * values.count + values.bytes.length;
      if (unchecked > HEAP_STEP) {
        checkHeapFor(source, unchecked + 16 * cells.length);
        unchecked = 0;
      }
      return converted(
        values,
        newWords(values.count),
        (bytes, start, end) => cells.push(decode(bytes.subarray(start, end))) - 1,
      );
    },
    finish(data) {
      checkHeapFor(source, 16 * data.length);
      const [places, rows] = [data.toTypedArray() as Int32Array, Array(data.length)];
      for (let row = 0; row < places.length; row++) rows[row] = cells[places[row]];
      return bytesArray(rows);
    },
  };
}

/** How to read a column that is not nested. Nothing if no dtype holds its type. */
export function readingOf(element: SchemaElement, source: string): Reading | undefined {
  const { name, type, type_length: length = 0, converted_type: older, logical_type: logical } = element;
  const physical = { type: type as ParquetType, width: WIDTHS[type as ParquetType] ?? length };
  const isBytes = physical.type.endsWith('BYTE_ARRAY');
  const fixed = { FLOAT16: 2, UUID: 16 }[logical?.type as string];
  if (
    (type === 'FIXED_LEN_BYTE_ARRAY' && !(Number.isInteger(length) && length > 0)) ||
    (fixed && physical.width !== fixed)
  )
    damaged(`the values of ${describe(name)} have an impossible length`);
  if (/INTERVAL|BSON|GEO/.test(`${older} ${logical?.type}`))
    return isBytes ? undefined : damaged(`${describe(name)} has an impossible type`);
  if (older === 'DECIMAL' || logical?.type === 'DECIMAL') {
    if (!isBytes && type !== 'INT32' && type !== 'INT64') damaged(`${describe(name)} has decimals of type ${type}`);
    return decimals(physical, name, (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0);
  }
  const plain = plainTypeOf(element);
  if (plain) return numbers(physical, plain);
  if (type === 'INT96') return wideTimes(physical);
  if (logical?.type === 'FLOAT16') return halves(physical);
  if (logical?.type === 'TIMESTAMP') return undefined;
  return texts(physical, source, logical?.type === 'UUID' ? uuidOf : textOrBytes);
}
