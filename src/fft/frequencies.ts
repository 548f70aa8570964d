import { refuse } from '../../compiler/errors.js';
import type { Axes, IntegerLike } from '../array/arguments/integers.js';
import { allAxes, axisOf, countOf, integersOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made, Of } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { iota } from '../operations/creation/ranges.js';
import { multiply } from '../operations/ufuncs/ufuncs.js';
import { roll } from '../routines/manipulation/flip.js';

const SPACING = signature<{ d?: ArrayLike }>()(['d']);
const SHIFT = signature<{ axes?: Axes }>()(['axes']);

function frequencies(
  name: string,
  n: unknown,
  rest: unknown[],
  cycles: (count: number) => NDArray,
): NDArray<'float64'> {
  const [{ d = 1 }, count] = [SPACING(name, rest), countOf('n', n)];
  if (count === 0) refuse('ValueError', `${name} needs at least 1 point`);
  return scope(() => made(cycles(count).mul(multiply(count, d).rdiv(1))));
}

/** The frequency of each result of `fft`, for samples that lie `d` apart. */
export const fftfreq = (n: IntegerLike, ...rest: Rest<typeof SPACING>): NDArray<'float64'> =>
  frequencies('fftfreq', n, rest, (count) =>
    iota([count])
      .add(count >>> 1)
      .mod(count)
      .sub(count >>> 1),
  );

/** The same for `rfft`. */
export const rfftfreq = (n: IntegerLike, ...rest: Rest<typeof SPACING>): NDArray<'float64'> =>
  frequencies('rfftfreq', n, rest, (count) => iota([(count >>> 1) + 1]));

const shifted = (x: ArrayLike, axes: Axes | undefined, sign: number): Made =>
  scope(() => {
    const a: NDArray = toArray(x);
    const chosen = integersOf('an axis', axes ?? allAxes(a.ndim));
    return made(
      chosen.length === 0
        ? a.copy()
        : roll(
            a,
            chosen.map((axis) => sign * Math.floor(a.shape[axisOf(axis, a.ndim)] / 2)),
            chosen,
          ),
    );
  });

/** Moves the frequency 0 to the middle. */
export const fftshift = <A extends ArrayLike>(x: A, ...rest: Rest<typeof SHIFT>): NDArray<Of<A>> =>
  shifted(x, SHIFT('fftshift', rest).axes, 1);

/** The inverse of `fftshift`. */
export const ifftshift = <A extends ArrayLike>(x: A, ...rest: Rest<typeof SHIFT>): NDArray<Of<A>> =>
  shifted(x, SHIFT('ifftshift', rest).axes, -1);
