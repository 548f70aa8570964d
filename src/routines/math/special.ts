// Elementwise functions around zero, infinity and NaN.

import { type Rest, signature } from '../../array/arguments/keywords.js';
import { finfo } from '../../array/dtypes/limits.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Averaged, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { byPart } from '../../operations/complex.js';
import { array } from '../../operations/creation/copies.js';
import { realNumbers, toFloats } from '../../operations/operands.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { callUfunc } from '../../operations/ufuncs/call.js';
import { into } from '../../operations/ufuncs/deliver.js';
import { isnan, sin } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';

/** The keywords of `nan_to_num`. */
export interface ReplacementOptions {
  /** With `false`, an array is changed in place. */
  copy?: boolean | null;
  /** 0 by default. */
  nan?: ArrayLike;
  /** The greatest finite value by default. */
  posinf?: ArrayLike | null;
  /** The least finite value by default. */
  neginf?: ArrayLike | null;
}

const OUT = signature<{ out?: NDArray | null }>()(['out']);
const NAN_TO_NUM = signature<ReplacementOptions>()(['copy', 'nan', 'posinf', 'neginf']);

const isInfinity = (name: string, infinity: number, x: unknown, rest: readonly unknown[]): Made =>
  scope(() => callUfunc('equal', [realNumbers(`the elements of ${name}`, x), infinity], OUT(name, rest)));

/** `sin(πx) / (πx)`, and 1 at 0. */
export function sinc<A extends ArrayLike>(x: A): NDArray<Averaged<Of<A>>> {
  return scope(() => {
    const angle = toFloats(x).mul(Math.PI);
    return made(where(angle.eq(0), 1, sin(angle).div(angle)));
  });
}

/** Rounds towards zero. */
export const fix = <A extends ArrayLike>(x: A, ...rest: Rest<typeof OUT>): NDArray<Of<A>> =>
  callUfunc('trunc', [x], OUT('fix', rest));

/** Where `x` is positive infinity. */
export const isposinf = (x: ArrayLike, ...rest: Rest<typeof OUT>): NDArray<'bool'> =>
  isInfinity('isposinf', Infinity, x, rest);

/** Where `x` is negative infinity. */
export const isneginf = (x: ArrayLike, ...rest: Rest<typeof OUT>): NDArray<'bool'> =>
  isInfinity('isneginf', -Infinity, x, rest);

/** Replaces NaN and the infinities with finite numbers. */
export function nan_to_num<A extends ArrayLike>(x: A, ...rest: Rest<typeof NAN_TO_NUM>): NDArray<Of<A>> {
  const { copy: copies = true, nan = 0, posinf, neginf } = NAN_TO_NUM('nan_to_num', rest);
  return scope(() => {
    const source: NDArray = toArray(x);
    if (source.dtype.kind === 'c')
      return into(
        byPart(source, (part) => nan_to_num(part, { nan, posinf, neginf })),
        copies ? null : source,
      );
    if (source.dtype.kind !== 'f') return made(copies ? source.copy() : source);
    const limits = finfo(source.dtype);
    const filler = (value: ArrayLike): NDArray => broadcast_to(array(value, source.dtype), source.shape);
    const bounded = where(
      isposinf(source),
      filler(posinf ?? limits.max),
      where(isneginf(source), filler(neginf ?? limits.min), source),
    );
    return into(where(isnan(source), filler(nan), bounded), copies ? null : source);
  });
}
