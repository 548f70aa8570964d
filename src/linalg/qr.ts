import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { tril } from '../routines/creation/triangles.js';
import { assembled, diagonalOf, identityLike, isBlocked, rowsIn, working, zerosLike } from './blocked/blocks.js';
import { expanded, factorQR } from './blocked/householder.js';
import { Matrix } from './kernels/matrix.js';
import { Reflectors } from './kernels/reflectors.js';
import { type Factored, factoredDType, InputStack, OutputStack, toMatrices } from './stacks.js';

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
    return isBlocked(source) || mode === 'raw' ? byBlocks(source, mode) : plainly(source, mode);
  });
}

function byBlocks(a: NDArray, mode: Mode): NDArray | NDArray[] {
  const [dtype, [rows, columns]] = [factoredDType('qr', a), a.shape.slice(-2)];
  const { r, ...q } = factorQR(working(a));
  if (mode === 'r') return r.astype(dtype);
  const tall = assembled([r], [zerosLike(r, rows - rowsIn(r), columns)]);
  if (mode === 'raw')
    return [
      tall.add(assembled([tril(q.v, -1), zerosLike(r, rows, columns - rowsIn(r))])).mT.astype(dtype),
      diagonalOf(q.t).astype(dtype),
    ];
  const kept = mode === 'complete' ? tall : r;
  return [expanded(q, identityLike(r, rowsIn(kept))).astype(dtype), kept.astype(dtype)];
}

function plainly(a: NDArray, mode: Mode): NDArray | NDArray[] {
  const input = new InputStack('qr', a);
  const { batch, rows, columns, dtype } = input;
  const kept = mode === 'complete' ? rows : Math.min(rows, columns);
  const reflectors = new Reflectors(new Matrix(rows, columns));
  const [q, r] = [new Matrix(rows, mode === 'r' ? 0 : kept), new Matrix(kept, columns)];
  const [qs, rs] = [q, r].map((each) => new OutputStack(batch, each.rows, each.columns));
  for (let index = 0; kept > 0 && index < input.count; index++) {
    input.load(index, reflectors.vectors);
    reflectors.factor();
    rs.pushMatrix(r.setUpper(reflectors.vectors));
    if (mode !== 'r') qs.pushMatrix(reflectors.expand(q));
  }
  return mode === 'r' ? rs.finish(dtype) : [qs.finish(dtype), rs.finish(dtype)];
}
