import { refuse } from '../../compiler/errors.js';
import { showShape } from '../../compiler/types/shape.js';
import { numberOf } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { expand_dims } from '../operations/shape/axes.js';
import { fitMinimumNorm } from './kernels/minimum-norm.js';
import { factoredDType, InputStack, NOT_CONVERGED, OutputStack, refuseMatrix, type Solved } from './stacks.js';

const LSTSQ = signature<{ rcond?: number | null }>()(['rcond']);

/**
 * The `x` of least norm among those that minimise `|a x - b|`, with the squared residuals, the rank and the singular
 * values of `a`. Those up to `rcond` times the largest count as zero.
 */
export function lstsq<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<typeof LSTSQ>
): [x: NDArray<Solved<A, B>>, residuals: NDArray<Solved<A, B>>, rank: number, s: NDArray<Solved<A, B>>] {
  const { rcond = null } = LSTSQ('lstsq', rest);
  return scope(() => {
    const [matrix, sides] = [toArray(a), toArray(b)];
    if (matrix.ndim !== 2 || sides.ndim < 1 || sides.ndim > 2 || matrix.length !== sides.length) {
      refuse(
        'LinAlgError',
        `lstsq needs a matrix, and a vector or matrix with as many rows, but the shapes are ${showShape(matrix.shape)} and ${showShape(sides.shape)}`,
      );
    }
    const dtype = factoredDType('lstsq', matrix, sides);
    const asked = rcond === null ? Number.EPSILON * Math.max(...matrix.shape) : numberOf('rcond', rcond);
    const input = new InputStack('lstsq', matrix);
    const right = new InputStack('lstsq', sides.ndim === 1 ? expand_dims(sides, 1) : sides);
    // As in LAPACK, a ratio outside (0, 1) stands for the machine's precision.
    const { x, residuals, rank, values } =
      fitMinimumNorm(input.load(0), right.load(0), asked > 0 && asked < 1 ? asked : Number.EPSILON / 2) ??
      refuseMatrix(input, 0, NOT_CONVERGED);
    const vectorOf = (data: Float64Array): Made => new OutputStack([], data.length).pushAll(data).finish(dtype);
    const solution = new OutputStack([], x.rows, ...sides.shape.slice(1)).pushMatrix(x).finish(dtype);
    return [solution, vectorOf(residuals), rank, vectorOf(values)];
  });
}
