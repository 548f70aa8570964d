// Polynomials as their coefficients, from the highest power down.

import { refuse } from '../../../compiler/errors.js';
import type { NumberName } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { countOf, type IntegerLike } from '../../array/arguments/integers.js';
import { NO_OPTIONS, type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { filledWith } from '../../operations/creation/filled.js';
import { iota } from '../../operations/creation/ranges.js';
import { filledVector } from '../../operations/operands.js';
import { join } from '../../operations/shape/concatenate.js';

const POLYDER = signature<{ m?: IntegerLike }>()(['m']);
const POLYINT = signature<{ m?: IntegerLike; k?: ArrayLike | null }>()(['m', 'k']);

function coefficientsOf(p: unknown): NDArray {
  const given: NDArray = toArray(p);
  if (given.ndim !== 1) refuse('ValueError', `coefficients come as a vector, not shape ${showShape(given.shape)}`);
  return given;
}

/** The powers from `count` down to 1. */
const powersFrom = (count: number): NDArray => iota([count]).neg().add(count);

/** The value at `x` of the polynomial with the coefficients `p`, highest power first, by Horner's rule. */
export function polyval(p: ArrayLike, x: ArrayLike, ...rest: []): NDArray<NumberName> {
  NO_OPTIONS('polyval', rest);
  return scope(() => {
    const [coefficients, at]: NDArray[] = [toArray(p), toArray(x)];
    let value: NDArray = filledWith(0, at.shape, at.dtype.native);
    for (let row = 0; row < coefficients.length; row++) {
      const previous = value;
      value = scope(() => previous.mul(at).add(coefficients.at(row, '...')));
      previous.dispose();
    }
    return made(value);
  });
}

/** The coefficients of the `m`th derivative of a polynomial. */
export function polyder(p: ArrayLike, ...rest: Rest<typeof POLYDER>): NDArray<NumberName> {
  const order = countOf('the order m', POLYDER('polyder', rest).m ?? 1);
  return scope(() => {
    let result = coefficientsOf(p);
    for (let left = Math.min(order, result.size); left > 0; left--)
      result = result.at(':-1').mul(powersFrom(result.size - 1));
    return made(result);
  });
}

/** The coefficients of the `m`th antiderivative of a polynomial. `k` holds the constants of integration, in order. */
export function polyint(p: ArrayLike, ...rest: Rest<typeof POLYINT>): NDArray<NumberName> {
  const { m = 1, k } = POLYINT('polyint', rest);
  const order = countOf('the order m', m);
  return scope(() => {
    let result = coefficientsOf(p);
    const constants = filledVector('k', k ?? 0);
    if (constants.size > 1 && constants.size < order)
      refuse('ValueError', `k must hold one constant or ${order}, not ${constants.size}`);
    // Every step makes a longer vector, so an absurd order is refused by their total.
    checkAllocatable(8 * order * order);
    for (let step = 0; step < order; step++)
      result = join(
        [result.div(powersFrom(result.size)), constants.at(constants.size > 1 ? step : 0, null)],
        {},
      ).compute();
    return made(result);
  });
}
