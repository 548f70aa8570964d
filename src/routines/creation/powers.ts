// Values that grow by a constant factor.

import { refuse } from '../../../compiler/errors.js';
import { float64, int64, type NumberName } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { showShape } from '../../../compiler/types/shape.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { countOf, type IntegerLike } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { type DTypeLike, optionalDType } from '../../array/dtypes/spelling.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { iota, type LinspaceOptions, linspace } from '../../operations/creation/ranges.js';
import { moveaxis } from '../../operations/shape/axes.js';
import { log10, power, sign } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { lineShape } from '../axis.js';
import { fliplr } from '../manipulation/flip.js';
import { rankOf } from '../manipulation/measures.js';
import { withLeadingOnes } from '../manipulation/repeat.js';

const LOGSPACE = signature<LinspaceOptions & { base?: ArrayLike }>()(['num', 'endpoint', 'base', 'dtype', 'axis']);
const GEOMSPACE = signature<LinspaceOptions>()(['num', 'endpoint', 'dtype', 'axis']);
const VANDER = signature<{ N?: IntegerLike | null; increasing?: boolean }>()(['N', 'increasing']);

/** `samples`, which run along the first axis, as `dtype` and along `axis`. */
const arranged = (samples: NDArray, dtype: DTypeLike | null | undefined, axis: number): Made =>
  made(moveaxis(samples, 0, axis).astype(dtype ?? samples.dtype));

/** `num` powers of `base` (10), whose exponents are evenly spaced from `start` to `stop`. */
export function logspace(start: ArrayLike, stop: ArrayLike, ...rest: Rest<typeof LOGSPACE>): NDArray<NumberName> {
  const { base = 10, dtype, axis = 0, ...spacing } = LOGSPACE('logspace', rest);
  return scope(() => {
    const exponents = linspace(start, stop, spacing);
    const [count, ...others] = exponents.shape;
    return arranged(power(base, exponents.reshape([count, ...withLeadingOnes(others, rankOf(base))])), dtype, axis);
  });
}

/** `num` values from `start` to `stop`, each a constant multiple of the one before. The ends are exact. */
export function geomspace(start: ArrayLike, stop: ArrayLike, ...rest: Rest<typeof GEOMSPACE>): NDArray<NumberName> {
  const { dtype, axis = 0, num, endpoint = true } = GEOMSPACE('geomspace', rest);
  return scope(() => {
    const ends = [start, stop].map(toArray);
    if (ends.some((end) => end.eq(0).any().item()))
      refuse('ValueError', 'a geometric sequence cannot start or stop at 0');
    const working = promote([...ends.map((end) => end.dtype), optionalDType(dtype) ?? float64, 'float']);
    const [from, to] = ends.map((end) => end.astype(working));
    const direction = sign(from);
    const powers = logspace(log10(from.div(direction)), log10(to.div(direction)), { num, endpoint });
    const positions = iota(lineShape(powers.length, 0, powers.ndim));
    const inner = powers.mul(direction);
    const closed = endpoint ? where(positions.eq(powers.length - 1), to, inner) : inner;
    return arranged(where(positions.eq(0), from, closed), dtype, axis);
  });
}

/** The Vandermonde matrix: `N` columns of powers of the vector `x`, the highest first unless `increasing`. */
export function vander(x: ArrayLike, ...rest: Rest<typeof VANDER>): NDArray<NumberName> {
  const { N, increasing } = VANDER('vander', rest);
  return scope(() => {
    const source = toArray(x);
    if (source.ndim !== 1) refuse('ValueError', `vander takes a vector, not shape ${showShape(source.shape)}`);
    const [columns, dtype] = [countOf('N', N ?? source.size), promote([source.dtype, int64])];
    checkAllocatable(source.size * columns * dtype.itemsize);
    const powers = where(iota([columns]).eq(0), 1, source.astype(dtype).at(':, None')).cumprod(1);
    return increasing ? powers : fliplr(powers).copy();
  });
}
