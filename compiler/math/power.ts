import type { Term } from '../ufuncs/term.js';
import { EXP2_SHORT, POWER_LOG, POWER_LOG2 } from './coefficients.js';
import { binade, curvature, halfExponential, LN2_PARTS, ORDINARY } from './exponential.js';
import { hasSignBit, layout, leading, outside, pick, scaleWide } from './float.js';
import { type Decomposed, decompose, decomposeSubnormal } from './logarithm.js';
import { polynomial } from './polynomial.js';

/** A positive finite base raised to a power. */
interface Raised {
  /** The result, except where `extreme` holds. */
  readonly usual: Term;
  /** The result may not be a normal number, or may be NaN. */
  readonly extreme: Term;
  /** The result, extreme or not. */
  readonly wide: () => Term;
}

/** 2 to this power is far outside f32 and well inside f64. */
const BEYOND_F32 = 200;

/** The spare bits of f64 absorb the error that the exponent magnifies, and the conversion back handles the extremes. */
function raiseF32({ m, k }: Decomposed, y: Term): Raised {
  const wideM = m.to('f64');
  const s = wideM.sub(1).div(wideM.add(1));
  const log2 = k.to('f64').add(s.mul(polynomial(s.mul(s), POWER_LOG2.f64)));
  const exponent = log2.mul(y.to('f64')).greater(-BEYOND_F32).lesser(BEYOND_F32);
  const whole = binade(exponent, 1);
  const usual = halfExponential(exponent.sub(whole.k), EXP2_SHORT.f64).mul(whole.scale).to('f32');
  return { usual, extreme: usual.isNaN(), wide: () => usual };
}

/**
 * 1.5 ln(m 2^k) to about 63 bits, as a 26-bit part and the rest. The factor makes the series 3s + s^3 + ...,
 * whose first two terms are exact for a 17-bit s.
 */
function extendedLog({ m, k }: Decomposed): [Term, Term] {
  const f = m.sub(1);
  const inverse = m.constant(1).div(m.add(1));
  const s = f.mul(inverse);
  const sHigh = leading(s, 17);
  const fHigh = leading(f, 36);
  const sLow = f
    .sub(sHigh.add(sHigh))
    .sub(sHigh.mul(fHigh))
    .sub(sHigh.mul(f.sub(fHigh)))
    .mul(inverse);

  const z = s.mul(s);
  const zHigh = sHigh.mul(sHigh);
  const [linear, cubic] = [sHigh.mul(3), sHigh.mul(zHigh)];
  const [ln2High, ln2Low] = LN2_PARTS.f64;
  const whole = k.mul(1.5 * ln2High);
  const fromLow = sLow.mul(z.add(3).add(zHigh).add(s.mul(sHigh))).add(k.mul(1.5 * ln2Low));
  const tail = z.mul(z).mul(s).mul(polynomial(z, POWER_LOG.f64)).add(fromLow);

  const high = leading(whole.add(linear).add(cubic).add(tail), 26);
  return [high, whole.sub(high).add(linear).add(cubic).add(tail)];
}

/** Errors before the last addition stay under half a unit, so a result that a float can hold comes out exactly. */
function raiseF64(base: Decomposed, y: Term): Raised {
  const [logHigh, logLow] = extendedLog(base);
  const factor = y.mul(2 / 3);
  const factorHigh = leading(factor, 26);
  const factorLow = y.sub(factorHigh.mul(1.5)).mul(2 / 3);
  const high = factorHigh.mul(logHigh);
  const low = factorLow.mul(logHigh).add(factor.mul(logLow));

  const { k, scale } = binade(high.mul(Math.LOG2E), 0);
  const [ln2High, ln2Low] = LN2_PARTS.f64;
  const rHigh = high.sub(k.mul(ln2High));
  const rLow = low.sub(k.mul(ln2Low));
  const m = rHigh.add(rLow.add(curvature(rHigh.add(rLow)))).add(1);
  return { usual: m.mul(scale), extreme: high.abs().le(ORDINARY.f64).not(), wide: () => scaleWide(m, k) };
}

/** C's rules for every base and exponent, given |x|^y for a finite x other than 0. */
function withSpecialCases(magnitude: Term, x: Term, y: Term): Term {
  const a = x.abs();
  const [zero, infinite] = [a.eq(0), a.eq(Infinity)];
  const atEnd = zero.or(infinite);
  const unsigned = magnitude.except(atEnd, x.constant(Infinity).when(infinite.xor(y.lt(0)), 0)).except(a.eq(1), 1);
  const whole = y.floor().eq(y);
  const half = y.mul(0.5);
  const odd = whole.and(half.floor().ne(half));
  const undefinedPower = x.lt(0).and(whole.or(infinite).not()).or(x.isNaN()).or(y.isNaN());
  return unsigned
    .except(odd.and(hasSignBit(x)), unsigned.neg())
    .except(undefinedPower, NaN)
    .except(y.eq(0).or(x.eq(1)), 1);
}

export function power(x: Term, y: Term): Term {
  const { leastNormal } = layout(x);
  const raise = pick(x, { f32: raiseF32, f64: raiseF64 });
  const a = x.abs();
  const { usual, extreme, wide } = raise(decompose(a), y);
  return usual.unless(outside(x, leastNormal, Infinity).or(extreme), () => {
    const subnormal = a.gt(0).and(a.lt(leastNormal));
    return withSpecialCases(
      wide().unless(subnormal, () => raise(decomposeSubnormal(a), y).wide()),
      x,
      y,
    );
  });
}
