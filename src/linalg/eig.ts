import { complex64, complex128, float32 } from '../../compiler/types/dtype.js';
import { budget } from '../../runtime/budget.js';
import { NO_OPTIONS } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { real } from '../operations/complex.js';
import { decomposeGeneral } from './dense/eigenvectors.js';
import { largestIn } from './dense/elementary.js';
import { eachMatrix, factoredDType, NOT_CONVERGED, type Result, toSquares } from './stacks.js';

function eigen(name: 'eig' | 'eigvals', a: unknown): NDArray[] {
  const source = toSquares(name, a);
  const [dtype, order] = [factoredDType(name, source), source.shape[source.ndim - 1]];
  budget.current()?.spend(24 * source.size * order);
  const wide = dtype.word === float32 ? complex64 : complex128;
  const results: Result[] = [[wide, order]];
  if (name === 'eig') results.push([wide, order, order]);
  let isAllReal = dtype.kind === 'f';
  const arrays = eachMatrix([source], results, (matrix) => {
    if (!Number.isFinite(largestIn(matrix))) return 'holds NaN or infinity';
    const found = decomposeGeneral(matrix, name === 'eig');
    isAllReal &&= found?.isReal === true;
    return found ? [found.values, found.vectors] : NOT_CONVERGED;
  });
  return isAllReal ? arrays.map((array) => real(array).copy()) : arrays;
}

/** The eigenvalues of a square matrix, and its right eigenvectors as columns. They are real if the matrix and all values are. */
export function eig(a: ArrayLike, ...rest: []): [eigenvalues: NDArray, eigenvectors: NDArray] {
  NO_OPTIONS('eig', rest);
  return scope(() => eigen('eig', a)) as [NDArray, NDArray];
}

/** The eigenvalues of a square matrix, in no set order. */
export function eigvals(a: ArrayLike, ...rest: []): NDArray {
  NO_OPTIONS('eigvals', rest);
  return scope(() => eigen('eigvals', a)[0]);
}
