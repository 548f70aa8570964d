import { invariant } from '../errors.js';
import * as math from '../math/index.js';
import { bool, type DType, FLOATS, float64, INTEGERS, int32, NUMBERS, REALS, uint8 } from '../types/dtype.js';
import { isFloat, limits, type Scalar, type ScalarType, toScalar } from '../types/scalar.js';
import * as float from './float.js';
import { isFormula, parseFormula } from './formula.js';
import { decodeHalf, encodeHalf, roundHalf } from './half.js';
import * as integer from './integer.js';
import type { Form, HostFunction } from './term.js';

/** All that the compiler knows of one elementwise function. */
export interface UfuncRow {
  /** The dtypes it computes in. Operands go to the first that holds them all. */
  readonly loops: readonly DType[];
  /** The result's dtype, where it is not the loop's. */
  readonly result?: DType;
  /** The formula. Its length is the number of operands. */
  readonly form: Form;
  /** A formula for SIMD lanes, where `form` would call the host for each, or is slow there. */
  readonly vector?: Form;
  /** Time per element, in additions. One if not given. */
  readonly cost?: number;
  /** The value that changes no operand. A ufunc that has one may be reduced in any order. */
  readonly neutral?: (type: ScalarType) => Scalar;
  /** Bools are refused, not promoted, with this advice. */
  readonly refusesBool?: string;
  /** Integer operands go to float64, not to the smallest float that holds them. */
  readonly widensIntegers?: boolean;
  /** The row to use for float16, where computing in float32 and rounding would be wrong. */
  readonly half?: string;
}

const BITS = [bool, ...INTEGERS];
const always =
  (value: number) =>
  (type: ScalarType): Scalar =>
    toScalar(value, type);
const least = (type: ScalarType): Scalar => limits(type)[0];
const greatest = (type: ScalarType): Scalar => limits(type)[1];

const unary =
  (floats: Form, others: Form): Form =>
  (x) =>
    isFloat(x.type) ? floats(x) : others(x);
const binary =
  (floats: Form, others: Form): Form =>
  (x, y) =>
    isFloat(x.type) ? floats(x, y) : others(x, y);
const same: Form = (x) => x;
const never: Form = (x) => x.ne(x);

const comparison = (form: Form): UfuncRow => ({ loops: REALS, result: bool, form });
const rounding = (form: Form): UfuncRow => ({ loops: REALS, form: unary(form, same) });
const scaling = (factor: (pi: number) => number): UfuncRow => ({
  loops: FLOATS,
  form: (x) => x.mul(factor(x.type === 'f32' ? Math.fround(Math.PI) : Math.PI)),
});
const library = (name: HostFunction, vector: Form, cost = 24): UfuncRow => ({
  loops: FLOATS,
  form: vector.length === 1 ? (x) => x.host(name) : (x, y) => x.host(name, y),
  vector,
  cost,
});
/** A step that the compiler or a routine inserts. Its operands come with the right types. */
const step = (form: Form, cost = 1): UfuncRow => ({ loops: REALS, form, cost });

const skippingNaN = (pick: Form): Form => binary((x, y) => pick(x, y).except(x.isNaN(), y), pick);

