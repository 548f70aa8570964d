import { refuse } from '../../compiler/errors.js';
import { nodeOf } from '../../runtime/graph/lazy.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { countOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { MaskedArray } from '../ma/masked-array.js';
import { iota } from '../operations/creation/ranges.js';
import { laidAlong } from '../operations/operands.js';
import { accumulate } from '../operations/reductions/scans.js';
import { where } from '../operations/ufuncs/where.js';
import { take_along_axis } from '../routines/indexing/along.js';
import { flip } from '../routines/manipulation/flip.js';
import type { Like, Series } from './missing.js';
import { gappy, lineAxis, missingIn } from './missing.js';
import '../ma/methods.js';

const FILL = signature<{ axis?: number; limit?: IntegerLike | null }>()(['axis', 'limit']);

function filled(name: 'ffill' | 'bfill', a: unknown, rest: unknown[]): NDArray | MaskedArray {
  const options = FILL(name, rest);
  const limit = (options.limit ?? null) === null ? undefined : countOf('limit', options.limit);
  const given = gappy(a);
  const axis = lineAxis(name, options.axis, given.data.ndim);
  if (given.data.dtype.names)
    refuse('TypeError', `${name} takes one field of records at a time; choose it with field(name)`);
  const turned = (each: NDArray): NDArray => (name === 'ffill' ? each : flip(each, axis));
  const turnedBack = (each: NDArray): NDArray => (name === 'ffill' ? each : turned(each).copy());
  const { data, mask } = { data: turned(given.data), mask: given.mask && turned(given.mask) };
  const missing = missingIn({ data, mask });
  if (!missing) return given.data.copy();
  if (data.dtype.kind === 'f' && !mask && limit === undefined)
    return turnedBack(
      fromNode(nodeOf({ kind: 'scan', name: 'latest', axis }, data.dtype.native, data.shape, [data.node()])),
    );
  const places = laidAlong(iota([data.shape[axis]]), axis, data.ndim);
  const latest = accumulate('maximum', where(missing, -1, places), { axis });
  const from = where(latest.ge(0).and(places.sub(latest).le(limit ?? data.size)), latest, places);
  const moved = (each: NDArray): NDArray => turnedBack(take_along_axis(each, from, axis));
  return mask ? new MaskedArray(moved(data), moved(mask)) : moved(data);
}

/** Fills NaN, NaT and masked elements from the last value before them, at most `limit` in a row. */
export const ffill = <A extends Series>(a: A, ...rest: Rest<typeof FILL>): Like<A> =>
  scope(() => filled('ffill', a, rest)) as Like<A>;

/** As `ffill`, from the next value after them. */
export const bfill = <A extends Series>(a: A, ...rest: Rest<typeof FILL>): Like<A> =>
  scope(() => filled('bfill', a, rest)) as Like<A>;
