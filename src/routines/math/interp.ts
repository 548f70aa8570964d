import { refuse } from '../../../compiler/errors.js';
import type { ComplexName } from '../../../compiler/types/dtype.js';
import { complex128, float64 } from '../../../compiler/types/dtype.js';
import { numberOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { complexNode, imag, real } from '../../operations/complex.js';
import { filledVector, matching, realNumbers } from '../../operations/operands.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { join } from '../../operations/shape/concatenate.js';
import { Real } from '../../operations/ufuncs/real.js';
import { isnan } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { searchsorted } from '../sorting/search.js';
import { iscomplexobj } from './complex.js';

/** The keywords of `interp`. */
export interface InterpOptions {
  /** The value before the first point; by default that of the first. */
  left?: number | null;
  /** The value beyond the last point; by default that of the last. */
  right?: number | null;
  /** Makes the positions repeat, as angles do. */
  period?: number | null;
}

const INTERP = signature<InterpOptions>()(['left', 'right', 'period']);

function between(x: NDArray, xp: NDArray, fp: NDArray): NDArray {
  if (xp.size === 1) return broadcast_to(fp.at(0), x.shape);
  const segment = searchsorted(xp.at('1:-1'), x, 'right');
  const [x0, x1, f0, f1] = [xp, xp.at('1:'), fp, fp.at('1:')].map((each) => each.at(segment));
  const slope = f1.sub(f0).div(x1.sub(x0));
  const [forward, backward] = [slope.mul(x.sub(x0)).add(f0), slope.mul(x.sub(x1)).add(f1)];
  // An infinite value at one end spoils only the line that starts there.
  const line = where(isnan(forward), where(f0.eq(f1).and(x.eq(x)), f0, backward), forward);
  return where(x.eq(x1), f1, where(x.eq(x0), f0, line));
}

/** The points within one period, in order, and one more on each side. */
function onePeriod(xp: NDArray, fp: NDArray, period: number): NDArray[] {
  const order = xp.mod(period).argsort();
  const [xs, fs] = [xp.mod(period).at(order), fp.at(order)];
  return [join([xs.at('-1:').sub(period), xs, xs.at(':1').add(period)], {}), join([fs.at('-1:'), fs, fs.at(':1')], {})];
}

/** The values at `x` of the straight lines through the points `(xp, fp)`. `xp` must rise. */
export function interp<F extends ArrayLike>(
  x: ArrayLike,
  xp: ArrayLike,
  fp: F,
  ...rest: Rest<typeof INTERP>
): NDArray<[Of<F>] extends [ComplexName] ? 'complex128' : 'float64'> {
  const { left = null, right = null, period = null } = INTERP('interp', rest);
  return scope(() => {
    if (iscomplexobj(fp)) {
      const [re, im] = [real, imag].map((part) => {
        const [before, beyond] = [left, right].map((end) => (end === null ? end : Number(part(end))));
        return new Real(interp(x, xp, part(fp as ArrayLike), { left: before, right: beyond, period }).node());
      });
      return fromNode(complexNode({ re, im }, complex128));
    }
    const xs = filledVector('xp', realNumbers('xp', xp)).astype(float64, { copy: false });
    const fs = matching('fp', realNumbers('fp', fp), xs.shape).astype(float64, { copy: false });
    const at = realNumbers('x', x).astype(float64, { copy: false });
    if (period !== null) {
      const length = Math.abs(numberOf('period', period));
      if (length === 0) refuse('ValueError', 'period must not be 0; leave it out for positions that do not repeat');
      const [positions, values] = onePeriod(xs, fs, length);
      return made(between(at.mod(length), positions, values));
    }
    const before = left === null ? fs.at(0) : numberOf('left', left);
    const beyond = right === null ? fs.at(-1) : numberOf('right', right);
    return made(where(at.gt(xs.at(-1)), beyond, where(at.lt(xs.at(0)), before, between(at, xs, fs))));
  });
}
