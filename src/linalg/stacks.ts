// The border between arrays and the factorisations, which take the matrices of a stack one by one.

import { refuse } from '../../compiler/errors.js';
import { complex64, complex128, type DType, float32, float64, isHalf } from '../../compiler/types/dtype.js';
import { denseStrides, type Shape, showShape, sizeOf } from '../../compiler/types/shape.js';
import { budget } from '../../runtime/budget.js';
import { evaluateOne } from '../../runtime/evaluate/evaluate.js';
import type { Layout } from '../../runtime/graph/layout.js';
import { denseLayout } from '../../runtime/graph/layout.js';
import { blockOf, Lazy, SPECIMEN } from '../../runtime/graph/lazy.js';
import { allocate } from '../../runtime/memory/allocate.js';
import { keepHiddenClass } from '../../runtime/memory/collector.js';
import { checkShape } from '../array/arguments/integers.js';
import { currentOf, layoutOf } from '../array/core.js';
import { fromNode, made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import type { Made, Of } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { Matrix } from './dense/matrix.js';
import { type Store, workspace } from './dense/workspace.js';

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

/** The matrices of a computed array of float64 or complex128, where they lie. */
class Stack {
  private store: Store | undefined = undefined;

  constructor(
    private readonly node: Lazy,
    private readonly layout: Layout,
  ) {}

  /** The matrix at a flat position of the stack. */
  at(index: number): Matrix {
    const { shape, strides, offset, dtype } = this.layout;
    const rank = shape.length - 2;
    let address = this.node.address + offset;
    for (let axis = rank - 1, rest = index; rest > 0; rest = Math.floor(rest / shape[axis--]))
      address += (rest % shape[axis]) * strides[axis];
    this.store ??= workspace.storeOf(blockOf(this.node));
    const [down, across] = [strides[rank] / 8, strides[rank + 1] / 8];
    return new Matrix(
      this.store,
      address / 8,
      shape[rank],
      shape[rank + 1],
      down,
      across,
      dtype === complex128 ? 1 : 0,
      1,
    );
  }
}

keepHiddenClass(new Stack(SPECIMEN, denseLayout(float64, [])));

const inDouble = (dtype: DType): DType => (dtype.kind === 'c' ? complex128 : float64);

/** Converts `a` only if it cannot be read as it is. */
function stackOf(a: NDArray): Stack {
  const [node, layout] = [currentOf(a), layoutOf(a)];
  if (a.dtype === inDouble(a.dtype) && !node.onDisk) {
    evaluateOne(node);
    if ((node.address + layout.offset) % 8 === 0 && layout.strides.every((stride) => stride % 8 === 0))
      return new Stack(node, layout);
  }
  const copy = a.astype(inDouble(a.dtype), { order: 'C' }).compute();
  return new Stack(currentOf(copy), layoutOf(copy));
}

/** What a routine gives for each matrix: a number, a vector or a matrix. */
export type Result = readonly [dtype: DType, ...shape: number[]];

/** The results for one matrix of each input, or else what is wrong with the first. A vector is a row. */
export type Routine = (...inputs: Matrix[]) => readonly (Matrix | Float64Array)[] | string;

function deliver(target: Matrix, found: Matrix | Float64Array): void {
  if (found instanceof Matrix) target.assign(found);
  else for (let k = 0; k < found.length; k++) target.set(0, k, found[k]);
}

/**
 * Runs `routine` on each matrix of the `inputs`, which have the same leading axes, and stacks its results. It must leave
 * its inputs as they are. Without `usesKernels` it is slower, but sums in an order that never changes.
 */
export function eachMatrix(
  inputs: readonly NDArray[],
  results: readonly Result[],
  routine: Routine,
  usesKernels = true,
): Made[] {
  const { shape, size } = inputs[0];
  const batch = shape.slice(0, -2);
  budget.current()?.spend(size * Math.min(shape[batch.length], shape[batch.length + 1]));
  const stacks = inputs.map(stackOf);
  const outputs: Stack[] = [];
  const arrays = results.map(([dtype, ...own]) => {
    const [working, whole] = [inDouble(dtype), checkShape([...batch, ...own])];
    const node = Lazy.stored(working, whole, allocate(sizeOf(whole) * working.itemsize));
    outputs.push(new Stack(node, denseLayout(working, [sizeOf(batch), own.at(-2) ?? 1, own.at(-1) ?? 1])));
    return fromNode(node);
  });
  const count = arrays.some((array) => array.size > 0) ? sizeOf(batch) : 0;
  workspace.open(usesKernels);
  try {
    for (let index = 0; index < count; index++) {
      const found =
        stacks.length === 1 ? routine(stacks[0].at(index)) : routine(stacks[0].at(index), stacks[1].at(index));
      if (typeof found === 'string') refuseMatrix(batch, index, found);
      for (let at = 0; at < outputs.length; at++) deliver(outputs[at].at(index), found[at]);
      workspace.reset();
    }
  } finally {
    workspace.close();
  }
  return arrays.map((array, at) => (array.dtype === results[at][0] ? array : made(array.astype(results[at][0]))));
}

function refuseMatrix(batch: Shape, index: number, problem: string): never {
  const position = denseStrides(batch, 1).map((stride, axis) => Math.floor(index / stride) % batch[axis]);
  return refuse('LinAlgError', `the matrix${batch.length > 0 ? ` at ${showShape(position)}` : ''} ${problem}`);
}

/** The problem of a matrix on which an iteration fails. */
export const NOT_CONVERGED = 'has no decomposition that converges; check it for NaN and infinity';
