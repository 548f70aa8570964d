// The reductions to tridiagonal, bidiagonal and Hessenberg form. Each step reflects the whole remaining matrix, which is
// an update of rank one or two. Those are gathered, and subtracted as one product.

import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import { scaleRow } from './elementary.js';
import { type Matrix, NO_MATRIX } from './matrix.js';
import { addProduct } from './products.js';
import { project, Reflectors } from './reflectors.js';
import { workspace } from './workspace.js';

/** So many updates are gathered, in a matrix that is too large for the first cache. */
const GATHERED = 16;
const LARGE = 64 * 64;

/** The matrix `a - x y`, where `x` has a column and `y` a row for each update that `a` has yet to get. */
class Deferred {
  private readonly x: Matrix;
  private readonly y: Matrix;
  private readonly weights: Matrix;
  private readonly capacity: number;
  private count = 0;

  constructor(private readonly a: Matrix) {
    this.capacity = a.store.isResident && a.rows * a.columns > LARGE ? GATHERED : 1;
    this.x = a.zeros(a.rows, this.capacity + 1);
    this.y = a.zeros(a.columns, this.capacity + 1).T;
    this.weights = a.zeros(this.capacity + 1, 1);
  }

  /** Brings a block up to date. Nothing may read it through this object afterwards. */
  settle(top: number, left: number, rows: number, columns: number): Matrix {
    const { x, y, count } = this;
    const block = this.a.block(top, left, rows, columns);
    return count === 0 ? block : addProduct(block, x.block(top, 0, rows, count), y.block(0, left, count, columns), -1);
  }

  /** Multiplies the rows that reflector `k` spans by its adjoint, from the column `left` on. */
  reflectRows(q: Reflectors, k: number, left: number): void {
    if (q.isIdentity(k)) return;
    const { x, y, count } = this;
    const [v, top] = [q.vector(k), k + q.offset];
    const w = project(y.row(count, left), v, this.a.from(top, left));
    if (count > 0) {
      const weights = addProduct(this.weights.block(0, 0, count, 1).clear().T, v.H, x.block(top, 0, v.rows, count));
      addProduct(w, weights, y.block(0, left, count, w.columns), -1);
    }
    scaleRow(w, 0, 0, q.taus.re(0, k), -q.taus.im(0, k));
    x.column(this.count++).assign(q.vectors.column(k));
  }

  /** Multiplies the columns that reflector `k` spans by it, from the row `top` on. */
  reflectColumns(q: Reflectors, k: number, top: number): void {
    if (q.isIdentity(k)) return;
    this.timesVector(q, k, top);
    scaleRow(this.y.row(this.count++).assign(q.vectors.column(k).H), 0, k, q.taus.re(0, k), q.taus.im(0, k));
  }

  /** Both of those subtract `v wᴴ + w vᴴ` from a Hermitian matrix, where `p = tau A v` and `w = p - (tau / 2) (pᴴ v) v`. */
  reflectBoth(q: Reflectors, k: number): void {
    if (q.isIdentity(k)) return;
    const { x, y, count } = this;
    const [v, top, tau] = [q.vector(k), k + q.offset, q.taus.get(0, k)];
    const w = this.timesVector(q, k, top);
    scaleRow(w.T, 0, 0, tau.re, tau.im);
    const along = addProduct(this.weights.row(0).clear(), w.H, v);
    scaleRow(along, 0, 0, tau.re / 2, tau.im / 2);
    addProduct(w, v, along, -1);
    y.row(count, top).assign(v.H);
    x.column(count + 1, top).assign(v);
    y.row(count + 1, top).assign(w.H);
    this.count += 2;
  }

  /** Updates all from this element on, if enough has gathered. The rest is not needed any more. */
  commit(top: number, left: number): void {
    if (this.count < this.capacity) return;
    this.settle(top, left, this.a.rows - top, this.a.columns - left);
    this.count = 0;
  }

  /** Puts the product with the vector of reflector `k` into the next column of `x`, from the row `top` on. */
  private timesVector(q: Reflectors, k: number, top: number): Matrix {
    const { x, y, count } = this;
    const [v, left] = [q.vector(k), k + q.offset];
    const product = addProduct(x.column(count, top).clear(), this.a.from(top, left), v);
    if (count === 0) return product;
    const weights = addProduct(this.weights.block(0, 0, count, 1).clear(), y.block(0, left, count, v.rows), v);
    return addProduct(product, x.block(top, 0, product.rows, count), weights, -1);
  }
}

/** A real matrix of two diagonals. `beside[k]` joins `diagonal[k]` and `diagonal[k + 1]`. */
export interface Band {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
}

const bandOf = (order: number): Band => ({ diagonal: workspace.vector(order), beside: workspace.vector(order) });

export const NO_BAND = bandOf(0);

/** `a = Q band Qᴴ` for a Hermitian `a`, which the reflectors replace. */
export function tridiagonalize(a: Matrix): { q: Reflectors; band: Band } {
  const [q, band, rest] = [new Reflectors(a, 1), bandOf(a.rows), new Deferred(a)];
  for (let k = 0; k < a.rows; k++) {
    band.diagonal[k] = rest.settle(k, k, a.rows - k, 1).re(0, 0);
    band.beside[k] = k < q.count ? q.make(k) : 0;
    if (k < q.count) rest.reflectBoth(q, k);
    rest.commit(k + 1, k + 1);
  }
  return { q, band };
}

/** `a = Q band Pᴴ` with an upper band, for an `a` that is not wide. The reflectors of Q replace it. */
export function bidiagonalize(a: Matrix): { q: Reflectors; p: Reflectors; band: Band } {
  const { rows, columns } = a;
  const [q, p] = [new Reflectors(a), new Reflectors(a.zeros(columns, columns), 1)];
  const [band, rest] = [bandOf(columns), new Deferred(a)];
  for (let k = 0; k < columns; k++) {
    rest.settle(k, k, rows - k, 1);
    band.diagonal[k] = q.make(k);
    if (k === p.count) break;
    rest.reflectRows(q, k, k + 1);
    rest.commit(k, k + 1);
    p.vector(k).assign(rest.settle(k, k + 1, 1, columns - k - 1).H);
    band.beside[k] = p.make(k);
    rest.reflectColumns(p, k, k + 1);
    rest.commit(k + 1, k + 1);
  }
  return { q, p, band };
}

/** `a = Q h Qᴴ`, where `h` has zeros below its subdiagonal. `h` comes as zeros, and the reflectors replace `a`. */
export function hessenberg(a: Matrix, h: Matrix): Reflectors {
  const [q, rest] = [new Reflectors(a, 1), new Deferred(a)];
  for (let k = 0; k < q.count; k++) {
    rest.settle(0, k, a.rows, 1);
    q.triangulate(k, h);
    rest.reflectColumns(q, k, 0);
    rest.reflectRows(q, k, k + 1);
    rest.commit(0, k + 1);
  }
  h.column(q.count).assign(rest.settle(0, q.count, a.rows, 1));
  return q;
}

keepHiddenClass(new Deferred(NO_MATRIX));
