import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import { swapRows } from './elementary.js';
import { hypotenuse, largestOf, signed, swap } from './numbers.js';
import { Progress } from './progress.js';
import { type Band, NO_BAND } from './reductions.js';
import { type Basis, Rotation, sortSpectrum } from './rotation.js';

/** A symmetric tridiagonal matrix, made diagonal by the implicitly shifted QL iteration. */
export class Tridiagonal {
  private readonly values: Float64Array;
  private readonly beside: Float64Array;
  private readonly rotation = new Rotation();

  constructor(
    { diagonal, beside }: Band,
    private readonly vectors: Basis | undefined,
  ) {
    this.values = diagonal;
    this.beside = beside;
  }

  /** Leaves the eigenvalues on the diagonal, smallest first. Gives false if they do not converge. */
  diagonalize(): boolean {
    const { values, beside } = this;
    const order = values.length;
    const largestJoint = largestOf(beside, order - 1);
    const norm = Math.max(largestJoint, largestOf(values, order));
    // QL converges best with the small end first.
    const isReversed = order > 2 && Math.abs(values[order - 1]) < Math.abs(values[0]);
    if (isReversed) this.reverse();
    const progress = new Progress();
    for (let first = 0; first < order - 1; ) {
      const floor = Number.EPSILON ** 2 * largestJoint + (progress.tolerance && progress.tolerance * norm);
      let last = first;
      while (last < order - 1 && !this.splitsAfter(last, floor)) last++;
      beside[last] = 0;
      if (last === first) {
        first++;
        progress.deflated();
      } else if (last === first + 1) this.solvePair(first, isReversed);
      else if (!progress.allowsSweep() || Number.isNaN(values[first] + beside[first])) return false;
      else this.sweep(first, last);
    }
    sortSpectrum(values, 1, this.vectors);
    return true;
  }

  private reverse(): void {
    const last = this.values.length - 1;
    for (let k = 0; 2 * k < last; k++) {
      swap(this.values, k, last - k);
      swap(this.beside, k, last - 1 - k);
      if (this.vectors) swapRows(this.vectors.settled().T, k, last - k);
    }
  }

  private splitsAfter(k: number, floor: number): boolean {
    const joint = Math.abs(this.beside[k]);
    const negligible = floor + (Number.EPSILON / 4) * (Math.abs(this.values[k]) + Math.abs(this.values[k + 1]));
    return joint === 0 || (joint <= negligible && negligible < Infinity);
  }

  /** The tangent of the smaller rotation that makes the neighbouring rows `k` and `other` diagonal. */
  private tangentAt(k: number, other: number): number {
    const half = (this.values[k] - this.values[other]) / 2;
    const joint = this.beside[Math.min(k, other)];
    return joint / (half + signed(hypotenuse(half, joint), half));
  }

  /** Solves two rows directly. The eigenvalue of larger magnitude goes first, which gives LAPACK's signs. */
  private solvePair(k: number, isReversed: boolean): void {
    const { values, beside, rotation } = this;
    const first = isReversed ? k + 1 : k;
    const second = isReversed ? k : k + 1;
    const tangent = this.tangentAt(first, second);
    const isTied = values[first] === values[second];
    values[first] += tangent * beside[k];
    values[second] -= tangent * beside[k];
    beside[k] = 0;
    rotation.aim(1, tangent);
    const { cos, sin } = rotation;
    if (Math.abs(values[first]) >= Math.abs(values[second])) {
      const sign = isTied && sin > 0 ? 1 : -1;
      rotation.cos = sign * cos;
      rotation.sin = sign * sin;
    } else {
      swap(values, first, second);
      rotation.cos = -sin;
      rotation.sin = cos;
    }
    this.vectors?.rotate(first, second, rotation);
  }

  /** Chases a bulge from `last` up to `first`, with Wilkinson's shift. */
  private sweep(first: number, last: number): void {
    const { values, beside, rotation } = this;
    let lead = values[last] - (values[first] + this.tangentAt(first, first + 1) * beside[first]);
    let bulge = beside[last - 1];
    for (let k = last - 1; k >= first; k--) {
      const image = rotation.aim(lead, bulge);
      if (k + 1 < last) beside[k + 1] = image;
      this.vectors?.rotate(k + 1, k, rotation);
      const { cos, sin } = rotation;
      const mixed = sin * (values[k] - values[k + 1]) + 2 * cos * beside[k];
      values[k + 1] += sin * mixed;
      values[k] -= sin * mixed;
      lead = cos * mixed - beside[k];
      if (k === first) break;
      bulge = sin * beside[k - 1];
      beside[k - 1] *= cos;
    }
    beside[first] = lead;
  }
}

keepHiddenClass(new Tridiagonal(NO_BAND, undefined));
