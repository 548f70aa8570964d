import type { Term } from '../ufuncs/term.js';
import { COSH, SINH, TANH } from './coefficients.js';
import { binade, LN2_PARTS, ORDINARY, reduceByLn2, SATURATED } from './exponential.js';
import { outside, pattern, pick, raw, scaleWide, signed, word } from './float.js';
import { log, ordinaryLog1p } from './logarithm.js';
import { polynomial, subtractMultiple } from './polynomial.js';

/** Below this, a square is far from overflow. */
const SQUARABLE = { f32: 2 ** 60, f64: 2 ** 500 };

/** sinh or cosh of a >= 0, by the addition formula on k ln(2) + r. It needs no division. */
function hyperbolic(a: Term, name: 'sinh' | 'cosh'): Term {
  const { k, scale: rising, r } = reduceByLn2(a, -1);
  // The exponents of 2^(k-1) and 2^(-k-1) have a constant sum.
  const falling = word(a, 2n * pattern(a, 0.5))
    .sub(raw(rising))
    .bits(a.type);
  const [sinhK, coshK] = [rising.sub(falling), rising.add(falling)];
  const [same, other] = name === 'sinh' ? [sinhK, coshK] : [coshK, sinhK];
  const z = r.mul(r);
  const sinhR = r.add(r.mul(z).mul(polynomial(z, pick(a, SINH))));
  const coshRLessOne = z.mul(polynomial(z, pick(a, COSH)));
  const usual = same.add(other.mul(sinhR).add(same.mul(coshRLessOne)));
  return usual.unless(a.gt(pick(a, ORDINARY)), () => scaleWide(sinhR.add(coshRLessOne).add(1), k.sub(1)));
}

export const sinh = (x: Term): Term => signed(hyperbolic(x.abs(), 'sinh'), x);
export const cosh = (x: Term): Term => hyperbolic(x.abs(), 'cosh');

/** The addition formula on k ln(2)/2 + r, whose parts have tanh (2^k - 1) / (2^k + 1) and r / (1 + w): one division. */
export function tanh(x: Term): Term {
  const a = x.abs().lesser(pick(x, SATURATED) / 2);
  const { k, scale } = binade(a.mul(2 * Math.LOG2E), 0);
  const r = subtractMultiple(
    a,
    k,
    pick(x, LN2_PARTS).map((part) => part / 2),
  );
  const z = r.mul(r);
  const w = z.mul(polynomial(z, pick(x, TANH)));
  const [less, more] = [scale.sub(1), scale.add(1)];
  const top = less.add(more.mul(r).add(less.mul(w)));
  return signed(top.div(more.add(less.mul(r).add(more.mul(w)))), x);
}

/** ln(2a), which is both arcsinh and arccosh of a huge a. */
const logOfTwice = (a: Term): Term => log(a).add(Math.LN2);

export function arcsinh(x: Term): Term {
  const a = x.abs();
  const square = a.mul(a);
  const usual = ordinaryLog1p(a.add(square.div(square.add(1).sqrt().add(1))));
  return signed(
    usual.unless(a.gt(pick(x, SQUARABLE)), () => logOfTwice(a)),
    x,
  );
}

export function arccosh(x: Term): Term {
  const excess = x.sub(1);
  const usual = ordinaryLog1p(excess.add(excess.mul(x.add(1)).sqrt()));
  const huge = pick(x, SQUARABLE);
  return usual.unless(outside(x, 1, huge), () => x.constant(NaN).unless(x.ge(huge), () => logOfTwice(x)));
}

export function arctanh(x: Term): Term {
  const a = x.abs();
  const usual = ordinaryLog1p(a.add(a).div(x.constant(1).sub(a))).mul(0.5);
  return signed(
    usual.unless(a.ge(1), () => x.constant(Infinity).when(a.eq(1), NaN)),
    x,
  );
}
