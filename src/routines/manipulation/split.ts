// An array as a list of views.

import { refuse } from '../../../compiler/errors.js';
import { budget } from '../../../runtime/budget.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { axisOf, integerOf, integersOf, type ShapeLike } from '../../array/arguments/integers.js';
import { NO_OPTIONS, type Rest, signature } from '../../array/arguments/keywords.js';
import { NDArray } from '../../array/ndarray.js';
import type { ArrayLike, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { indexOn, sliceOn, withRank } from '../axis.js';
import { rankOf } from './measures.js';

const SPLIT = signature<{ axis?: number }>()(['axis']);
const UNSTACK = signature<{ axis?: number }>()([], ['axis']);

/** About what one view costs, so that a count that could never be held is refused at once. */
const BYTES_PER_VIEW = 512;

function checkPieces(count: number): void {
  budget.current()?.list(count);
  checkAllocatable(count * BYTES_PER_VIEW);
}

/** Where each part starts, and where the last one ends. */
function cutsOf(extent: number, indicesOrSections: unknown, mustBeEven: boolean): number[] {
  if (indicesOrSections instanceof NDArray) checkPieces(indicesOrSections.size);
  if (rankOf(indicesOrSections as ArrayLike) > 0) return [0, ...integersOf('a position', indicesOrSections), extent];
  const sections = integerOf('the number of sections', indicesOrSections);
  if (sections <= 0) refuse('ValueError', `the number of sections must be at least 1, not ${sections}`);
  const longer = extent % sections;
  if (mustBeEven && longer > 0)
    refuse('ValueError', `a length of ${extent} does not split into ${sections} equal parts; use array_split`);
  checkPieces(sections);
  return Array.from({ length: sections + 1 }, (_, at) => at * Math.floor(extent / sections) + Math.min(at, longer));
}

function parts(source: NDArray, indicesOrSections: unknown, axis: unknown = 0, mustBeEven = true): Made[] {
  const along = axisOf(axis, source.ndim);
  const cuts = cutsOf(source.shape[along], indicesOrSections, mustBeEven);
  return cuts.slice(1).map((stop, at) => sliceOn(source, along, cuts[at], stop));
}

/** Views of `ary` along `axis` (0): that many equal ones, or those between the listed positions. */
export const split = <A extends ArrayLike>(
  ary: A,
  indices_or_sections: ShapeLike,
  ...rest: Rest<typeof SPLIT>
): NDArray<Of<A>>[] => parts(toArray(ary), indices_or_sections, SPLIT('split', rest).axis);

/** As `split`, but the parts need not be equal: the first ones get an element more. */
export const array_split = <A extends ArrayLike>(
  ary: A,
  indices_or_sections: ShapeLike,
  ...rest: Rest<typeof SPLIT>
): NDArray<Of<A>>[] => parts(toArray(ary), indices_or_sections, SPLIT('array_split', rest).axis, false);

/** `split` along the second axis, or the only one. */
export function hsplit<A extends ArrayLike>(ary: A, indices_or_sections: ShapeLike, ...rest: []): NDArray<Of<A>>[] {
  NO_OPTIONS('hsplit', rest);
  const source = withRank('hsplit', ary, 1);
  return parts(source, indices_or_sections, Math.min(1, source.ndim - 1));
}

/** `split` along the first of two or more axes. */
export function vsplit<A extends ArrayLike>(ary: A, indices_or_sections: ShapeLike, ...rest: []): NDArray<Of<A>>[] {
  NO_OPTIONS('vsplit', rest);
  return parts(withRank('vsplit', ary, 2), indices_or_sections, 0);
}

/** `split` along the third axis. */
export function dsplit<A extends ArrayLike>(ary: A, indices_or_sections: ShapeLike, ...rest: []): NDArray<Of<A>>[] {
  NO_OPTIONS('dsplit', rest);
  return parts(withRank('dsplit', ary, 3), indices_or_sections, 2);
}

/** The views at each position of `axis` (0): the reverse of `stack`. */
export function unstack<A extends ArrayLike>(x: A, ...rest: Rest<typeof UNSTACK>): NDArray<Of<A>>[] {
  const source = withRank('unstack', x, 1);
  const along = axisOf(UNSTACK('unstack', rest).axis ?? 0, source.ndim);
  checkPieces(source.shape[along]);
  return Array.from({ length: source.shape[along] }, (_, at) => source.at(...indexOn(along, at)));
}
