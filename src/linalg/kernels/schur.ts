// The general eigenproblem: a Hessenberg matrix is made triangular by shifted QR steps, all of them plane rotations.

import { floats } from './matrix.js';
import { Progress } from './progress.js';
import { divideRun, hypotenuse, innerProduct, largestMagnitude, signed } from './vectors.js';

/** A square matrix, row after row, with its imaginary parts apart. */
export interface Planes {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

type Pair = readonly [re: number, im: number];

const plus = ([a, b]: Pair, [c, d]: Pair): Pair => [a + c, b + d];
const minus = ([a, b]: Pair, [c, d]: Pair): Pair => [a - c, b - d];
const times = ([a, b]: Pair, [c, d]: Pair): Pair => [a * c - b * d, a * d + b * c];
const sizeOfPair = ([a, b]: Pair): number => hypotenuse(a, b);

function over([a, b]: Pair, [c, d]: Pair): Pair {
  const size = hypotenuse(c, d);
  return times([a / size, b / size], [c / size, -d / size]);
}

function root([a, b]: Pair): Pair {
  const larger = Math.sqrt((hypotenuse(a, b) + Math.abs(a)) / 2);
  const smaller = larger && Math.abs(b) / (2 * larger);
  return a >= 0 ? [larger, signed(smaller, b)] : [smaller, signed(larger, b)];
}

/** Every this many steps without a deflation, an exceptional shift breaks the symmetry that holds the usual ones back. */
const EXCEPTIONAL_PERIOD = 10;

/** A power of two near `size`. Entries are divided by one before they are multiplied, so that no product underflows. */
const unitNear = (size: number): number => (size > 2 ** -200 || size === 0 ? 1 : 2 ** Math.floor(Math.log2(size)));

export class Schur {
  /** The first rows of the pairs of conjugate eigenvalues of a real matrix. */
  readonly pairs = new Set<number>();
  /** The vectors that LAPACK's rotation of a block gives the other sign. */
  private readonly flipped = new Set<number>();

  /** `h` becomes triangular, and `z` gathers the rotations. A real `h` stays real for as long as it can. */
  constructor(
    private readonly order: number,
    private readonly h: Planes,
    private readonly z: Planes | undefined,
    private readonly isReal: boolean,
  ) {}

  /** Gives false if the steps do not converge. */
  triangularize(): boolean {
    const blocks: number[] = [];
    const { re, im } = this.h;
    const norm = Math.max(largestMagnitude(re, 0, re.length), largestMagnitude(im, 0, im.length));
    const progress = new Progress();
    for (let last = this.order - 1; last >= 0; ) {
      let first = last;
      while (first > 0 && !this.splitsAbove(first, progress.tolerance * norm)) first--;
      if (last - first < 2) {
        if (first < last) blocks.push(first);
        last = first - 1;
        progress.deflated();
      } else if (!progress.allowsSweep()) return false;
      else if (this.isReal) this.doubleStep(first, last, this.shift(first, last, progress.sweeps));
      else this.singleStep(first, last, this.shift(first, last, progress.sweeps));
    }
    for (const row of blocks) this.solveBlock(row);
    return true;
  }

  /** The eigenvectors of the triangle, as the rows of the result. */
  vectors(): Planes {
    const { order, h } = this;
    const { re, im } = { re: floats(order * order), im: floats(order * order) };
    for (let k = 0; k < order; k++) {
      const [start, value] = [k * order, this.at(k, k)];
      const least = Math.max(Number.EPSILON * sizeOfPair(value), 2 ** -500);
      re[start + k] = this.flipped.has(k) ? -1 : 1;
      for (let i = k - 1; i >= 0; i--) {
        const dot = (row: Float64Array, x: Float64Array): number =>
          innerProduct(row, i * order + i + 1, x, start + i + 1, k - i);
        const gap = minus(value, this.at(i, i));
        const x = over(
          [dot(h.re, re) - dot(h.im, im), dot(h.re, im) + dot(h.im, re)],
          sizeOfPair(gap) < least ? [-least, 0] : gap,
        );
        [re[start + i], im[start + i]] = x;
        if (sizeOfPair(x) > 2 ** 100) for (const plane of [re, im]) divideRun(plane, start, order, sizeOfPair(x));
      }
    }
    return { re, im };
  }

