// Substitution in triangular systems. A band of unknowns is found, then taken out of the other rows in one pass.

import type { Matrix } from './matrix.js';
import { subtractProduct } from './vectors.js';

const BAND = 4;

/** Eliminates with the first `count` columns of the unit lower triangle of `a`, in the vector at `at`. */
export function substituteForward(a: Matrix, count: number, x: Float64Array, at: number): void {
  const { rows, data } = a;
  for (let start = 0; start < count; start += BAND) {
    const end = Math.min(count, start + BAND);
    for (let j = start; j < end; j++) for (let i = j + 1; i < end; i++) x[at + i] -= data[j * rows + i] * x[at + j];
    subtractProduct(a, end, rows, start, end, x, at, x, at);
  }
}

/** Solves with the leading `count` rows and columns of the upper triangle of `a`, in each column of `b`. */
export function substituteBack(a: Matrix, count: number, b: Matrix): void {
  const { rows, data } = a;
  const x = b.data;
  for (let at = 0; at < x.length; at += b.rows) {
    for (let end = count; end > 0; end -= BAND) {
      const start = Math.max(0, end - BAND);
      for (let j = end - 1; j >= start; j--) {
        x[at + j] /= data[j * rows + j];
        for (let i = start; i < j; i++) x[at + i] -= data[j * rows + i] * x[at + j];
      }
      subtractProduct(a, 0, start, start, end, x, at, x, at);
    }
  }
}
