import { type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { factorCholesky } from './dense/cholesky.js';
import { eachMatrix, type Factored, factoredDType, type Routine, toSquares } from './stacks.js';

const CHOLESKY = signature<{ upper?: boolean }>()([], ['upper']);

const INDEFINITE = 'is not positive definite; eigvalsh shows its eigenvalues';

export function choleskyFactors(a: unknown, upper: boolean, usesKernels = true): Made {
  const source = toSquares('cholesky', a);
  const routine: Routine = (matrix) => {
    const factor = (upper ? matrix.H : matrix).copy();
    return factorCholesky(factor) ? [upper ? factor.H : factor] : INDEFINITE;
  };
  return eachMatrix(
    [source],
    [[factoredDType('cholesky', source), ...source.shape.slice(-2)]],
    routine,
    usesKernels,
  )[0];
}

/** The lower triangle `L` with `a = L Lᵀ`, from the lower triangle of `a`. With `upper`, both are upper triangles. */
export function cholesky<A extends ArrayLike>(a: A, ...rest: Rest<typeof CHOLESKY>): NDArray<Factored<A>> {
  const { upper = false } = CHOLESKY('cholesky', rest);
  return scope(() => choleskyFactors(a, upper));
}