  private at(i: number, j: number): Pair {
    return [this.h.re[i * this.order + j], this.h.im[i * this.order + j]];
  }

  private put(i: number, j: number, value: Pair): void {
    [this.h.re[i * this.order + j], this.h.im[i * this.order + j]] = value;
  }

  private splitsAbove(row: number, floor: number): boolean {
    const size = (i: number, j: number): number => (j >= 0 && i < this.order ? sizeOfPair(this.at(i, j)) : 0);
    const near = size(row, row) + size(row - 1, row - 1) || size(row - 1, row - 2) + size(row + 1, row);
    if (size(row, row - 1) > Math.max(Number.EPSILON * near, floor, 2 ** -970)) return false;
    this.put(row, row - 1, [0, 0]);
    return true;
  }

  /** Turns the rows and the columns `k` and `k + 1` so that `(x, y)` would lie on its first axis. Gives that image. */
  private rotate(k: number, x: Pair, y: Pair, firstColumn: number, lastRow: number): Pair {
    const { order, h, z } = this;
    const [size, length] = [sizeOfPair(x), hypotenuse(sizeOfPair(x), sizeOfPair(y))];
    if (sizeOfPair(y) === 0) return x;
    const phase: Pair = size === 0 ? [1, 0] : [x[0] / size, x[1] / size];
    const [cos, [a, b]] = [size / length, times(phase, [y[0] / length, -y[1] / length])];
    const turn = (
      { re, im }: Planes,
      start: number,
      apart: number,
      stride: number,
      count: number,
      imaginary: number,
    ): void => {
      for (let i = start, j = start + apart, left = count; left > 0; left--, i += stride, j += stride) {
        const [p, q] = [re[i], re[j]];
        re[i] = cos * p + a * q - imaginary * im[j];
        re[j] = cos * q - a * p - imaginary * im[i];
        if (imaginary === 0 && im[i] === 0 && im[j] === 0) continue;
        const held = im[i];
        im[i] = cos * held + a * im[j] + imaginary * q;
        im[j] = cos * im[j] - a * held + imaginary * p;
      }
    };
    turn(h, k * order + firstColumn, order, 1, order - firstColumn, b);
    turn(h, k, 1, order, lastRow + 1, -b);
    if (z) turn(z, k, 1, order, order, -b);
    return times(phase, [length, 0]);
  }

  /** How far the two eigenvalues of the block at `row` lie from its last diagonal element, the farther first. */
  private offsets(row: number): [Pair, Pair] {
    const [gap, upper, lower] = [
      minus(this.at(row, row), this.at(row + 1, row + 1)),
      this.at(row, row + 1),
      this.at(row + 1, row),
    ];
    const unit = unitNear(sizeOfPair(gap) + Math.sqrt(sizeOfPair(upper)) * Math.sqrt(sizeOfPair(lower)));
    const half = over(gap, [2 * unit, 0]);
    const product = over(times(upper, over(lower, [unit, 0])), [unit, 0]);
    const spread = root(plus(times(half, half), product));
    const far = (half[0] * spread[0] + half[1] * spread[1] < 0 ? minus : plus)(half, spread);
    const near = sizeOfPair(far) === 0 ? far : over(minus([0, 0], product), far);
    return [times(far, [unit, 0]), times(near, [unit, 0])];
  }

