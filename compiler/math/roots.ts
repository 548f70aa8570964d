import type { Term } from '../ufuncs/term.js';
import { CBRT } from './coefficients.js';
import { isPositiveFinite, layout, leading, outside, pick, shiftDown, shiftUp, signed } from './float.js';
import { polynomial } from './polynomial.js';

/** (cbrt((1 + d) / (1 - d)) - 1) / d. In f64, d is so small that the start of the Taylor series serves. */
const CBRT_STEP = { ...CBRT, f64: [2 / 3, 2 / 9, 22 / 81] };

/** Taken from the exponent of the first guess, this centres its error, at 3.2%. */
const GUESS_CENTRING = 0.0337;

/** Scaling by 2 to this power brings the largest and the least numbers far enough in to be squared. A multiple of 3. */
const RESCALE = { f32: 90, f64: 600 };

/** A third of the bits, taken as an integer, is nearly a third of the logarithm. Floats do the division. */
function guessCbrt(a: Term): Term {
  const { width, fraction, bias } = layout(a);
  const dropped = width - fraction;
  const offset = ((2 * bias) / 3 - GUESS_CENTRING) * 2 ** (fraction - dropped);
  return shiftUp(
    shiftDown(a, dropped)
      .mul(1 / 3)
      .add((2 / 3) * 2 ** fraction + offset),
    dropped,
  );
}

const cube = (y: Term): Term => y.mul(y).mul(y);

/** Halley's iteration, which triples the correct digits. */
function improveCbrt(y: Term, a: Term): Term {
  const c = cube(y);
  const sum = c.add(a);
  return y.mul(sum.add(a).div(sum.add(c)));
}

/** The last step starts from a root so short that its cube is exact, and so perfect cubes come out exactly. */
function ordinaryCbrt(a: Term): Term {
  const guess = guessCbrt(a);
  const y = a.type === 'f32' ? leading(guess, 8) : leading(improveCbrt(guess, a), 17);
  const c = cube(y);
  const d = a.sub(c).div(a.add(c));
  return y.add(y.mul(d).mul(polynomial(d, pick(a, CBRT_STEP))));
}

export function cbrt(x: Term): Term {
  const a = x.abs();
  const least = layout(x).leastNormal * 4;
  const extreme = outside(a, least, 1 / least);
  const rescaled = (): Term => {
    const factor = (exponent: number): Term => x.constant(2 ** exponent).when(a.lt(1), 2 ** -exponent);
    const exponent = pick(x, RESCALE);
    return ordinaryCbrt(a.mul(factor(exponent))).mul(factor(-exponent / 3));
  };
  return signed(
    ordinaryCbrt(a).unless(extreme, () => a.unless(extreme.and(isPositiveFinite(a)), rescaled)),
    x,
  );
}

const sumOfSquares = (x: Term, y: Term): Term => x.mul(x).add(y.mul(y));

export function hypot(x: Term, y: Term): Term {
  const { leastNormal, fraction } = layout(x);
  const sum = sumOfSquares(x, y);
  return sum.sqrt().unless(outside(sum, leastNormal * 2 ** fraction, Infinity), () => {
    const factor = (exponent: number): Term => x.constant(2 ** exponent).when(sum.lt(1), 2 ** -exponent);
    const exponent = pick(x, RESCALE);
    const inward = factor(exponent);
    const length = sumOfSquares(x.mul(inward), y.mul(inward)).sqrt().mul(factor(-exponent));
    // An infinite side wins even over NaN.
    return length.except(x.abs().eq(Infinity).or(y.abs().eq(Infinity)), Infinity);
  });
}
