import { bool, complex64, complex128, float32 } from '../../compiler/types/dtype.js';
import { budget } from '../../runtime/budget.js';
import { NO_OPTIONS } from '../array/arguments/keywords.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { frombuffer } from '../operations/bytes.js';
import { complexNode, imag, real } from '../operations/complex.js';
import { array } from '../operations/creation/copies.js';
import { zeros } from '../operations/creation/filled.js';
import { Real } from '../operations/ufuncs/real.js';
import { absolute, conjugate, isfinite, sqrt, square } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { take_along_axis } from '../routines/indexing/along.js';
import { roll } from '../routines/manipulation/flip.js';
import { columnsIn, diagonalOf, identityLike, working } from './blocked/blocks.js';
import { hessenberg, normalized, reflected } from './blocked/householder.js';
import { floats } from './kernels/matrix.js';
import type { Planes } from './kernels/schur.js';
import { balance, Schur } from './kernels/schur.js';
import { factoredDType, NOT_CONVERGED, refuseMatrix, refuseWhere, toSquares } from './stacks.js';

const complexOf = (re: NDArray, im: NDArray): NDArray =>
  fromNode(complexNode({ re: new Real(re.node()), im: new Real(im.node()) }, complex128));
const planesOf = (a: NDArray): Planes => ({
  re: real(a).toTypedArray() as Float64Array,
  im: imag(a).toTypedArray() as Float64Array,
});

/** Columns of length 1. The largest element of a complex one is real. */
function unitColumns(vectors: NDArray, isRealColumn: NDArray): NDArray {
  const scaled = vectors.div(absolute(vectors).max(-2, { keepdims: true })).compute();
  const peak = take_along_axis(scaled, absolute(scaled).argmax(-2, { keepdims: true }), -2);
  const turned = where(isRealColumn, real(scaled), scaled.mul(conjugate(peak)));
  return turned.div(sqrt(square(absolute(turned)).sum(-2, { keepdims: true })));
}

function eigen(name: 'eig' | 'eigvals', a: unknown): NDArray[] {
  const source = toSquares(name, a);
  const [dtype, order, { shape }] = [factoredDType(name, source), columnsIn(source), source];
  refuseWhere(isfinite(source).all([-2, -1]).not(), 'holds NaN or infinity');
  if (source.size === 0) return [zeros(shape.slice(0, -1), dtype), zeros(shape, dtype)];
  budget.current()?.spend(25 * source.size * order);
  const [count, area, isRealInput] = [source.size / order ** 2, order ** 2, dtype.kind === 'f'];
  const part = (all: Float64Array, index: number): Float64Array => all.subarray(index * area, (index + 1) * area);
  const matrix = ({ re, im }: Planes, index: number): Planes => ({ re: part(re, index), im: part(im, index) });

  const [sizes, factors] = [absolute(working(source)).toTypedArray() as Float64Array, floats(count * order)];
  for (let index = 0; index < count; index++) factors.set(balance(part(sizes, index), order), index * order);
  const scales = array(factors).reshape([...shape.slice(0, -1), 1]);
  const [scaled, unit] = normalized(working(source).mul(scales.mT.div(scales)));
  const { q, h } = hessenberg(scaled);
  const [triangles, z] = [planesOf(h), name === 'eig' ? planesOf(reflected(q, identityLike(h, order))) : undefined];
  const [x, isSecond] = [
    { re: floats(z ? source.size : 0), im: floats(z ? source.size : 0) },
    new Uint8Array(count * order),
  ];
  for (let index = 0; index < count; index++) {
    const schur = new Schur(order, matrix(triangles, index), z && matrix(z, index), isRealInput);
    if (!schur.triangularize()) refuseMatrix({ batch: shape.slice(0, -2) }, index, NOT_CONVERGED);
    for (const row of schur.pairs) isSecond[index * order + row + 1] = 1;
    const found = z && schur.vectors();
    if (found) for (const plane of ['re', 'im'] as const) x[plane].set(found[plane], index * area);
  }

  const whole = ({ re, im }: Planes): NDArray => complexOf(array(re), array(im)).reshape(shape);
  const values = diagonalOf(whole(triangles)).mul(unit);
  const isAllReal = isRealInput && !isSecond.includes(1);
  const typed = (result: NDArray): NDArray =>
    isAllReal ? real(result).astype(dtype) : result.astype(dtype.word === float32 ? complex64 : complex128);
  if (!z) return [typed(values)];
  const vectors = unitColumns(
    whole(z).matmul(whole(x).mT).mul(scales),
    imag(values).eq(0).and(isRealInput).at('..., None, :'),
  ).compute();
  const mirrors = frombuffer(isSecond, bool).reshape([...shape.slice(0, -2), 1, order]);
  return [typed(values), typed(where(mirrors, conjugate(roll(vectors, 1, -1)), vectors))];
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
