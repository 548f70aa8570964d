// What follows from the singular values: rank, pseudo-inverse and condition.

import { refuse } from '../../compiler/errors.js';
import { showShape } from '../../compiler/types/shape.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { matmul } from '../operations/matmul.js';
import { count_nonzero } from '../operations/reductions/totals.js';
import { expand_dims } from '../operations/shape/axes.js';
import { isnan, reciprocal } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { conjugated } from '../routines/products/operands.js';
import { matrix_norm, type NormOrder } from './norms.js';
import { inverses } from './solve.js';
import type { Measured } from './stacks.js';
import { epsilonOf, type Factored, toMatrices, toSquares } from './stacks.js';
import { decompose, singularValues } from './svd.js';

interface CutoffOptions {
  hermitian?: boolean;
  /** Singular values up to this times the largest count as zero. `null` is the dtype's precision times the longer side. */
  rtol?: ArrayLike | null;
}

const PINV = signature<CutoffOptions & { rcond?: ArrayLike | null }>()(['rcond', 'hermitian'], ['rtol']);
const MATRIX_RANK = signature<CutoffOptions & { tol?: ArrayLike | null }>()(['tol', 'hermitian'], ['rtol']);
const COND = signature<{ p?: NormOrder }>()(['p']);

const adjoint = (a: NDArray): NDArray => conjugated(a).mT;
const perMatrix = (tolerance: ArrayLike): NDArray => expand_dims(tolerance, -1);

/** The singular value of `a` that is `ratio` times the largest of `s`. */
function cutoffOf(a: NDArray, s: NDArray, ratio: ArrayLike | null): NDArray {
  const largest = s.max(-1, { keepdims: true, initial: 0 });
  return largest.mul(perMatrix(ratio ?? Math.max(...a.shape.slice(-2)) * epsilonOf(s.dtype)));
}

/** The Moore-Penrose pseudo-inverse. Singular values up to `rcond` (1e-15) times the largest count as zero. */
export function pinv<A extends ArrayLike>(a: A, ...rest: Rest<typeof PINV>): NDArray<Factored<A>> {
  const { rcond = null, rtol, hermitian } = PINV('pinv', rest);
  if (rcond !== null && rtol !== undefined) refuse('ValueError', 'pinv got both rcond and rtol; give one of them');
  return scope(() => {
    const source = toArray(a);
    const [s, u, vh]: NDArray[] = decompose('pinv', source, 'reduced', hermitian);
    const isKept = s.gt(cutoffOf(source, s, rcond ?? (rtol === undefined ? 1e-15 : rtol)));
    const inverted = where(isKept, reciprocal(s), 0);
    return made(matmul(adjoint(vh), adjoint(u).mul(expand_dims(inverted, -1))));
  });
}

/** The number of singular values above `tol`, or above `rtol` times the largest. */
export function matrix_rank(A: ArrayLike, ...rest: Rest<typeof MATRIX_RANK>): NDArray<'int64'> {
  const { tol = null, rtol = null, hermitian } = MATRIX_RANK('matrix_rank', rest);
  if (tol !== null && rtol !== null) refuse('ValueError', 'matrix_rank got both tol and rtol; give one of them');
  return scope(() => {
    const source: NDArray = toArray(A);
    if (source.ndim < 2) return source.any().astype('int64');
    const s: NDArray = singularValues('matrix_rank', source, hermitian);
    return count_nonzero(s.gt(tol === null ? cutoffOf(source, s, rtol) : perMatrix(tol)), -1);
  });
}

function conditionOf(a: NDArray, p: NormOrder): NDArray {
  if (p === null || p === 2 || p === -2) {
    const s: NDArray = singularValues('cond', a);
    const [largest, smallest] = [s.at('...', 0), s.at('...', -1)];
    return p === -2 ? smallest.div(largest) : largest.div(smallest);
  }
  const inverse = inverses('cond', toSquares('cond', a), false);
  return matrix_norm(a, { ord: p }).mul(matrix_norm(inverse, { ord: p }));
}

/** The condition number in the norm `p`, by default the ratio of the extreme singular values. Infinite if singular. */
export function cond<A extends ArrayLike>(x: A, ...rest: Rest<typeof COND>): NDArray<Measured<A>> {
  const { p = null } = COND('cond', rest);
  return scope(() => {
    const source = toMatrices('cond', x);
    if (source.shape.slice(-2).includes(0))
      refuse('LinAlgError', `an empty matrix has no condition number, and the shape is ${showShape(source.shape)}`);
    const ratio = conditionOf(source, p);
    return made(where(isnan(ratio).and(isnan(source).any([-2, -1]).not()), Infinity, ratio));
  });
}
