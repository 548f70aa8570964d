// The elementary operations, on real and on complex numbers. Those on rows work on columns through a transpose.

import type { Matrix } from './matrix.js';
import { hypotenuse, swap, TINY_SQUARES } from './numbers.js';
import { innerProduct } from './products.js';

/** Between this magnitude and its inverse, squares and products of elements neither overflow nor underflow. */
const SAFE_MAGNITUDE = 2 ** 200;

/** Subtracts `re + i im` times the row `source` from the row `target`, from the column `left` on. */
export function subtractRow(m: Matrix, target: number, source: number, left: number, re: number, im: number): void {
  const { data } = m.store;
  const { across, imag } = m;
  const apart = (source - target) * m.down;
  let at = m.at + target * m.down + left * across;
  if (imag === 0) for (let j = left; j < m.columns; j++, at += across) data[at] -= re * data[at + apart];
  else
    for (let j = left; j < m.columns; j++, at += across) {
      const x = data[at + apart];
      const y = data[at + apart + imag];
      data[at] -= re * x - im * y;
      data[at + imag] -= re * y + im * x;
    }
}

/** Multiplies a row by `re + i im`, from the column `left` on. */
export function scaleRow(m: Matrix, row: number, left: number, re: number, im = 0): void {
  const { data } = m.store;
  const { across, imag } = m;
  let at = m.at + row * m.down + left * across;
  if (imag === 0) for (let j = left; j < m.columns; j++, at += across) data[at] *= re;
  else
    for (let j = left; j < m.columns; j++, at += across) {
      const x = data[at];
      const y = data[at + imag];
      data[at] = re * x - im * y;
      data[at + imag] = re * y + im * x;
    }
}

/** A complex divisor is taken by Smith's method, in which no square overflows. */
export function divideRow(m: Matrix, row: number, left: number, re: number, im = 0): void {
  const { data } = m.store;
  const { across, imag } = m;
  let size = re;
  if (im !== 0) {
    const isFlat = Math.abs(re) >= Math.abs(im);
    const ratio = isFlat ? im / re : re / im;
    size = isFlat ? re + im * ratio : re * ratio + im;
    scaleRow(m, row, left, isFlat ? 1 : ratio, isFlat ? -ratio : -1);
  }
  for (let j = left, at = m.at + row * m.down + left * across; j < m.columns; j++, at += across) {
    data[at] /= size;
    if (imag !== 0) data[at + imag] /= size;
  }
}

export function divideAll(m: Matrix, divisor: number): void {
  const { T } = m;
  for (let j = 0; divisor !== 1 && j < m.columns; j++) divideRow(T, j, 0, divisor);
}

export function swapRows(m: Matrix, first: number, second: number): void {
  const { data } = m.store;
  const apart = (second - first) * m.down;
  for (let j = 0, at = m.at + first * m.down; apart !== 0 && j < m.columns; j++, at += m.across) {
    swap(data, at, at + apart);
    if (m.imag !== 0) swap(data, at + m.imag, at + m.imag + apart);
  }
}

/** Among the real and imaginary parts. NaN wins. */
export function largestIn(m: Matrix): number {
  let largest = 0;
  for (let j = 0; j < m.columns; j++)
    for (let i = 0; i < m.rows; i++) {
      const size = Math.abs(m.re(i, j));
      if (!(size <= largest)) largest = Math.max(largest, size);
    }
  return m.isComplex ? Math.max(largest, largestIn(m.plane(1))) : largest;
}

/** The Euclidean length of a column, free of overflow and underflow. */
export function lengthOf(x: Matrix): number {
  if (x.isComplex) return hypotenuse(lengthOf(x.plane(0)), lengthOf(x.plane(1)));
  const squares = innerProduct(x.store.data, x.at, x.down, x.store.data, x.at, x.down, x.rows);
  if (squares > TINY_SQUARES && squares < Infinity) return Math.sqrt(squares);
  const largest = largestIn(x);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  let scaled = 0;
  for (let i = 0; i < x.rows; i++) scaled += (x.re(i, 0) / largest) ** 2;
  return largest * Math.sqrt(scaled);
}

/** Brings the elements into a safe range, and gives the power of two that undoes it; NaN or infinity if one is. */
export function normalize(m: Matrix): number {
  const largest = largestIn(m);
  if (!Number.isFinite(largest)) return largest;
  if (largest === 0 || (largest < SAFE_MAGNITUDE && largest > 1 / SAFE_MAGNITUDE)) return 1;
  const unit = 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
  divideAll(m, unit);
  return unit;
}

/** The Hermitian matrix with the lower triangle of `lower`. */
export function mirrored(lower: Matrix): Matrix {
  const m = lower.copy();
  for (let j = 0; j < m.columns; j++) {
    m.block(0, j, j, 1).assign(m.block(j, 0, 1, j).H);
    m.set(j, j, m.re(j, j));
  }
  return m;
}
