// Masked results: made of data and a mask, or written to `out`.

import { refuse } from '../../compiler/errors.js';
import type { Casting } from '../../compiler/types/promotion.js';
import { describe } from '../array/arguments/describe.js';
import { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { copyto } from '../operations/indexing/assign.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { writeable } from '../operations/ufuncs/deliver.js';
import { where } from '../operations/ufuncs/where.js';
import { inheritedFill } from './fill.js';
import { MaskedArray } from './masked-array.js';
import { elementMask } from './masks.js';

/** `data`, with a copy of `mask` broadcast to its shape, and the fill value of `like`. */
export function paired(data: NDArray, mask: NDArray, like?: MaskedArray): MaskedArray<never> {
  const own = scope(() => broadcast_to(mask, data.shape).copy());
  return new MaskedArray(data, own, inheritedFill(like, data.dtype));
}

/** `result`, or `out` with its data and mask wherever `places` holds. */
export function intoMasked(
  result: MaskedArray,
  out: unknown,
  casting: Casting = 'unsafe',
  places: ArrayLike = true,
): MaskedArray<never> {
  if (out === undefined || out === null) return result as MaskedArray<never>;
  // A plain array can show what is masked only as NaN.
  if (out instanceof NDArray && (out.dtype.kind === 'f' || !elementMask(result.mask, 'any').any().item())) {
    copyto(out, out.dtype.kind === 'f' ? where(result.mask, NaN, result.data) : result.data, {
      casting,
      where: places,
    });
    return out as never;
  }
  if (!(out instanceof MaskedArray))
    refuse(
      'TypeError',
      `out must be a masked array, since ${describe(out)} would drop the mask; make one with np.ma.array, or use filled or compressed`,
    );
  writeable(out.mask);
  copyto(out.data, result.data, { casting, where: places });
  copyto(out.mask, result.mask, { where: places });
  return out as MaskedArray<never>;
}
