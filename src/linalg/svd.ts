import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { mirrored } from './dense/elementary.js';
import { decomposeSingular, type SingularVectors } from './dense/spectral.js';
import {
  eachMatrix,
  type Factored,
  factoredDType,
  type Measured,
  NOT_CONVERGED,
  type Result,
  type Routine,
  toMatrices,
  toSquares,
} from './stacks.js';

interface SVDOptions {
  /** Whether `u` and `vh` are square, or have one vector for each singular value. */
  full_matrices?: boolean;
  compute_uv?: boolean;
  /** Takes the matrix to be symmetric, and reads only its lower triangle. */
  hermitian?: boolean;
}

const SVD = signature<SVDOptions>()(['full_matrices', 'compute_uv', 'hermitian']);

/** `[s, u, vh]` for the routine `name`, or `[s]` without `vectors`. */
export function decompose(
  name: string,
  a: unknown,
  vectors: SingularVectors,
  hermitian = false,
  usesKernels = true,
): Made[] {
  const source = (hermitian ? toSquares : toMatrices)(name, a);
  const [dtype, [rows, columns]] = [factoredDType(name, source), source.shape.slice(-2)];
  const [order, isComplete] = [Math.min(rows, columns), vectors === 'complete'];
  const results: Result[] = [[dtype.word, order]];
  if (vectors !== 'none')
    results.push([dtype, rows, isComplete ? rows : order], [dtype, isComplete ? columns : order, columns]);
  const routine: Routine = (matrix) => {
    const found = decomposeSingular(hermitian ? mirrored(matrix) : matrix, vectors);
    return found ? [found.values, found.u, found.v.H] : NOT_CONVERGED;
  };
  return eachMatrix([source], results, routine, usesKernels);
}

/** The singular values for the routine `name`, largest first. */
export const singularValues = (name: string, a: unknown, hermitian = false): Made =>
  scope(() => decompose(name, a, 'none', hermitian)[0]);

/** `[u, s, vh]` with `a = u diag(s) vh` and `s` descending, or just `s` if `compute_uv` is false. */
export function svd<A extends ArrayLike>(
  a: A,
  ...rest:
    | [options?: SVDOptions & { compute_uv?: true }]
    | [full_matrices: boolean, compute_uv?: true, hermitian?: boolean]
): [u: NDArray<Factored<A>>, s: NDArray<Measured<A>>, vh: NDArray<Factored<A>>];
export function svd<A extends ArrayLike>(
  a: A,
  ...rest:
    | [options: SVDOptions & { compute_uv: false }]
    | [full_matrices: boolean, compute_uv: false, hermitian?: boolean]
): NDArray<Measured<A>>;
export function svd(a: ArrayLike, ...rest: Rest<typeof SVD>): NDArray | NDArray[];
export function svd(a: ArrayLike, ...rest: unknown[]): NDArray | NDArray[] {
  const { full_matrices = true, compute_uv = true, hermitian } = SVD('svd', rest);
  if (!compute_uv) return singularValues('svd', a, hermitian);
  const [s, u, vh] = scope(() => decompose('svd', a, full_matrices ? 'complete' : 'reduced', hermitian));
  return [u, s, vh];
}

/** The singular values, largest first. */
export function svdvals<A extends ArrayLike>(x: A, ...rest: []): NDArray<Measured<A>> {
  NO_OPTIONS('svdvals', rest);
  return singularValues('svdvals', x);
}
