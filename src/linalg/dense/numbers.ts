// Single real and complex numbers.

import { keepHiddenClass } from '../../../runtime/memory/collector.js';

import type { Complex } from '../../array/values/numbers.js';

/** Sums of squares below this may have lost digits to underflow. */
export const TINY_SQUARES = 2 ** -900;

/** `Math.hypot`, but quick where nothing can overflow or underflow. */
export function hypotenuse(x: number, y: number): number {
  const squares = x * x + y * y;
  if (squares > TINY_SQUARES && squares < Infinity) return Math.sqrt(squares);
  return x === 0 && y === 0 ? 0 : Math.hypot(x, y);
}

/** `magnitude`, negated if `like` is negative. */
export const signed = (magnitude: number, like: number): number => (like < 0 ? -magnitude : magnitude);

export function swap(list: Float64Array, first: number, second: number): void {
  const held = list[first];
  list[first] = list[second];
  list[second] = held;
}

/** Of the first `count` values. NaN wins. */
export function largestOf(values: Float64Array, count: number): number {
  let largest = 0;
  for (let at = 0; at < count; at++) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
// Optimised code would be thrown away when a part first fails to be a small integer.
keepHiddenClass(complex(0.5, 0.5));

export const plus = (x: Complex, y: Complex): Complex => complex(x.re + y.re, x.im + y.im);
export const minus = (x: Complex, y: Complex): Complex => complex(x.re - y.re, x.im - y.im);
export const times = (x: Complex, y: Complex): Complex => complex(x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re);
export const scaled = (x: Complex, factor: number): Complex => complex(x.re * factor, x.im * factor);
export const sizeOf = ({ re, im }: Complex): number => (im === 0 ? Math.abs(re) : hypotenuse(re, im));

export function over(x: Complex, y: Complex): Complex {
  const size = sizeOf(y);
  return times(complex(x.re / size, x.im / size), complex(y.re / size, -y.im / size));
}

export function root(x: Complex): Complex {
  const larger = Math.sqrt((sizeOf(x) + Math.abs(x.re)) / 2);
  const smaller = larger && Math.abs(x.im) / (2 * larger);
  return x.re >= 0 ? complex(larger, signed(smaller, x.im)) : complex(smaller, signed(larger, x.im));
}
