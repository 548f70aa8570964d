// The parts of whatever can stand for a masked array.

import type { Axes } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { NDArray } from '../array/ndarray.js';
import { overrides } from '../array/override.js';
import { scope } from '../array/scope.js';
import { count_nonzero } from '../operations/reductions/totals.js';
import { nomask } from './constant.js';
import { type MaskedLike, toMasked, withoutFields } from './creation.js';
import { MaskedArray } from './masked-array.js';
import { elementMask } from './masks.js';

/** Whether `x` is a masked array, whether or not anything in it is masked. */
export const isMaskedArray = (x: unknown): x is MaskedArray => x instanceof MaskedArray;

/** The mask of a masked array; `nomask` for anything else. */
export const getmask = (a: MaskedLike): NDArray | false => (overrides(a) ? getmaskarray(a) : nomask);

/** The mask of `arr` as an array: all false for plain data. */
export const getmaskarray = (arr: MaskedLike): NDArray => scope(() => toMasked(arr).mask);

/** The data of `a`, masked or not. */
export const getdata = (a: MaskedLike): NDArray => (a instanceof NDArray ? a : scope(() => toMasked(a).data));

/** Whether anything in `x` is masked. */
export const is_masked = (x: unknown): boolean =>
  overrides(x) && scope(() => elementMask(toMasked(x).mask, 'any').any().item());

const COUNT_MASKED = signature<{ axis?: Axes }>()(['axis']);

/** The number of masked elements over `axis`, or in all. */
export const count_masked = (arr: MaskedLike, ...rest: Rest<typeof COUNT_MASKED>): NDArray<'int64'> =>
  scope(() => count_nonzero(withoutFields('count_masked', arr).mask, COUNT_MASKED('count_masked', rest)));
