// Float ufuncs that are short formulas over the primitives and other ufuncs.
import { decodeHalf, encodeHalf } from './half.js';
import type { Form, Term } from './term.js';

const bitsOf = (x: Term): Term => x.bits(x.type === 'f64' ? 'i64' : 'i32');
const fieldsOf = (x: Term): { digits: number; bias: number } =>
  x.type === 'f64' ? { digits: 52, bias: 1023 } : { digits: 23, bias: 127 };

export const isBounded = (x: Term): Term => x.abs().lt(Infinity);
export const signbit = (x: Term): Term => x.constant(1).copysign(x).lt(0);
export const sign = (x: Term): Term => x.constant(1).copysign(x).when(x.abs().gt(0), x.abs());

/** Whether C's remainder has the wrong sign for Python's, which follows the divisor. */
const opposes = (rest: Term, y: Term): Term => rest.ne(0).and(y.lt(0).xor(rest.lt(0)));

export function remainder(x: Term, y: Term): Term {
  const rest = x.ufunc('fmod', y);
  return rest.except(opposes(rest, y), rest.add(y)).except(rest.eq(0), x.constant(0).copysign(y));
}

/** From the exact remainder, since `floor(x / y)` is one too high where the quotient rounds up to a whole number. */
export function floorDivide(x: Term, y: Term): Term {
  const rest = x.ufunc('fmod', y);
  const nearlyWhole = x.sub(rest).div(y).sub(opposes(rest, y).to(x.type));
  const below = nearlyWhole.floor();
  const whole = below.add(nearlyWhole.sub(below).gt(0.5).to(x.type));
  const quotient = x.div(y);
  return whole.except(nearlyWhole.eq(0), x.constant(0).copysign(quotient)).except(y.eq(0), quotient);
}

/** C's `pow`, which differs from JavaScript's where the base is 1 or -1. */
export function hostPower(x: Term, y: Term): Term {
  return x.host('pow', y).except(x.eq(1).or(x.eq(-1).and(y.abs().eq(Infinity))), 1);
}

export const heaviside = (x: Term, atZero: Term): Term =>
  x.gt(0).to(x.type).except(x.eq(0), atZero).except(x.isNaN(), x);

/** `log(b**x + b**y)` in the base `b` that the ufunc `exp` raises. */
export function logAddExp(exp: string, perNat: number): Form {
  return (x, y) => {
    // Equal infinities have no difference, but their sum has a logarithm.
    const gap = x.sub(y).abs().except(x.eq(y), 0);
    return x.max(y).add(gap.neg().ufunc(exp).ufunc('log1p').mul(perNat));
  };
}

/** The neighbour of `x` towards `y`: one step in the integer that `encode` gives. */
function stepTowards(encode: Form, decode: Form): Form {
  return (x, y) => {
    const bits = encode(x);
    const stepped = decode(bits.add(1).when(x.lt(y).xor(x.lt(0)), bits.sub(1)));
    const least = decode(bits.constant(1)).copysign(y);
    return stepped.except(x.eq(0), least).except(x.eq(y), y).except(x.isNaN().or(y.isNaN()), NaN);
  };
}

export const nextAfter = stepTowards(bitsOf, (bits) => bits.bits(bits.type === 'i64' ? 'f64' : 'f32'));
export const nextAfterHalf = stepTowards(encodeHalf, decodeHalf);

export const spacing = (x: Term): Term => nextAfter(x, x.constant(Infinity).except(x.lt(0), -Infinity)).sub(x);
/** NumPy's float16 spacing looks upwards, also from a negative number. */
export const spacingHalf = (x: Term): Term => nextAfterHalf(x, x.constant(Infinity)).sub(x).when(isBounded(x), NaN);

export const fraction = (x: Term): Term => x.sub(x.trunc()).except(x.abs().eq(Infinity), 0).copysign(x);

/** `2**exponent` as an f64, for a normal result. */
const twoTo = (exponent: Term): Term => exponent.add(1023).to('i64').shl(52).bits('f64');

export function ldexp(x: Term, exponent: Term): Term {
  // Three factors reach any exponent. The remainder goes first, so that only the last product can round.
  const whole = exponent.max(-2200).min(2200).to('i32');
  const last = whole.max(-1022).min(1023);
  const middle = whole.sub(last).max(-1022).min(1023);
  return x
    .to('f64')
    .mul(twoTo(whole.sub(last).sub(middle)))
    .mul(twoTo(middle))
    .mul(twoTo(last))
    .to(x.type);
}

/** The `e` for which `0.5 <= |x| / 2**e < 1`; 0 for zeros, infinities and NaN. */
export function exponentOf(x: Term): Term {
  const { digits, bias } = fieldsOf(x);
  const subnormal = x.abs().lt(2 ** (1 - bias));
  const field = bitsOf(x.abs().except(subnormal, x.abs().mul(2 ** digits)))
    .shr(digits)
    .to('i32');
  return field
    .sub(bias - 1)
    .sub(subnormal.to('i32').mul(digits))
    .when(isBounded(x).and(x.ne(0)), 0);
}

export const mantissaOf = (x: Term): Term => ldexp(x, exponentOf(x).neg());

const SIGN = 1n << 63n;

/** A u64 in the order of the f64 `x`, with every NaN last: a negative number's bits flipped, any other's sign bit set. */
export function sortKey(x: Term): Term {
  const bits = x.bits('i64');
  return bits
    .xor(bits.shr(63).or(SIGN))
    .bits('u64')
    .except(x.isNaN(), 0xfff8n << 48n);
}

export const sortValue = (key: Term): Term => key.bits('i64').xor(key.bits('i64').shr(63).not().or(SIGN)).bits('f64');
