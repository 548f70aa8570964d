// Limiting and rounding, as compositions of ufuncs.

import { refuse } from '../../../compiler/errors.js';
import { float64, isInteger, type NumberName } from '../../../compiler/types/dtype.js';
import { integerOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { tryFit, weakOf } from '../../array/arguments/scalars.js';
import type { NDArray } from '../../array/ndarray.js';
import { handedOver, overrides } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of, Promoted } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { callUfunc, type UfuncOptions } from '../../operations/ufuncs/call.js';
import { into } from '../../operations/ufuncs/deliver.js';

/** The bounds of `clip`, under either of NumPy's names, and the keywords of a ufunc. */
export interface ClipOptions extends UfuncOptions {
  a_min?: ArrayLike | null;
  a_max?: ArrayLike | null;
  min?: ArrayLike | null;
  max?: ArrayLike | null;
}

export const CLIP = signature<ClipOptions>()(
  ['a_min', 'a_max', 'out'],
  ['min', 'max', 'where', 'dtype', 'casting', 'order'],
);

/** Limits the values to `min..max`. A bound of `null` is none. */
export function clip<A extends NDArray>(a: A, min: number | null, max?: number | null): NDArray<Promoted<A, number>>;
export function clip(a: ArrayLike, ...rest: Rest<typeof CLIP>): NDArray<NumberName>;
export function clip(a: ArrayLike, ...rest: unknown[]): NDArray {
  const { a_min, a_max, min, max, ...options } = CLIP('clip', rest);
  if ((a_min !== undefined && min !== undefined) || (a_max !== undefined && max !== undefined)) {
    refuse('ValueError', 'clip got a bound twice; give either a_min and a_max, or min and max');
  }
  return scope(() => {
    const source: NDArray = toArray(a);
    // A whole number beyond the dtype's range on its own side limits nothing.
    const limits = (bound: unknown, side: number): boolean => {
      if (typeof bound !== 'number' && typeof bound !== 'bigint') return bound !== undefined && bound !== null;
      return !(
        isInteger(source.dtype) &&
        weakOf(bound) === 'integer' &&
        tryFit(bound, source.dtype) === undefined &&
        Number(bound) * side > 0
      );
    };
    const [low, high] = [a_min ?? min, a_max ?? max];
    const given = Object.keys(options).length > 0 ? options : undefined;
    if (!limits(high, 1)) return callUfunc('maximum', [source, limits(low, -1) ? low : source], given);
    return callUfunc('minimum', [limits(low, -1) ? callUfunc('maximum', [source, low]) : source, high], given);
  });
}

export const ROUND = signature<{ decimals?: number; out?: NDArray | null }>()(['decimals', 'out']);

/** Rounds to `decimals` places, halves to even. Negative places round to tens, hundreds and so on. */
export function round<A extends ArrayLike>(a: A, ...rest: Rest<typeof ROUND>): NDArray<Of<A>> {
  if (overrides(a)) return handedOver('round', round, a, ...rest);
  const { decimals = 0, out } = ROUND('round', rest);
  const places = integerOf('decimals', decimals);
  const factor = Number(`1e${Math.min(400, Math.abs(places))}`);
  const rint = (x: NDArray): NDArray => callUfunc('rint', [x]);
  return scope(() => {
    const source: NDArray = toArray(a);
    if (isInteger(source.dtype))
      return into(
        places >= 0 ? source.copy() : rint(source.astype(float64).div(factor)).mul(factor).astype(source.dtype),
        out,
      );
    if (places === 0) return into(rint(source), out, 'same_kind');
    if (source.dtype.kind === 'b')
      refuse('TypeError', 'bools cannot be rounded to decimals; cast them to a number first');
    return into(
      places > 0 ? rint(source.mul(factor)).div(factor) : rint(source.div(factor)).mul(factor),
      out,
      'same_kind',
    );
  });
}

/** Another name for `round`. */
export const around = round;
