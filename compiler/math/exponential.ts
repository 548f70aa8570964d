import type { Term } from '../ufuncs/term.js';
import { EXP, EXP2, EXPM1 } from './coefficients.js';
import { layout, pick, scaleWide, shiftUp } from './float.js';
import { polynomial, type Ratio, subtractMultiple } from './polynomial.js';

/** ln(2) as a short part and the rest. Both are positive, so that a reduction keeps -0. */
export const LN2_PARTS = {
  f32: [0.693145751953125, 1.4286068203094173e-6],
  f64: [0.6931471803691238, 1.9082149292705877e-10],
};

/** Up to this size of x, e^x and e^-x are normal numbers with a few binades to spare. */
export const ORDINARY = { f32: 86, f64: 707 };

/** From this size of x, e^-x is lost beside 1. */
export const SATURATED = { f32: 20, f64: 40 };

export interface Binade {
  /** A whole number. */
  readonly k: Term;
  /** 2^(k + offset); garbage if that is not a normal number. */
  readonly scale: Term;
}

/** Rounds `exponent` to the nearest whole k. */
export function binade(exponent: Term, offset: number): Binade {
  const { rounder, bias, fraction } = layout(exponent);
  const shift = rounder + bias + offset;
  const sum = exponent.add(shift);
  return { k: sum.sub(shift), scale: shiftUp(sum, fraction) };
}

/** Splits x into k ln(2) + r, with |r| <= ln(2)/2. */
export function reduceByLn2(x: Term, offset: number): Binade & { readonly r: Term } {
  const { k, scale } = binade(x.mul(Math.LOG2E), offset);
  return { k, scale, r: subtractMultiple(x, k, pick(x, LN2_PARTS)) };
}

/**
 * Half the exponential of a reduced r, as (even + odd) / (even - odd) / 2. The symmetry halves the coefficients,
 * and the divider works beside the other units. Callers fold the 2 into their scale.
 */
export function halfExponential(r: Term, { p, q }: Ratio): Term {
  const z = r.mul(r);
  const odd = r.mul(polynomial(z, q));
  return odd.div(polynomial(z, p).sub(odd)).add(0.5);
}

/** e^r - 1 - r for a reduced r. It is small, so its own error hardly shows in a sum with r. */
export function curvature(r: Term): Term {
  const z = r.mul(r);
  const c = r.sub(z.mul(polynomial(z, pick(r, EXPM1))));
  return r.mul(c).div(r.constant(2).sub(c));
}

export function exp(x: Term): Term {
  const { k, scale, r } = reduceByLn2(x, 1);
  const half = halfExponential(r, pick(x, EXP));
  return half.mul(scale).unless(x.abs().gt(pick(x, ORDINARY)), () => scaleWide(half, k.add(1)));
}

export function exp2(x: Term): Term {
  const { k, scale } = binade(x, 1);
  const half = halfExponential(x.sub(k), pick(x, EXP2));
  return half.mul(scale).unless(x.abs().gt(layout(x).bias - 1), () => scaleWide(half, k.add(1)));
}

export function expm1(x: Term): Term {
  const { scale, r } = reduceByLn2(x.greater(-pick(x, SATURATED)), 0);
  // Negating by a subtraction from 0, and then only subtracting, keeps -0.
  const small = r.sub(x.constant(0).sub(curvature(r)));
  const usual = small.mul(scale).sub(x.constant(1).sub(scale));
  return usual.unless(x.gt(pick(x, ORDINARY)), () => exp(x));
}
