// `np.polynomial.polyutils`. Every export of this file is public.

import { refuse } from '../../compiler/errors.js';
import { float64, isInteger } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { showShape } from '../../compiler/types/shape.js';
import { numberOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { byPart } from '../operations/complex.js';
import { iota } from '../operations/creation/ranges.js';
import { slice } from '../operations/indexing/entries.js';
import { atleast_1d, stack } from '../operations/shape/stack.js';
import { absolute } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';

const TRIM = signature<{ trim?: boolean }>()(['trim']);
const TOLERANCE = signature<{ tol?: number }>()(['tol']);

/** `seq` without its last zeros, but never without its first element. */
export function trimseq(seq: ArrayLike): NDArray {
  return scope(() => {
    const c: NDArray = toArray(seq);
    return c.at(
      slice(
        c.length === 0
          ? 0
          : 1 +
              where(c.ne(0), iota([c.length]), 0)
                .max()
                .item(),
      ),
    );
  });
}

/** Vectors of coefficients, as copies of one float or complex dtype. */
export function as_series(alist: Iterable<ArrayLike>, ...rest: Rest<typeof TRIM>): NDArray[] {
  const { trim = true } = TRIM('as_series', rest);
  return scope(() => {
    const all = Array.from(alist, (each): NDArray => atleast_1d(each));
    for (const { size, ndim, shape, dtype } of all) {
      if (size === 0 || ndim > 1)
        refuse('ValueError', `coefficients are a vector that is not empty, not shape ${showShape(shape)}`);
      if (!'iufcO'.includes(dtype.kind)) refuse('ValueError', `coefficients are numbers, not ${dtype}`);
    }
    const dtype = promote(all.map(({ dtype: own }) => (isInteger(own) ? float64 : own)));
    return all.map((each) => (trim ? trimseq(each) : each).astype(dtype));
  });
}

/** `c` without the last coefficients whose magnitude is at most `tol`. */
export function trimcoef(c: ArrayLike, ...rest: Rest<typeof TOLERANCE>): NDArray {
  const tol = numberOf('tol', TOLERANCE('trimcoef', rest).tol ?? 0);
  if (tol < 0) refuse('ValueError', `tol must not be negative, but is ${tol}`);
  return scope(() => {
    const [series] = as_series([c]);
    const count = where(absolute(series).gt(tol), iota([series.length]).add(1), 0)
      .max()
      .item();
    return count === 0 ? series.at(':1').mul(0) : series.at(slice(count)).copy();
  });
}

/** The ends of the interval that holds `x`, or the corners of the rectangle for complex numbers. */
export function getdomain(x: ArrayLike): NDArray {
  return scope(() => {
    const [points] = as_series([x], false);
    const ends = (part: NDArray): NDArray => stack([part.min(), part.max()]);
    return points.dtype.kind === 'c' ? byPart(points, ends) : ends(points);
  });
}

/** The offset and the scale of the line that maps the interval `old` onto `to`. */
export function mapparms(old: ArrayLike, to: ArrayLike): [offset: NDArray, scale: NDArray] {
  return scope(() => {
    const [[a, b], [c, d]] = [old, to].map((ends): NDArray[] => [...toArray(ends)]);
    return [b.mul(c).sub(a.mul(d)).div(b.sub(a)), d.sub(c).div(b.sub(a))];
  });
}

/** `x` under that line. */
export function mapdomain(x: ArrayLike, old: ArrayLike, to: ArrayLike): NDArray {
  return scope(() => {
    const [offset, scale] = mapparms(old, to);
    return offset.add(scale.mul(x));
  });
}
