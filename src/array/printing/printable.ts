import type { DType } from '../../../compiler/types/dtype.js';
import type { Complex } from '../values/numbers.js';

/**
 * Booleans for bool, bigints for 64-bit integers and for the ticks of dates and durations, strings for text and bytes,
 * an object's own text, and numbers otherwise (float16 and float32 as their exact values).
 */
export type Value = number | bigint | boolean | string | Complex;

/** All that printing needs to know of an array. */
export interface Printable {
  readonly shape: readonly number[];
  readonly dtype: DType;
  /** Called once for each element shown, in C order, and for no other. Records are read through `fields`. */
  read(index: readonly number[]): Value;
  /** For records: each field, with the axes of a subarray last. */
  readonly fields?: readonly Printable[];
}
