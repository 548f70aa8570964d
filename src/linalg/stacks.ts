// The border between arrays and the kernels: stacks of matrices as plain buffers.

import { refuse } from '../../compiler/errors.js';
import { complex64, complex128, type DType, float32, float64, isHalf } from '../../compiler/types/dtype.js';
import { denseStrides, type Shape, showShape, sizeOf } from '../../compiler/types/shape.js';
import { budget } from '../../runtime/budget.js';
import { checkShape } from '../array/arguments/integers.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { castNode } from '../array/nodes/cast.js';
import { copyOut } from '../array/reading.js';
import type { Made, Of } from '../array/types.js';
import { toArray, typedNode } from '../array/values/convert.js';
import { floats, Matrix } from './kernels/matrix.js';

/** The dtype of a factorisation's results. */
export type Factored<A> =
  Of<A> extends infer Name ? (Name extends 'float32' | 'complex64' | 'complex128' ? Name : 'float64') : never;

/** The dtype of singular values and their like. */
export type Measured<A> =
  Factored<A> extends infer Name ? (Name extends 'float32' | 'complex64' ? 'float32' : 'float64') : never;

/** The dtype of a solution. */
export type Solved<A, B> =
  Factored<A> extends infer Name
    ? Name extends 'float32'
      ? Factored<B>
      : Name extends 'float64'
        ? Factored<B> extends infer Other
          ? Other extends 'float32' | 'float64'
            ? 'float64'
            : 'complex128'
          : never
        : 'complex64' | 'complex128'
    : never;

/** The dtype of the results for these inputs: in single precision if all are. */
export function factoredDType(name: string, ...arrays: NDArray[]): DType {
  for (const { dtype } of arrays) {
    if (!'biufc'.includes(dtype.kind) || isHalf(dtype))
      refuse('TypeError', `${name} does not work on ${dtype}; convert it with astype('float64')`);
  }
  const isSingle = arrays.every(({ dtype }) => dtype.word.native === float32);
  return arrays.some(({ dtype }) => dtype.kind === 'c')
    ? isSingle
      ? complex64
      : complex128
    : isSingle
      ? float32
      : float64;
}

/** The distance from 1 to the next float32, or else float64. */
export const epsilonOf = (dtype: DType): number => (dtype.native === float32 ? 2 ** -23 : Number.EPSILON);

/** `value` as a matrix or a stack of them. */
export function toMatrices(name: string, value: unknown): NDArray {
  const a = toArray(value);
  if (a.ndim < 2)
    refuse('LinAlgError', `${name} needs a matrix or a stack of them, but the shape is ${showShape(a.shape)}`);
  return a;
}

/** `value` as a square matrix or a stack of them. */
export function toSquares(name: string, value: unknown): NDArray {
  const a = toMatrices(name, value);
  if (a.shape.at(-1) !== a.shape.at(-2))
    refuse('LinAlgError', `${name} needs square matrices, but the shape is ${showShape(a.shape)}`);
  return a;
}

/** The matrices of an array, read once as float64. */
export class InputStack {
  /** The dtype of the results. */
  readonly dtype: DType;
  /** The axes before those of the matrices. */
  readonly batch: Shape;
  readonly rows: number;
  readonly columns: number;
  readonly count: number;
  private readonly elements: Float64Array;

  constructor(name: string, a: NDArray) {
    this.dtype = factoredDType(name, a);
    if (this.dtype.kind === 'c') refuse('TypeError', `${name} does not work on ${a.dtype}; use solve or lstsq`);
    this.batch = a.shape.slice(0, -2);
    [this.rows, this.columns] = a.shape.slice(-2);
    this.count = sizeOf(this.batch);
    budget.current()?.spend(a.size * Math.min(this.rows, this.columns));
    this.elements = new Float64Array(copyOut(a, float64).buffer, 0, a.size);
  }

  /** Copies one matrix into `target`. */
  load(index: number, target: Matrix = new Matrix(this.rows, this.columns)): Matrix {
    return target.gather(this.elements, index * this.rows * this.columns, this.columns, 1);
  }
}

/** A result of `shape` for each position of `batch`, filled in order. */
export class OutputStack {
  private readonly shape: Shape;
  private readonly elements: Float64Array;
  private filled = 0;

  constructor(batch: Shape, ...shape: number[]) {
    this.shape = checkShape([...batch, ...shape]);
    this.elements = floats(sizeOf(this.shape));
  }

  push(value: number): void {
    this.elements[this.filled++] = value;
  }

  /** Appends a vector, or from a matrix's data its transpose. */
  pushAll(values: Float64Array): this {
    this.elements.set(values, this.filled);
    this.filled += values.length;
    return this;
  }

  pushMatrix({ rows, columns, data }: Matrix): this {
    const { elements, filled } = this;
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) elements[filled + i * columns + j] = data[j * rows + i];
    this.filled += data.length;
    return this;
  }

  finish(dtype: DType): Made {
    return fromNode(castNode(typedNode(this.elements, true), dtype), this.shape);
  }
}

/** Refuses a matrix of a stack, and says which. */
export function refuseMatrix({ batch }: Pick<InputStack, 'batch'>, index: number, problem: string): never {
  const position = denseStrides(batch, 1).map((stride, axis) => Math.floor(index / stride) % batch[axis]);
  return refuse('LinAlgError', `the matrix${batch.length > 0 ? ` at ${showShape(position)}` : ''} ${problem}`);
}

/** The problem of a matrix on which an iteration fails. */
export const NOT_CONVERGED = 'has no decomposition that converges; check it for NaN and infinity';

/** Refuses the first matrix of a stack for which `flags` holds. */
export function refuseWhere(flags: NDArray, problem: string): void {
  if (flags.any().item()) refuseMatrix({ batch: flags.shape }, flags.argmax().item(), problem);
}
