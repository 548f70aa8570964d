// Householder reflectors `I - tau v vᴴ`, where the first element of `v` is 1.

import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import { divideAll, lengthOf, scaleRow } from './elementary.js';
import { Matrix, NO_MATRIX } from './matrix.js';
import { complex, hypotenuse, over, signed } from './numbers.js';
import { addProduct, halfOf } from './products.js';
import { substitute } from './triangular.js';
import { workspace } from './workspace.js';

/** Shorter vectors are scaled up first, as subnormal numbers have too few digits to give an orthogonal reflector. */
const TINY_LENGTH = 2 ** -960;
/** Up to `PANEL` reflectors are applied one by one, and up to `BLOCK` as one product. */
const PANEL = 8;
const BLOCK = 32;
/** Fewer columns than this do not repay the making of a block. */
const WIDE = 8;

/** Sets the row `w` to `vᴴ a`. */
export function project(w: Matrix, v: Matrix, a: Matrix): Matrix {
  return addProduct(w.assign(a.row(0)), v.from(1, 0).H, a.from(1, 0));
}

/** Reflectors in the columns of a matrix, whose product is Q. Number `k` starts `offset` rows below the diagonal. */
export class Reflectors {
  readonly count: number;
  /** One row. */
  readonly taus: Matrix;

  constructor(
    readonly vectors: Matrix,
    readonly offset: number = 0,
  ) {
    this.count = Math.max(0, Math.min(vectors.rows - offset, vectors.columns));
    this.taus = Matrix.empty(1, this.count, vectors.isComplex);
  }

  vector(k: number): Matrix {
    return this.vectors.column(k, k + this.offset);
  }

  isIdentity(k: number): boolean {
    return this.taus.re(0, k) === 0 && this.taus.im(0, k) === 0;
  }

  /** Turns column `k` into the reflector whose adjoint maps it onto its first axis, and gives the real image there. */
  make(k: number): number {
    const x = this.vector(k);
    const [re, im] = [x.re(0, 0), x.im(0, 0)];
    const tail = lengthOf(x.from(1, 0));
    const rest = im === 0 ? tail : hypotenuse(tail, im);
    const image = rest === 0 ? re : -signed(hypotenuse(re, rest), re);
    if (rest !== 0 && Math.abs(image) < TINY_LENGTH) {
      divideAll(x, TINY_LENGTH);
      return this.make(k) * TINY_LENGTH;
    }
    const tau = rest === 0 ? complex(0) : complex(1 - re / image, -im / image);
    if (rest !== 0) {
      const inverse = over(complex(-1), tau);
      scaleRow(x.T, 0, 1, inverse.re / image, inverse.im / image);
    }
    this.taus.set(0, k, tau.re, tau.im);
    x.set(0, 0, 1);
    this.vectors.block(0, k, k + this.offset, 1).clear();
    return image;
  }

  /** As `make`, but first moves what is left of the column to `r`. */
  triangulate(k: number, r: Matrix): void {
    const top = k + this.offset;
    r.block(0, k, top, 1).assign(this.vectors.block(0, k, top, 1));
    r.set(top, k, this.make(k));
  }

  /** Multiplies `target` by the product of the reflectors `first..end-1`, or by its adjoint. */
  reflect(first: number, end: number, target: Matrix, isAdjoint: boolean): void {
    const { top } = workspace;
    if (end - first >= PANEL / 2 && target.columns >= WIDE && target.rows > 2 * PANEL)
      this.reflectAtOnce(first, end, target, isAdjoint);
    else {
      const w = Matrix.empty(target.columns, 1, target.isComplex).T;
      for (let step = 0; step < end - first; step++) {
        const k = isAdjoint ? first + step : end - 1 - step;
        if (this.isIdentity(k)) continue;
        const [v, lower] = [this.vector(k), target.from(k + this.offset, 0)];
        scaleRow(project(w, v, lower), 0, 0, this.taus.re(0, k), (isAdjoint ? -1 : 1) * this.taus.im(0, k));
        addProduct(lower, v, w, -1);
      }
    }
    workspace.release(top);
  }

  /** `target = Q target`. In an identity, the columns to the left of a reflector need no work. */
  apply(target: Matrix, isIdentity = false): Matrix {
    const size = blockFor(target);
    for (let first = size * Math.ceil(this.count / size) - size; first >= 0; first -= size)
      this.reflect(
        first,
        Math.min(this.count, first + size),
        isIdentity ? target.from(0, first + this.offset) : target,
        false,
      );
    return target;
  }

  /** `target = Qᴴ target` */
  applyAdjoint(target: Matrix): Matrix {
    const size = blockFor(target);
    for (let first = 0; first < this.count; first += size)
      this.reflect(first, Math.min(this.count, first + size), target, true);
    return target;
  }

  /** The leading columns of Q. */
  expand(columns: number): Matrix {
    return this.apply(this.vectors.zeros(this.vectors.rows, columns).withOnes(), true);
  }

  /** The product is `I - V T Vᴴ`, where `T` is upper triangular and solves `(I + diag(tau) triu(Vᴴ V, 1)) T = diag(tau)`. */
  private reflectAtOnce(first: number, end: number, target: Matrix, isAdjoint: boolean): void {
    const [count, lower] = [end - first, target.from(first + this.offset, 0)];
    const v = this.vectors.block(first + this.offset, first, lower.rows, count);
    const [overlaps, t] = [addProduct(v.zeros(count, count), v.H, v), v.zeros(count, count).T];
    for (let k = 0; k < count; k++) {
      const { re, im } = this.taus.get(0, first + k);
      scaleRow(overlaps, k, k + 1, re, im);
      t.set(k, k, re, im);
    }
    substitute(overlaps, 'unit upper', t);
    const projections = addProduct(lower.zeros(lower.columns, count).T, v.H, lower);
    addProduct(lower, v, addProduct(lower.zeros(lower.columns, count).T, isAdjoint ? t.H : t, projections), -1);
  }
}

const blockFor = ({ columns }: Matrix): number => (columns > 4 * BLOCK ? BLOCK : 2 * PANEL);

function factorColumns(q: Reflectors, r: Matrix, first: number, end: number): void {
  for (let k = first; k < end; ) {
    const next = k + (end - k <= PANEL ? 1 : Math.min(halfOf(end - k), end - k > 4 * BLOCK ? BLOCK : 2 * PANEL));
    if (next === k + 1) q.triangulate(k, r);
    else factorColumns(q, r, k, next);
    if (next < end) q.reflect(k, next, q.vectors.block(0, next, q.vectors.rows, end - next), true);
    k = next;
  }
}

/** `a = Q r`, where `r` has as many rows as `a` has rows or columns. The reflectors replace `a`. */
export function factorQR(a: Matrix): { q: Reflectors; r: Matrix } {
  const q = new Reflectors(a);
  const r = a.zeros(q.count, a.columns);
  factorColumns(q, r, 0, q.count);
  if (a.columns > q.count) r.from(0, q.count).assign(q.applyAdjoint(a.from(0, q.count)));
  return { q, r };
}

keepHiddenClass(new Reflectors(NO_MATRIX));
