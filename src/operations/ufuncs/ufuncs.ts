// NumPy's ufuncs by name. Each is a row of the compiler's table.
import type { ArrayLike } from '../../array/types.js';
import { binary, pair, unary } from './ufunc.js';

/** `-x` */
export const negative = unary<'same'>('negative');
/** `+x`: a copy. */
export const positive = unary<'same'>('positive');
/** The magnitude. */
export const absolute = unary<'magnitude'>('absolute');
/** The magnitude, as a float. */
export const fabs = unary<'float'>('fabs');
/** -1, 0 or 1; NaN for NaN. */
export const sign = unary<'same'>('sign');
/** The complex conjugate: a copy, for real numbers. */
export const conjugate = unary<'number'>('conjugate');
/** `x * x` */
export const square = unary<'number'>('square');
/** `1 / x`; for integers, cut towards zero. */
export const reciprocal = unary<'number'>('reciprocal');
/** The square root. */
export const sqrt = unary<'float'>('sqrt');
/** The cube root. */
export const cbrt = unary<'float'>('cbrt');
/** `e ** x` */
export const exp = unary<'float'>('exp');
/** `2 ** x` */
export const exp2 = unary<'float'>('exp2');
/** `exp(x) - 1`, accurate near zero. */
export const expm1 = unary<'float'>('expm1');
/** The natural logarithm. */
export const log = unary<'float'>('log');
/** The logarithm to base 2. */
export const log2 = unary<'float'>('log2');
/** The logarithm to base 10. */
export const log10 = unary<'float'>('log10');
/** `log(1 + x)`, accurate near zero. */
export const log1p = unary<'float'>('log1p');
/** The sine of an angle in radians. */
export const sin = unary<'float'>('sin');
/** The cosine of an angle in radians. */
export const cos = unary<'float'>('cos');
/** The tangent of an angle in radians. */
export const tan = unary<'float'>('tan');
/** The inverse sine, in radians. */
export const arcsin = unary<'float'>('arcsin');
/** The inverse cosine, in radians. */
export const arccos = unary<'float'>('arccos');
/** The inverse tangent, in radians. */
export const arctan = unary<'float'>('arctan');
/** The hyperbolic sine. */
export const sinh = unary<'float'>('sinh');
/** The hyperbolic cosine. */
export const cosh = unary<'float'>('cosh');
/** The hyperbolic tangent. */
export const tanh = unary<'float'>('tanh');
/** The inverse hyperbolic sine. */
export const arcsinh = unary<'float'>('arcsinh');
/** The inverse hyperbolic cosine. */
export const arccosh = unary<'float'>('arccosh');
/** The inverse hyperbolic tangent. */
export const arctanh = unary<'float'>('arctanh');
/** Degrees as radians. */
export const deg2rad = unary<'float'>('deg2rad');
/** Radians as degrees. */
export const rad2deg = unary<'float'>('rad2deg');
/** Rounds down. */
export const floor = unary<'same'>('floor');
/** Rounds up. */
export const ceil = unary<'same'>('ceil');
/** Rounds towards zero. */
export const trunc = unary<'same'>('trunc');
/** Rounds to the nearest whole number, halves to even. */
export const rint = unary<'float'>('rint');
/** The distance to the next float away from zero. */
export const spacing = unary<'float'>('spacing');
/** Whether the element is NaN. */
export const isnan = unary<'bool'>('isnan');
/** Whether the element is an infinity. */
export const isinf = unary<'bool'>('isinf');
/** Whether the element is neither infinite nor NaN. */
export const isfinite = unary<'bool'>('isfinite');
/** Whether the sign bit is set, as it is for `-0`. */
export const signbit = unary<'bool'>('signbit');
/** Whether the element is zero or false. */
export const logical_not = unary<'bool'>('logical_not');
/** `~x`: flips each bit of an integer, and negates a bool. */
export const invert = unary<'same'>('invert');
/** The number of bits set in the magnitude, as uint8. */
export const bitwise_count = unary<'any'>('bitwise_count');

