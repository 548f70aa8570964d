import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { decomposeHermitian } from './dense/spectral.js';
import {
  eachMatrix,
  type Factored,
  factoredDType,
  type Measured,
  NOT_CONVERGED,
  type Result,
  type Routine,
  toSquares,
} from './stacks.js';

const EIGH = signature<{ UPLO?: 'L' | 'U' | 'l' | 'u' }>()(['UPLO']);

export function hermitianEigen(
  name: 'eigh' | 'eigvalsh',
  a: unknown,
  rest: readonly unknown[],
  usesKernels = true,
): Made[] {
  const { UPLO = 'L' } = EIGH(name, rest);
  const isUpper = oneOf('UPLO', UPLO, ['L', 'U', 'l', 'u']).toUpperCase() === 'U';
  const source = toSquares(name, a);
  const [dtype, order] = [factoredDType(name, source), source.shape[source.ndim - 1]];
  const results: Result[] = [[dtype.word, order]];
  if (name === 'eigh') results.push([dtype, order, order]);
  const routine: Routine = (matrix) => {
    const found = decomposeHermitian(isUpper ? matrix.H : matrix, name === 'eigh');
    return found ? [found.values, found.v] : NOT_CONVERGED;
  };
  return eachMatrix([source], results, routine, usesKernels);
}

/** The eigenvalues of a symmetric or Hermitian matrix, ascending, and its eigenvectors as columns. Only the triangle `UPLO` is read. */
export function eigh<A extends ArrayLike>(
  a: A,
  ...rest: Rest<typeof EIGH>
): [eigenvalues: NDArray<Measured<A>>, eigenvectors: NDArray<Factored<A>>] {
  return scope(() => hermitianEigen('eigh', a, rest)) as [Made, Made];
}

/** The eigenvalues of a symmetric or Hermitian matrix, ascending. Only the triangle `UPLO` is read. */
export function eigvalsh<A extends ArrayLike>(a: A, ...rest: Rest<typeof EIGH>): NDArray<Measured<A>> {
  return scope(() => hermitianEigen('eigvalsh', a, rest)[0]);
}
