// Systems of equations, inverses and determinants.

import { refuse } from '../../compiler/errors.js';
import { broadcastStrides, denseStrides, type Shape, showShape, sizeOf } from '../../compiler/types/shape.js';
import { NO_OPTIONS } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { commonShape } from '../array/nodes/views.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { expand_dims } from '../operations/shape/axes.js';
import { absolute, exp, log } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { columnsIn, diagonalOf, identityLike, isBlocked, working } from './blocked/blocks.js';
import type { Elimination } from './blocked/elimination.js';
import { eliminate, isSingular, solveEliminated } from './blocked/elimination.js';
import { BasicSolver } from './kernels/basic-solution.js';
import { PivotedLU } from './kernels/lu.js';
import { Matrix } from './kernels/matrix.js';
import type { Measured } from './stacks.js';
import {
  epsilonOf,
  type Factored,
  factoredDType,
  InputStack,
  OutputStack,
  refuseMatrix,
  refuseWhere,
  type Solved,
  toMatrices,
  toSquares,
} from './stacks.js';

const SINGULAR = 'is singular; lstsq and pinv work with such matrices';

/** Solves with the matrix at `index` of a stack. It gives `b` or `x`, whichever it has put the solution in. */
type Solver = (index: number, b: Matrix, x: Matrix) => Matrix;

/** Broadcasts the stacks `a` and `b` against each other, and solves each pair. */
function solveStacks(name: string, a: NDArray, b: NDArray, solverFor: (input: InputStack) => Solver): Made {
  const dtype = factoredDType(name, a, b);
  const sides = b.ndim === 1 ? expand_dims(b, 1) : b;
  if (sides.shape.at(-2) !== a.shape.at(-2))
    refuse(
      'ValueError',
      `${name} needs a row of b for each row of a, but their shapes are ${showShape(a.shape)} and ${showShape(b.shape)}`,
    );
  const batch = commonShape([a.shape.slice(0, -2), sides.shape.slice(0, -2)]);
  if (name === 'solve' && isBlocked(a, b)) {
    const x = solveEliminated(regularFactors(working(a, dtype)), working(sides, dtype));
    return made((b.ndim === 1 ? x.at('..., 0') : x).astype(dtype));
  }
  const [left, right] = [new InputStack(name, a), new InputStack(name, sides)];
  const output = new OutputStack(batch, left.columns, ...(b.ndim === 1 ? [] : [right.columns]));
  const [side, x] = [new Matrix(right.rows, right.columns), new Matrix(left.columns, right.columns)];
  const [leftAt, rightAt] = [left, right].map((input) => positionsIn(input.batch, batch));
  const solver = solverFor(left);
  const count = x.data.length > 0 ? sizeOf(batch) : 0;
  for (let index = 0; index < count; index++)
    output.pushMatrix(solver(leftAt(index), right.load(rightAt(index), side), x));
  return output.finish(dtype);
}

function regularFactors(a: NDArray): Elimination {
  const factors = eliminate(a);
  refuseWhere(isSingular(factors), SINGULAR);
  return factors;
}

/** The sign of each determinant, and the magnitudes of its pivots. */
function pivotsOf(a: NDArray): [sign: NDArray, sizes: NDArray] {
  const { packed, sign } = eliminate(working(a));
  const sizes = absolute(diagonalOf(packed));
  return [where(sizes.eq(0), 0, diagonalOf(packed).div(sizes)).prod(-1).mul(sign), sizes];
}

/** Maps a flat position in `target` to the one in `shape` that broadcasts to it. */
function positionsIn(shape: Shape, target: Shape): (index: number) => number {
  const strides = broadcastStrides(shape, denseStrides(shape, 1), target);
  const units = denseStrides(target, 1);
  return (index) =>
    strides.reduce((at, stride, axis) => at + stride * (Math.floor(index / units[axis]) % target[axis]), 0);
}

function byElimination(input: InputStack): Solver {
  const lu = new PivotedLU(input.rows);
  let factored = -1;
  return (index, b) => {
    if (index !== factored) {
      input.load(index, lu.a);
      if (!lu.factor()) refuseMatrix(input, index, SINGULAR);
      factored = index;
    }
    return lu.solve(b);
  };
}

