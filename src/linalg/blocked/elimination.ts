// Triangular systems, and the factorisations of LU and Cholesky.

import { complex128, float64, int64 } from '../../../compiler/types/dtype.js';
import type { NDArray } from '../../array/ndarray.js';
import { commonShape } from '../../array/nodes/views.js';
import { copyOut } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import { real } from '../../operations/complex.js';
import { array } from '../../operations/creation/copies.js';
import { ones, zeros } from '../../operations/creation/filled.js';
import { iota } from '../../operations/creation/ranges.js';
import { swept } from '../../operations/grouping/sweep.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { concatenate } from '../../operations/shape/concatenate.js';
import { absolute, maximum, sqrt } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { take_along_axis } from '../../routines/indexing/along.js';
import { factorCholesky } from '../kernels/cholesky.js';
import { eliminateComplex, substituteComplex } from '../kernels/complex.js';
import { PivotedLU } from '../kernels/lu.js';
import { floats, Matrix } from '../kernels/matrix.js';
import { swap } from '../kernels/vectors.js';
import {
  above,
  adjoint,
  arrayFrom,
  assembled,
  below,
  columnsIn,
  diagonalOf,
  halfOf,
  isPanel,
  leftOf,
  loadInto,
  rightOf,
  rowsIn,
  zerosLike,
} from './blocks.js';

const SUBSTITUTED = 48;
/** Up to this many complex multiplications, a plain loop is done before the kernels of a halving have started. */
const COMPLEX_WORK = 1 << 19;

const pairsOf = (a: NDArray): Float64Array => new Float64Array(copyOut(a, complex128).buffer, 0, 2 * a.size);
const fromPairs = (pairs: Float64Array, shape: number[]): NDArray => array(pairs).view(complex128).reshape(shape);

/** Solves with the lower triangle of `a`, or with ones on its diagonal. */
export function solveLower(a: NDArray, b: NDArray, isUnit: boolean): NDArray {
  const order = columnsIn(a);
  return scope(() => {
    if (order === 0 || b.size === 0) return b.copy();
    if (a.ndim === 2 && b.ndim === 2 && a.dtype.kind === 'f' && order <= SUBSTITUTED)
      return swept({ name: 'substitution', settings: [Number(isUnit), order] }, float64, [
        b,
        a.flatten().compute(),
      ]).compute();
    if (a.ndim === 2 && b.ndim === 2 && a.dtype === complex128 && order * b.size <= COMPLEX_WORK) {
      const sides = pairsOf(b);
      substituteComplex(pairsOf(a), sides, order, isUnit);
      return fromPairs(sides, b.shape);
    }
    if (order === 1) return (isUnit ? b.copy() : b.div(a)).compute();
    const half = halfOf(order);
    const first = solveLower(leftOf(above(a, half), half), above(b, half), isUnit);
    const rest = below(b, half)
      .sub(leftOf(below(a, half), half).matmul(first))
      .compute();
    return assembled([first], [solveLower(rightOf(below(a, half), half), rest, isUnit)]);
  });
}

export const solveUpper = (a: NDArray, b: NDArray, isUnit: boolean): NDArray =>
  solveLower(a.at('..., ::-1, ::-1'), b.at('..., ::-1, :'), isUnit).at('..., ::-1, :');

/** `a[order] = L U`, with both triangles in `packed`. `sign` is that of the permutation. */
export interface Elimination {
  readonly packed: NDArray;
  readonly order: NDArray;
  readonly sign: NDArray;
}

const permuted = (a: NDArray, order: NDArray): NDArray =>
  order.ndim === 1 ? a.at('...', order, ':') : take_along_axis(a, order.at('..., None'), -2);

function withSwaps(packed: NDArray, swaps: Int32Array): Elimination {
  const order = new Int32Array(rowsIn(packed)).map((_, row) => row);
  for (const [row, other] of swaps.entries()) swap(order, row, other);
  const sign = swaps.reduce((sofar, other, row) => (other === row ? sofar : -sofar), 1);
  return { packed, order: array(order), sign: array(sign) };
}

