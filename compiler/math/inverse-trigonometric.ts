import type { Term } from '../ufuncs/term.js';
import { ARCSIN, ARCTAN } from './coefficients.js';
import { hasSignBit, pick, signed } from './float.js';
import { oddRatio } from './polynomial.js';

const HALF_PI = Math.PI / 2;

/** asin(a) for a up to 1/2, and acos(a) / 2 = asin(sqrt((1 - a) / 2)) above: whichever has the lesser argument. */
function foldedArcsin(a: Term): Term {
  const folded = a.constant(0.5).sub(a.mul(0.5));
  return oddRatio(folded.sqrt().lesser(a), folded.lesser(a.mul(a)), pick(a, ARCSIN));
}

export function arcsin(x: Term): Term {
  const a = x.abs();
  const angle = foldedArcsin(a);
  return signed(angle.except(a.gt(0.5), x.constant(HALF_PI).sub(angle.add(angle))), x);
}

export function arccos(x: Term): Term {
  const a = x.abs();
  const halfPi = x.constant(HALF_PI);
  const angle = signed(foldedArcsin(a), x);
  const nearestEnd = halfPi.sub(signed(halfPi, x));
  return halfPi.sub(angle).except(a.gt(0.5), nearestEnd.add(angle.add(angle)));
}

/** The angle in the first quadrant whose tangent, or cotangent where `steep`, is t <= 1. */
function firstQuadrant(t: Term, steep: Term): Term {
  const angle = oddRatio(t, t.mul(t), pick(t, ARCTAN));
  return angle.except(steep, t.constant(HALF_PI).sub(angle));
}

export function arctan(x: Term): Term {
  const a = x.abs();
  return signed(firstQuadrant(a.lesser(x.constant(1).div(a)), a.gt(1)), x);
}

export function arctan2(y: Term, x: Term): Term {
  const [rise, run] = [y.abs(), x.abs()];
  // Each keeps its own left operand beside a NaN, so either NaN reaches the quotient.
  const quotient = rise.lesser(run).div(run.greater(rise));
  // 0/0 counts as 0, and inf/inf as 1.
  const t = quotient.unless(quotient.isNaN(), () => quotient.except(rise.eq(run), rise.lesser(1)));
  const angle = firstQuadrant(t, rise.gt(run));
  return signed(angle.except(hasSignBit(x), x.constant(Math.PI).sub(angle)), y);
}
