import { divideAll, divideRow, lengthOf, normalize } from './elementary.js';
import type { Matrix } from './matrix.js';
import { addProduct } from './products.js';
import { factorQR } from './reflectors.js';
import { decomposeSingular } from './spectral.js';
import { substitute } from './triangular.js';

/** The least-squares solution of least norm, and what was learnt on the way. */
export interface Fit {
  readonly x: Matrix;
  /** The squared distance for each column of `b`, in a row. It counts if the rank is full and there are rows to spare. */
  readonly residuals: Matrix;
  readonly rank: number;
  readonly values: Float64Array;
}

const rankOf = (values: Float64Array, rcond: number): number =>
  values.reduce((rank, value) => rank + Number(value > rcond * values[0]), 0);

/** `v diag(1 / values) uᴴ b`, over the values that count. */
function fitBySVD(a: Matrix, b: Matrix, rcond: number): Fit | undefined {
  const found = decomposeSingular(a, 'reduced');
  if (!found) return undefined;
  const { u, values, v } = found;
  const rank = rankOf(values, rcond);
  const weights = addProduct(b.zeros(rank, b.columns), u.block(0, 0, u.rows, rank).H, b);
  for (let k = 0; k < rank; k++) divideRow(weights, k, 0, values[k]);
  const x = addProduct(b.zeros(v.rows, b.columns), v.block(0, 0, v.rows, rank), weights);
  return { x, residuals: b.zeros(1, b.columns), rank, values };
}

/** With full rank the triangle of a QR factorisation gives the solution, and no singular vectors are needed. */
function fitTall(a: Matrix, b: Matrix, rcond: number): Fit | undefined {
  const { q, r } = factorQR(a);
  const x = q.applyAdjoint(b).block(0, 0, r.rows, b.columns);
  const values = decomposeSingular(r, 'none')?.values;
  if (!values) return undefined;
  if (rankOf(values, rcond) < r.rows) return fitBySVD(r, x, rcond);
  substitute(r, 'upper', x);
  const residuals = b.zeros(1, b.columns);
  for (let j = 0; j < b.columns; j++) residuals.set(0, j, lengthOf(b.column(j, r.rows)) ** 2);
  return { x, residuals, rank: r.rows, values };
}

/** Fits `a x = b`, and destroys both. Singular values up to `rcond` times the largest count as zero. Gives nothing unless `a` is finite. */
export function fitMinimumNorm(a: Matrix, b: Matrix, rcond: number): Fit | undefined {
  const unit = normalize(a);
  if (!Number.isFinite(unit)) return undefined;
  // Each right-hand side has a scale of its own. One that is not finite gives NaN by itself.
  const units = Array.from({ length: b.columns }, (_, j) => normalize(b.column(j))).map((each) =>
    Number.isFinite(each) ? each : 1,
  );
  const fit = (a.rows < a.columns ? fitBySVD : fitTall)(a, b, rcond);
  if (!fit) return undefined;
  for (const [j, each] of units.entries()) {
    divideAll(fit.x.column(j), unit / each);
    fit.residuals.set(0, j, fit.residuals.re(0, j) * each * each);
  }
  return { ...fit, values: fit.values.map((value) => value * unit) };
}
