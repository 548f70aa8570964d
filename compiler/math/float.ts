import type { FloatType, IntegerType } from '../types/scalar.js';
import type { Term } from '../ufuncs/term.js';

/** How a float type lays out its bits. */
export interface Layout {
  readonly signed: IntegerType;
  readonly unsigned: IntegerType;
  readonly width: number;
  /** The bits after the binary point. */
  readonly fraction: number;
  /** The stored exponent of 1, and also the greatest true exponent. */
  readonly bias: number;
  readonly leastNormal: number;
  /**
   * Adding this rounds a small value to an integer, which the low bits of the sum then hold.
   * Those bits start as zeros, so an offset added here arrives in them for free.
   */
  readonly rounder: number;
}

const LAYOUTS: Readonly<Record<FloatType, Layout>> = {
  f32: {
    signed: 'i32',
    unsigned: 'u32',
    width: 32,
    fraction: 23,
    bias: 127,
    leastNormal: 2 ** -126,
    rounder: 3 * 2 ** 22,
  },
  f64: {
    signed: 'i64',
    unsigned: 'u64',
    width: 64,
    fraction: 52,
    bias: 1023,
    leastNormal: 2 ** -1022,
    rounder: 3 * 2 ** 51,
  },
};

/** The entry of `table` for the type of `x`. */
export const pick = <T>(x: Term, table: Readonly<Record<FloatType, T>>): T => table[x.type as FloatType];

export const layout = (x: Term): Layout => pick(x, LAYOUTS);

/** The bits of a float as an unsigned integer. */
export const raw = (x: Term): Term => x.bits(layout(x).unsigned);

/** An integer literal, wrapped to the width of the float `x`. */
export function word(x: Term, value: bigint): Term {
  const { width } = layout(x);
  const wrapped = BigInt.asUintN(width, value);
  return raw(x).constant(width === 64 ? wrapped : Number(wrapped));
}

/** The bits of `value` in the type of `x`. */
export function pattern(x: Term, value: number): bigint {
  if (x.type === 'f32') return BigInt(new Uint32Array(Float32Array.of(value).buffer)[0]);
  return new BigUint64Array(Float64Array.of(value).buffer)[0];
}

/** The bits of the float `x` moved up by `count` places, as a float. */
export const shiftUp = (x: Term, count: number): Term =>
  raw(x)
    .shl(word(x, BigInt(count)))
    .bits(x.type);

/** The bits of the float `x` moved down by `count` places into the fraction of 2^fraction, where they count units. */
export function shiftDown(x: Term, count: number): Term {
  const base = word(x, pattern(x, 2 ** layout(x).fraction));
  return raw(x)
    .shr(word(x, BigInt(count)))
    .or(base)
    .bits(x.type);
}

/** Negates `x` where `sign`, which is 0 or -0, is -0. */
export const flip = (x: Term, sign: Term): Term => raw(x).xor(raw(sign)).bits(x.type);

/** `magnitude`, whose sign bit is clear, with the sign of `x`: an operation less than `copysign`. */
export const signed = (magnitude: Term, x: Term): Term =>
  raw(x)
    .and(word(x, pattern(x, -0)))
    .or(raw(magnitude))
    .bits(x.type);

/** Whether the sign bit is set, as it is in -0. */
export const hasSignBit = (x: Term): Term => x.bits(layout(x).signed).lt(x.type === 'f64' ? 0n : 0);

/** The leading `count` bits of `x`. Products of such short values are exact. */
export const leading = (x: Term, count: number): Term =>
  raw(x)
    .and(word(x, -1n << BigInt(layout(x).fraction + 1 - count)))
    .bits(x.type);

/** Not `low <= x < high`, for positive bounds; so true of NaN. An addition and one signed comparison. */
export function outside(x: Term, low: number, high: number): Term {
  const { signed: type, width } = layout(x);
  const offset = pattern(x, -0) - pattern(x, low);
  const last = BigInt.asIntN(width, pattern(x, high) - 1n + offset);
  return raw(x)
    .add(word(x, offset))
    .bits(type)
    .gt(width === 64 ? last : Number(last));
}

export const isPositiveFinite = (x: Term): Term => x.gt(0).and(x.lt(Infinity));

/** 2^k, for a whole k that is a normal exponent. */
function twoTo(k: Term): Term {
  const { rounder, bias, fraction } = layout(k);
  return shiftUp(k.add(rounder + bias), fraction);
}

/** m 2^k for m near 1 and any whole k, with overflow and gradual underflow. Where k is far out, m may be garbage. */
export function scaleWide(m: Term, k: Term): Term {
  const limit = 2 * (layout(k).bias - 1);
  const bounded = k.greater(-limit).lesser(limit);
  const half = bounded.mul(0.5).floor();
  return m
    .except(k.abs().gt(limit), 1)
    .mul(twoTo(half))
    .mul(twoTo(bounded.sub(half)));
}
