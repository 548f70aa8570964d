import { divideAll, largestIn, lengthOf, normalize, swapRows } from './elementary.js';
import { LU } from './lu.js';
import type { Matrix } from './matrix.js';
import { swap } from './numbers.js';
import { factorQR, Reflectors } from './reflectors.js';
import { substitute } from './triangular.js';

/** By a Householder QR that takes the longest remaining column each time, until all are negligible. */
function fitPivoted(a: Matrix, b: Matrix, tolerance: number): Matrix {
  const q = new Reflectors(a);
  const r = a.zeros(q.count, q.count);
  const unknowns = new Float64Array(a.columns).map((_, j) => j);
  let rank = 0;
  for (; rank < q.count; rank++) {
    let best = rank;
    let longest = 0;
    for (let j = rank; j < a.columns; j++) {
      const length = lengthOf(a.column(j, rank));
      // Rounding must not decide between equal columns.
      if (length <= longest * (1 + 8 * Number.EPSILON)) continue;
      best = j;
      longest = length;
    }
    if (longest <= tolerance * Math.abs(r.re(0, 0))) break;
    swapRows(a.T, rank, best);
    swap(unknowns, rank, best);
    q.triangulate(rank, r);
    for (const target of [a.from(0, rank + 1), b]) q.reflect(rank, rank + 1, target, true);
  }
  substitute(r, 'upper', b.block(0, 0, rank, b.columns));
  const x = b.zeros(a.columns, b.columns);
  for (let k = 0; k < rank; k++) x.row(unknowns[k]).assign(b.row(k));
  return x;
}

function solveNormalized(a: Matrix, b: Matrix, tolerance: number): Matrix {
  const lu = a.rows === a.columns ? new LU(a.copy()) : undefined;
  if (lu && !lu.isSingular(tolerance * largestIn(a))) return lu.solve(b.T.copy().T);
  if (a.rows <= a.columns) return fitPivoted(a, b.copy(), tolerance);
  // A tall matrix is first made triangular without pivoting, which is quicker and keeps its columns' lengths.
  const { q, r } = factorQR(a);
  return fitPivoted(r, q.applyAdjoint(b.copy()).block(0, 0, r.rows, b.columns), tolerance);
}

/**
 * Solves or fits `a x = b` with as many unknowns as the rank of `a`; the others are zero. `epsilon` is the precision of
 * the elements. It destroys `a`, and gives nothing unless that is finite.
 */
export function basicSolution(a: Matrix, b: Matrix, epsilon: number): Matrix | undefined {
  const unit = normalize(a);
  if (!Number.isFinite(unit)) return undefined;
  const x = solveNormalized(a, b, Math.max(a.rows, a.columns) * epsilon);
  divideAll(x, unit);
  return x;
}
