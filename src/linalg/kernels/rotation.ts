import type { Matrix } from './matrix.js';
import { hypotenuse, signed, swap } from './vectors.js';

/** The sweeps allowed for each eigenvalue or singular value. Two or three are usual. */
export const SWEEPS_PER_VALUE = 60;

/** A plane rotation, set anew for each step of a sweep. */
export class Rotation {
  cos = 1;
  sin = 0;

  /** Becomes the rotation that maps `(x, y)` onto the first axis, and gives the image. The cosine is not negative. */
  aim(x: number, y: number): number {
    const image = signed(hypotenuse(x, y), x);
    this.cos = image === 0 ? 1 : x / image;
    this.sin = image === 0 ? 0 : y / image;
    return image;
  }

  /** Rotates two columns of `target`, if there is one. */
  apply(target: Matrix | undefined, first: number, second: number): void {
    if (!target) return;
    const { cos, sin } = this;
    const { rows, data } = target;
    for (let i = first * rows, j = second * rows, end = i + rows; i < end; i++, j++) {
      const x = data[i];
      const y = data[j];
      data[i] = cos * x + sin * y;
      data[j] = cos * y - sin * x;
    }
  }
}

/** Sorts `values` up (`direction` 1) or down (-1), with the columns that belong to them. Each moves once. */
export function sortSpectrum(values: Float64Array, direction: number, left?: Matrix, right?: Matrix): void {
  for (let j = 0; j < values.length; j++) {
    let best = j;
    for (let k = j + 1; k < values.length; k++) if (direction * values[k] < direction * values[best]) best = k;
    if (best === j) continue;
    swap(values, j, best);
    left?.swapColumns(j, best);
    right?.swapColumns(j, best);
  }
}