  private solveBlock(row: number): void {
    const [[far, near], base] = [this.offsets(row), this.at(row + 1, row + 1)];
    const first = plus(base, far);
    const isPair = this.isReal && far[1] !== 0;
    this.rotate(row, far, this.at(row + 1, row), row, row + 1);
    this.put(row, row, first);
    this.put(row + 1, row, [0, 0]);
    this.put(row + 1, row + 1, isPair ? [first[0], -first[1]] : plus(base, near));
    if (isPair) this.pairs.add(row);
    else if (this.isReal && far[0] < 0) this.flipped.add(row).add(row + 1);
  }

  /**
   * The shift for the rows `first` to `last`, less their last diagonal element. It is the nearer eigenvalue of the last
   * two rows, or an exceptional one from the bottom and the top in turn, with the factors that LAPACK uses.
   */
  private shift(first: number, last: number, steps: number): Pair {
    if (steps % EXCEPTIONAL_PERIOD !== 0) {
      const [far, near] = this.offsets(last - 1);
      return this.isReal && far[1] !== 0 ? far : near;
    }
    const [end, middle] = steps % (2 * EXCEPTIONAL_PERIOD) === 0 ? [first, first + 1] : [last, last - 1];
    const size = sizeOfPair(this.at(middle, middle - 1)) + sizeOfPair(this.at(middle + 1, middle));
    return plus(minus(this.at(end, end), this.at(last, last)), [0.75 * size, Math.sqrt(0.4375) * size]);
  }

  private singleStep(first: number, last: number, shift: Pair): void {
    const lead = minus(minus(this.at(first, first), this.at(last, last)), shift);
    this.rotate(first, lead, this.at(first + 1, first), first, Math.min(last, first + 2));
    for (let k = first + 1; k < last; k++) this.clear(k, k - 1, Math.min(last, k + 2));
  }

  /** Francis's step, with a shift and its conjugate. */
  private doubleStep(first: number, last: number, [offset, spread]: Pair): void {
    const entry = (i: number, j: number): number => this.at(i, j)[0];
    const gap = entry(first, first) - entry(last, last) - offset;
    // Only the direction of the first column counts, so it is scaled to keep its products from underflowing.
    const scale = Math.abs(gap) + Math.abs(spread) + Math.abs(entry(first + 1, first));
    const below = entry(first + 1, first) / scale;
    const x = gap * (gap / scale) + spread * (spread / scale) + below * entry(first, first + 1);
    const y = below * (2 * gap + entry(first + 1, first + 1) - entry(first, first));
    const reach = (k: number): number => Math.min(last, k + 3);
    this.rotate(
      first,
      [x, 0],
      this.rotate(first + 1, [y, 0], [below * entry(first + 2, first + 1), 0], first, reach(first)),
      first,
      reach(first),
    );
    for (let k = first + 1; k < last; k++) {
      if (k + 1 < last) this.clear(k + 1, k - 1, reach(k));
      this.clear(k, k - 1, reach(k));
    }
  }

  /** Rotates away the element below `(row, column)`. */
  private clear(row: number, column: number, lastRow: number): void {
    this.rotate(row, this.at(row, column), this.at(row + 1, column), column, lastRow);
    this.put(row + 1, column, [0, 0]);
  }
}

/** Scales rows and columns by powers of two until their lengths are alike, and gives the factors. `sizes` is changed. */
export function balance(sizes: Float64Array, order: number): Float64Array {
  const factors = floats(order).fill(1);
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (let k = 0; k < order; k++) {
      let [row, column] = [0, 0];
      for (let other = 0; other < order; other++)
        [row, column] = [hypotenuse(row, sizes[k * order + other]), hypotenuse(column, sizes[other * order + k])];
      const factor = 2 ** Math.round(Math.log2(row / column) / 2);
      if (!(column * factor + row / factor < 0.95 * (row + column)) || Math.abs(Math.log2(factors[k] * factor)) > 400)
        continue;
      for (let other = 0; other < order; other++) {
        sizes[k * order + other] /= factor;
        sizes[other * order + k] *= factor;
      }
      factors[k] *= factor;
      isChanged = true;
    }
  }
  return factors;
}
