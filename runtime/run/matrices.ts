// Runs the inner loops of the factorisations on blocks of matrices in the heap.

import { invariant } from '../../compiler/errors.js';
import { MATRIX_PROGRAMS } from '../../compiler/loops/matrices.js';
import { FRAME } from '../../compiler/loops/program.js';
import { TARGETS, type Target, Unsupported } from '../../compiler/target.js';
import { FUSED_PRODUCT } from '../../compiler/tuning.js';
import { FRAME_ADDRESS, type Heap, theHeap } from '../memory/heap.js';
import { totals } from '../settings.js';
import { dispatch } from '../threads/dispatch.js';
import type { Kernel } from '../threads/pool.js';
import { kernelFor } from './kernels.js';
import { countWork, nativeTargetFor, PRODUCT_TARGETS } from './targets.js';

const FIRST_PARAMETER = FRAME_ADDRESS / 8 + FRAME.parameters;
/** Work is counted in multiplications here. As WebAssembly, each takes as long as so many additions. */
const WASM_COST = 6;
/** A task takes whole tiles on every target. */
const GRANULE = 96;

/** Elements of the heap as float64, from the index `at` on. The steps count elements, and are not negative. */
export interface Strided {
  readonly at: number;
  readonly rows: number;
  readonly columns: number;
  readonly down: number;
  readonly across: number;
  /** How far on the imaginary parts lie, if there are any, and whether they count as negated. */
  readonly imag: number;
  readonly sign: number;
}

class MatrixKernel {
  private readonly compiled = new Map<Target, Kernel | undefined>();
  private workDone = 0;
  private hasNative = false;

  constructor(
    private readonly name: keyof typeof MATRIX_PROGRAMS,
    private readonly isFused = false,
  ) {}

  /** The frame has been filled. */
  run(heap: Heap, extent: number, work: number): void {
    const target = this.isFused
      ? PRODUCT_TARGETS.best()
      : nativeTargetFor(WASM_COST * work, this.hasNative ? Infinity : this.workDone);
    const kernel = (target && this.on(target, heap)) ?? (this.on(TARGETS.simd128, heap) as Kernel);
    this.workDone += WASM_COST * work;
    countWork(WASM_COST * work);
    totals.wasmRuns++;
    if (kernel.entry !== 0) totals.nativeRuns++;
    this.hasNative ||= kernel.entry !== 0;
    dispatch(heap, kernel, { extent, granule: GRANULE, work }, 0, extent, false);
  }

  private on(target: Target, heap: Heap): Kernel | undefined {
    const known = this.compiled.get(target);
    if (known || this.compiled.has(target)) return known;
    try {
      const program = MATRIX_PROGRAMS[this.name](target, this.isFused && target.hasFma);
      this.compiled.set(target, kernelFor(program, heap, this.compiled.size === 0));
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      this.compiled.set(target, undefined);
    }
    return this.compiled.get(target);
  }
}

const [COMBINATIONS, INNER_PRODUCTS] = (['combinations', 'innerProducts'] as const).map((name) => [
  new MatrixKernel(name),
  new MatrixKernel(name, true),
]);
const SUBSTITUTIONS = [new MatrixKernel('realSubstitution'), new MatrixKernel('complexSubstitution')];
const [COPY, ROTATIONS] = [new MatrixKernel('copy'), new MatrixKernel('rotations')];

/** Puts the address and steps of a block into the frame. Native code does not trap, so this checks where it ends. */
function place(heap: Heap, slot: number, { at, rows, columns, down, across, imag }: Strided): void {
  const end = 8 * (at + imag + (rows - 1) * down + (columns - 1) * across);
  invariant(at > 0 && down >= 0 && across >= 0 && end < heap.lastAddress, 'a block of a matrix lies in the heap');
  heap.floats[FIRST_PARAMETER + slot] = 8 * at;
  heap.floats[FIRST_PARAMETER + slot + 1] = 8 * down;
  heap.floats[FIRST_PARAMETER + slot + 2] = 8 * across;
}

/** `c += sign * a b`, where `c` and `a` have dense columns, or else the rows of `a` and the columns of `b` are dense. */
export function addProductInHeap(c: Strided, a: Strided, b: Strided, sign: number, byColumns: boolean): void {
  const heap = theHeap() as Heap;
  const { rows, columns } = c;
  const work = rows * columns * a.columns;
  invariant(a.rows === rows && b.columns === columns && a.columns === b.rows, 'the factors fit their product');
  heap.settle();
  const frame = heap.floats;
  frame[FIRST_PARAMETER] = rows;
  frame[FIRST_PARAMETER + 1] = columns;
  frame[FIRST_PARAMETER + 2] = a.columns;
  frame[FIRST_PARAMETER + 3] = rows >= columns ? 1 : 0;
  place(heap, 4, c);
  place(heap, 7, a);
  place(heap, 10, b);
  frame[FIRST_PARAMETER + 13] = sign;
  (byColumns ? COMBINATIONS : INNER_PRODUCTS)[work < FUSED_PRODUCT ? 0 : 1].run(heap, Math.max(rows, columns), work);
}

/** Solves in place with the square `t`, for the dense rows of `b`. Both are real, or both complex. */
export function substituteInHeap(t: Strided, b: Strided, isLower: boolean, isUnit: boolean): void {
  const heap = theHeap() as Heap;
  const { rows, columns } = b;
  invariant(t.rows === rows && t.columns === rows && b.across === 1, 'a triangle fits its right-hand sides');
  heap.settle();
  const frame = heap.floats;
  place(heap, 0, t);
  place(heap, 3, b);
  if (!isLower) {
    frame[FIRST_PARAMETER] += 8 * (rows - 1) * (t.down + t.across);
    frame[FIRST_PARAMETER + 3] += 8 * (rows - 1) * b.down;
    for (const slot of [1, 2, 4]) frame[FIRST_PARAMETER + slot] *= -1;
  }
  frame[FIRST_PARAMETER + 6] = rows;
  frame[FIRST_PARAMETER + 7] = Number(isUnit);
  frame[FIRST_PARAMETER + 8] = 8 * t.imag;
  frame[FIRST_PARAMETER + 9] = 8 * b.imag;
  frame[FIRST_PARAMETER + 10] = t.sign;
  SUBSTITUTIONS[b.imag && 1].run(heap, columns, rows * rows * columns * (b.imag ? 4 : 1));
}

/** `target = sign * source`, where `target` has dense columns and the rows of `source` are apart. */
export function copyInHeap(target: Strided, source: Strided, sign: number): void {
  const heap = theHeap() as Heap;
  invariant(source.rows === target.rows && source.columns === target.columns, 'a copy has the shape of its source');
  heap.settle();
  place(heap, 0, target);
  place(heap, 3, source);
  heap.floats[FIRST_PARAMETER + 6] = target.columns;
  heap.floats[FIRST_PARAMETER + 7] = sign;
  COPY.run(heap, target.rows, 8 * target.rows * target.columns);
}

/** Rotates the dense columns of `matrix` by a list of rotations, which `compiler/loops/matrices.ts` describes. */
export function rotateInHeap(matrix: Strided, list: Strided): void {
  const heap = theHeap() as Heap;
  heap.settle();
  place(heap, 0, matrix);
  place(heap, 3, list);
  heap.floats[FIRST_PARAMETER + 6] = list.columns;
  ROTATIONS.run(heap, matrix.rows, 4 * matrix.rows * list.columns);
}