function byBasicSolution(input: InputStack): Solver {
  const a = new Matrix(input.rows, input.columns);
  const solver = new BasicSolver(a, epsilonOf(input.dtype));
  return (index, b, x) => {
    input.load(index, a);
    return solver.solve(b, x) ? x : refuseMatrix(input, index, 'holds NaN or infinity; leave out those rows');
  };
}

/** The `x` with `a x = b`, for square `a`. `b` is one vector, or matrices whose columns are the right-hand sides. */
export function solve<A extends ArrayLike, B extends ArrayLike>(a: A, b: B, ...rest: []): NDArray<Solved<A, B>> {
  NO_OPTIONS('solve', rest);
  return scope(() => solveStacks('solve', toSquares('solve', a), toArray(b), byElimination));
}

/** MATLAB's `a \ b`: solves or fits `a x = b`. Where many `x` would do, it gives one with at most rank-many nonzero rows. */
export function mldivide<A extends ArrayLike, B extends ArrayLike>(a: A, b: B, ...rest: []): NDArray<Solved<A, B>> {
  NO_OPTIONS('mldivide', rest);
  return scope(() => solveStacks('mldivide', toMatrices('mldivide', a), toArray(b), byBasicSolution));
}

/** The inverses of a stack. A singular matrix is refused, or else its inverse is NaN. */
export function inverses(name: string, a: NDArray, refuses: boolean): Made {
  if (isBlocked(a)) {
    const [dtype, source] = [factoredDType(name, a), working(a)];
    const factors = (refuses ? regularFactors : eliminate)(source);
    const inverse = solveEliminated(factors, identityLike(source, columnsIn(a)));
    return made((refuses ? inverse : where(isSingular(factors).at('..., None, None'), NaN, inverse)).astype(dtype));
  }
  const input = new InputStack(name, a);
  const { batch, rows } = input;
  const [lu, inverse, output] = [new PivotedLU(rows), new Matrix(rows, rows), new OutputStack(batch, rows, rows)];
  for (let index = 0; rows > 0 && index < input.count; index++) {
    input.load(index, lu.a);
    if (lu.factor()) lu.solve(inverse.setIdentity());
    else inverse.data.fill(refuses ? refuseMatrix(input, index, SINGULAR) : NaN);
    output.pushMatrix(inverse);
  }
  return output.finish(input.dtype);
}

/** The inverse of a square matrix. `solve` is quicker and more accurate than multiplying by it. */
export function inv<A extends ArrayLike>(a: A, ...rest: []): NDArray<Factored<A>> {
  NO_OPTIONS('inv', rest);
  return scope(() => inverses('inv', toSquares('inv', a), true));
}

/** An array for each measure of the factorisations, with the value that it has for a singular matrix. */
function measureFactors(
  name: string,
  a: unknown,
  measures: [measure: (lu: PivotedLU) => number, ifSingular: number][],
): Made[] {
  const input = scope(() => new InputStack(name, toSquares(name, a)));
  const lu = new PivotedLU(input.rows);
  const outputs = measures.map(() => new OutputStack(input.batch));
  for (let index = 0; index < input.count; index++) {
    input.load(index, lu.a);
    const isRegular = lu.factor();
    for (let at = 0; at < outputs.length; at++) outputs[at].push(isRegular ? measures[at][0](lu) : measures[at][1]);
  }
  return outputs.map((output) => output.finish(input.dtype));
}

/** The determinant. */
export function det<A extends ArrayLike>(a: A, ...rest: []): NDArray<Factored<A>> {
  NO_OPTIONS('det', rest);
  return scope(() => {
    const source = toSquares('det', a);
    if (!isBlocked(source)) return measureFactors('det', source, [[(lu) => lu.determinant(), 0]])[0];
    const [dtype, [sign, sizes]] = [factoredDType('det', source), pivotsOf(source)];
    // Later pivots may bring back a product that has left the range.
    const isInRange = absolute(log(sizes).cumsum(-1)).lt(690).all(-1);
    return made(sign.mul(where(isInRange, sizes.prod(-1), exp(log(sizes).sum(-1)))).astype(dtype));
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
    if (!isBlocked(source))
      return measureFactors('slogdet', source, [
        [(lu) => lu.sign(), 0],
        [(lu) => lu.logarithm(), -Infinity],
      ]) as [Made, Made];
    const [dtype, [sign, sizes]] = [factoredDType('slogdet', source), pivotsOf(source)];
    return [made(sign.astype(dtype)), made(log(sizes).sum(-1).astype(dtype.word))];
  });
}
