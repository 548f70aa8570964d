import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import { rotateInHeap } from '../../../runtime/run/matrices.js';
import { swapRows } from './elementary.js';
import { Matrix, NO_MATRIX } from './matrix.js';
import { hypotenuse, signed, swap } from './numbers.js';

/** From this length on, columns are rotated by a kernel, in batches of at most so many. */
const LONG_COLUMN = 8;
const BATCH = 1 << 13;

/** A plane rotation, set anew for each step of a sweep. */
export class Rotation {
  cos = NaN;
  sin = NaN;

  /** Becomes the rotation that maps `(x, y)` onto the first axis, and gives the image. The cosine is not negative. */
  aim(x: number, y: number): number {
    const image = signed(hypotenuse(x, y), x);
    this.cos = image === 0 ? 1 : x / image;
    this.sin = image === 0 ? 0 : y / image;
    return image;
  }

  /** Rotates `count` pairs of numbers, which lie `apart` and follow each other at `step`. */
  turn(data: Float64Array, at: number, apart: number, step: number, count: number): void {
    const { cos, sin } = this;
    for (; count > 0; count--, at += step) {
      const x = data[at];
      const y = data[at + apart];
      data[at] = cos * x + sin * y;
      data[at + apart] = cos * y - sin * x;
    }
  }
}

/** A matrix whose dense columns gather rotations. They are applied in batches, to strips of rows that stay in the cache. */
export class Basis {
  private readonly list: Matrix | undefined;
  private used = 0;
  /** The column of the last entry. */
  private last = -1;

  constructor(private readonly matrix: Matrix) {
    const isLong = matrix.rows >= LONG_COLUMN && matrix.store.isResident;
    const list = isLong ? Matrix.empty(3, Math.min(BATCH, 2 * matrix.columns ** 2 + 2), false) : undefined;
    this.list = list?.store.isResident ? list : undefined;
  }

  rotate(first: number, second: number, rotation: Rotation): void {
    const { list, matrix } = this;
    if (list) {
      if (this.used + 2 > list.columns) this.settled();
      // A rotation by nothing leads from one chain of columns to the next.
      if (first !== this.last) this.append(list, first, 1, 0);
      this.append(list, second, rotation.cos, rotation.sin);
      return;
    }
    const at = matrix.at + first * matrix.across;
    const apart = (second - first) * matrix.across;
    rotation.turn(matrix.store.data, at, apart, 1, matrix.rows);
    if (matrix.isComplex) rotation.turn(matrix.store.data, at + matrix.imag, apart, 1, matrix.rows);
  }

  /** The matrix, with all rotations so far. */
  settled(): Matrix {
    const { list, matrix, used } = this;
    for (let part = 0; list && used > 0 && part <= Number(matrix.isComplex); part++)
      rotateInHeap(matrix.plane(part), list.block(0, 0, 3, used));
    this.used = 0;
    this.last = -1;
    return matrix;
  }

  private append({ store: { data }, at }: Matrix, column: number, cos: number, sin: number): void {
    const entry = at + 3 * this.used++;
    data[entry] = this.last = column;
    data[entry + 1] = cos;
    data[entry + 2] = sin;
  }
}

/** Sorts `values` up (`direction` 1) or down (-1), with the columns that belong to them. Each moves once. */
export function sortSpectrum(values: Float64Array, direction: number, left?: Basis, right?: Basis): void {
  const [u, v] = [left?.settled().T, right?.settled().T];
  for (let j = 0; j < values.length; j++) {
    let best = j;
    for (let k = j + 1; k < values.length; k++) if (direction * values[k] < direction * values[best]) best = k;
    swap(values, j, best);
    if (u) swapRows(u, j, best);
    if (v) swapRows(v, j, best);
  }
}

keepHiddenClass(new Rotation());
keepHiddenClass(new Basis(NO_MATRIX));
