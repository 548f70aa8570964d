import { refuse } from '../../compiler/errors.js';
import { float64 } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import { numberOf } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { array } from '../operations/creation/copies.js';
import { zeros } from '../operations/creation/filled.js';
import { slice } from '../operations/indexing/entries.js';
import { expand_dims } from '../operations/shape/axes.js';
import { absolute, square } from '../operations/ufuncs/ufuncs.js';
import { above, adjoint, below, isBlocked, leftOf, working } from './blocked/blocks.js';
import { factorQR, reflected } from './blocked/householder.js';
import { fitMinimumNorm } from './kernels/minimum-norm.js';
import { factoredDType, InputStack, NOT_CONVERGED, OutputStack, refuseMatrix, type Solved } from './stacks.js';
import { decompose } from './svd.js';

const LSTSQ = signature<{ rcond?: number | null }>()(['rcond']);

/**
 * The `x` of least norm among those that minimise `|a x - b|`, with the squared residuals, the rank and the singular
 * values of `a`. Those up to `rcond` times the largest count as zero.
 */
export function lstsq<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<typeof LSTSQ>
): [x: NDArray<Solved<A, B>>, residuals: NDArray<Solved<A, B>>, rank: number, s: NDArray<Solved<A, B>>] {
  const { rcond = null } = LSTSQ('lstsq', rest);
  return scope(() => {
    const [matrix, sides] = [toArray(a), toArray(b)];
    if (matrix.ndim !== 2 || sides.ndim < 1 || sides.ndim > 2 || matrix.length !== sides.length) {
      refuse(
        'LinAlgError',
        `lstsq needs a matrix, and a vector or matrix with as many rows, but the shapes are ${showShape(matrix.shape)} and ${showShape(sides.shape)}`,
      );
    }
    const dtype = factoredDType('lstsq', matrix, sides);
    const asked = rcond === null ? Number.EPSILON * Math.max(...matrix.shape) : numberOf('rcond', rcond);
    // As in LAPACK, a ratio outside (0, 1) stands for the machine's precision.
    const cutoff = asked > 0 && asked < 1 ? asked : Number.EPSILON / 2;
    const columns = sides.ndim === 1 ? expand_dims(sides, 1) : sides;
    const fit =
      dtype.kind === 'c'
        ? byDecomposition
        : isBlocked(matrix) && matrix.length > matrix.shape[1]
          ? byTriangle
          : plainly;
    const [x, residuals, rank, values] = fit(working(matrix, dtype), working(columns, dtype), cutoff);
    return [
      made((sides.ndim === 1 ? x.at(':, 0') : x).astype(dtype)),
      made(residuals.astype(dtype.word)),
      rank,
      made(values.astype(dtype.word)),
    ];
  });
}

type Fitted = [x: NDArray, residuals: NDArray, rank: number, s: NDArray];

const squaredLengths = (a: NDArray): NDArray => square(absolute(a)).sum(0);

function plainly(a: NDArray, b: NDArray, cutoff: number): Fitted {
  const input = new InputStack('lstsq', a);
  const { x, residuals, rank, values } =
    fitMinimumNorm(input.load(0), new InputStack('lstsq', b).load(0), cutoff) ?? refuseMatrix(input, 0, NOT_CONVERGED);
  return [new OutputStack([], x.rows, x.columns).pushMatrix(x).finish(float64), array(residuals), rank, array(values)];
}

function byTriangle(a: NDArray, b: NDArray, cutoff: number): Fitted {
  const [columns, { r, ...q }] = [a.shape[1], factorQR(a)];
  const turned = reflected(q, b, true);
  const [x, , rank, s] = plainly(r, above(turned, columns), cutoff);
  return [x, rank === columns ? squaredLengths(below(turned, columns)) : zeros(0), rank, s];
}

function byDecomposition(a: NDArray, b: NDArray, cutoff: number): Fitted {
  const [u, s, vh]: NDArray[] = decompose('lstsq', a, 'reduced');
  const rank = s
    .gt(s.max({ initial: 0 }).mul(cutoff))
    .sum()
    .item();
  const x = adjoint(above(vh, rank)).matmul(
    adjoint(leftOf(u, rank))
      .matmul(b)
      .div(s.at(slice(rank), null)),
  );
  return [x, rank === a.shape[1] && a.length > rank ? squaredLengths(b.sub(a.matmul(x))) : zeros(0), rank, s];
}
