// Arrays of uniform integers, and bytes.

import { refuse } from '../../compiler/errors.js';
import { type DType, int64, isInteger } from '../../compiler/types/dtype.js';
import { limits } from '../../compiler/types/scalar.js';
import { type Shape, sizeOf } from '../../compiler/types/shape.js';
import { checkAllocatable, newBuffer } from '../../runtime/memory/allocate.js';
import { MAX_ELEMENTS } from '../../runtime/memory/memory.js';
import { countOf } from '../array/arguments/integers.js';
import { type DTypeLike, dtypeOf } from '../array/dtypes/spelling.js';
import { toElements } from '../array/reading.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { Bounded, type Reduction } from './bounded.js';
import { broadcastPosition, drawn, drawShape, type Sized } from './draw.js';
import { type Source, WORD, wordOf } from './source.js';

/** The optional arguments of `integers`. */
export interface IntegersOptions extends Sized {
  high?: ArrayLike | null;
  dtype?: DTypeLike;
  /** Whether `high` itself can be drawn. */
  endpoint?: boolean;
}

/** A word times a count up to this is exact as a double. */
const EXACT_PRODUCTS = 1 << 21;

interface Bounds {
  readonly shape: Shape;
  readonly values: readonly bigint[];
}

function exactBound(value: number | bigint): bigint {
  if (typeof value === 'bigint') return value;
  if (Number.isFinite(value)) return BigInt(Math.trunc(value));
  return refuse(Number.isNaN(value) ? 'ValueError' : 'OverflowError', `a bound must be finite, not ${value}`);
}

function boundsOf(value: unknown): Bounds {
  if (typeof value === 'number' || typeof value === 'bigint') return { shape: [], values: [exactBound(value)] };
  return scope(() => {
    const given = toArray(value);
    return { shape: given.shape, values: Array.from(toElements(given), exactBound) };
  });
}

/** Calls `visit` with each run of positions that share their bounds. */
type Runs = (visit: (least: bigint, most: bigint, start: number, stop: number) => void) => void;

function runsOf(lows: Bounds, highs: Bounds, shape: Shape, excluded: bigint): Runs {
  const total = sizeOf(shape);
  const step = lows.values.length === 1 && highs.values.length === 1 ? total : 1;
  const [inLows, inHighs] = [broadcastPosition(lows.shape, shape), broadcastPosition(highs.shape, shape)];
  return (visit) => {
    for (let at = 0; at < total; at += step)
      visit(lows.values[inLows(at)], highs.values[inHighs(at)] - excluded, at, at + step);
  };
}

function checkRuns(runs: Runs, dtype: DType): void {
  const [min, max] = dtype.kind === 'b' ? [0, 1] : limits(dtype.scalar);
  runs((least, most) => {
    if (least > most) refuse('ValueError', `there is no integer from ${least} to ${most}; high must be above low`);
    if (least < min || most > max)
      refuse('ValueError', `the integers from ${least} to ${most} do not all fit ${dtype.name}; use a wider dtype`);
  });
}

/** Integers from `low` to below `high`, or from 0 to below `low`. */
export function drawIntegers(source: Source, reduction: Reduction, low: unknown, options: IntegersOptions): Made {
  const { high = null, size, endpoint } = options;
  const dtype = dtypeOf(options.dtype ?? int64);
  if (!isInteger(dtype) && dtype.kind !== 'b')
    refuse('TypeError', `integers need an integer dtype or bool, not ${dtype}`);
  if (dtype !== dtype.native)
    refuse('ValueError', `integers are drawn in the machine's byte order; convert them to ${dtype.str} with astype`);
  const bounded = new Bounded(source, reduction, dtype.kind === 'b' ? 1 : Math.min(8 * dtype.itemsize, 32));
  const [lows, highs] = (high === null ? [0, low] : [low, high]).map(boundsOf);
  const shape = drawShape(size, lows.shape, highs.shape);
  checkAllocatable(sizeOf(shape) * dtype.itemsize);
  const runs = runsOf(lows, highs, shape, endpoint ? 0n : 1n);
  checkRuns(runs, dtype);
  if (dtype.itemsize < 8) {
    return drawn(dtype, shape, dtype.itemsize === 1 ? 'u8' : dtype.itemsize === 2 ? 'u16' : 'u32', (elements) =>
      runs((least, most, start, stop) => {
        const [offset, limit] = [Number(least), Number(most - least)];
        for (let at = start; at < stop; at++) elements[at] = offset + bounded.upTo(limit);
      }),
    );
  }
  return drawn(dtype, shape, 'u32', (words) =>
    runs((least, most, start, stop) => {
      const count = Number(most - least) + 1;
      if (
        source.bulk &&
        reduction === 'multiply' &&
        least >= 0n &&
        most < WORD &&
        count > 1 &&
        count <= EXACT_PRODUCTS &&
        stop - start > 8
      ) {
        source.bulk.integers(words, start, stop, Number(least), count);
        return;
      }
      const [next, offsetLow, offsetHigh] = [bounded.wide(most - least), wordOf(least), wordOf(least, 32)];
      for (let at = start; at < stop; at++) {
        next();
        const sum = offsetLow + source.halves[0];
        words[2 * at] = sum;
        words[2 * at + 1] = offsetHigh + source.halves[1] + (sum >= WORD ? 1 : 0);
      }
    }),
  );
}

/** `length` random bytes. */
export function drawBytes(source: Source, length: unknown): Uint8Array {
  const bounded = new Bounded(source, 'mask', 8);
  const count = countOf('length', length);
  if (count > MAX_ELEMENTS) refuse('MemoryError', `cannot draw ${count} bytes at once; draw them in parts`);
  const bytes = new Uint8Array(newBuffer(count));
  // NumPy spends a word even on no bytes.
  if (count === 0) source.next32();
  for (let at = 0; at < count; at++) bytes[at] = bounded.upTo(0xff);
  return bytes;
}
