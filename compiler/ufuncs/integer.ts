// Integer ufuncs with NumPy's answers where the processor has none: division by zero gives 0, long shifts empty the word.
import { integerType, isSigned, SIZE } from '../types/scalar.js';
import { wholeToInteger } from './cast.js';
import type { Term } from './term.js';

const unsigned = (x: Term): Term => x.to(integerType(SIZE[x.type], false));

/** Truncating division. Divisors that would trap, 0 and -1, are left to the caller: they divide as 1. */
function divide(x: Term, y: Term): { quotient: Term; rest: Term } {
  const divisor = y.except(isSigned(y.type) ? y.eq(0).or(y.eq(-1)) : y.eq(0), 1);
  const quotient = x.quot(divisor);
  return { quotient, rest: x.sub(quotient.mul(divisor)) };
}

/** Whether truncation rounded up, so that flooring must step down. */
const roundedUp = (rest: Term, y: Term): Term => rest.ne(0).and(rest.xor(y).lt(0));

export function floorDivide(x: Term, y: Term): Term {
  const { quotient, rest } = divide(x, y);
  if (!isSigned(x.type)) return quotient.except(y.eq(0), 0);
  return quotient.sub(roundedUp(rest, y).to(x.type)).except(y.eq(-1), x.neg()).except(y.eq(0), 0);
}

export const fmod = (x: Term, y: Term): Term => divide(x, y).rest;

export function remainder(x: Term, y: Term): Term {
  const rest = fmod(x, y);
  return isSigned(x.type) ? rest.except(roundedUp(rest, y), rest.add(y)) : rest;
}

/**
 * As `floorDivide`, in floats of twice the width. Half a step towards the next quotient outweighs every rounding
 * error, so a product with the reciprocal will do, and a divisor that all lanes share is inverted once for them.
 */
export function floorDivideLanes(x: Term, y: Term): Term {
  if (SIZE[x.type] === 8) return floorDivide(x, y);
  if (x.type === 'u8') return divideBytes(x, y);
  const float = SIZE[x.type] === 4 ? 'f64' : 'f32';
  const divisor = y.to(float);
  const inverse = divisor.constant(1).div(divisor).when(divisor.ne(0), 0);
  return wholeToInteger(x.to(float).add(divisor.constant(0.5).copysign(divisor)).mul(inverse).floor(), x.type);
}

/** `x` times 2^16 / `y` rounded up, less its low 16 bits. Taken a byte of the factor at a time, it fits 16-bit lanes. */
function divideBytes(x: Term, y: Term): Term {
  const divisor = y.to('f32');
  const factor = divisor
    .constant(2 ** 16)
    .div(divisor)
    .ceil()
    .when(divisor.ne(0), 0);
  const high = factor.mul(2 ** -8).floor();
  const [upper, lower] = [high, factor.sub(high.mul(2 ** 8))].map((part) => wholeToInteger(part, 'u16'));
  const wide = x.to('u16');
  return wide.mul(upper).add(wide.mul(lower).shr(8)).shr(8).to('u8');
}

export function remainderLanes(x: Term, y: Term): Term {
  return SIZE[x.type] === 8 ? remainder(x, y) : x.sub(floorDivideLanes(x, y).mul(y)).when(y.ne(0), 0);
}

export const reciprocal = (x: Term): Term => x.when(x.abs().eq(1), 0);

/** By squaring. The exponent counts as unsigned: a negative one is refused before it gets here. */
export function power(x: Term, y: Term): Term {
  const [product] = x.constant(1).repeat(
    [x, unsigned(y)],
    (_product, _base, bits) => bits.ne(0),
    (sofar, base, bits) => [sofar.mul(base.when(bits.and(1).ne(0), 1)), base.mul(base), bits.shr(1)],
  );
  return product;
}

function euclid(x: Term, y: Term): Term {
  return x.repeat(
    [y],
    (_a, b) => b.ne(0),
    (a, b) => [b.except(b.eq(0), a), fmod(a, b)],
  )[0];
}

export const gcd = (x: Term, y: Term): Term => euclid(unsigned(x.abs()), unsigned(y.abs())).to(x.type);

export function lcm(x: Term, y: Term): Term {
  const [a, b] = [unsigned(x.abs()), unsigned(y.abs())];
  return a.quot(euclid(a, b).max(1)).mul(b).to(x.type);
}

const lastBit = (x: Term): number => SIZE[x.type] * 8 - 1;
const isLongShift = (count: Term): Term => count.and(count.constant(lastBit(count)).not()).ne(0);

export const shiftLeft = (x: Term, count: Term): Term => x.shl(count.and(lastBit(x))).except(isLongShift(count), 0);

export function shiftRight(x: Term, count: Term): Term {
  const shifted = x.shr(count.except(isLongShift(count), lastBit(x)));
  return isSigned(x.type) ? shifted : shifted.except(isLongShift(count), 0);
}

/** The bits set in the magnitude, by adding neighbouring groups of 1, 2, 4… bits. */
export function countBits(x: Term): Term {
  let counts = unsigned(x.abs());
  const ones = (1n << BigInt(lastBit(x) + 1)) - 1n;
  for (let width = 1; width <= lastBit(x); width *= 2) {
    const lowerGroups = ones / ((1n << BigInt(width)) + 1n);
    counts = counts.and(lowerGroups).add(counts.shr(width).and(lowerGroups));
  }
  return counts.to('u8');
}
