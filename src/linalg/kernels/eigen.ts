import { floats, Matrix } from './matrix.js';
import { Progress } from './progress.js';
import { Reflectors } from './reflectors.js';
import { Rotation, sortSpectrum } from './rotation.js';
import {
  hypotenuse,
  innerProduct,
  largestMagnitude,
  signed,
  subtractMultiple,
  subtractProduct,
  swap,
} from './vectors.js';

/** Eigenvalues and eigenvectors of symmetric matrices: reduction to tridiagonal form, then implicitly shifted QL. */
export class SymmetricEigen {
  /** The matrix to decompose. Only its lower triangle counts. */
  readonly a: Matrix;
  /** The diagonal while the work lasts, and then the eigenvalues, smallest first. */
  readonly values: Float64Array;
  readonly vectors: Matrix | undefined;
  /** `beside[k]` joins `values[k]` and `values[k + 1]`. */
  private readonly beside: Float64Array;
  private readonly reflectors: Reflectors;
  private readonly scratch: Float64Array;
  private readonly rotation = new Rotation();

  constructor(order: number, wantsVectors: boolean) {
    this.a = new Matrix(order, order);
    this.values = floats(order);
    this.vectors = wantsVectors ? new Matrix(order, order) : undefined;
    this.beside = floats(order);
    this.reflectors = new Reflectors(this.a, 1);
    this.scratch = floats(order);
  }

  /** Decomposes `a`, and destroys it. Gives false if the values do not converge. */
  factor(): boolean {
    const { values, vectors } = this;
    const unit = this.a.mirrorLower().normalize();
    this.tridiagonalize();
    if (vectors) this.reflectors.expand(vectors);
    if (!this.diagonalize()) return false;
    sortSpectrum(values, 1, vectors);
    if (Number.isFinite(unit)) for (let k = 0; k < values.length; k++) values[k] *= unit;
    else if (values.length > 1) values.fill(NaN);
    return true;
  }

  private tridiagonalize(): void {
    const { a, values, beside, reflectors, scratch } = this;
    const { rows, data } = a;
    for (let k = 0; k < rows; k++) {
      const at = k * rows;
      const next = k + 1;
      values[k] = data[at + k];
      if (next === rows) break;
      beside[k] = reflectors.make(k);
      const tau = reflectors.taus[k];
      if (tau === 0) continue;
      // Reflecting both sides subtracts v wᵀ + w vᵀ, where p = tau A v and w = p - (tau / 2) (p · v) v.
      data[at + next] = 1;
      subtractProduct(a, next, rows, next, rows, data, at, scratch.fill(0), 0);
      for (let i = next; i < rows; i++) scratch[i] *= -tau;
      const along = (tau / 2) * innerProduct(scratch, next, data, at + next, rows - next);
      subtractMultiple(along, data, at + next, scratch, next, rows - next);
      for (let j = next; j < rows; j++) {
        const v = data[at + j];
        const w = scratch[j];
        for (let i = next; i < rows; i++) data[j * rows + i] -= v * scratch[i] + w * data[at + i];
      }
    }
  }

  private diagonalize(): boolean {
    const { values, beside } = this;
    const order = values.length;
    const largestJoint = largestMagnitude(beside, 0, order - 1);
    const norm = Math.max(largestJoint, largestMagnitude(values, 0, order));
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
    return true;
  }

  private reverse(): void {
    const last = this.values.length - 1;
    for (let k = 0; 2 * k < last; k++) {
      swap(this.values, k, last - k);
      swap(this.beside, k, last - 1 - k);
      this.vectors?.swapColumns(k, last - k);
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
    rotation.apply(this.vectors, first, second);
  }

  /** Chases a bulge from `last` up to `first`, with Wilkinson's shift. */
  private sweep(first: number, last: number): void {
    const { values, beside, rotation } = this;
    let lead = values[last] - (values[first] + this.tangentAt(first, first + 1) * beside[first]);
    let bulge = beside[last - 1];
    for (let k = last - 1; k >= first; k--) {
      const image = rotation.aim(lead, bulge);
      if (k + 1 < last) beside[k + 1] = image;
      rotation.apply(this.vectors, k + 1, k);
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
