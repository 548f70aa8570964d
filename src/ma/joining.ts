// Masked arrays put together from several.

import { refuse } from '../../compiler/errors.js';
import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { zeros } from '../operations/creation/filled.js';
import { nonzero } from '../operations/indexing/nonzero.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { hstack, stack, vstack } from '../operations/shape/stack.js';
import { where } from '../operations/ufuncs/where.js';
import { masked } from './constant.js';
import { joined, type MaskedLike, masked_all, toMasked, withoutFields } from './creation.js';
import type { MaskedArray } from './masked-array.js';
import { paired } from './results.js';

type Parts = readonly MaskedLike[] | MaskedArray | NDArray;

const ALONG = signature<{ axis?: number | null }>()(['axis']);

/** Joins arrays along an axis that they have, the first by default. */
export const concatenateMasked = (arrays: Parts, ...rest: Rest<typeof ALONG>): MaskedArray =>
  joined('concatenate', arrays, (each) => concatenate(each, ALONG('concatenate', rest)));

/** Joins arrays along a new axis, the first by default. */
export const stackMasked = (arrays: Parts, ...rest: Rest<typeof ALONG>): MaskedArray =>
  joined('stack', arrays, (each) => stack(each, ALONG('stack', rest)));

/** Joins arrays as rows. */
export const vstackMasked = (tup: Parts, ...rest: []): MaskedArray =>
  joined('vstack', tup, (each) => vstack(each, NO_OPTIONS('vstack', rest)));

/** Joins arrays side by side. */
export const hstackMasked = (tup: Parts, ...rest: []): MaskedArray =>
  joined('hstack', tup, (each) => hstack(each, NO_OPTIONS('hstack', rest)));

/** `x` where `condition` holds and `y` elsewhere; masked where the condition or the chosen element is. */
export function whereMasked(condition: MaskedLike, x: MaskedLike, y: MaskedLike): MaskedArray;
/** The indices where `condition` holds and is not masked, one array for each axis. */
export function whereMasked(condition: MaskedLike): NDArray<'int64'>[];
export function whereMasked(condition: MaskedLike, ...choices: MaskedLike[]): MaskedArray | NDArray[] {
  if (choices.length !== 0 && choices.length !== 2)
    refuse('ValueError', `where takes both x and y or neither, but got ${choices.length} after the condition`);
  return scope(() => {
    const test = withoutFields('where', condition);
    const holds = test.filled(zeros([], test.dtype));
    if (choices.length === 0) return nonzero(holds);
    const given = choices.find((each) => each !== masked) ?? masked;
    const [x, y] = choices.map((each) =>
      withoutFields('where', each === masked ? masked_all([], toMasked(given).dtype) : each),
    );
    return paired(where(holds, x.data, y.data), where(holds, x.mask, y.mask).or(test.mask));
  });
}
