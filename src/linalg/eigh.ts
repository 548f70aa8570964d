import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { adjoint, isBlocked, mirrored, working } from './blocked/blocks.js';
import { normalized, reflected, tridiagonalize } from './blocked/householder.js';
import { SymmetricEigen } from './kernels/eigen.js';
import type { Measured } from './stacks.js';
import {
  type Factored,
  factoredDType,
  InputStack,
  NOT_CONVERGED,
  OutputStack,
  refuseMatrix,
  toSquares,
} from './stacks.js';

const EIGH = signature<{ UPLO?: 'L' | 'U' | 'l' | 'u' }>()(['UPLO']);

function eigen(name: 'eigh' | 'eigvalsh', a: unknown, rest: readonly unknown[]): [Made, Made] {
  const { UPLO = 'L' } = EIGH(name, rest);
  const isUpper = oneOf('UPLO', UPLO, ['L', 'U', 'l', 'u']).toUpperCase() === 'U';
  const given = toSquares(name, a);
  const source = isUpper ? adjoint(given) : given;
  if (!isBlocked(source)) return plainly(name, source);
  const dtype = factoredDType(name, source);
  const [scaled, unit] = normalized(mirrored(working(source)));
  const { q, band } = tridiagonalize(scaled);
  const [values, vectors]: NDArray[] = plainly(name, band);
  return [
    made(values.mul(unit).astype(dtype.word)),
    made(name === 'eigh' ? reflected(q, working(vectors, dtype)).astype(dtype) : vectors),
  ];
}

function plainly(name: 'eigh' | 'eigvalsh', a: NDArray): [Made, Made] {
  const input = new InputStack(name, a);
  const { batch, rows, dtype } = input;
  const solver = new SymmetricEigen(rows, name === 'eigh');
  const [values, vectors] = [new OutputStack(batch, rows), new OutputStack(batch, rows, solver.vectors ? rows : 0)];
  for (let index = 0; rows > 0 && index < input.count; index++) {
    input.load(index, solver.a);
    if (!solver.factor()) refuseMatrix(input, index, NOT_CONVERGED);
    values.pushAll(solver.values);
    if (solver.vectors) vectors.pushMatrix(solver.vectors);
  }
  return [values.finish(dtype), vectors.finish(dtype)];
}

/** The eigenvalues of a symmetric or Hermitian matrix, ascending, and its eigenvectors as columns. Only the triangle `UPLO` is read. */
export function eigh<A extends ArrayLike>(
  a: A,
  ...rest: Rest<typeof EIGH>
): [eigenvalues: NDArray<Measured<A>>, eigenvectors: NDArray<Factored<A>>] {
  return scope(() => eigen('eigh', a, rest));
}

/** The eigenvalues of a symmetric or Hermitian matrix, ascending. Only the triangle `UPLO` is read. */
export function eigvalsh<A extends ArrayLike>(a: A, ...rest: Rest<typeof EIGH>): NDArray<Measured<A>> {
  return scope(() => eigen('eigvalsh', a, rest)[0]);
}
