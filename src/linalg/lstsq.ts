import { refuse } from '../../compiler/errors.js';
import { showShape } from '../../compiler/types/shape.js';
import { numberOf } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { zeros } from '../operations/creation/filled.js';
import { expand_dims } from '../operations/shape/axes.js';
import { fitMinimumNorm } from './dense/minimum-norm.js';
import { eachMatrix, factoredDType, NOT_CONVERGED, type Result, type Solved } from './stacks.js';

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
    // As in LAPACK, a ratio outside (0, 1) stands for the machine's precision.
    const cutoff = asked > 0 && asked < 1 ? asked : Number.EPSILON / 2;
    const [[rows, unknowns], own] = [matrix.shape, sides.shape.slice(1)];
    const results: Result[] = [
      [dtype, unknowns, ...own],
      [dtype.word, own[0] ?? 1],
      [dtype.word, Math.min(rows, unknowns)],
    ];
    let rank = 0;
    const [x, residuals, values] = eachMatrix(
      [matrix, sides.ndim === 1 ? expand_dims(sides, 1) : sides],
      results,
      (left, right) => {
        const fit = fitMinimumNorm(left.copy(), right.copy(dtype.kind === 'c'), cutoff);
        if (!fit) return NOT_CONVERGED;
        rank = fit.rank;
        return [sides.ndim === 1 ? fit.x.T : fit.x, fit.residuals, fit.values];
      },
    );
    return [x, rank === unknowns && rows > unknowns ? residuals : made(zeros(0, dtype.word)), rank, values];
  });
}
