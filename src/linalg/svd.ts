import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { isfinite } from '../operations/ufuncs/ufuncs.js';
import {
  adjoint,
  assembled,
  columnsIn,
  identityLike,
  isBlocked,
  mirrored,
  rowsIn,
  working,
  zerosLike,
} from './blocked/blocks.js';
import { bidiagonalize, expanded, factorQR, normalized, reflected } from './blocked/householder.js';
import { Matrix } from './kernels/matrix.js';
import { SingularDecomposition, type SingularVectors } from './kernels/svd.js';
import type { Measured } from './stacks.js';
import {
  type Factored,
  factoredDType,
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
  const source = (hermitian ? toSquares : toMatrices)(name, a);
  if (!isBlocked(source) || (!isfinite(source).all().item() && source.dtype.kind !== 'c'))
    return plainly(name, source, vectors, hermitian);
  const dtype = factoredDType(name, source);
  const isWide = rowsIn(source) < columnsIn(source);
  const [scaled, unit] = normalized(hermitian ? mirrored(working(source)) : working(isWide ? adjoint(source) : source));
  const [long, s, short] = ofTall(name, scaled, vectors);
  const [u, vh] = isWide ? [short, adjoint(long)] : [long, adjoint(short)];
  return [
    made(u.astype(dtype, { order: 'C' })),
    made(s.mul(unit).astype(dtype.word)),
    made(vh.astype(dtype, { order: 'C' })),
  ];
}

/** `[u, s, v]`, by way of a triangle and then a real band. */
function ofTall(name: string, a: NDArray, vectors: SingularVectors): NDArray[] {
  const [rows, columns] = a.shape.slice(-2);
  const first = rows > columns ? factorQR(a) : undefined;
  const { q, p, band } = bidiagonalize(first?.r ?? a);
  const [u, s, vh]: NDArray[] = plainly(name, band, vectors, false);
  if (vectors === 'none') return [u, s, vh];
  let long = reflected(q, working(u, a.dtype));
  const extra = vectors === 'complete' ? rows - columns : 0;
  if (extra > 0)
    long = assembled([long, zerosLike(a, columns, extra)], [zerosLike(a, extra, columns), identityLike(a, extra)]);
  return [first ? expanded(first, long) : long, s, reflected(p, working(vh.mT, a.dtype))];
}

function plainly(name: string, a: NDArray, vectors: SingularVectors, hermitian: boolean): [Made, Made, Made] {
  const input = new InputStack(name, a);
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
  return scope(() => decompose('svd', a, full_matrices ? 'complete' : 'reduced', hermitian));
}

/** The singular values, largest first. */
export function svdvals<A extends ArrayLike>(x: A, ...rest: []): NDArray<Measured<A>> {
  NO_OPTIONS('svdvals', rest);
  return singularValues('svdvals', x);
}
