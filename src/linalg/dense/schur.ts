// A Hessenberg matrix is made triangular by shifted QR steps, all of them plane rotations.

import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import type { Complex } from '../../array/values/numbers.js';
import { largestIn } from './elementary.js';
import { type Matrix, NO_MATRIX } from './matrix.js';
import { complex, hypotenuse, minus, over, plus, root, scaled, sizeOf, times } from './numbers.js';
import { Progress } from './progress.js';
import { Basis, Rotation } from './rotation.js';

/** Every this many steps without a deflation, an exceptional shift breaks the symmetry that holds the usual ones back. */
const EXCEPTIONAL_PERIOD = 10;

/** A power of two near `size`. Entries are divided by one before they are multiplied, so that no product underflows. */
const unitNear = (size: number): number =>
  size > 2 ** -200 || size === 0 ? 1 : 2 ** Math.max(-1000, Math.floor(Math.log2(size)));

/** Rotates the two rows of a complex matrix. */
function turnRows(
  { store: { data }, at, columns, down, across, imag }: Matrix,
  cos: number,
  re: number,
  im: number,
): void {
  for (let j = 0, i = at; j < columns; j++, i += across) {
    const x = data[i];
    const y = data[i + imag];
    const u = data[i + down];
    const v = data[i + down + imag];
    data[i] = cos * x + re * u - im * v;
    data[i + imag] = cos * y + re * v + im * u;
    data[i + down] = cos * u - re * x - im * y;
    data[i + down + imag] = cos * v - re * y + im * x;
  }
}

export class Schur {
  /** The first rows of the pairs of conjugate eigenvalues of a real matrix. */
  readonly pairs: number[] = [];
  /** The vectors that LAPACK's rotation of a block gives the other sign. */
  readonly flipped: number[] = [];
  private readonly rotation = new Rotation();
  /** The real parts of `z`, which take the rotations while all is real. */
  private readonly basis: Basis | undefined;
  /** The rows and columns that the steps keep up to date: without `z`, only those that are being worked on. */
  private top = 0;
  private end: number;

  /** `h` becomes triangular, and `z` gathers the rotations. Both are complex, but stay real for as long as they can. */
  constructor(
    private readonly h: Matrix,
    private readonly z: Matrix | undefined,
    private readonly isReal: boolean,
  ) {
    this.basis = z && isReal ? new Basis(z.plane(0)) : undefined;
    this.end = h.columns;
  }

  /** Gives false if the steps do not converge. */
  triangularize(): boolean {
    const blocks: number[] = [];
    const norm = largestIn(this.h);
    const progress = new Progress();
    for (let last = this.h.rows - 1; last >= 0; ) {
      let first = last;
      while (first > 0 && !this.splitsAbove(first, progress.tolerance * norm)) first--;
      this.focus(first, last);
      if (last - first < 2) {
        if (first < last) blocks.push(first);
        last = first - 1;
        progress.deflated();
      } else if (!progress.allowsSweep()) return false;
      else if (this.isReal) this.doubleStep(first, last, this.shift(first, last, progress.sweeps));
      else this.singleStep(first, last, this.shift(first, last, progress.sweeps));
    }
    this.basis?.settled();
    for (const row of blocks) this.solveBlock(row);
    return true;
  }

  private focus(first: number, last: number): void {
    if (this.z) return;
    this.top = first;
    this.end = last + 1;
  }

  private size(i: number, j: number): number {
    if (j < 0 || i >= this.h.rows) return 0;
    return this.isReal ? Math.abs(this.h.re(i, j)) : sizeOf(this.h.get(i, j));
  }

  private splitsAbove(row: number, floor: number): boolean {
    const near =
      this.size(row, row) + this.size(row - 1, row - 1) || this.size(row - 1, row - 2) + this.size(row + 1, row);
    if (this.size(row, row - 1) > Math.max(Number.EPSILON * near, floor, 2 ** -970)) return false;
    this.h.set(row, row - 1, 0);
    return true;
  }

  /** Turns the rows and the columns `k` and `k + 1` so that `(x, y)` would lie on its first axis. */
  private rotate(k: number, x: Complex, y: Complex, firstColumn: number, lastRow: number): void {
    const { h, z, top } = this;
    const [size, other] = [sizeOf(x), sizeOf(y)];
    if (other === 0) return;
    const length = hypotenuse(size, other);
    const phase = size === 0 ? complex(1) : complex(x.re / size, x.im / size);
    const { re, im } = times(phase, complex(y.re / length, -y.im / length));
    turnRows(h.block(k, firstColumn, 2, this.end - firstColumn), size / length, re, im);
    turnRows(h.block(top, k, lastRow + 1 - top, 2).T, size / length, re, -im);
    if (z) turnRows(z.block(0, k, z.rows, 2).T, size / length, re, -im);
  }

