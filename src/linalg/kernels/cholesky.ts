import type { Matrix } from './matrix.js';
import { divideRun, subtractProduct } from './vectors.js';

/**
 * Replaces `a` by its lower Cholesky factor, reading only its lower triangle; `row` is scratch for one row.
 * Gives false if `a` is not positive definite. A NaN spreads instead.
 */
export function factorCholesky(a: Matrix, row: Float64Array): boolean {
  const { rows, data } = a;
  for (let j = 0; j < rows; j++) {
    const at = j * rows;
    for (let k = 0; k < j; k++) {
      row[k] = data[k * rows + j];
      data[at + k] = 0;
    }
    subtractProduct(a, j, rows, 0, j, row, 0, data, at);
    if (data[at + j] <= 0) return false;
    data[at + j] = Math.sqrt(data[at + j]);
    divideRun(data, at + j + 1, rows - j - 1, data[at + j]);
  }
  return true;
}
