import { float64 } from '../../../compiler/types/dtype.js';
import { scope } from '../../array/scope.js';
import { array } from '../../operations/creation/copies.js';
import { swept } from '../../operations/grouping/sweep.js';
import type { Matrix } from './matrix.js';
import { hypotenuse, signed, swap } from './vectors.js';

/** From this length on, columns are rotated by a kernel. */
const LONG_COLUMN = 96;
const BACKLOG = 1 << 17;

/** Rotations that a matrix has yet to get. A kernel applies many at once, to bands of rows that stay in the cache. */
class Backlog {
  private readonly pairs = new Uint32Array(2 * BACKLOG);
  private readonly angles = new Float64Array(2 * BACKLOG);
  private used = 0;

  constructor(private readonly target: Matrix) {}

  add(first: number, second: number, cos: number, sin: number): void {
    const { pairs, angles, used } = this;
    pairs[used] = first;
    pairs[used + 1] = second;
    angles[used] = cos;
    angles[used + 1] = sin;
    this.used += 2;
    if (this.used === pairs.length) this.settle();
  }

  settle(): void {
    const { used, target } = this;
    if (used === 0) return;
    this.used = 0;
    scope(() => {
      const sources = [
        array(target.data).reshape(target.columns, target.rows),
        array(this.pairs.subarray(0, used)),
        array(this.angles.subarray(0, used)),
      ];
      target.data.set(
        swept({ name: 'rotations', settings: [target.columns] }, float64, sources).toTypedArray() as Float64Array,
      );
    });
  }
}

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
    if (rows >= LONG_COLUMN) {
      target.backlog ??= new Backlog(target);
      target.backlog.add(first, second, cos, sin);
      return;
    }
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
  left?.backlog?.settle();
  right?.backlog?.settle();
  for (let j = 0; j < values.length; j++) {
    let best = j;
    for (let k = j + 1; k < values.length; k++) if (direction * values[k] < direction * values[best]) best = k;
    if (best === j) continue;
    swap(values, j, best);
    left?.swapColumns(j, best);
    right?.swapColumns(j, best);
  }
}
