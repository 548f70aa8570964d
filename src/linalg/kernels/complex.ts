// Elimination and substitution on small complex matrices, stored row after row as pairs of numbers.

import { swap } from './vectors.js';

/** `target[to…] -= (re + i im) source[from…]`, over `count` complex numbers. */
function subtractTimes(re: number, im: number, data: Float64Array, from: number, to: number, count: number): void {
  for (let at = 0; at < 2 * count; at += 2) {
    const x = data[from + at];
    const y = data[from + at + 1];
    data[to + at] -= re * x - im * y;
    data[to + at + 1] -= re * y + im * x;
  }
}

/** Divides the number at `at` by `re + i im`, by Smith's method, in which no square overflows. */
function divideAt(data: Float64Array, at: number, re: number, im: number): void {
  const x = data[at];
  const y = data[at + 1];
  const isFlat = Math.abs(re) >= Math.abs(im);
  const ratio = isFlat ? im / re : re / im;
  const size = isFlat ? re + im * ratio : re * ratio + im;
  data[at] = (isFlat ? x + y * ratio : x * ratio + y) / size;
  data[at + 1] = (isFlat ? y - x * ratio : y * ratio - x) / size;
}

/** LU with partial pivoting, in place. Gives for each column the row that was swapped into its place. */
export function eliminateComplex(data: Float64Array, rows: number, columns: number): Int32Array {
  const place = (row: number, column: number): number => 2 * (row * columns + column);
  const sizeAt = (at: number): number => Math.abs(data[at]) + Math.abs(data[at + 1]);
  return new Int32Array(columns).map((_, k) => {
    let best = k;
    for (let row = k + 1; row < rows; row++) if (sizeAt(place(row, k)) > sizeAt(place(best, k))) best = row;
    for (let at = 0; best !== k && at < 2 * columns; at++) swap(data, place(k, 0) + at, place(best, 0) + at);
    const pivot = place(k, k);
    for (let row = k + 1; sizeAt(pivot) !== 0 && row < rows; row++) {
      const at = place(row, k);
      divideAt(data, at, data[pivot], data[pivot + 1]);
      subtractTimes(data[at], data[at + 1], data, pivot + 2, at + 2, columns - k - 1);
    }
    return best;
  });
}

/** Solves in place with a lower triangle, or with ones on its diagonal. */
export function substituteComplex(lower: Float64Array, sides: Float64Array, order: number, isUnit: boolean): void {
  const width = sides.length / order;
  for (let row = 0; row < order; row++) {
    const start = 2 * row * order;
    for (let k = 0; k < row; k++)
      subtractTimes(lower[start + 2 * k], lower[start + 2 * k + 1], sides, k * width, row * width, width / 2);
    for (let at = 0; !isUnit && at < width; at += 2)
      divideAt(sides, row * width + at, lower[start + 2 * row], lower[start + 2 * row + 1]);
  }
}
