import { divideRow } from './elementary.js';
import type { Matrix } from './matrix.js';
import { addProduct, halfOf, subtractGram } from './products.js';
import { substitute } from './triangular.js';

/** Up to this order, a matrix is factored column by column. */
const PANEL = 32;

/**
 * Replaces `a` by its lower Cholesky factor, reading only its lower triangle. Gives false if `a` is not positive definite.
 * A NaN spreads instead.
 */
export function factorCholesky(a: Matrix): boolean {
  const order = a.rows;
  if (order > PANEL && a.store.isResident) {
    const half = halfOf(order);
    const [corner, below] = [a.block(0, 0, half, half), a.block(half, 0, order - half, half)];
    if (!factorCholesky(corner)) return false;
    substitute(corner.H.T, 'lower', below.T);
    subtractGram(a.from(half, half), below);
    a.block(0, half, half, order - half).clear();
    return factorCholesky(a.from(half, half));
  }
  const { T } = a;
  for (let j = 0; j < order; j++) {
    addProduct(a.column(j, j), a.block(j, 0, order - j, j), a.block(j, 0, 1, j).H, -1);
    if (a.re(j, j) <= 0) return false;
    a.set(j, j, Math.sqrt(a.re(j, j)));
    divideRow(T, j, j + 1, a.re(j, j));
    for (let i = 0; i < j; i++) a.set(i, j, 0);
  }
  return true;
}
