// The inner loops. A vector is a run of a buffer: where it starts, and its length.
import type { Matrix } from './matrix.js';

/** Sums of squares below this may have lost digits to underflow. */
const TINY_SQUARES = 2 ** -900;

export function swap(x: Float64Array | Int32Array, first: number, second: number): void {
  const held = x[first];
  x[first] = x[second];
  x[second] = held;
}

export function innerProduct(x: Float64Array, xAt: number, y: Float64Array, yAt: number, length: number): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    even += x[xAt + i] * y[yAt + i] + x[xAt + i + 2] * y[yAt + i + 2];
    odd += x[xAt + i + 1] * y[yAt + i + 1] + x[xAt + i + 3] * y[yAt + i + 3];
  }
  for (; i < length; i++) even += x[xAt + i] * y[yAt + i];
  return even + odd;
}

/** `y -= weight * x` */
export function subtractMultiple(
  weight: number,
  x: Float64Array,
  xAt: number,
  y: Float64Array,
  yAt: number,
  length: number,
): void {
  let i = 0;
  for (; i + 3 < length; i += 4) {
    y[yAt + i] -= weight * x[xAt + i];
    y[yAt + i + 1] -= weight * x[xAt + i + 1];
    y[yAt + i + 2] -= weight * x[xAt + i + 2];
    y[yAt + i + 3] -= weight * x[xAt + i + 3];
  }
  for (; i < length; i++) y[yAt + i] -= weight * x[xAt + i];
}

/** `y[top:bottom] -= a[top:bottom, left:right] @ w[left:right]`, four columns at a time. */
export function subtractProduct(
  a: Matrix,
  top: number,
  bottom: number,
  left: number,
  right: number,
  w: Float64Array,
  wAt: number,
  y: Float64Array,
  yAt: number,
): void {
  const { rows, data } = a;
  let j = left;
  for (; j + 3 < right; j += 4) {
    const w0 = w[wAt + j];
    const w1 = w[wAt + j + 1];
    const w2 = w[wAt + j + 2];
    const w3 = w[wAt + j + 3];
    const c0 = j * rows;
    const c1 = c0 + rows;
    const c2 = c1 + rows;
    const c3 = c2 + rows;
    for (let i = top; i < bottom; i++)
      y[yAt + i] -= w0 * data[c0 + i] + w1 * data[c1 + i] + (w2 * data[c2 + i] + w3 * data[c3 + i]);
  }
  for (; j < right; j++) subtractMultiple(w[wAt + j], data, j * rows + top, y, yAt + top, bottom - top);
}

export function divideRun(x: Float64Array, at: number, length: number, divisor: number): void {
  for (let i = at; i < at + length; i++) x[i] /= divisor;
}

/** NaN wins. */
export function largestMagnitude(x: Float64Array, at: number, length: number): number {
  let largest = 0;
  for (let i = at; i < at + length; i++) {
    const magnitude = Math.abs(x[i]);
    if (magnitude > largest || Number.isNaN(magnitude)) largest = magnitude;
  }
  return largest;
}

/** The Euclidean length, free of overflow and underflow. */
export function euclidean(x: Float64Array, at: number, length: number): number {
  const squares = innerProduct(x, at, x, at, length);
  if (squares > TINY_SQUARES && squares < Infinity) return Math.sqrt(squares);
  const largest = largestMagnitude(x, at, length);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  let scaled = 0;
  for (let i = at; i < at + length; i++) scaled += (x[i] / largest) ** 2;
  return largest * Math.sqrt(scaled);
}

/** `Math.hypot`, but quick where nothing can overflow or underflow. */
export function hypotenuse(x: number, y: number): number {
  const squares = x * x + y * y;
  return squares > TINY_SQUARES && squares < Infinity ? Math.sqrt(squares) : Math.hypot(x, y);
}

/** `magnitude`, negated if `like` is negative. */
export const signed = (magnitude: number, like: number): number => (like < 0 ? -magnitude : magnitude);
