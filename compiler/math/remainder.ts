import type { Term } from '../ufuncs/term.js';
import { isPositiveFinite, leading, pick, signed } from './float.js';

/** A quotient of this many bits multiplies either half of a divisor exactly. */
const DIGIT_BITS = { f32: 12, f64: 26 };

/** The digits of a quotient that long division takes on before the host does. */
const DIGITS = 3;

/** The exact remainder of a >= 0 by a finite b >= 0, if a / b fits one digit. */
function divideOnce(a: Term, b: Term): Term {
  const digit = a.div(b).floor();
  const high = leading(b, pick(a, DIGIT_BITS));
  const rest = a.sub(digit.mul(high)).sub(digit.mul(b.sub(high)));
  // The division may have rounded up to the next whole number.
  return rest.add(b.when(rest.lt(0), 0));
}

export function fmod(x: Term, y: Term): Term {
  const [a, b] = [x.abs(), y.abs()];
  const radix = 2 ** pick(x, DIGIT_BITS);
  const quotient = a.div(b);
  const longDivision = (): Term => {
    let rest = a;
    for (let place = DIGITS - 1; place >= 0; place--) {
      const divisor = b.mul(radix ** place);
      rest = rest.when(rest.lt(divisor), divideOnce(rest, divisor));
    }
    const tooLong = quotient
      .ge(radix ** DIGITS)
      .and(isPositiveFinite(a))
      .and(b.gt(0));
    return rest.unless(tooLong, () => a.host('fmod', b));
  };
  return signed(divideOnce(a, b).unless(quotient.ge(radix).or(b.eq(Infinity)), longDivision), x);
}
