import { PivotedLU } from './lu.js';
import { Matrix } from './matrix.js';
import { Reflectors } from './reflectors.js';
import { substituteBack } from './triangular.js';
import { divideRun, euclidean, largestMagnitude, swap } from './vectors.js';

/** Solves or fits `a x = b` with as many unknowns as the rank of `a`; the others are zero. One object serves a stack. */
export class BasicSolver {
  private readonly lu: PivotedLU | undefined;
  /** A tall matrix is first made triangular without pivoting, which is quicker and keeps its columns' lengths. */
  private readonly tall: Reflectors | undefined;
  private readonly pivoted: Reflectors;
  /** The unknown that each column stands for. */
  private readonly unknowns: Int32Array;
  private readonly tolerance: number;

  /** `a` is where each matrix will be, and `epsilon` the precision of its elements. */
  constructor(
    private readonly a: Matrix,
    epsilon: number,
  ) {
    const { rows, columns } = a;
    this.lu = rows === columns ? new PivotedLU(rows) : undefined;
    this.tall = rows > columns ? new Reflectors(a) : undefined;
    this.pivoted = new Reflectors(this.tall ? new Matrix(columns, columns) : a);
    this.unknowns = new Int32Array(columns);
    this.tolerance = Math.max(rows, columns) * epsilon;
  }

  /** Fills `x`, and destroys `a` and `b`. Gives false unless `a` is finite. */
  solve(b: Matrix, x: Matrix): boolean {
    const unit = this.a.normalize();
    if (!Number.isFinite(unit)) return false;
    if (this.lu && this.isRegular(this.lu)) this.lu.solve(x.setCorner(b));
    else this.fit(b, x);
    divideRun(x.data, 0, x.data.length, unit);
    return true;
  }

  private isRegular(lu: PivotedLU): boolean {
    const { a } = this;
    lu.a.setCorner(a);
    if (!lu.factor()) return false;
    const negligible = this.tolerance * largestMagnitude(a.data, 0, a.data.length);
    for (let j = 0; j < lu.order; j++) if (lu.pivot(j) <= negligible) return false;
    return true;
  }

  private fit(b: Matrix, x: Matrix): void {
    const { tall, pivoted, unknowns } = this;
    if (tall) {
      tall.factor();
      tall.applyTransposed(b);
      pivoted.vectors.setUpper(this.a);
    }
    const rank = this.eliminate(b);
    substituteBack(pivoted.vectors, rank, b);
    x.data.fill(0);
    for (let j = 0; j < x.columns; j++)
      for (let k = 0; k < rank; k++) x.data[j * x.rows + unknowns[k]] = b.data[j * b.rows + k];
  }

  /** Householder QR that takes the longest remaining column each time, until all are negligible. Gives the rank. */
  private eliminate(b: Matrix): number {
    const { pivoted, unknowns } = this;
    const { vectors } = pivoted;
    const { rows, columns, data } = vectors;
    for (let j = 0; j < columns; j++) unknowns[j] = j;
    for (let k = 0; k < pivoted.count; k++) {
      let best = k;
      let longest = 0;
      for (let j = k; j < columns; j++) {
        const length = euclidean(data, j * rows + k, rows - k);
        // Rounding must not decide between equal columns.
        if (length <= longest * (1 + 8 * Number.EPSILON)) continue;
        best = j;
        longest = length;
      }
      if (longest <= (k === 0 ? 0 : this.tolerance * Math.abs(data[0]))) return k;
      vectors.swapColumns(k, best);
      swap(unknowns, k, best);
      pivoted.make(k);
      pivoted.reflect(k, vectors, k + 1, columns);
      pivoted.reflect(k, b, 0, b.columns);
    }
    return pivoted.count;
  }
}
