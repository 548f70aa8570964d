import { floats, Matrix } from './matrix.js';
import { Reflectors } from './reflectors.js';
import { SingularDecomposition } from './svd.js';
import { substituteBack } from './triangular.js';
import { divideRun, innerProduct, subtractProduct } from './vectors.js';

/** The least-squares solution of least norm, and what was learnt on the way. */
export interface Fit {
  readonly x: Matrix;
  /** The squared distance for each column of `b`. Empty unless the rank is full and there are rows to spare. */
  readonly residuals: Float64Array;
  readonly rank: number;
  readonly values: Float64Array;
}

function rankOf(values: Float64Array, rcond: number): number {
  return values.filter((value) => value > rcond * values[0]).length;
}

/** `v diag(1 / values) uᵀ b`, over the first `rank` values. */
function applyInverse({ u, v, values }: SingularDecomposition, rank: number, b: Matrix): Matrix {
  const x = new Matrix(v.rows, b.columns);
  const weights = floats(rank);
  for (let j = 0; j < b.columns; j++) {
    for (let k = 0; k < rank; k++)
      weights[k] = -innerProduct(u.data, k * u.rows, b.data, j * b.rows, u.rows) / values[k];
    subtractProduct(v, 0, v.rows, 0, rank, weights, 0, x.data, j * x.rows);
  }
  return x;
}

function fitBySVD(a: Matrix, b: Matrix, rcond: number): Fit | undefined {
  const svd = new SingularDecomposition(a.rows, a.columns, 'reduced');
  if (!svd.factor(a)) return undefined;
  const rank = rankOf(svd.values, rcond);
  return { x: applyInverse(svd, rank, b), residuals: floats(0), rank, values: svd.values };
}

/** With full rank the triangle of a QR factorisation gives the solution, and no singular vectors are needed. */
function fitTall(a: Matrix, b: Matrix, rcond: number): Fit | undefined {
  const { rows, columns } = a;
  const qr = new Reflectors(a);
  qr.factor();
  qr.applyTransposed(b);
  const triangle = new Matrix(columns, columns).setUpper(a);
  const svd = new SingularDecomposition(columns, columns, 'none');
  if (!svd.factor(triangle)) return undefined;
  if (rankOf(svd.values, rcond) < columns) return fitBySVD(triangle, b, rcond);
  const x = new Matrix(columns, b.columns).setCorner(b);
  substituteBack(triangle, columns, x);
  const residuals = floats(rows > columns ? b.columns : 0).map((_, j) =>
    innerProduct(b.data, j * rows + columns, b.data, j * rows + columns, rows - columns),
  );
  return { x, residuals, rank: columns, values: svd.values };
}

/** Fits `a x = b`, and destroys both. Singular values up to `rcond` times the largest count as zero. Gives nothing unless `a` is finite. */
export function fitMinimumNorm(a: Matrix, b: Matrix, rcond: number): Fit | undefined {
  const unit = a.normalize();
  const fit = Number.isFinite(unit) ? (a.rows < a.columns ? fitBySVD : fitTall)(a, b, rcond) : undefined;
  if (!fit) return undefined;
  divideRun(fit.x.data, 0, fit.x.data.length, unit);
  return { ...fit, values: fit.values.map((value) => value * unit) };
}
