// Complex arithmetic on pairs of real nodes. The inverse functions are Kahan's, which keep the side of each branch cut.
import { constantNode } from '../array/arguments/scalars.js';
import type { Pair } from '../operations/complex.js';
import { Real, type RealLike } from '../operations/ufuncs/real.js';

const negative = ({ re, im }: Pair): Pair => ({ re: re.neg(), im: im.neg() });
export const scaled = ({ re, im }: Pair, factor: RealLike): Pair => ({ re: re.mul(factor), im: im.mul(factor) });
export const except = (z: Pair, condition: Real, re: RealLike, im: RealLike): Pair => ({
  re: z.re.except(condition, re),
  im: z.im.except(condition, im),
});
export const isZero = ({ re, im }: Pair): Real => re.eq(0).and(im.eq(0));
export const magnitude = ({ re, im }: Pair): Real => re.call('hypot', im);
const constant = (like: Pair, value: number): Real =>
  new Real(constantNode(value, like.re.node.dtype.native, like.re.node.shape));
const one = (like: Pair): Pair => ({ re: constant(like, 1), im: constant(like, 0) });
const timesI = ({ re, im }: Pair): Pair => ({ re: im.neg(), im: re });
const overI = ({ re, im }: Pair): Pair => ({ re: im, im: re.neg() });
const plusReal = ({ re, im }: Pair, value: number): Pair => ({ re: re.add(value), im });
/** `x * y`, but a zero `y` wins over an infinite or unknown `x`. */
const timesSmall = (x: Real, y: Real): Real =>
  x.mul(y).except(y.eq(0), y.mul(x.call('sign').except(x.call('isnan'), 1)));

/** `z`, but infinite in an unknown direction where `growth` is infinite and `phase` is no angle. */
const unbounded = (z: Pair, growth: Real, phase: Real): Pair =>
  except(z, growth.call('isinf').and(phase.call('isfinite').not()), Infinity, NaN);
/** Whether the square of `z` may overflow. There the inverse functions equal their asymptotes. */
const isHuge = ({ re, im }: Pair): Real => re.abs().call('fmax', im.abs()).gt(1e150);
/** The logarithm of a huge magnitude, which may itself be beyond the largest float. */
const logOfHuge = (z: Pair): Real => magnitude(scaled(z, 0.5)).call('log').add(Math.LN2);

export const multiply = (a: Pair, b: Pair): Pair => ({
  re: a.re.mul(b.re).sub(a.im.mul(b.im)),
  im: a.re.mul(b.im).add(a.im.mul(b.re)),
});

/** Smith's method: dividing through by the larger part of `b` keeps every step in range. */
export function divide(a: Pair, b: Pair): Pair {
  const swaps = b.re.abs().lt(b.im.abs());
  const [x, y] = [a, b].map((z) => except(z, swaps, z.im, z.re.neg()));
  const ratio = y.im.div(y.re);
  const scale = y.re.add(y.im.mul(ratio)).call('reciprocal');
  const quotient = scaled({ re: x.re.add(x.im.mul(ratio)), im: x.im.sub(x.re.mul(ratio)) }, scale);
  return except(quotient, isZero(b), a.re.div(0), a.im.div(0));
}

export const reciprocal = (z: Pair): Pair => except(divide(one(z), z), isZero(z), NaN, NaN);

export function sign(z: Pair): Pair {
  const { re, im } = z;
  const [isWide, isTall] = [re.call('isinf'), im.call('isinf')];
  const unit = { re: re.div(magnitude(z)), im: im.div(magnitude(z)) };
  const alongAxes = except(
    except(unit, isWide.and(isTall.not()), re.call('sign'), 0),
    isTall.and(isWide.not()),
    0,
    im.call('sign'),
  );
  return except(alongAxes, isZero(z), 0, 0);
}

export function sqrt(z: Pair): Pair {
  const { re, im } = z;
  // A power of four brings the parts into the range where their sum neither overflows nor loses digits.
  const size = re.abs().call('maximum', im.abs());
  const unit = constant(z, 1)
    .except(size.gt(2 ** 1020), 0.5)
    .except(size.lt(2 ** -1000), 2 ** 54);
  const near = scaled(scaled(z, unit), unit);
  const large = magnitude(near).add(near.re.abs()).mul(0.5).call('sqrt').div(unit);
  const small = im.abs().div(large.mul(2)).except(large.eq(0), 0);
  const root = except({ re: large, im: small }, re.lt(0), small, large);
  return except({ re: root.re, im: root.im.call('copysign', im) }, im.call('isinf'), Infinity, im);
}

export function exp({ re, im }: Pair): Pair {
  // In two factors where `e ** re` alone would overflow, and its product with a cosine may not.
  const isLarge = re.gt(709);
  const size = re.except(isLarge, re.mul(0.5)).call('exp');
  const rest = size.except(isLarge.not(), 1);
  const z = { re: size.mul(im.call('cos')).mul(rest), im: timesSmall(rest, timesSmall(size, im.call('sin'))) };
  return except(unbounded(z, re, im), re.eq(-Infinity), 0, 0);
}

export function expm1({ re, im }: Pair): Pair {
  const half = im.mul(0.5).call('sin');
  return {
    re: re.call('expm1').mul(im.call('cos')).sub(half.mul(half).mul(2)),
    im: re.call('exp').mul(im.call('sin')),
  };
}

