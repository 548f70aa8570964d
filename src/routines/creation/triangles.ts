// The parts of a matrix on one side of a diagonal.

import { refuse } from '../../../compiler/errors.js';
import { float64 } from '../../../compiler/types/dtype.js';
import { showShape, sizeOf } from '../../../compiler/types/shape.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { type IntegerLike, integerOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { DTypeLike } from '../../array/dtypes/spelling.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { zeros } from '../../operations/creation/filled.js';
import { nonzero } from '../../operations/indexing/nonzero.js';
import { where } from '../../operations/ufuncs/where.js';
import { openGrid } from '../axis.js';

/** The signature of the routines whose one option is the diagonal `k`. */
export const WHICH_DIAGONAL = signature<{ k?: IntegerLike }>()(['k']);

type Side = 'lower' | 'upper';

const TRI = signature<{ M?: IntegerLike | null; k?: IntegerLike; dtype?: DTypeLike | null }>()(['M', 'k', 'dtype']);
const TRIANGLE_INDICES = signature<{ k?: IntegerLike; m?: IntegerLike | null }>()(['k', 'm']);

function triangleMask(side: Side, height: unknown, width: unknown, k: unknown = 0): NDArray<'bool'> {
  const shape = [height, width].map((extent) => Math.max(0, integerOf('the size of a matrix', extent)));
  checkAllocatable(sizeOf(shape));
  const [rows, columns] = openGrid(shape);
  const edge = rows.add(Math.max(-shape[0], Math.min(shape[1], integerOf('k', k))));
  return side === 'lower' ? columns.le(edge) : columns.ge(edge);
}

/** The elements of `a` where `mask` holds, and its dtype's zero elsewhere. */
export const keptWhere = (mask: NDArray, a: NDArray): Made =>
  made(where(mask, a, zeros([], a.dtype)).astype(a.dtype, { copy: false }));

/** An `N` by `M` matrix with ones on and below diagonal `k` and zeros above, float64 by default. */
export function tri(N: IntegerLike, ...rest: Rest<typeof TRI>): NDArray {
  const { M, k, dtype } = TRI('tri', rest);
  return scope(() => triangleMask('lower', N, M ?? N, k).astype(dtype ?? float64));
}

function triangle(name: string, side: Side, m: unknown, rest: readonly unknown[]): Made {
  const { k } = WHICH_DIAGONAL(name, rest);
  return scope(() => {
    const source = toArray(m);
    if (source.ndim === 0) refuse('TypeError', `${name} needs an array with at least one axis`);
    const [height, width = height] = source.shape.slice(-2);
    return keptWhere(triangleMask(side, height, width, k), source);
  });
}

/** A copy with zeros above diagonal `k` of the last two axes. */
export const tril = <A extends ArrayLike>(m: A, ...rest: Rest<typeof WHICH_DIAGONAL>): NDArray<Of<A>> =>
  triangle('tril', 'lower', m, rest);

/** A copy with zeros below diagonal `k` of the last two axes. */
export const triu = <A extends ArrayLike>(m: A, ...rest: Rest<typeof WHICH_DIAGONAL>): NDArray<Of<A>> =>
  triangle('triu', 'upper', m, rest);

function triangleIndices(name: string, side: Side, n: unknown, rest: readonly unknown[]): NDArray<'int64'>[] {
  const { k, m } = TRIANGLE_INDICES(name, rest);
  return scope(() => nonzero(triangleMask(side, n, m ?? n, k)));
}

/** The rows and the columns of the elements on and below diagonal `k` of an `n` by `m` matrix. */
export const tril_indices = (n: IntegerLike, ...rest: Rest<typeof TRIANGLE_INDICES>): NDArray<'int64'>[] =>
  triangleIndices('tril_indices', 'lower', n, rest);

/** The rows and the columns of the elements on and above diagonal `k` of an `n` by `m` matrix. */
export const triu_indices = (n: IntegerLike, ...rest: Rest<typeof TRIANGLE_INDICES>): NDArray<'int64'>[] =>
  triangleIndices('triu_indices', 'upper', n, rest);

function triangleIndicesFrom(name: string, side: Side, arr: unknown, rest: readonly unknown[]): NDArray<'int64'>[] {
  const { shape } = toArray(arr);
  if (shape.length !== 2) refuse('ValueError', `${name} takes a matrix, not shape ${showShape(shape)}`);
  return triangleIndices(name, side, shape[0], [WHICH_DIAGONAL(name, rest).k, shape[1]]);
}

/** `tril_indices` for the shape of the matrix `arr`. */
export const tril_indices_from = (arr: ArrayLike, ...rest: Rest<typeof WHICH_DIAGONAL>): NDArray<'int64'>[] =>
  triangleIndicesFrom('tril_indices_from', 'lower', arr, rest);

/** `triu_indices` for the shape of the matrix `arr`. */
export const triu_indices_from = (arr: ArrayLike, ...rest: Rest<typeof WHICH_DIAGONAL>): NDArray<'int64'>[] =>
  triangleIndicesFrom('triu_indices_from', 'upper', arr, rest);
