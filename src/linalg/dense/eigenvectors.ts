// The general eigenproblem: balancing, the Schur form, and the eigenvectors of its triangle.

import { divideAll, divideRow, largestIn, lengthOf, normalize, scaleRow } from './elementary.js';
import { Matrix } from './matrix.js';
import { complex, minus, over, scaled, sizeOf } from './numbers.js';
import { addProduct } from './products.js';
import { hessenberg } from './reductions.js';
import { Schur } from './schur.js';

/** Scales rows and columns by powers of two until their lengths are alike, and gives the factors. */
function balance(a: Matrix): number[] {
  const { T } = a;
  const factors = new Array<number>(a.rows).fill(1);
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (let k = 0; k < a.rows; k++) {
      const [row, column] = [lengthOf(T.column(k)), lengthOf(a.column(k))];
      if (row <= 2 * column && column <= 2 * row) continue;
      const factor = 2 ** Math.round(Math.log2(row / column) / 2);
      if (!(column * factor + row / factor < 0.95 * (row + column)) || Math.abs(Math.log2(factors[k] * factor)) > 400)
        continue;
      const { re, im } = a.get(k, k);
      divideRow(a, k, 0, factor);
      scaleRow(T, k, 0, factor);
      a.set(k, k, re, im);
      factors[k] *= factor;
      isChanged = true;
    }
  }
  return factors;
}

/** By back substitution. Where values repeat, a tiny gap stands in for none. */
function vectorsOfTriangle(h: Matrix, { pairs, flipped }: Schur): Matrix {
  const x = h.zeros(h.rows, h.rows);
  for (let k = 0; k < h.rows; k++) {
    if (pairs.includes(k - 1)) continue;
    const value = h.get(k, k);
    const least = Math.max(Number.EPSILON * sizeOf(value), 2 ** -500);
    x.set(k, k, flipped.includes(k) ? -1 : 1);
    for (let i = k - 1; i >= 0; i--) {
      let [re, im] = [0, 0];
      for (let j = i + 1; j <= k; j++) {
        re += h.re(i, j) * x.re(j, k) - h.im(i, j) * x.im(j, k);
        im += h.re(i, j) * x.im(j, k) + h.im(i, j) * x.re(j, k);
      }
      const gap = minus(value, h.get(i, i));
      const found = over(complex(re, im), sizeOf(gap) < least ? complex(-least) : gap);
      x.set(i, k, found.re, found.im);
      if (sizeOf(found) > 2 ** 100) divideAll(x.column(k), sizeOf(found));
    }
  }
  return x;
}

/** Gives a column the length 1. The largest element of a complex one becomes real. */
function makeUnit(x: Matrix, isReal: boolean): void {
  divideAll(x, largestIn(x));
  let peak = 0;
  for (let i = 1; !isReal && i < x.rows; i++) if (sizeOf(x.get(i, 0)) > sizeOf(x.get(peak, 0))) peak = i;
  if (isReal) x.plane(1).clear();
  else scaleRow(x.T, 0, 0, x.re(peak, 0), -x.im(peak, 0));
  divideAll(x, lengthOf(x));
}

/** The eigenvalues in a row and the eigenvectors, as complex numbers. Gives nothing if they do not converge. */
export function decomposeGeneral(
  source: Matrix,
  hasVectors: boolean,
): { values: Matrix; vectors: Matrix; isReal: boolean } | undefined {
  const [a, order, isReal] = [source.copy(), source.rows, !source.isComplex];
  const factors = balance(a);
  const unit = normalize(a);
  const h = Matrix.empty(order, order, true).clear();
  const q = hessenberg(a, h);
  const z = hasVectors ? q.expand(order).copy(true) : undefined;
  const schur = new Schur(h, z, isReal);
  if (!schur.triangularize()) return undefined;
  const [values, vectors] = [h.zeros(1, order), h.zeros(order, z ? order : 0)];
  if (z) addProduct(vectors, z, vectorsOfTriangle(h, schur));
  for (let k = 0; k < order; k++) {
    const { re, im } = scaled(h.get(k, k), unit);
    values.set(0, k, re, im || 0);
    if (factors[k] !== 1) scaleRow(vectors, k, 0, factors[k]);
  }
  for (let k = 0; k < vectors.columns; k++)
    if (schur.pairs.includes(k - 1)) vectors.column(k).assign(vectors.column(k - 1).H.T);
    else makeUnit(vectors.column(k), isReal && h.im(k, k) === 0);
  return { values, vectors, isReal: isReal && schur.pairs.length === 0 };
}