function eliminatePanel(a: NDArray): Elimination {
  const lu = new PivotedLU(columnsIn(a), rowsIn(a));
  loadInto(lu.a, a);
  lu.factor();
  return withSwaps(arrayFrom(lu.a), lu.swaps);
}

function eliminateComplexPanel(a: NDArray): Elimination {
  const pairs = pairsOf(a);
  const swaps = eliminateComplex(pairs, rowsIn(a), columnsIn(a));
  return withSwaps(fromPairs(pairs, a.shape), swaps);
}

function eliminateColumn(a: NDArray): Elimination {
  const [best, rows] = [absolute(a).argmax(-2).compute(), iota([rowsIn(a)])];
  const order = where(rows.eq(0), best, where(rows.eq(best), 0, rows)).compute();
  const swapped = permuted(a, order).compute();
  const pivot = above(swapped, 1);
  return {
    packed: assembled([pivot], [below(swapped, 1).div(where(pivot.eq(0), 1, pivot))]),
    order,
    sign: where(best.at('..., 0').eq(0), 1, -1),
  };
}

/** With partial pivoting. `a` has at least as many rows as columns. */
export function eliminate(a: NDArray): Elimination {
  const columns = columnsIn(a);
  return scope(() => {
    if (columns === 0)
      return { packed: a.copy(), order: zeros(a.shape.slice(0, -1), int64), sign: ones(a.shape.slice(0, -2)) };
    if (isPanel(a)) return eliminatePanel(a);
    if (a.ndim === 2 && a.dtype === complex128 && columns * a.size <= COMPLEX_WORK) return eliminateComplexPanel(a);
    if (columns === 1) return eliminateColumn(a);
    const half = halfOf(columns);
    const first = eliminate(leftOf(a, half));
    const [corner, lower] = [above(first.packed, half), below(first.packed, half)];
    const right = permuted(rightOf(a, half), first.order).compute();
    const upper = solveLower(corner, above(right, half), true);
    const second = eliminate(below(right, half).sub(lower.matmul(upper)).compute());
    return {
      packed: assembled([corner, upper], [permuted(lower, second.order), second.packed]),
      order: concatenate(
        [leftOf(first.order, half), take_along_axis(rightOf(first.order, half), second.order, -1)],
        -1,
      ).compute(),
      sign: first.sign.mul(second.sign).compute(),
    };
  });
}

export const isSingular = ({ packed }: Elimination): NDArray => diagonalOf(packed).eq(0).any(-1);

/** The stacks broadcast. */
export function solveEliminated({ packed, order }: Elimination, b: NDArray): NDArray {
  const batch = commonShape([packed.shape.slice(0, -2), b.shape.slice(0, -2)]);
  const sides = permuted(
    broadcast_to(b, [...batch, ...b.shape.slice(-2)]),
    order.ndim === 1 ? order : broadcast_to(order, [...batch, rowsIn(b)]),
  );
  return solveUpper(packed, solveLower(packed, sides.compute(), true), false);
}

/** The lower factor, from the lower triangle. Its diagonal has a 0 where a matrix is not positive definite. */
export function choleskyFactor(a: NDArray): NDArray {
  const order = columnsIn(a);
  return scope(() => {
    if (order <= 1)
      return sqrt(maximum(real(a), 0))
        .astype(a.dtype)
        .compute();
    if (isPanel(a)) {
      const factor = loadInto(new Matrix(order, order), a);
      return factorCholesky(factor, floats(order)) ? arrayFrom(factor) : zerosLike(a, order, order);
    }
    const half = halfOf(order);
    const first = choleskyFactor(leftOf(above(a, half), half));
    const upper = solveLower(first, adjoint(leftOf(below(a, half), half)), false);
    const second = choleskyFactor(rightOf(below(a, half), half).sub(adjoint(upper).matmul(upper)).compute());
    return assembled([first, zerosLike(a, half, order - half)], [adjoint(upper), second]);
  });
}
