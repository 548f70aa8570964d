import { Bidiagonal } from './bidiagonal.js';
import { floats, Matrix } from './matrix.js';
import { Reflectors } from './reflectors.js';
import { subtractMultiple, subtractProduct } from './vectors.js';

/** Which singular vectors are wanted: none, one pair for each value, or complete bases. */
export type SingularVectors = 'none' | 'reduced' | 'complete';

/** From this many rows per column on, it is quicker to decompose the triangle of a QR factorisation. */
const TALL = 11 / 6;

/** The decomposition `a = u diag(values) vᵀ`. One object serves every matrix of a stack. */
export class SingularDecomposition {
  readonly values: Float64Array;
  /** It has no columns where no vectors are wanted. */
  readonly u: Matrix;
  /** It has no columns where no vectors are wanted. */
  readonly v: Matrix;
  /** The matrix, or its transpose if that has more rows. `long` and `short` are the vectors of its two sides. */
  private readonly tall: Matrix;
  private readonly long: Matrix;
  private readonly short: Matrix;
  private readonly qr: Reflectors | undefined;
  private readonly fromLeft: Reflectors;
  private readonly fromRight: Reflectors;
  /** The left vectors of what is made bidiagonal: `long` itself, unless a QR factorisation comes first. */
  private readonly inner: Matrix;
  private readonly bidiagonal: Bidiagonal;
  private readonly scratch: Float64Array;

  constructor(
    rows: number,
    columns: number,
    private readonly vectors: SingularVectors,
  ) {
    const [height, order] = [Math.max(rows, columns), Math.min(rows, columns)];
    const wanted = vectors === 'none' ? 0 : order;
    this.tall = new Matrix(height, order);
    this.long = new Matrix(height, vectors === 'complete' ? height : wanted);
    this.short = new Matrix(order, wanted);
    [this.u, this.v] = rows < columns ? [this.short, this.long] : [this.long, this.short];
    this.qr = height > order && height >= Math.floor(TALL * order) ? new Reflectors(this.tall) : undefined;
    this.fromLeft = new Reflectors(this.qr ? new Matrix(order, order) : this.tall);
    this.fromRight = new Reflectors(new Matrix(order, order), 1);
    this.inner = this.qr ? new Matrix(order, wanted) : this.long;
    this.bidiagonal = wanted ? new Bidiagonal(order, this.inner, this.short) : new Bidiagonal(order);
    this.values = this.bidiagonal.diagonal;
    this.scratch = floats(this.fromLeft.vectors.rows);
  }

  /** Decomposes `a`, which is left as it is. Gives false if it holds a NaN; an infinity makes the values NaN. */
  factor(a: Matrix): boolean {
    const { tall, qr, values, long, inner } = this;
    const unit = (a.rows < a.columns ? tall.gather(a.data, 0, a.rows, 1) : tall.setCorner(a)).normalize();
    if (!Number.isFinite(unit)) {
      values.fill(NaN);
      long.setIdentity();
      this.short.setIdentity();
      return unit === Infinity;
    }
    if (qr) {
      qr.factor();
      this.fromLeft.vectors.setUpper(tall);
    }
    this.bidiagonalize();
    if (this.vectors !== 'none') {
      this.fromLeft.expand(inner);
      this.fromRight.expand(this.short);
    }
    if (!this.bidiagonal.diagonalize()) return false;
    for (let k = 0; k < values.length; k++) values[k] *= unit;
    if (qr && this.vectors !== 'none') {
      long.setIdentity();
      for (let j = 0; j < inner.columns; j++)
        for (let i = 0; i < inner.rows; i++) long.data[j * long.rows + i] = inner.data[j * inner.rows + i];
      qr.apply(long);
    }
    return true;
  }

  private bidiagonalize(): void {
    const { fromLeft, fromRight, scratch } = this;
    const { diagonal, above } = this.bidiagonal;
    const a = fromLeft.vectors;
    const { rows, columns, data } = a;
    const right = fromRight.vectors.data;
    for (let k = 0; k < columns; k++) {
      diagonal[k] = fromLeft.make(k);
      const next = k + 1;
      if (next === columns) break;
      fromLeft.reflect(k, a, next, columns);
      const at = k * columns;
      for (let j = next; j < columns; j++) right[at + j] = data[j * rows + k];
      above[k] = fromRight.make(k);
      const tau = fromRight.taus[k];
      if (tau === 0) continue;
      // Reflecting the rows is a product and an update of rank one, both of which run down columns.
      right[at + next] = 1;
      subtractProduct(a, next, rows, next, columns, right, at, scratch.fill(0), 0);
      for (let j = next; j < columns; j++)
        subtractMultiple(-tau * right[at + j], scratch, next, data, j * rows + next, rows - next);
    }
  }
}
