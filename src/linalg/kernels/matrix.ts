import { newBuffer } from '../../../runtime/memory/allocate.js';
import { divideRun, largestMagnitude, swap } from './vectors.js';

/** A zeroed buffer. One that the machine cannot hold is refused. */
export function floats(length: number): Float64Array {
  return length <= 1024 ? new Float64Array(length) : new Float64Array(newBuffer(8 * length));
}

/** Between this magnitude and its inverse, squares and products of elements neither overflow nor underflow. */
const SAFE_MAGNITUDE = 2 ** 200;

/** A dense matrix, column after column, so that the inner loops of the factorisations are contiguous. */
export class Matrix {
  readonly data: Float64Array;
  /** Rotations that `data` does not show until they are settled. */
  backlog: { add(first: number, second: number, cos: number, sin: number): void; settle(): void } | undefined =
    undefined;

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    this.data = floats(rows * columns);
  }

  /** Takes its elements from `source`, where neighbours in a column lie `down` apart, and those in a row `across`. */
  gather(source: Float64Array, at: number, down: number, across: number): this {
    const { rows, columns, data } = this;
    // Bands of rows keep both sides of a transposition in the cache.
    for (let band = 0; band < rows; band += 64) {
      const end = Math.min(rows, band + 64);
      for (let j = 0; j < columns; j++)
        for (let i = band; i < end; i++) data[j * rows + i] = source[at + i * down + j * across];
    }
    return this;
  }

  /** Becomes the top left corner of `source`. */
  setCorner(source: Matrix): this {
    return this.gather(source.data, 0, 1, source.rows);
  }

  /** Becomes the upper triangle of the top left corner of `source`. */
  setUpper(source: Matrix): this {
    const { rows, columns, data } = this.setCorner(source);
    for (let j = 0; j < columns; j++) for (let i = j + 1; i < rows; i++) data[j * rows + i] = 0;
    return this;
  }

  setIdentity(): this {
    const { rows, columns, data } = this;
    data.fill(0);
    for (let j = 0; j < Math.min(rows, columns); j++) data[j * rows + j] = 1;
    return this;
  }

  /** Overwrites the upper triangle with the lower one. */
  mirrorLower(): this {
    const { rows, data } = this;
    for (let j = 0; j < rows; j++) for (let i = 0; i < j; i++) data[j * rows + i] = data[i * rows + j];
    return this;
  }

  swapRows(first: number, second: number): void {
    const { rows, data } = this;
    for (let at = 0; at < data.length; at += rows) swap(data, at + first, at + second);
  }

  swapColumns(first: number, second: number): void {
    const { rows, data } = this;
    for (let i = 0; i < rows; i++) swap(data, first * rows + i, second * rows + i);
  }

  /** Brings the elements into a safe range, and gives the power of two that undoes it; NaN or infinity if one is. */
  normalize(): number {
    const { data } = this;
    const largest = largestMagnitude(data, 0, data.length);
    if (!Number.isFinite(largest)) return largest;
    if (largest === 0 || (largest < SAFE_MAGNITUDE && largest > 1 / SAFE_MAGNITUDE)) return 1;
    const unit = 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
    divideRun(data, 0, data.length, unit);
    return unit;
  }
}