const ROWS = {
  add: { loops: REALS, neutral: always(0), form: (x, y) => (x.type === 'bool' ? x.or(y) : x.add(y)) },
  subtract: { loops: NUMBERS, refusesBool: 'use xor or logical_xor', form: (x, y) => x.sub(y) },
  multiply: { loops: REALS, neutral: always(1), form: (x, y) => (x.type === 'bool' ? x.and(y) : x.mul(y)) },
  divide: { loops: FLOATS, widensIntegers: true, cost: 6, form: (x, y) => x.div(y) },
  floor_divide: {
    loops: NUMBERS,
    cost: 30,
    form: binary(float.floorDivide, integer.floorDivide),
    vector: binary(float.floorDivide, integer.floorDivideLanes),
  },
  remainder: {
    loops: NUMBERS,
    cost: 30,
    form: binary(float.remainder, integer.remainder),
    vector: binary(float.remainder, integer.remainderLanes),
  },
  fmod: {
    loops: NUMBERS,
    cost: 24,
    form: binary((x, y) => x.host('fmod', y), integer.fmod),
    vector: binary(math.fmod, integer.fmod),
  },
  power: {
    loops: NUMBERS,
    cost: 60,
    form: binary(float.hostPower, integer.power),
    vector: binary(math.power, integer.power),
  },
  float_power: { loops: [float64], cost: 60, form: (x, y) => x.ufunc('power', y) },
  negative: { loops: NUMBERS, refusesBool: 'use not or logical_not', form: (x) => x.neg() },
  positive: { loops: NUMBERS, refusesBool: 'cast it to a number first', form: same },
  conjugate: { loops: NUMBERS, form: same },
  absolute: { loops: REALS, form: (x) => x.abs() },
  fabs: { loops: FLOATS, form: (x) => x.abs() },
  sign: {
    loops: NUMBERS,
    refusesBool: 'cast it to a number first',
    cost: 4,
    form: unary(float.sign, (x) => x.gt(0).to(x.type).sub(x.lt(0).to(x.type))),
  },
  square: { loops: NUMBERS, form: (x) => x.mul(x) },
  reciprocal: { loops: NUMBERS, cost: 6, form: unary((x) => x.constant(1).div(x), integer.reciprocal) },
  sqrt: { loops: FLOATS, cost: 10, form: (x) => x.sqrt() },
  heaviside: { loops: FLOATS, cost: 6, form: float.heaviside },
  gcd: {
    loops: INTEGERS,
    refusesBool: 'cast it to an integer first',
    cost: 100,
    neutral: always(0),
    form: integer.gcd,
  },
  lcm: { loops: INTEGERS, refusesBool: 'cast it to an integer first', cost: 100, form: integer.lcm },

  maximum: { loops: REALS, neutral: least, cost: 2, form: (x, y) => x.max(y) },
  minimum: { loops: REALS, neutral: greatest, cost: 2, form: (x, y) => x.min(y) },
  fmax: {
    loops: REALS,
    neutral: (type) => (isFloat(type) ? NaN : least(type)),
    cost: 3,
    form: skippingNaN((x, y) => x.greater(y)),
  },
  fmin: {
    loops: REALS,
    neutral: (type) => (isFloat(type) ? NaN : greatest(type)),
    cost: 3,
    form: skippingNaN((x, y) => x.lesser(y)),
  },

  exp: library('exp', math.exp),
  exp2: { loops: FLOATS, cost: 24, form: (x) => x.constant(2).host('pow', x), vector: math.exp2 },
  expm1: library('expm1', math.expm1),
  log: library('log', math.log),
  log2: library('log2', math.log2),
  log10: library('log10', math.log10),
  log1p: library('log1p', math.log1p),
  logaddexp: { loops: FLOATS, cost: 60, neutral: least, form: float.logAddExp('exp', 1) },
  logaddexp2: { loops: FLOATS, cost: 60, neutral: least, form: float.logAddExp('exp2', Math.LOG2E) },
  cbrt: library('cbrt', math.cbrt, 40),
  hypot: { ...library('hypot', math.hypot), neutral: always(0) },
  sin: library('sin', math.sin),
  cos: library('cos', math.cos),
  tan: library('tan', math.tan, 40),
  arcsin: library('asin', math.arcsin, 40),
  arccos: library('acos', math.arccos, 40),
  arctan: library('atan', math.arctan, 40),
  arctan2: library('atan2', math.arctan2, 50),
  sinh: library('sinh', math.sinh, 40),
  cosh: library('cosh', math.cosh, 40),
  tanh: library('tanh', math.tanh, 40),
  arcsinh: library('asinh', math.arcsinh, 60),
  arccosh: library('acosh', math.arccosh, 60),
  arctanh: library('atanh', math.arctanh, 50),
  deg2rad: scaling((pi) => pi / 180),
  rad2deg: scaling((pi) => 180 / pi),

  floor: rounding((x) => x.floor()),
  ceil: rounding((x) => x.ceil()),
  trunc: rounding((x) => x.trunc()),
  rint: { loops: FLOATS, form: (x) => x.rint() },
  copysign: { loops: FLOATS, form: (x, y) => x.copysign(y) },
  nextafter: { loops: FLOATS, cost: 16, half: 'nextafter_half', form: float.nextAfter },
  spacing: { loops: FLOATS, cost: 16, half: 'spacing_half', form: float.spacing },
  ldexp: { loops: FLOATS, cost: 16, form: float.ldexp },
  signbit: { loops: FLOATS, result: bool, form: float.signbit },
  isnan: comparison(never),
  isinf: comparison(unary((x) => x.abs().eq(Infinity), never)),
  isfinite: comparison(unary(float.isBounded, (x) => x.eq(x))),

  equal: comparison((x, y) => x.eq(y)),
  not_equal: comparison((x, y) => x.ne(y)),
  less: comparison((x, y) => x.lt(y)),
  less_equal: comparison((x, y) => x.le(y)),
  greater: comparison((x, y) => x.gt(y)),
  greater_equal: comparison((x, y) => x.ge(y)),

  logical_and: { loops: [bool], neutral: always(1), form: (x, y) => x.and(y) },
  logical_or: { loops: [bool], neutral: always(0), form: (x, y) => x.or(y) },
  logical_xor: { loops: [bool], neutral: always(0), form: (x, y) => x.xor(y) },
  logical_not: { loops: [bool], form: (x) => x.not() },
  bitwise_and: { loops: BITS, neutral: always(-1), form: (x, y) => x.and(y) },
  bitwise_or: { loops: BITS, neutral: always(0), form: (x, y) => x.or(y) },
  bitwise_xor: { loops: BITS, neutral: always(0), form: (x, y) => x.xor(y) },
  invert: { loops: BITS, form: (x) => x.not() },
  left_shift: { loops: INTEGERS, cost: 2, form: integer.shiftLeft },
  right_shift: { loops: INTEGERS, cost: 2, form: integer.shiftRight },
  bitwise_count: { loops: INTEGERS, result: uint8, cost: 16, form: integer.countBits },

  where: step((condition, x, y) => x.when(condition, y), 2),
  modf_fraction: { loops: FLOATS, cost: 6, form: float.fraction },
  frexp_mantissa: { loops: FLOATS, cost: 30, form: float.mantissaOf },
  frexp_exponent: { loops: FLOATS, result: int32, cost: 16, form: float.exponentOf },
  nextafter_half: step(float.nextAfterHalf, 30),
  spacing_half: step(float.spacingHalf, 30),
  decode_half: step(decodeHalf, 8),
  encode_half: step(encodeHalf, 8),
  round_half: step(roundHalf, 10),
  sort_key: step(float.sortKey, 6),
  sort_value: step(float.sortValue, 4),
  multiply_add: step((x, y, addend) => x.fma(y, addend)),
  lesser: step((x, y) => x.lesser(y)),
  larger: step((x, y) => x.greater(y)),
  rotate_right: step((x, count) => x.shr(count).or(x.shl(count.constant(64).sub(count).and(63))), 8),
  latest: step((earlier, x) => earlier.when(x.isNaN(), x), 2),
  or_zero: step((condition, x) => x.when(condition, 0)),
  wrap_index: step((index, extent) => index.add(index.lt(0).ufunc('or_zero', extent)), 2),
  within: step((index, extent) => index.ge(0).and(index.lt(extent)), 2),
} satisfies Record<string, UfuncRow>;

export type UfuncName = keyof typeof ROWS;

const BY_NAME: ReadonlyMap<string, UfuncRow> = new Map(Object.entries(ROWS));

export function ufunc(name: string): UfuncRow {
  const row = BY_NAME.get(name) ?? (isFormula(name) ? { loops: [], ...parseFormula(name, costOf) } : undefined);
  invariant(row, 'every ufunc has a row');
  return row;
}

export const isUfunc = (name: string): boolean => BY_NAME.has(name);

/** The cost of a ufunc, a cast or a reducer's step. */
export const costOf = (name: string): number => (BY_NAME.has(name) || isFormula(name) ? (ufunc(name).cost ?? 1) : 2);

/** These have a neutral value for kernels to start from, but NumPy gives no answer for them on nothing. */
export const EXTREMES = ['maximum', 'minimum', 'fmax', 'fmin'];

/** What a reduction of no elements gives, if anything. */
export function identityOf(name: string): number | null {
  const { neutral } = ufunc(name);
  return neutral && !EXTREMES.includes(name) ? Number(neutral('f64')) : null;
}
