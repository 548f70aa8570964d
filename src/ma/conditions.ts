// Masked arrays whose mask comes from a condition.

import { refuse } from '../../compiler/errors.js';
import { sameShape, showShape } from '../../compiler/types/shape.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { copyto } from '../operations/indexing/assign.js';
import { isfinite } from '../operations/ufuncs/ufuncs.js';
import { isclose } from '../routines/logic.js';
import { type MaskedLike, type MaskedOf, maskedArray, withoutFields } from './creation.js';
import { fillArray } from './fill.js';
import { MaskedArray } from './masked-array.js';
import { eitherMask, maskFor } from './masks.js';

const COPYING = signature<{ copy?: boolean }>()(['copy']);

type Copying = Rest<typeof COPYING>;
type Result<A> = MaskedArray<MaskedOf<A>>;

/** `value`, masked also where `test` holds of its data. Without a copy, a masked array's own mask changes. */
function maskedIf(value: unknown, copy: unknown, test: (data: NDArray) => unknown, fill?: unknown): MaskedArray<never> {
  return scope(() => {
    const result: MaskedArray = maskedArray(value as MaskedLike, { copy: Boolean(copy ?? true), fill_value: fill });
    const condition = withoutFields('a condition', test(result.data));
    if (condition.ndim > 0 && !sameShape(condition.shape, result.shape))
      refuse(
        'IndexError',
        `a condition of shape ${showShape(condition.shape)} does not fit shape ${showShape(result.shape)}`,
      );
    const mask = eitherMask(result.mask, maskFor(result.data, condition.filled(1)));
    if (copy ?? true) return new MaskedArray(result.data, mask, result.chosenFill);
    result.mask = mask;
    return result as MaskedArray<never>;
  });
}

/** `a`, masked also where `condition` holds or is masked. */
export const masked_where = <A extends MaskedLike>(condition: MaskedLike, a: A, ...rest: Copying): Result<A> =>
  maskedIf(a, COPYING('masked_where', rest).copy, () => condition);

/** `a`, masked also where it is NaN or infinite. */
export const masked_invalid = <A extends MaskedLike>(a: A, ...rest: Copying): Result<A> =>
  maskedIf(a, COPYING('masked_invalid', rest).copy, (data) => isfinite(data).not());

/** `x`, masked also where it equals `value`, which becomes the fill value. */
export const masked_equal = <A extends MaskedLike>(x: A, value: ArrayLike, ...rest: Copying): Result<A> =>
  maskedIf(x, COPYING('masked_equal', rest).copy, (data) => data.eq(value), value);

/** `x`, masked also where it differs from `value`. */
export const masked_not_equal = <A extends MaskedLike>(x: A, value: ArrayLike, ...rest: Copying): Result<A> =>
  maskedIf(x, COPYING('masked_not_equal', rest).copy, (data) => data.ne(value));

/** `x`, masked also where it is above `value`. */
export const masked_greater = <A extends MaskedLike>(x: A, value: ArrayLike, ...rest: Copying): Result<A> =>
  maskedIf(x, COPYING('masked_greater', rest).copy, (data) => data.gt(value));

/** `x`, masked also where it is at or above `value`. */
export const masked_greater_equal = <A extends MaskedLike>(x: A, value: ArrayLike, ...rest: Copying): Result<A> =>
  maskedIf(x, COPYING('masked_greater_equal', rest).copy, (data) => data.ge(value));

/** `x`, masked also where it is below `value`. */
export const masked_less = <A extends MaskedLike>(x: A, value: ArrayLike, ...rest: Copying): Result<A> =>
  maskedIf(x, COPYING('masked_less', rest).copy, (data) => data.lt(value));

/** `x`, masked also where it is at or below `value`. */
export const masked_less_equal = <A extends MaskedLike>(x: A, value: ArrayLike, ...rest: Copying): Result<A> =>
  maskedIf(x, COPYING('masked_less_equal', rest).copy, (data) => data.le(value));

/** `x`, masked also from `v1` to `v2`, both included and in either order. */
export const masked_inside = <A extends MaskedLike>(x: A, v1: ArrayLike, v2: ArrayLike, ...rest: Copying): Result<A> =>
  maskedIf(x, COPYING('masked_inside', rest).copy, (data) =>
    data
      .ge(v1)
      .and(data.le(v2))
      .or(data.ge(v2).and(data.le(v1))),
  );

/** `x`, masked also beyond `v1` and `v2`, which come in either order. */
export const masked_outside = <A extends MaskedLike>(x: A, v1: ArrayLike, v2: ArrayLike, ...rest: Copying): Result<A> =>
  maskedIf(x, COPYING('masked_outside', rest).copy, (data) =>
    data
      .lt(v1)
      .and(data.lt(v2))
      .or(data.gt(v1).and(data.gt(v2))),
  );

const VALUES = signature<{ rtol?: number; atol?: number; copy?: boolean; shrink?: boolean }>()([
  'rtol',
  'atol',
  'copy',
  'shrink',
]);

/** `x`, masked also where it equals `value` or, for floats, is close to it. `value` becomes the fill value. */
export function masked_values<A extends MaskedLike>(x: A, value: ArrayLike, ...rest: Rest<typeof VALUES>): Result<A> {
  const { copy, shrink: _, ...tolerances } = VALUES('masked_values', rest);
  return maskedIf(
    x,
    copy,
    (data) => (data.dtype.kind === 'f' ? isclose(data, value, tolerances) : data.eq(value)),
    value,
  );
}

const FIX = signature<{ mask?: ArrayLike | null; copy?: boolean; fill_value?: ArrayLike | null }>()([
  'mask',
  'copy',
  'fill_value',
]);

/** `a`, masked also where it is NaN or infinite, and with `fill_value` as its data there. */
export function fix_invalid<A extends MaskedLike>(a: A, ...rest: Rest<typeof FIX>): Result<A> {
  const { mask, copy = true, fill_value } = FIX('fix_invalid', rest);
  return scope(() => {
    const result: MaskedArray = masked_invalid(maskedArray(a as MaskedLike, { mask }), { copy });
    const { data } = result;
    copyto(data, fillArray(fill_value ?? result.chosenFill, data.dtype), { where: isfinite(data).not() });
    return result as MaskedArray<never>;
  });
}
