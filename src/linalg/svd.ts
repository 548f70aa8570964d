import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { Matrix } from './kernels/matrix.js';
import { SingularDecomposition, type SingularVectors } from './kernels/svd.js';
import {
  type Factored,
  InputStack,
  NOT_CONVERGED,
  OutputStack,
  refuseMatrix,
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

/** `[u, s, vh]` for the routine `name`. Without `vectors`, `u` and `vh` are empty. */
export function decompose(name: string, a: unknown, vectors: SingularVectors, hermitian = false): [Made, Made, Made] {
  const input = new InputStack(name, (hermitian ? toSquares : toMatrices)(name, a));
  const { batch, rows, columns, dtype } = input;
  const matrix = new Matrix(rows, columns);
  const solver = new SingularDecomposition(rows, columns, vectors);
  const u = new OutputStack(batch, rows, solver.u.columns);
  const s = new OutputStack(batch, solver.values.length);
  const vh = new OutputStack(batch, solver.v.columns, columns);
  const hasResults = solver.values.length + solver.u.columns + solver.v.columns > 0;
  for (let index = 0; hasResults && index < input.count; index++) {
    input.load(index, matrix);
    if (!solver.factor(hermitian ? matrix.mirrorLower() : matrix)) refuseMatrix(input, index, NOT_CONVERGED);
    u.pushMatrix(solver.u);
    s.pushAll(solver.values);
    vh.pushAll(solver.v.data);
  }
  return [u.finish(dtype), s.finish(dtype), vh.finish(dtype)];
}

/** The singular values for the routine `name`, largest first. */
export const singularValues = (name: string, a: unknown, hermitian = false): Made =>
  scope(() => decompose(name, a, 'none', hermitian)[1]);

/** `[u, s, vh]` with `a = u diag(s) vh` and `s` descending, or just `s` if `compute_uv` is false. */
export function svd<A extends ArrayLike>(
  a: A,
  ...rest:
    | [options?: SVDOptions & { compute_uv?: true }]
    | [full_matrices: boolean, compute_uv?: true, hermitian?: boolean]
): [u: NDArray<Factored<A>>, s: NDArray<Factored<A>>, vh: NDArray<Factored<A>>];
export function svd<A extends ArrayLike>(
  a: A,
  ...rest:
    | [options: SVDOptions & { compute_uv: false }]
    | [full_matrices: boolean, compute_uv: false, hermitian?: boolean]
): NDArray<Factored<A>>;
export function svd(a: ArrayLike, ...rest: Rest<typeof SVD>): NDArray | NDArray[];
export function svd(a: ArrayLike, ...rest: unknown[]): NDArray | NDArray[] {
  const { full_matrices = true, compute_uv = true, hermitian } = SVD('svd', rest);
  if (!compute_uv) return singularValues('svd', a, hermitian);
  return scope(() => decompose('svd', a, full_matrices ? 'complete' : 'reduced', hermitian));
}

/** The singular values, largest first. */
export function svdvals<A extends ArrayLike>(x: A, ...rest: []): NDArray<Factored<A>> {
  NO_OPTIONS('svdvals', rest);
  return singularValues('svdvals', x);
}
