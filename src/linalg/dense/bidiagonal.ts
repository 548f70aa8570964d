import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import { scaleRow } from './elementary.js';
import { hypotenuse, largestOf } from './numbers.js';
import { Progress } from './progress.js';
import { type Band, NO_BAND } from './reductions.js';
import { type Basis, Rotation, sortSpectrum } from './rotation.js';

/** An upper bidiagonal matrix, made diagonal by Golub and Kahan's implicitly shifted QR iteration. */
export class Bidiagonal {
  private readonly diagonal: Float64Array;
  private readonly above: Float64Array;
  private readonly rotation = new Rotation();

  /** The columns of `u` and `v` receive the rotations from the left and from the right. */
  constructor(
    { diagonal, beside }: Band,
    private readonly u?: Basis,
    private readonly v?: Basis,
  ) {
    this.diagonal = diagonal;
    this.above = beside;
  }

  /** Leaves the singular values in `diagonal`, largest first. Gives false if they do not converge. */
  diagonalize(): boolean {
    const { diagonal, above, u, v } = this;
    const order = diagonal.length;
    const norm = Math.max(largestOf(diagonal, order), largestOf(above, order - 1));
    const negligible = (Number.EPSILON / 2) * norm;
    const progress = new Progress();
    const isJoined = (k: number): boolean =>
      Math.abs(above[k]) >
      Math.max(negligible, progress.tolerance * Math.max(Math.abs(diagonal[k]), Math.abs(diagonal[k + 1])));
    for (let last = order - 1; last > 0; ) {
      let first = last;
      while (first > 0 && isJoined(first - 1)) first--;
      if (first > 0) above[first - 1] = 0;
      if (first === last) {
        last--;
        progress.deflated();
        continue;
      }
      if (!progress.allowsSweep()) return false;
      let zero = first;
      while (zero < last && Math.abs(diagonal[zero]) > negligible) zero++;
      if (zero < last) this.clearRow(zero, last);
      else this.sweep(first, last);
    }
    for (let k = 0; k < order; k++) {
      if (v && diagonal[k] < 0) scaleRow(v.settled().T, k, 0, -1);
      diagonal[k] = Math.abs(diagonal[k]);
    }
    sortSpectrum(diagonal, -1, u, v);
    return true;
  }

  /** A sweep cannot pass a zero on the diagonal, so the rest of its row is rotated away, which splits the matrix. */
  private clearRow(row: number, last: number): void {
    const { diagonal, above, rotation } = this;
    let bulge = above[row];
    diagonal[row] = 0;
    above[row] = 0;
    for (let k = row + 1; k <= last; k++) {
      diagonal[k] = rotation.aim(diagonal[k], bulge);
      this.u?.rotate(k, row, rotation);
      if (k === last) break;
      bulge = -rotation.sin * above[k];
      above[k] *= rotation.cos;
    }
  }

  /** The smaller singular value of the two rows that end at `last`. */
  private shiftAt(last: number): number {
    const p = Math.abs(this.diagonal[last - 1]);
    const q = Math.abs(this.diagonal[last]);
    const joint = this.above[last - 1];
    return (2 * p * q) / (hypotenuse(p + q, joint) + hypotenuse(p - q, joint));
  }

  private sweep(first: number, last: number): void {
    const { diagonal, above, rotation } = this;
    const shift = this.shiftAt(last);
    let lead = ((diagonal[first] - shift) * (diagonal[first] + shift)) / diagonal[first];
    let bulge = above[first];
    for (let k = first; k < last; k++) {
      const image = rotation.aim(lead, bulge);
      if (k > first) above[k - 1] = image;
      this.v?.rotate(k, k + 1, rotation);
      const joint = rotation.cos * above[k] - rotation.sin * diagonal[k];
      const next = rotation.cos * diagonal[k + 1];
      diagonal[k] = rotation.aim(rotation.cos * diagonal[k] + rotation.sin * above[k], rotation.sin * diagonal[k + 1]);
      this.u?.rotate(k, k + 1, rotation);
      lead = rotation.cos * joint + rotation.sin * next;
      diagonal[k + 1] = rotation.cos * next - rotation.sin * joint;
      if (k + 1 === last) break;
      bulge = rotation.sin * above[k + 1];
      above[k + 1] *= rotation.cos;
    }
    above[last - 1] = lead;
  }
}

keepHiddenClass(new Bidiagonal(NO_BAND));
