import { keepHiddenClass } from '../../../runtime/memory/collector.js';
import { copyInHeap } from '../../../runtime/run/matrices.js';
import type { Complex } from '../../array/values/numbers.js';
import { complex } from './numbers.js';
import { type Store, workspace } from './workspace.js';

/** A transposition goes in bands of this many rows, which keeps both of its sides in the cache. */
const BAND = 64;

/** From this many elements on, a kernel copies. */
const KERNEL_COPY = 1024;

/** Long columns start at a cache line, and at different places within a page. */
const columnStep = (rows: number): number => (rows < 24 ? rows : 16 * Math.ceil((rows - 8) / 16) + 8);

/** A view of real or complex numbers. Blocks, transposes and conjugates are views of the same elements. */
export class Matrix {
  constructor(
    readonly store: Store,
    readonly at: number,
    readonly rows: number,
    readonly columns: number,
    /** The distances between neighbours in a column and in a row. */
    readonly down: number,
    readonly across: number,
    /** The distance from a real part to its imaginary part, or 0 if there is none. */
    readonly imag: number,
    /** -1 for a conjugate, which can only be read. */
    readonly sign: number,
  ) {}

  /** In the workspace, column after column, with the imaginary parts apart. The elements are arbitrary. */
  static empty(rows: number, columns: number, isComplex: boolean): Matrix {
    const across = columns > 1 ? columnStep(rows) : rows;
    const area = 8 * Math.ceil((across * columns || 1) / 8);
    const at = workspace.take(isComplex ? 2 * area : area);
    return new Matrix(workspace.store, at, rows, columns, 1, across, isComplex ? area : 0, 1);
  }

  get isComplex(): boolean {
    return this.imag !== 0;
  }

  /** A new matrix of zeros, of the same kind of numbers. */
  zeros(rows: number, columns: number): Matrix {
    return Matrix.empty(rows, columns, this.imag !== 0).clear();
  }

  copy(isComplex = this.imag !== 0): Matrix {
    return Matrix.empty(this.rows, this.columns, isComplex).assign(this);
  }

  block(top: number, left: number, rows: number, columns: number): Matrix {
    const { down, across } = this;
    return new Matrix(
      this.store,
      this.at + top * down + left * across,
      rows,
      columns,
      down,
      across,
      this.imag,
      this.sign,
    );
  }

  /** All from this element on. */
  from(top: number, left: number): Matrix {
    return this.block(top, left, this.rows - top, this.columns - left);
  }

  column(j: number, top = 0): Matrix {
    return this.block(top, j, this.rows - top, 1);
  }

  row(i: number, left = 0): Matrix {
    return this.block(i, left, 1, this.columns - left);
  }

  get T(): Matrix {
    return new Matrix(this.store, this.at, this.columns, this.rows, this.across, this.down, this.imag, this.sign);
  }

  /** The conjugate transpose. */
  get H(): Matrix {
    return new Matrix(this.store, this.at, this.columns, this.rows, this.across, this.down, this.imag, -this.sign);
  }

  /** The real parts (0) or the imaginary parts as they are stored (1). */
  plane(part: number): Matrix {
    return new Matrix(this.store, this.at + part * this.imag, this.rows, this.columns, this.down, this.across, 0, 1);
  }

  re(i: number, j: number): number {
    return this.store.data[this.at + i * this.down + j * this.across];
  }

  im(i: number, j: number): number {
    return this.imag === 0 ? 0 : this.sign * this.store.data[this.at + this.imag + i * this.down + j * this.across];
  }

  get(i: number, j: number): Complex {
    return complex(this.re(i, j), this.im(i, j));
  }

  set(i: number, j: number, re: number, im = 0): void {
    const at = this.at + i * this.down + j * this.across;
    this.store.data[at] = re;
    if (this.imag !== 0) this.store.data[at + this.imag] = im;
  }

  /** Takes the elements of a matrix of the same shape. */
  assign(source: Matrix): this {
    copyPlane(this, 0, source, 0, 1);
    if (this.imag !== 0 && source.imag !== 0) copyPlane(this, this.imag, source, source.imag, source.sign);
    else if (this.imag !== 0) clearPlane(this, this.imag);
    return this;
  }

  clear(): this {
    clearPlane(this, 0);
    if (this.imag !== 0) clearPlane(this, this.imag);
    return this;
  }

  /** Of a matrix of zeros, this makes an identity. */
  withOnes(): this {
    for (let k = Math.min(this.rows, this.columns) - 1; k >= 0; k--) this.set(k, k, 1);
    return this;
  }
}

/** For the specimens of other classes too. */
export const NO_MATRIX = new Matrix(workspace.store, 0, 0, 0, 1, 0, 0, 1);
keepHiddenClass(NO_MATRIX);

function copyPlane(target: Matrix, to: number, source: Matrix, from: number, sign: number): void {
  if (target.columns > 1 && (target.across < target.down || target.rows === 1)) {
    copyPlane(target.T, to, source.T, from, sign);
    return;
  }
  const { rows, columns, down } = target;
  if (
    rows * columns >= KERNEL_COPY &&
    down === 1 &&
    source.down > 0 &&
    source.across >= 0 &&
    target.store.isResident &&
    source.store.isResident
  ) {
    copyInHeap(target.plane(to && 1), source.plane(from && 1), sign);
    return;
  }
  const { data } = target.store;
  const { data: read } = source.store;
  const step = source.down;
  const height = columns > 1 && Math.abs(step) > 2 ? BAND : rows;
  for (let top = 0; top < rows; top += height) {
    const count = Math.min(height, rows - top);
    for (let j = 0; j < columns; j++) {
      let at = target.at + to + top * down + j * target.across;
      let next = source.at + from + top * step + j * source.across;
      for (let i = 0; i < count; i++, at += down, next += step) data[at] = sign * read[next];
    }
  }
}

function clearPlane({ store: { data }, at, rows, columns, down, across }: Matrix, offset: number): void {
  for (let j = 0; j < columns; j++)
    for (let i = 0, next = at + offset + j * across; i < rows; i++, next += down) data[next] = 0;
}
