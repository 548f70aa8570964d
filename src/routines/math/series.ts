// Routines that run along one axis of samples.

import { refuse } from '../../../compiler/errors.js';
import { type FloatName, isInteger, isReal, type NumberName } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { showShape } from '../../../compiler/types/shape.js';
import { identityOf } from '../../../compiler/ufuncs/table.js';
import { axisOf, numberOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { isBare, weakOf } from '../../array/arguments/scalars.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { full } from '../../operations/creation/filled.js';
import { laidAlong, sliceAlong, toFloats } from '../../operations/operands.js';
import { reductionDType } from '../../operations/reductions/reduce.js';
import { accumulate, type ScanOptions } from '../../operations/reductions/scans.js';
import { join } from '../../operations/shape/concatenate.js';
import { atleast_1d } from '../../operations/shape/stack.js';
import { into } from '../../operations/ufuncs/deliver.js';
import { absolute } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { diff } from './differences.js';

const TRAPEZOID = signature<{ x?: ArrayLike | null; dx?: ArrayLike; axis?: number }>()(['x', 'dx', 'axis']);
const CUMULATIVE = signature<ScanOptions & { include_initial?: boolean }>()(
  [],
  ['axis', 'dtype', 'out', 'include_initial'],
);
const UNWRAP = signature<{ discont?: number | null; axis?: number; period?: number }>()(
  ['discont', 'axis'],
  ['period'],
);

/** The integral of `y` along `axis` by the trapezoidal rule, over the points `x` or in steps of `dx`. */
export function trapezoid(y: ArrayLike, ...rest: Rest<typeof TRAPEZOID>): NDArray<FloatName> {
  const { x = null, dx = 1, axis = -1 } = TRAPEZOID('trapezoid', rest);
  return scope(() => {
    const values: NDArray = toArray(y);
    const along = axisOf(axis, values.ndim);
    let steps = dx;
    if (x !== null) {
      const points: NDArray = toArray(x);
      steps = points.ndim === 1 ? laidAlong(diff(points), along, values.ndim) : diff(points, 1, axis);
    }
    const heights = sliceAlong(values, along, '1:').add(sliceAlong(values, along, ':-1'));
    return made(
      (x === null && isBare(dx) && isReal(heights.dtype) ? toFloats(heights) : heights).mul(steps).div(2).sum(axis),
    );
  });
}

function runningTotal(name: string, ufunc: 'add' | 'multiply', x: ArrayLike, rest: readonly unknown[]): Made {
  const { include_initial, ...options } = CUMULATIVE(name, rest);
  return scope(() => {
    const source = atleast_1d(x);
    if ((options.axis ?? null) === null && source.ndim > 1)
      refuse('ValueError', `${name} needs an axis for shape ${showShape(source.shape)}`);
    if (!include_initial) return accumulate(ufunc, source, options);
    const axis = axisOf(options.axis ?? 0, source.ndim);
    const dtype = isReal(source.dtype) ? reductionDType(ufunc, source.dtype, options) : options.dtype;
    const totals = accumulate(ufunc, source, { axis, dtype });
    const initial = full(source.shape.with(axis, 1), Number(identityOf(ufunc)), totals.dtype);
    return into(join([initial, totals], { axis }), options.out);
  });
}

/** The running sum along `axis`, which only a vector may leave out. `include_initial` starts it with 0. */
export const cumulative_sum = (x: ArrayLike, ...rest: Rest<typeof CUMULATIVE>): NDArray<NumberName> =>
  runningTotal('cumulative_sum', 'add', x, rest);

/** The running product along `axis`, which only a vector may leave out. `include_initial` starts it with 1. */
export const cumulative_prod = (x: ArrayLike, ...rest: Rest<typeof CUMULATIVE>): NDArray<NumberName> =>
  runningTotal('cumulative_prod', 'multiply', x, rest);

/** Adds whole periods (2π by default) to the phases `p`, so that no jump of `discont` or more exceeds half a period. */
export function unwrap(p: ArrayLike, ...rest: Rest<typeof UNWRAP>): NDArray<NumberName> {
  const { discont, axis = -1, period: given = 2 * Math.PI } = UNWRAP('unwrap', rest);
  const period = numberOf('period', given);
  return scope(() => {
    const phases: NDArray = toArray(p);
    const along = axisOf(axis, phases.ndim);
    const jumps = diff(phases, 1, along);
    const dtype = promote([jumps.dtype, weakOf(period)]);
    const half = period / 2;
    const low = isInteger(dtype) ? Math.floor(-half) + (period % 2 === 0 ? 0 : 1) : -half;
    const wrapped = jumps.sub(low).mod(period).add(low);
    // A jump of exactly half a period keeps its direction.
    const least = where(wrapped.eq(-half).and(jumps.gt(0)), wrapped.neg(), wrapped);
    const corrections = where(absolute(jumps).lt(discont ?? half), 0, least.sub(jumps));
    const later = sliceAlong(phases, along, '1:').add(corrections.cumsum(along));
    return join([sliceAlong(phases, along, ':1'), later], { axis: along, dtype, casting: 'unsafe' });
  });
}
