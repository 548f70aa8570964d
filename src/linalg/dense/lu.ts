// LU factorisation with partial pivoting. Both triangles replace the matrix, and `swaps` has the row that each step took.

import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import type { Complex } from '../../array/values/numbers.js';
import { divideRow, subtractRow, swapRows } from './elementary.js';
import { type Matrix, NO_MATRIX } from './matrix.js';
import { complex, scaled, sizeOf, swap, times } from './numbers.js';
import { addProduct, halfOf } from './products.js';
import { substitute } from './triangular.js';

/** Up to this many multiplications, columns are eliminated one by one. */
const PANEL_WORK = 256;

/** The row of the largest element of column `k`, from the diagonal down. */
function pivotRow({ store: { data }, at, rows, across, imag }: Matrix, k: number): number {
  const top = at + k * across;
  let best = k;
  let largest = -1;
  for (let i = k; i < rows; i++) {
    const size = imag === 0 ? Math.abs(data[top + i]) : Math.abs(data[top + i]) + Math.abs(data[top + imag + i]);
    if (size > largest || i === k) {
      best = i;
      largest = size;
    }
  }
  return best;
}

/** The swaps `first..end-1`, column after column. */
function applySwaps(
  { store: { data }, at, columns, across, imag }: Matrix,
  swaps: number[],
  first: number,
  end: number,
): void {
  while (first < end && swaps[first] === first) first++;
  for (let j = 0, top = at; first < end && j < columns; j++, top += across)
    for (let k = first; k < end; k++) {
      swap(data, top + k, top + swaps[k]);
      if (imag !== 0) swap(data, top + imag + k, top + imag + swaps[k]);
    }
}

/** Factors the columns `first..end-1` of `a`, and swaps the rows within those alone. */
function eliminate(a: Matrix, swaps: number[], first: number, end: number): void {
  const count = end - first;
  if (count > 1 && (a.rows - first) * count * count > 2 * PANEL_WORK) {
    const middle = first + halfOf(count);
    const [left, right] = [a.block(0, first, a.rows, middle - first), a.block(0, middle, a.rows, end - middle)];
    const upper = right.block(first, 0, left.columns, right.columns);
    eliminate(a, swaps, first, middle);
    applySwaps(right, swaps, first, middle);
    substitute(left.from(first, 0), 'unit lower', upper);
    addProduct(right.from(middle, 0), left.from(middle, 0), upper, -1);
    eliminate(a, swaps, middle, end);
    applySwaps(left, swaps, middle, end);
    return;
  }
  const panel = a.block(first, first, a.rows - first, count);
  const { T } = panel;
  for (let k = 0; k < count; k++) {
    const best = pivotRow(panel, k);
    swaps.push(first + best);
    swapRows(panel, k, best);
    if (!isZeroAt(panel, k)) divideRow(T, k, k + 1, panel.re(k, k), panel.im(k, k));
    for (let j = k + 1; j < count; j++) subtractRow(T, j, k, k + 1, panel.re(k, j), panel.im(k, j));
  }
}

const isZeroAt = (a: Matrix, k: number): boolean => a.re(k, k) === 0 && a.im(k, k) === 0;

export class LU {
  private readonly swaps: number[] = [];

  /** Factors `a` in place. */
  constructor(private readonly a: Matrix) {
    eliminate(a, this.swaps, 0, a.columns);
  }

  /** Whether some pivot is no larger than `negligible`. */
  isSingular(negligible = 0): boolean {
    for (let k = 0; k < this.a.rows; k++) if (sizeOf(this.a.get(k, k)) <= negligible) return true;
    return false;
  }

  /** Replaces each column of `b` by the solution for it. */
  solve(b: Matrix): Matrix {
    for (let k = 0; k < b.rows; k++) swapRows(b, k, this.swaps[k]);
    substitute(this.a, 'unit lower', b);
    substitute(this.a, 'upper', b);
    return b;
  }

  /** The determinant of a regular matrix over its magnitude. */
  sign(): Complex {
    let sign = complex(1);
    for (let k = 0; k < this.a.rows; k++) {
      const pivot = this.a.get(k, k);
      const size = this.swaps[k] === k ? sizeOf(pivot) : -sizeOf(pivot);
      sign = this.a.isComplex
        ? times(sign, complex(pivot.re / size, pivot.im / size))
        : scaled(sign, pivot.re < 0 === (this.swaps[k] === k) ? -1 : 1);
    }
    return sign;
  }

  /** The logarithm of the determinant's magnitude. */
  logarithm(): number {
    let total = 0;
    for (let k = 0; k < this.a.rows; k++) total += Math.log(sizeOf(this.a.get(k, k)));
    return total;
  }

  magnitude(): number {
    let product = 1;
    for (let k = 0; k < this.a.rows; k++) {
      product *= sizeOf(this.a.get(k, k));
      // Later pivots may bring back a product that has left the range.
      if (!(product > 1e-300 && product < Infinity)) return Math.exp(this.logarithm());
    }
    return product;
  }
}

keepHiddenClass(new LU(NO_MATRIX));
