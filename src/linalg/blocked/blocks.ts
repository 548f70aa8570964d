// Factorisations by halving, written on arrays. So their work is in the product kernel, and the same code serves complex
// numbers and runs across a stack. One real matrix is halved down to a panel for the plain kernels, and others to a column.

import { complex128, type DType, float64 } from '../../../compiler/types/dtype.js';
import type { NDArray } from '../../array/ndarray.js';
import { real } from '../../operations/complex.js';
import { array } from '../../operations/creation/copies.js';
import { empty, zeros } from '../../operations/creation/filled.js';
import { eye } from '../../operations/creation/ranges.js';
import { slice } from '../../operations/indexing/entries.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { conjugate } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { tril } from '../../routines/creation/triangles.js';
import type { Matrix } from '../kernels/matrix.js';

/** From this order on, one real matrix is worth the plans that its products need. */
const LARGE_ORDER = 96;
const PANEL = 16;
/** A panel of up to this many elements may be twice as wide. */
const SMALL_PANEL = 20_000;

export const isBlocked = (...arrays: NDArray[]): boolean =>
  arrays.some(({ dtype }) => dtype.kind === 'c') ||
  (arrays[0].ndim === 2 && Math.min(...arrays[0].shape) >= LARGE_ORDER);

/** `a` in double precision, and complex if `like` is. */
export const working = (a: NDArray, like: DType = a.dtype): NDArray =>
  a.astype(like.kind === 'c' ? complex128 : float64, { copy: false }).compute();

export const isPanel = (a: NDArray): boolean =>
  a.ndim === 2 && a.dtype.kind === 'f' && a.shape[1] <= (a.size <= SMALL_PANEL ? 2 * PANEL : PANEL);
export const rowsIn = (a: NDArray): number => a.shape[a.ndim - 2];
export const columnsIn = (a: NDArray): number => a.shape[a.ndim - 1];
/** Whole panels first, so that few shapes occur. */
export const halfOf = (count: number): number => (count > PANEL ? PANEL * Math.ceil(count / 2 / PANEL) : count >> 1);

export const above = (a: NDArray, row: number): NDArray => a.at('...', slice(row), ':');
export const below = (a: NDArray, row: number): NDArray => a.at('...', slice(row, null), ':');
export const leftOf = (a: NDArray, column: number): NDArray => a.at('...', slice(column));
export const rightOf = (a: NDArray, column: number): NDArray => a.at('...', slice(column, null));

export const conjugated = (a: NDArray): NDArray => (a.dtype.kind === 'c' ? conjugate(a) : a);
export const adjoint = (a: NDArray): NDArray => conjugated(a).mT;
export const diagonalOf = (a: NDArray): NDArray => a.diagonal(0, -2, -1);
export const zerosLike = (a: NDArray, rows: number, columns: number): NDArray =>
  zeros([...a.shape.slice(0, -2), rows, columns], a.dtype);
export const identityLike = (a: NDArray, rows: number, columns = rows): NDArray =>
  broadcast_to(eye(rows, columns).astype(a.dtype), [...a.shape.slice(0, -2), rows, columns]);

/** The matrix of these rows of blocks. */
export function assembled(...rows: (readonly NDArray[])[]): NDArray {
  const [[first]] = rows;
  const total = (parts: readonly NDArray[], size: typeof rowsIn): number =>
    parts.reduce((count, part) => count + size(part), 0);
  const whole = empty(
    [
      ...first.shape.slice(0, -2),
      total(
        rows.map(([part]) => part),
        rowsIn,
      ),
      total(rows[0], columnsIn),
    ],
    first.dtype,
  );
  let top = 0;
  for (const row of rows) {
    let left = 0;
    for (const part of row) {
      whole.set('...', slice(top, top + rowsIn(part)), slice(left, left + columnsIn(part)), part);
      left += columnsIn(part);
    }
    top += rowsIn(row[0]);
  }
  return whole;
}

export function loadInto(matrix: Matrix, a: NDArray): Matrix {
  matrix.data.set(a.T.toTypedArray() as Float64Array);
  return matrix;
}

export const arrayFrom = ({ data, rows, columns }: Matrix): NDArray => array(data).reshape(columns, rows).T;

/** The Hermitian matrices with the lower triangles of `a`. */
export function mirrored(a: NDArray): NDArray {
  const strict = tril(a, -1);
  return where(eye(columnsIn(a)).eq(1), real(a), strict.add(adjoint(strict))).compute();
}
