import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import type { Matrix } from './dense/matrix.js';
import { factorQR } from './dense/reflectors.js';
import { eachMatrix, type Factored, factoredDType, toMatrices } from './stacks.js';

type Mode = 'reduced' | 'complete' | 'r' | 'raw';

const QR = signature<{ mode?: Mode }>()(['mode']);

/** `[q, r]` with `a = q r`, `q` orthonormal and `r` upper triangular. `'complete'` makes `q` square; `'r'` gives just `r`. */
export function qr<A extends ArrayLike>(
  a: A,
  mode?: Exclude<Mode, 'r'> | { mode?: Exclude<Mode, 'r'> },
): [q: NDArray<Factored<A>>, r: NDArray<Factored<A>>];
export function qr<A extends ArrayLike>(a: A, mode: 'r' | { mode: 'r' }): NDArray<Factored<A>>;
export function qr(a: ArrayLike, ...rest: Rest<typeof QR>): NDArray | NDArray[];
export function qr(a: ArrayLike, ...rest: unknown[]): NDArray | NDArray[] {
  const mode = oneOf('mode', QR('qr', rest).mode ?? 'reduced', ['reduced', 'complete', 'r', 'raw']);
  return scope(() => {
    const source = toMatrices('qr', a);
    const [dtype, [rows, columns]] = [factoredDType('qr', source), source.shape.slice(-2)];
    const kept = mode === 'complete' ? rows : Math.min(rows, columns);
    if (mode === 'r') return eachMatrix([source], [[dtype, kept, columns]], (matrix) => [factorQR(matrix.copy()).r])[0];
    if (mode === 'raw')
      return eachMatrix(
        [source],
        [
          [dtype, columns, rows],
          [dtype, kept],
        ],
        packed,
      );
    return eachMatrix(
      [source],
      [
        [dtype, rows, kept],
        [dtype, kept, columns],
      ],
      (matrix) => {
        const { q, r } = factorQR(matrix.copy());
        const padded = kept > r.rows ? r.zeros(kept, columns) : r;
        if (padded !== r) padded.block(0, 0, r.rows, columns).assign(r);
        return [q.expand(kept), padded];
      },
    );
  });
}

/** As LAPACK leaves it: `r` above the reflectors, transposed, and their factors. */
function packed(a: Matrix): Matrix[] {
  const { q, r } = factorQR(a.copy());
  for (let i = 0; i < r.rows; i++) q.vectors.row(i, i).assign(r.row(i, i));
  return [q.vectors.T, q.taus];
}
