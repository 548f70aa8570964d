// Ufuncs on masked operands.

import { bool, float64, isInteger, isReal } from '../../compiler/types/dtype.js';
import { signature } from '../array/arguments/keywords.js';
import { can_cast } from '../array/dtypes/casting.js';
import { NDArray } from '../array/ndarray.js';
import { overrides } from '../array/override.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { ones } from '../operations/creation/filled.js';
import { callUfunc, type UfuncOptions } from '../operations/ufuncs/call.js';
import { absolute, cos, isfinite } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { type MaskedLike, toMasked, withoutFields } from './creation.js';
import { MaskedArray } from './masked-array.js';
import { intoMasked, paired } from './results.js';

/** The keywords of a ufunc on masked arrays. */
export interface MaskedUfuncOptions extends Omit<UfuncOptions, 'out'> {
  /** The masked array to write the result to. It is also returned. */
  out?: MaskedArray | null;
}

/** The least normal float64. A quotient beyond its reciprocal counts as a division by zero. */
const TINY = 2 ** -1022;

const magnitude = (x: NDArray): NDArray => absolute(x.dtype.kind === 'c' ? x : x.astype(float64));
const notPositive = (x: NDArray): NDArray => x.le(0);
const beyondOne = (x: NDArray): NDArray => x.lt(-1).or(x.gt(1));
const byZero = (x: NDArray, y: NDArray): NDArray => magnitude(x).mul(TINY).ge(magnitude(y));

/** For each ufunc that has a domain, where its operands are outside it. */
const OUTSIDE: Readonly<Record<string, ((x: NDArray, y: NDArray) => NDArray) | undefined>> = {
  sqrt: (x) => x.lt(0),
  log: notPositive,
  log2: notPositive,
  log10: notPositive,
  tan: (x) => absolute(cos(x)).lt(1e-35),
  arcsin: beyondOne,
  arccos: beyondOne,
  arccosh: (x) => x.lt(1),
  arctanh: (x) => x.le(-1).or(x.ge(1)),
  divide: byZero,
  floor_divide: byZero,
  remainder: byZero,
  fmod: byZero,
};

/** Comparisons of masked elements hold their masks' answer, so that an index made of them picks no hidden match. */
function underMask(name: string, [x, y]: readonly MaskedArray[], result: NDArray): NDArray | undefined {
  if (name === 'equal' || name === 'not_equal') return callUfunc(name, [x.mask, y.mask]);
  return result.dtype !== bool && can_cast(x.dtype, result.dtype) && isReal(result.dtype) ? x.data : undefined;
}

/**
 * A ufunc, masked where an operand is or lies outside the domain. By the rules of `'ma'`, bare numbers are 64-bit, and
 * a function with a domain also masks results that are not finite; `'operator'` does the second alone, and `'np'` neither.
 */
export function maskedUfunc(
  name: string,
  values: readonly unknown[],
  options: object,
  rules: 'ma' | 'operator' | 'np',
): MaskedArray<never> {
  const { out, ...keywords } = options as UfuncOptions;
  return scope(() => {
    const operands = values.map((each) => withoutFields(name, each));
    let mask: NDArray = operands.map((each) => each.mask).reduce((a, b) => a.or(b));
    const inputs = operands.map(({ data }, at) => (overrides(values[at]) || rules === 'ma' ? data : values[at]));
    // A hidden negative exponent must not be refused.
    if (name === 'power' && isInteger(operands[1].dtype) && inputs[1] instanceof NDArray)
      inputs[1] = where(mask, 1, inputs[1]);
    const result: NDArray = callUfunc(name, inputs, Object.keys(keywords).length > 0 ? keywords : undefined);
    const outside = operands.every(({ dtype }) => isReal(dtype) || dtype.kind === 'c') ? OUTSIDE[name] : undefined;
    if (outside) mask = mask.or(outside(operands[0].data, operands[operands.length - 1].data));
    if (rules !== 'np' && (outside || name === 'power') && 'fc'.includes(result.dtype.kind))
      mask = mask.or(isfinite(result).not());
    const hidden = underMask(name, operands, result);
    const first = values.find((each): each is MaskedArray => each instanceof MaskedArray);
    const answer = paired(hidden ? where(mask, hidden, result) : result, mask, first);
    const target: unknown = Array.isArray(out) && out.length === 1 ? out[0] : out;
    return intoMasked(answer, target, keywords.casting ?? 'same_kind', keywords.where);
  });
}

export const LIMITS = signature<{ min?: MaskedLike | null; max?: MaskedLike | null; out?: MaskedArray | null }>()([
  'min',
  'max',
  'out',
]);

/** Limits the values of `a`. The result is masked wherever a bound is too. */
export function clipMasked(a: MaskedArray, rest: readonly unknown[]): MaskedArray<never> {
  const { min, max, out } = LIMITS('clip', rest);
  return scope(() => {
    const [low, high] = [min, max].map((bound) => (overrides(bound) ? toMasked(bound).data : (bound as ArrayLike)));
    const mask = [min, max].filter(overrides).reduce((all: NDArray, bound) => all.or(toMasked(bound).mask), a.mask);
    return intoMasked(paired(a.data.clip({ min: low, max: high }), mask, a), out);
  });
}

export const PLACES = signature<{ decimals?: number; out?: MaskedArray | null }>()(['decimals', 'out']);

/** Rounds the values of `a`. */
export function roundMasked(a: MaskedArray, rest: readonly unknown[]): MaskedArray<never> {
  const { decimals, out } = PLACES('round', rest);
  return scope(() => intoMasked(paired(a.data.round({ decimals }), a.mask, a), out));
}

export const MASKED_DOT = signature<{ strict?: boolean; out?: MaskedArray | null }>()([], ['strict', 'out']);

/** The dot product, masked where every term is; with `strict`, where any is. */
export function dotMasked(a: MaskedArray, other: unknown, rest: readonly unknown[]): MaskedArray<never> {
  const { strict, out } = MASKED_DOT('dot', rest);
  return scope(() => {
    const b = toMasked(other);
    const mask = strict
      ? a.mask.dot(ones(b.shape, bool)).or(ones(a.shape, bool).dot(b.mask))
      : a.mask.not().dot(b.mask.not()).not();
    return intoMasked(paired(a.filled(0).dot(b.filled(0)), mask), out);
  });
}