/** `x1 + x2` */
export const add = binary<'same'>('add');
/** `x1 - x2` */
export const subtract = binary<'number'>('subtract');
/** `x1 * x2` */
export const multiply = binary<'same'>('multiply');
/** `x1 / x2`, always in floats. */
export const divide = binary<'quotient'>('divide');
/** `x1 // x2`. An integer divided by zero gives 0. */
export const floor_divide = binary<'number'>('floor_divide');
/** `x1 % x2` with the sign of `x2`, as in Python. */
export const remainder = binary<'number'>('remainder');
/** The remainder with the sign of `x1`, as JavaScript's `%`. */
export const fmod = binary<'number'>('fmod');
/** `x1 ** x2`. An integer to a negative integer power is refused. */
export const power = binary<'number'>('power');
/** `x1 ** x2` in float64. */
export const float_power = binary<'float'>('float_power');
/** The greater of two; NaN if either is. */
export const maximum = binary<'same'>('maximum');
/** The lesser of two; NaN if either is. */
export const minimum = binary<'same'>('minimum');
/** The greater of two, ignoring NaN. */
export const fmax = binary<'same'>('fmax');
/** The lesser of two, ignoring NaN. */
export const fmin = binary<'same'>('fmin');
/** `sqrt(x1**2 + x2**2)`, without overflow on the way. */
export const hypot = binary<'float'>('hypot');
/** The angle of the point with y `x1` and x `x2`, in radians. */
export const arctan2 = binary<'float'>('arctan2');
/** The magnitude of `x1` with the sign of `x2`. */
export const copysign = binary<'float'>('copysign');
/** The float next to `x1` in the direction of `x2`. */
export const nextafter = binary<'float'>('nextafter');
/** `x1 * 2**x2`, for an integer `x2`. */
export const ldexp = binary<'any'>('ldexp');
/** `log(exp(x1) + exp(x2))`, without overflow on the way. */
export const logaddexp = binary<'float'>('logaddexp');
/** `log2(2**x1 + 2**x2)`, without overflow on the way. */
export const logaddexp2 = binary<'float'>('logaddexp2');
/** 0 below zero, 1 above it, and `x2` at zero. */
export const heaviside = binary<'float'>('heaviside');
/** The greatest common divisor. */
export const gcd = binary<'number'>('gcd');
/** The least common multiple. */
export const lcm = binary<'number'>('lcm');
/** `x1 == x2` */
export const equal = binary<'bool'>('equal');
/** `x1 != x2` */
export const not_equal = binary<'bool'>('not_equal');
/** `x1 < x2` */
export const less = binary<'bool'>('less');
/** `x1 <= x2` */
export const less_equal = binary<'bool'>('less_equal');
/** `x1 > x2` */
export const greater = binary<'bool'>('greater');
/** `x1 >= x2` */
export const greater_equal = binary<'bool'>('greater_equal');
/** Whether both are true or not zero. */
export const logical_and = binary<'bool'>('logical_and');
/** Whether either is true or not zero. */
export const logical_or = binary<'bool'>('logical_or');
/** Whether exactly one is true or not zero. */
export const logical_xor = binary<'bool'>('logical_xor');
/** `x1 & x2` */
export const bitwise_and = binary<'same'>('bitwise_and');
/** `x1 | x2` */
export const bitwise_or = binary<'same'>('bitwise_or');
/** `x1 ^ x2` */
export const bitwise_xor = binary<'same'>('bitwise_xor');
/** `x1 << x2` */
export const left_shift = binary<'number'>('left_shift');
/** `x1 >> x2` */
export const right_shift = binary<'number'>('right_shift');

/** The floored quotient and the remainder. */
export const divmod = pair<[x1: ArrayLike, x2: ArrayLike]>('divmod', 'floor_divide', 'remainder');
/** The fractional and the whole part, both with the sign of `x`. */
export const modf = pair<[x: ArrayLike]>('modf', 'modf_fraction', 'trunc');
/** The mantissa, in `0.5..1`, and the exponent for which `x` is `mantissa * 2**exponent`. */
export const frexp = pair<[x: ArrayLike]>('frexp', 'frexp_mantissa', 'frexp_exponent');

/** Another name for `absolute`. */
export const abs = absolute;
/** Another name for `conjugate`. */
export const conj = conjugate;
/** Another name for `divide`. */
export const true_divide = divide;
/** Another name for `remainder`. */
export const mod = remainder;
/** Another name for `power`. */
export const pow = power;
/** Another name for `deg2rad`. */
export const radians = deg2rad;
/** Another name for `rad2deg`. */
export const degrees = rad2deg;
/** Another name for `arcsin`. */
export const asin = arcsin;
/** Another name for `arccos`. */
export const acos = arccos;
/** Another name for `arctan`. */
export const atan = arctan;
/** Another name for `arctan2`. */
export const atan2 = arctan2;
/** Another name for `arcsinh`. */
export const asinh = arcsinh;
/** Another name for `arccosh`. */
export const acosh = arccosh;
/** Another name for `arctanh`. */
export const atanh = arctanh;
/** Another name for `invert`. */
export const bitwise_not = invert;
/** Another name for `invert`. */
export const bitwise_invert = invert;
/** Another name for `left_shift`. */
export const bitwise_left_shift = left_shift;
/** Another name for `right_shift`. */
export const bitwise_right_shift = right_shift;
