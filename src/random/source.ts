import type { NDArray } from '../array/ndarray.js';

/** The number of values that a 32-bit word can hold. */
export const WORD = 2 ** 32;

/** A stream of random bits, and the three kinds of number that every distribution is made from. */
export interface Source {
  /** The halves of the last 64 bits drawn: the low one, then the high one. */
  readonly halves: Uint32Array;
  /** Set where many draws can be made at once. */
  readonly bulk?: {
    /** Whether `units` is quicker for so many than drawing them one by one. */
    pays(count: number): boolean;
    /** The next `count` uniform numbers. */
    units(count: number): NDArray;
    /** Fills `target` with standard normal numbers. */
    normals(target: Float64Array): void;
    /** Fills `target` from `start` to `stop` with 64-bit integers of `count` values from `least` on, by Lemire's multiplication. */
    integers(target: Uint32Array, start: number, stop: number, least: number, count: number): void;
  };
  /** Draws 64 bits into `halves`. */
  next64(): void;
  next32(): number;
  /** Uniform in [0, 1), with 53 random bits. */
  uniform(): number;
  normal(): number;
  exponential(): number;
}

/**
 * The carry out of a column of 32-bit products, from their rounded `sum` and its exact `low` word. The sum is off by far
 * less than half a word, so the carry is exact.
 */
export const carryOf = (sum: number, low: number): number => Math.floor((sum - low) / WORD + 0.5);

/** The low 32 bits of `value`, after `shift` bits are dropped. */
export const wordOf = (value: bigint, shift = 0): number => Number(BigInt.asUintN(32, value >> BigInt(shift)));

/** The number whose 32-bit words these are, lowest first. */
export const joinWords = (words: Uint32Array): bigint =>
  words.reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n);