  /** The same while all is real. Gives the image on that axis. */
  private rotateReal(k: number, x: number, y: number, firstColumn: number, lastRow: number): number {
    if (y === 0) return x;
    const { rotation, top } = this;
    const { store, at, down, across } = this.h;
    const image = rotation.aim(x, y);
    rotation.turn(store.data, at + k * down + firstColumn * across, down, across, this.end - firstColumn);
    rotation.turn(store.data, at + top * down + k * across, across, down, lastRow + 1 - top);
    this.basis?.rotate(k, k + 1, rotation);
    return image;
  }

  /** How far the two eigenvalues of the block at `row` lie from its last diagonal element. */
  private offsets(row: number): { far: Complex; near: Complex } {
    const { h } = this;
    const gap = minus(h.get(row, row), h.get(row + 1, row + 1));
    const [upper, lower] = [h.get(row, row + 1), h.get(row + 1, row)];
    const unit = unitNear(sizeOf(gap) + Math.sqrt(sizeOf(upper)) * Math.sqrt(sizeOf(lower)));
    const half = scaled(gap, 0.5 / unit);
    const product = scaled(times(upper, scaled(lower, 1 / unit)), 1 / unit);
    const spread = root(plus(times(half, half), product));
    const far = plus(half, scaled(spread, half.re * spread.re + half.im * spread.im < 0 ? -1 : 1));
    return { far: scaled(far, unit), near: sizeOf(far) === 0 ? far : scaled(over(product, far), -unit) };
  }

  private solveBlock(row: number): void {
    const { h } = this;
    const { far, near } = this.offsets(row);
    const [first, second] = [plus(h.get(row + 1, row + 1), far), plus(h.get(row + 1, row + 1), near)];
    const isPair = this.isReal && far.im !== 0;
    this.focus(row, row + 1);
    this.rotate(row, far, h.get(row + 1, row), row, row + 1);
    h.set(row, row, first.re, first.im);
    h.set(row + 1, row, 0);
    h.set(row + 1, row + 1, isPair ? first.re : second.re, isPair ? -first.im : second.im);
    if (isPair) this.pairs.push(row);
    else if (this.isReal && far.re < 0) this.flipped.push(row, row + 1);
  }

  /**
   * The shift for the rows `first` to `last`, less their last diagonal element. It is the nearer eigenvalue of the last
   * two rows, or an exceptional one from the bottom and the top in turn, with the factors that LAPACK uses.
   */
  private shift(first: number, last: number, steps: number): Complex {
    if (steps % EXCEPTIONAL_PERIOD !== 0) {
      const { far, near } = this.offsets(last - 1);
      return this.isReal && far.im !== 0 ? far : near;
    }
    const [end, middle] = steps % (2 * EXCEPTIONAL_PERIOD) === 0 ? [first, first + 1] : [last, last - 1];
    const size = this.size(middle, middle - 1) + this.size(middle + 1, middle);
    return plus(minus(this.h.get(end, end), this.h.get(last, last)), complex(0.75 * size, Math.sqrt(0.4375) * size));
  }

  private singleStep(first: number, last: number, shift: Complex): void {
    const { h } = this;
    const lead = minus(minus(h.get(first, first), h.get(last, last)), shift);
    this.rotate(first, lead, h.get(first + 1, first), first, Math.min(last, first + 2));
    for (let k = first + 1; k < last; k++) {
      this.rotate(k, h.get(k, k - 1), h.get(k + 1, k - 1), k - 1, Math.min(last, k + 2));
      h.set(k + 1, k - 1, 0);
    }
  }

  /** Francis's step, with a shift and its conjugate. */
  private doubleStep(first: number, last: number, { re: offset, im: spread }: Complex): void {
    const { h } = this;
    const gap = h.re(first, first) - h.re(last, last) - offset;
    // Only the direction of the first column counts, so it is scaled to keep its products from underflowing.
    const scale = Math.abs(gap) + Math.abs(spread) + Math.abs(h.re(first + 1, first));
    const below = h.re(first + 1, first) / scale;
    const x = gap * (gap / scale) + spread * (spread / scale) + below * h.re(first, first + 1);
    const y = below * (2 * gap + h.re(first + 1, first + 1) - h.re(first, first));
    const reach = Math.min(last, first + 3);
    this.rotateReal(
      first,
      x,
      this.rotateReal(first + 1, y, below * h.re(first + 2, first + 1), first, reach),
      first,
      reach,
    );
    for (let k = first + 1; k < last; k++)
      for (let row = Math.min(k + 1, last - 1); row >= k; row--) {
        this.rotateReal(row, h.re(row, k - 1), h.re(row + 1, k - 1), k - 1, Math.min(last, k + 3));
        h.set(row + 1, k - 1, 0);
      }
  }
}

keepHiddenClass(new Schur(NO_MATRIX, undefined, false));
