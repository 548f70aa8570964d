// Python's arithmetic on its own numbers: exact ints, floats and complex numbers.
import { refuse } from '../../../compiler/errors.js';
import type { Complex } from './tree.js';

/** A bool counts as an int. */
export type Real = bigint | number | boolean;

/** Far beyond any dtype, and small enough that no step is slow. */
const MAX_BITS = 4096;
const BEYOND = 1n << BigInt(MAX_BITS);

export const isReal = (value: unknown): value is Real =>
  typeof value === 'bigint' || typeof value === 'number' || typeof value === 'boolean';

const bitsIn = (x: bigint): number => (x < 0n ? -x : x).toString(2).length;
const tooLarge = (): never => refuse('OverflowError', `an integer has at most ${MAX_BITS} bits; use floats`);
const byZero = (): never => refuse('ZeroDivisionError', 'division by zero; divide an array to get inf or nan');

const limited = (x: bigint): bigint => (x < BEYOND && x > -BEYOND ? x : tooLarge());

function floatOf(x: Real): number {
  if (typeof x === 'bigint' && !Number.isFinite(Number(x)))
    refuse('OverflowError', `an integer of ${bitsIn(x)} bits is too large for a float`);
  return Number(x);
}

/** Rounded once: the quotient gets more bits than a float has, and a last one that stands for the remainder. */
function quotient(x: bigint, y: bigint): number {
  if (Number.isSafeInteger(Number(x)) && Number.isSafeInteger(Number(y))) return Number(x) / Number(y);
  const shift = 64 + bitsIn(y) - bitsIn(x);
  const [top, bottom] = shift > 0 ? [x << BigInt(shift), y] : [x, y << BigInt(-shift)];
  const sticky = top % bottom === 0n ? 0n : top < 0n === bottom < 0n ? 1n : -1n;
  return (Number((top / bottom) * 2n + sticky) / 2 ** 65) * 2 ** (64 - shift);
}

const modulo = (x: bigint, y: bigint): bigint => ((x % y) + y) % y;
const shiftOf = (count: bigint): bigint =>
  count < 0n ? refuse('ValueError', `a shift count must not be negative, but is ${count}`) : count;

function floatModulo(x: number, y: number): number {
  const rest = x % y;
  if (rest === 0) return y < 0 ? -0 : 0;
  return rest < 0 === y < 0 ? rest : rest + y;
}

function floatPower(x: number, y: number): number | Complex {
  if (x === 1 || (x === -1 && Math.abs(y) === Infinity)) return 1;
  if (!Number.isFinite(x) || !Number.isFinite(y)) return x ** y;
  if (x === 0 && y < 0) byZero();
  const size = Math.abs(x) ** y;
  if (size === Infinity) refuse('OverflowError', `${x} ** ${y} is too large for a float; raise an array to get inf`);
  if (x >= 0 || Number.isInteger(y)) return x ** y;
  return { re: size * Math.cos(Math.PI * y), im: size * Math.sin(Math.PI * y) };
}

function integerPower(x: bigint, y: bigint): bigint | number | Complex {
  if (y < 0n) return floatPower(floatOf(x), floatOf(y));
  if (bitsIn(x) === 1) return y === 0n ? 1n : x ** (2n - (y % 2n));
  return (bitsIn(x) - 1) * Number(y) > MAX_BITS ? tooLarge() : x ** y;
}

type Operations<Operand> = Readonly<Record<string, ((x: Operand, y: Operand) => Real | Complex) | undefined>>;

const INTEGER: Operations<bigint> = {
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => x * y,
  '/': quotient,
  '//': (x, y) => (x - modulo(x, y)) / y,
  '%': modulo,
  '**': integerPower,
  '&': (x, y) => x & y,
  '|': (x, y) => x | y,
  '^': (x, y) => x ^ y,
  '<<': (x, y) => (shiftOf(y) <= MAX_BITS ? x << y : x && tooLarge()),
  '>>': (x, y) => x >> shiftOf(y),
};

