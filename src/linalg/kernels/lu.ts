import { Matrix } from './matrix.js';
import { substituteBack, substituteForward } from './triangular.js';
import { divideRun, swap } from './vectors.js';

/** LU factorisation with partial pivoting. One object serves every matrix of a stack. */
export class PivotedLU {
  /** The matrix to factor, and then both of its triangles. */
  readonly a: Matrix;
  /** The row that each step swapped its own with. */
  readonly swaps: Int32Array;

  /** With more `rows` it is a panel, which can only be factored. */
  constructor(
    readonly order: number,
    rows: number = order,
  ) {
    this.a = new Matrix(rows, order);
    this.swaps = new Int32Array(order);
  }

  /** Factors `a`, a column at a time. Gives false if it is singular. */
  factor(): boolean {
    const { a, order, swaps } = this;
    const { rows, data } = a;
    let isRegular = true;
    for (let j = 0; j < order; j++) {
      const at = j * rows;
      substituteForward(a, j, data, at);
      let best = j;
      for (let i = j + 1; i < rows; i++) if (Math.abs(data[at + i]) > Math.abs(data[at + best])) best = i;
      swaps[j] = best;
      if (best !== j) a.swapRows(j, best);
      if (data[at + j] === 0) isRegular = false;
      else divideRun(data, at + j + 1, rows - j - 1, data[at + j]);
    }
    return isRegular;
  }

  /** Replaces each column of `b` by the solution for it. */
  solve(b: Matrix): Matrix {
    const { a, order, swaps } = this;
    for (let at = 0; at < b.data.length; at += order) {
      for (let i = 0; i < order; i++) swap(b.data, at + i, at + swaps[i]);
      substituteForward(a, order, b.data, at);
    }
    substituteBack(a, order, b);
    return b;
  }

  /** The magnitude of a pivot. */
  pivot(j: number): number {
    return Math.abs(this.a.data[j * this.order + j]);
  }

  /** The sign of the determinant. */
  sign(): number {
    let sign = 1;
    for (let j = 0; j < this.order; j++) {
      if (this.swaps[j] !== j) sign = -sign;
      if (this.a.data[j * this.order + j] < 0) sign = -sign;
    }
    return sign;
  }

  /** The logarithm of the determinant's magnitude. */
  logarithm(): number {
    let total = 0;
    for (let j = 0; j < this.order; j++) total += Math.log(this.pivot(j));
    return total;
  }

  determinant(): number {
    let product = 1;
    for (let j = 0; j < this.order; j++) {
      product *= this.pivot(j);
      // Later pivots may bring back a product that has left the range.
      if (!(product > 1e-300 && product < Infinity)) return this.sign() * Math.exp(this.logarithm());
    }
    return this.sign() * product;
  }
}
