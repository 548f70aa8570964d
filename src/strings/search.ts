// Searches, as comparisons of every place in a text.

import { refuse } from '../../compiler/errors.js';
import type { DTypeName } from '../../compiler/types/dtype.js';
import { int32, int64, uint64 } from '../../compiler/types/dtype.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { zeros } from '../operations/creation/filled.js';
import { iota } from '../operations/creation/ranges.js';
import { wholeNumbers } from '../operations/indexing/positions.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { maximum, minimum } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { sliding_window_view } from '../routines/indexing/windows.js';
import { codesOf, lengthsOf, textOf, widthIn } from './codes.js';

export const SPAN = signature<{ start?: ArrayLike; end?: ArrayLike | null }>()(['start', 'end']);

interface Matches {
  /** Along a last axis: whether `sub` lies at each place, within the span. */
  readonly found: NDArray;
  readonly places: NDArray;
  readonly first: NDArray;
  readonly last: NDArray;
}

function matchesOf(name: string, a: unknown, sub: unknown, rest: readonly unknown[]): Matches {
  const { start = 0, end } = SPAN(name, rest);
  const [codes, sought] = [a, sub].map((each) => codesOf(textOf(name, each)));
  const [lengths, needed] = [codes, sought].map((each) => lengthsOf(each).at('..., None'));
  const [width, span] = [widthIn(codes), widthIn(sought)];
  function bound(given: ArrayLike): NDArray {
    const at = wholeNumbers(given, 'TypeError').at('..., None');
    return where(at.lt(0), maximum(at.add(lengths), 0), at);
  }
  const [first, last] = [
    bound(start),
    (end === undefined || end === null ? lengths : minimum(bound(end), lengths)).sub(needed),
  ];
  const places = iota([width + 1]);
  const windows = sliding_window_view(concatenate([codes, zeros(codes.shape.with(-1, span), int32)], -1), span, -1);
  const isEqual = windows
    .eq(sought.at('..., None, :'))
    .or(iota([span]).ge(needed.at('..., None')))
    .all(-1);
  return { found: isEqual.and(places.ge(first)).and(places.le(last)), places, first, last };
}

const searcher =
  <Name extends DTypeName>(name: string, result: (matches: Matches) => NDArray) =>
  (a: ArrayLike, sub: ArrayLike, ...rest: Rest<typeof SPAN>): NDArray<Name> =>
    scope(() => made(result(matchesOf(name, a, sub, rest))));

const lastPlace = ({ found, places }: Matches): NDArray => where(found, places, -1).max(-1);
const firstPlace = ({ found, places }: Matches): NDArray =>
  where(found, places, -1).astype(uint64).min(-1).astype(int64);

const demanding =
  (place: (matches: Matches) => NDArray) =>
  (matches: Matches): NDArray => {
    const at = place(matches).compute();
    return at.lt(0).any().item()
      ? refuse('ValueError', 'the text that is sought is not in every element; find gives -1 there')
      : at;
  };

/** Where `sub` first lies within `start..end` of each text, or -1. */
export const find = searcher<'int64'>('find', firstPlace);
/** Where it last lies. */
export const rfind = searcher<'int64'>('rfind', lastPlace);
/** As `find`, but refuses a text without it. */
export const index = searcher<'int64'>('index', demanding(firstPlace));
/** As `rfind`, but refuses a text without it. */
export const rindex = searcher<'int64'>('rindex', demanding(lastPlace));
/** Whether `start..end` of each text starts with `sub`. */
export const startswith = searcher<'bool'>('startswith', ({ found, places, first }) =>
  found.and(places.eq(first)).any(-1),
);
/** Whether it ends with `sub`. */
export const endswith = searcher<'bool'>('endswith', ({ found, places, last }) => found.and(places.eq(last)).any(-1));