const FLOAT: Operations<number> = {
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => x * y,
  '/': (x, y) => x / y,
  '//': (x, y) => Math.round((x - (x % y)) / y) - Number(x % y !== 0 && x < 0 !== y < 0) || 0 * (x / y),
  '%': floatModulo,
  '**': floatPower,
};

const ONE: Complex = { re: 1, im: 0 };
/** Whole powers up to this are multiplied out, which keeps `1j**2` exact. */
const MAX_MULTIPLIED = 100;

const times = (x: Complex, y: Complex): Complex => ({ re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re });

function over(x: Complex, y: Complex): Complex {
  const size = Math.max(Math.abs(y.re), Math.abs(y.im)) || byZero();
  const [re, im] = [y.re / size, y.im / size];
  const divisor = y.re * re + y.im * im;
  return { re: (x.re * re + x.im * im) / divisor, im: (x.im * re - x.re * im) / divisor };
}

function complexPower(x: Complex, y: Complex): Complex {
  if (y.im === 0 && Number.isInteger(y.re) && Math.abs(y.re) <= MAX_MULTIPLIED) {
    const product = new Array<Complex>(Math.abs(y.re)).fill(x).reduce(times, ONE);
    return y.re < 0 ? over(ONE, product) : product;
  }
  const [radius, angle] = [Math.hypot(x.re, x.im), Math.atan2(x.im, x.re)];
  if (radius === 0) return y.im !== 0 || y.re < 0 ? byZero() : { re: 0, im: 0 };
  const [size, turn] = [radius ** y.re * Math.exp(-angle * y.im), angle * y.re + y.im * Math.log(radius)];
  return { re: size * Math.cos(turn), im: size * Math.sin(turn) };
}

const COMPLEX: Operations<Complex> = {
  '+': (x, y) => ({ re: x.re + y.re, im: x.im + y.im }),
  '-': (x, y) => ({ re: x.re - y.re, im: x.im - y.im }),
  '*': times,
  '/': over,
  '**': complexPower,
};

/** JavaScript compares a bigint with a number exactly, as Python does. */
const ORDER: Operations<Real> = {
  '<': (x, y) => x < y,
  '<=': (x, y) => x <= y,
  '>': (x, y) => x > y,
  '>=': (x, y) => x >= y,
  '==': (x, y) => x <= y && x >= y,
  '!=': (x, y) => !(x <= y && x >= y),
};

/** `x operator y`; nothing where the ufunc has to give the answer or the refusal. */
export function calculate(operator: string, x: Real | Complex, y: Real | Complex): Real | Complex | undefined {
  if (!isReal(x) || !isReal(y)) {
    const [left, right] = [x, y].map((each) => (isReal(each) ? { re: floatOf(each), im: 0 } : each));
    return COMPLEX[operator]?.(left, right);
  }
  if (ORDER[operator]) return ORDER[operator](x, y);
  if (['/', '//', '%'].includes(operator) && Number(y) === 0) byZero();
  if (typeof x === 'number' || typeof y === 'number') return FLOAT[operator]?.(floatOf(x), floatOf(y));
  const result = INTEGER[operator]?.(limited(BigInt(x)), limited(BigInt(y)));
  if (typeof x === 'boolean' && typeof y === 'boolean' && '&|^'.includes(operator)) return result === 1n;
  return typeof result === 'bigint' ? limited(result) : result;
}

/** `-x`, `+x` or `~x`; nothing where the ufunc has to give the refusal. */
export function applySign(sign: string, x: Real | Complex): Real | Complex | undefined {
  if (typeof x === 'boolean') return applySign(sign, BigInt(x));
  if (sign === '+') return x;
  if (sign === '~') return typeof x === 'bigint' ? ~limited(x) : undefined;
  return typeof x === 'object' ? { re: -x.re, im: -x.im } : typeof x === 'bigint' ? -limited(x) : -x;
}
