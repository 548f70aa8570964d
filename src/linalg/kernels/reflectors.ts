// Householder reflectors `I - tau v vᵀ`. The first element of `v` is 1, so its place is free to hold something else.

import { floats, type Matrix } from './matrix.js';
import { PANEL_WIDTH, Panel } from './panel.js';
import { divideRun, euclidean, hypotenuse, innerProduct, signed, subtractMultiple } from './vectors.js';

/** Shorter vectors are scaled up first, as subnormal numbers have too few digits to give an orthogonal reflector. */
const TINY_LENGTH = 2 ** -960;

/** Replaces a vector by the reflector that maps it onto its first axis, led by its image there. Gives `tau`. */
function makeReflector(x: Float64Array, at: number, length: number): number {
  const tail = euclidean(x, at + 1, length - 1);
  if (tail === 0) return 0;
  const image = -signed(hypotenuse(x[at], tail), x[at]);
  if (Math.abs(image) < TINY_LENGTH) {
    divideRun(x, at, length, TINY_LENGTH);
    const tau = makeReflector(x, at, length);
    x[at] *= TINY_LENGTH;
    return tau;
  }
  const tau = 1 - x[at] / image;
  const shrink = -1 / tau / image;
  for (let i = at + 1; i < at + length; i++) x[i] *= shrink;
  x[at] = image;
  return tau;
}

/** Reflectors in the columns of a matrix. Number `k` starts `offset` rows below the diagonal. */
export class Reflectors {
  readonly taus: Float64Array;
  readonly count: number;
  private panel: Panel | undefined;

  constructor(
    readonly vectors: Matrix,
    readonly offset: number = 0,
  ) {
    this.count = Math.max(0, Math.min(vectors.rows - offset, vectors.columns));
    this.taus = floats(this.count);
  }

  /** Turns column `k` into a reflector, and gives the one element that is left of it. */
  make(k: number): number {
    const { rows, data } = this.vectors;
    const top = k + this.offset;
    this.taus[k] = makeReflector(data, k * rows + top, rows - top);
    return data[k * rows + top];
  }

  /** Applies reflector `k` to the columns `left:right` of `target`. */
  reflect(k: number, target: Matrix, left: number, right: number): void {
    const tau = this.taus[k];
    if (tau === 0) return;
    const { rows, data } = this.vectors;
    const top = k + this.offset;
    const tail = k * rows + top + 1;
    const length = rows - top - 1;
    const x = target.data;
    for (let j = left; j < right; j++) {
      const at = j * target.rows + top;
      const weight = tau * (x[at] + innerProduct(data, tail, x, at + 1, length));
      x[at] -= weight;
      subtractMultiple(weight, data, tail, x, at + 1, length);
    }
  }

  /** Applies a panel's worth of reflectors from `first` on, or in reverse, to the columns of `target` from `left` on. */
  private reflectGroup(first: number, isReversed: boolean, target: Matrix, left: number): void {
    const size = Math.min(PANEL_WIDTH, this.count - first);
    const start = isReversed ? first + size - 1 : first;
    const step = isReversed ? -1 : 1;
    let done = left;
    if (size === PANEL_WIDTH && target.columns - left >= PANEL_WIDTH && this.vectors.rows - first >= 16) {
      this.panel ??= new Panel(this.vectors.rows);
      this.panel.load(this, start, step);
      for (; done + 1 < target.columns; done += 2) this.panel.reflectPair(target, done);
    }
    for (let k = 0; k < size; k++) this.reflect(start + k * step, target, done, target.columns);
  }

  /** Householder QR of `vectors`, which leaves R in its upper triangle. */
  factor(): void {
    const { vectors, count } = this;
    for (let first = 0; first < count; first += PANEL_WIDTH) {
      const end = Math.min(count, first + PANEL_WIDTH);
      for (let k = first; k < end; k++) {
        this.make(k);
        this.reflect(k, vectors, k + 1, end);
      }
      this.reflectGroup(first, false, vectors, end);
    }
  }

  /** `target = Qᵀ target`, where Q is the product of the reflectors. */
  applyTransposed(target: Matrix): void {
    for (let first = 0; first < this.count; first += PANEL_WIDTH) this.reflectGroup(first, false, target, 0);
  }

  /** `target = Q target`. In an identity, the columns to the left of a reflector need no work. */
  apply(target: Matrix, isIdentity = false): Matrix {
    for (let group = Math.ceil(this.count / PANEL_WIDTH) - 1; group >= 0; group--)
      this.reflectGroup(group * PANEL_WIDTH, true, target, isIdentity ? group * PANEL_WIDTH + this.offset : 0);
    return target;
  }

  /** Fills `target` with the leading columns of Q. */
  expand(target: Matrix): Matrix {
    // A matrix that came reduced has nothing to reflect.
    if (this.taus.every((tau) => tau === 0)) return target.setIdentity();
    return this.apply(target.setIdentity(), true);
  }
}
