// Systems of equations, inverses and determinants.

import { refuse } from '../../compiler/errors.js';
import { showShape } from '../../compiler/types/shape.js';
import { NO_OPTIONS } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { commonShape } from '../array/nodes/views.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { expand_dims } from '../operations/shape/axes.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { basicSolution } from './dense/basic-solution.js';
import { scaleRow } from './dense/elementary.js';
import { LU } from './dense/lu.js';
import { Matrix } from './dense/matrix.js';
import { workspace } from './dense/workspace.js';
import {
  eachMatrix,
  epsilonOf,
  type Factored,
  factoredDType,
  type Measured,
  type Solved,
  toMatrices,
  toSquares,
} from './stacks.js';

const SINGULAR = 'is singular; lstsq and pinv work with such matrices';

type Solver = (a: Matrix, b: Matrix) => Matrix | string;

/** Broadcasts the stacks `a` and `b` against each other, and solves each pair. */
function solveStacks(name: string, a: NDArray, b: NDArray, solver: Solver): Made {
  const dtype = factoredDType(name, a, b);
  const sides = b.ndim === 1 ? expand_dims(b, 1) : b;
  if (sides.shape.at(-2) !== a.shape.at(-2))
    refuse(
      'ValueError',
      `${name} needs a row of b for each row of a, but their shapes are ${showShape(a.shape)} and ${showShape(b.shape)}`,
    );
  const batch = commonShape([a.shape.slice(0, -2), sides.shape.slice(0, -2)]);
  const inputs = [a, sides].map((each) =>
    batch.length > 0 ? broadcast_to(each, [...batch, ...each.shape.slice(-2)]) : each,
  );
  const shape = b.ndim === 1 ? a.shape.slice(-1) : [a.shape[a.ndim - 1], b.shape[b.ndim - 1]];
  return eachMatrix(inputs, [[dtype, ...shape]], (matrix, side) => {
    const x = solver(matrix, side);
    return typeof x === 'string' ? x : [b.ndim === 1 ? x.T : x];
  })[0];
}

/** A matrix that is broadcast is factored once. */
function byElimination(): Solver {
  let last: { at: number; factors: Matrix; lu: LU } | undefined;
  return (a, b) => {
    if (last?.at !== a.at) {
      const factors = last ? last.factors.assign(a) : a.copy();
      last = { at: a.at, factors, lu: new LU(factors) };
      workspace.keep();
    }
    return last.lu.isSingular() ? SINGULAR : last.lu.solve(b.T.copy(a.isComplex || b.isComplex).T);
  };
}

/** The `x` with `a x = b`, for square `a`. `b` is one vector, or matrices whose columns are the right-hand sides. */
export function solve<A extends ArrayLike, B extends ArrayLike>(a: A, b: B, ...rest: []): NDArray<Solved<A, B>> {
  NO_OPTIONS('solve', rest);
  return scope(() => solveStacks('solve', toSquares('solve', a), toArray(b), byElimination()));
}

/** MATLAB's `a \ b`: solves or fits `a x = b`. Where many `x` would do, it gives one with at most rank-many nonzero rows. */
export function mldivide<A extends ArrayLike, B extends ArrayLike>(a: A, b: B, ...rest: []): NDArray<Solved<A, B>> {
  NO_OPTIONS('mldivide', rest);
  return scope(() => {
    const [matrix, sides] = [toMatrices('mldivide', a), toArray(b)];
    for (const { dtype } of [matrix, sides])
      if (dtype.kind === 'c') refuse('TypeError', `mldivide does not work on ${dtype}; use solve or lstsq`);
    const epsilon = epsilonOf(factoredDType('mldivide', matrix));
    return solveStacks(
      'mldivide',
      matrix,
      sides,
      (left, right) => basicSolution(left.copy(), right, epsilon) ?? 'holds NaN or infinity; leave out those rows',
    );
  });
}

/** The inverses of a stack. A singular matrix is refused, or else its inverse is NaN. */
export function inverses(name: string, source: NDArray, refuses: boolean): Made {
  return eachMatrix([source], [[factoredDType(name, source), ...source.shape.slice(-2)]], (a) => {
    const lu = new LU(a.copy());
    const inverse = a.zeros(a.rows, a.rows).T;
    if (!lu.isSingular()) return [lu.solve(inverse.withOnes())];
    for (let i = 0; i < a.rows; i++) scaleRow(inverse, i, 0, NaN);
    return refuses ? SINGULAR : [inverse];
  })[0];
}

/** The inverse of a square matrix. `solve` is quicker and more accurate than multiplying by it. */
export function inv<A extends ArrayLike>(a: A, ...rest: []): NDArray<Factored<A>> {
  NO_OPTIONS('inv', rest);
  return scope(() => inverses('inv', toSquares('inv', a), true));
}

function single(re: number, im: number): Matrix {
  const number = Matrix.empty(1, 1, true);
  number.set(0, 0, re, im);
  return number;
}

/** The determinant. */
export function det<A extends ArrayLike>(a: A, ...rest: []): NDArray<Factored<A>> {
  NO_OPTIONS('det', rest);
  return scope(() => {
    const source = toSquares('det', a);
    return eachMatrix([source], [[factoredDType('det', source)]], (matrix) => {
      const lu = new LU(matrix.copy());
      if (lu.isSingular()) return [single(0, 0)];
      const [{ re, im }, size] = [lu.sign(), lu.magnitude()];
      return [single(re * size, im * size)];
    })[0];
  });
}

/** The sign of the determinant and the logarithm of its magnitude, which cannot overflow. */
export function slogdet<A extends ArrayLike>(
  a: A,
  ...rest: []
): [sign: NDArray<Factored<A>>, logabsdet: NDArray<Measured<A>>] {
  NO_OPTIONS('slogdet', rest);
  return scope(() => {
    const source = toSquares('slogdet', a);
    const dtype = factoredDType('slogdet', source);
    return eachMatrix([source], [[dtype], [dtype.word]], (matrix) => {
      const lu = new LU(matrix.copy());
      if (lu.isSingular()) return [single(0, 0), single(-Infinity, 0)];
      const { re, im } = lu.sign();
      return [single(re, im), single(lu.logarithm(), 0)];
    }) as [Made, Made];
  });
}