export function log(z: Pair): Pair {
  const [large, small] = ['maximum', 'minimum'].map((name) => z.re.abs().call(name, z.im.abs()));
  const size = magnitude(z);
  // Near the unit circle the magnitude has too few digits of what matters.
  const nearOne = large.sub(1).mul(large.add(1)).add(small.mul(small)).call('log1p').mul(0.5);
  const usual = size.call('log').except(size.gt(0.71).and(size.lt(1.73)), nearOne);
  return { re: usual.except(size.call('isinf'), logOfHuge(z)), im: z.im.call('arctan2', z.re) };
}

export const log1p = (z: Pair): Pair => log(plusReal(z, 1));

export function wholePower(z: Pair, exponent: number): Pair {
  if (exponent < 0) return reciprocal(wholePower(z, -exponent));
  if (exponent <= 1) return exponent === 1 ? z : one(z);
  const root = wholePower(z, exponent >> 1);
  return exponent % 2 === 0 ? multiply(root, root) : multiply(multiply(root, root), z);
}

export function power(a: Pair, b: Pair): Pair {
  const atZero = constant(b, 0).except(b.re.gt(0).not(), NaN);
  return except(except(exp(multiply(b, log(a))), isZero(a), atZero, atZero), isZero(b), 1, 0);
}

export const sinh = ({ re, im }: Pair): Pair =>
  unbounded(
    { re: timesSmall(im.call('cos'), re.call('sinh')), im: timesSmall(re.call('cosh'), im.call('sin')) },
    re,
    im,
  );

export function cosh({ re, im }: Pair): Pair {
  const across = timesSmall(re.call('sinh'), im.call('sin')).except(re.eq(0).and(im.call('isfinite').not()), 0);
  return unbounded({ re: re.call('cosh').mul(im.call('cos')), im: across }, re, im);
}

export function tanh({ re, im }: Pair): Pair {
  const [tangent, sine] = [im.call('tan'), re.call('sinh')];
  const secant = tangent.mul(tangent).add(1);
  const divisor = secant.mul(sine).mul(sine).add(1);
  const usual = {
    re: secant.mul(re.call('cosh')).mul(sine).div(divisor).except(re.eq(0), re),
    im: tangent.div(divisor).except(im.eq(0), im),
  };
  const fading = tangent.div(secant).mul(re.abs().mul(-2).call('exp')).mul(4);
  const isAngle = im.call('isfinite');
  const isFlat = re.abs().gt(22).and(isAngle).or(re.call('isinf'));
  return except(usual, isFlat, re.call('sign'), fading.except(isAngle.not(), 0));
}

export const sin = (z: Pair): Pair => overI(sinh(timesI(z)));
export const cos = (z: Pair): Pair => cosh(timesI(z));
export const tan = (z: Pair): Pair => overI(tanh(timesI(z)));

const roots = (z: Pair): Pair[] => [sqrt(plusReal(negative(z), 1)), sqrt(plusReal(z, 1))];

/** The imaginary part of the arcsine of a huge number. */
const farHeight = (z: Pair): Real => logOfHuge(z).add(Math.LN2).call('copysign', z.im);

export function arcsin(z: Pair): Pair {
  const [a, b] = roots(z);
  const usual = {
    re: z.re.call('arctan2', multiply(a, b).re).except(z.re.eq(0), z.re),
    im: a.re.mul(b.im).sub(a.im.mul(b.re)).call('arcsinh'),
  };
  return except(usual, isHuge(z), z.re.call('arctan2', z.im.abs()), farHeight(z));
}

export function arccos(z: Pair): Pair {
  const [a, b] = roots(z);
  const usual = {
    re: a.re
      .call('arctan2', b.re)
      .mul(2)
      .except(z.re.eq(0), Math.PI / 2),
    im: b.re.mul(a.im).sub(b.im.mul(a.re)).call('arcsinh'),
  };
  return except(usual, isHuge(z), z.im.abs().call('arctan2', z.re), farHeight(z).neg());
}

export function arccosh(z: Pair): Pair {
  const { re, im } = arccos(z);
  return { re: im.abs(), im: re.call('copysign', z.im) };
}

export function arctanh(z: Pair): Pair {
  const { re, im } = z;
  const size = re.abs();
  const [below, square] = [size.neg().add(1), im.mul(im)];
  // Beside the poles at 1 and -1, the square of the distance underflows.
  const besidePole = im.abs().call('log').neg().add(Math.LN2).mul(0.5);
  const width = size.mul(4).div(below.mul(below).add(square)).call('log1p').mul(0.25);
  const usual = {
    re: width
      .except(size.eq(1).and(square.lt(1e-200)), besidePole)
      .except(re.eq(0), 0)
      .call('copysign', re),
    im: im
      .mul(2)
      .call('arctan2', below.mul(size.add(1)).sub(square))
      .mul(0.5),
  };
  const far = magnitude(z);
  const inverse = size.div(far).div(far).except(far.call('isinf'), 0).call('copysign', re);
  return except(
    usual,
    isHuge(z),
    inverse,
    constant(z, Math.PI / 2)
      .call('copysign', im)
      .except(im.call('isnan'), NaN),
  );
}

export const arcsinh = (z: Pair): Pair => overI(arcsin(timesI(z)));
export const arctan = (z: Pair): Pair => overI(arctanh(timesI(z)));
