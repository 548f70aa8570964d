import { refuse } from '../../compiler/errors.js';
import { float64, uint32, uint64 } from '../../compiler/types/dtype.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { axisOf, countOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import { fromNode, made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { ownNode } from '../array/nodes/cast.js';
import { scope } from '../array/scope.js';
import { MaskedArray } from '../ma/masked-array.js';
import { elementMask } from '../ma/masks.js';
import { zeros } from '../operations/creation/filled.js';
import { slice } from '../operations/indexing/entries.js';
import { flatnonzero } from '../operations/indexing/nonzero.js';
import { moveaxis } from '../operations/shape/axes.js';
import { keyColumns } from '../operations/sorting/keys.js';
import { orderBy } from '../operations/sorting/order.js';
import { partition } from '../operations/sorting/sort.js';
import { where } from '../operations/ufuncs/where.js';
import { take_along_axis } from '../routines/indexing/along.js';
import type { Like, Series } from './missing.js';
import { comparable, gappy, lineAxis, missingIn } from './missing.js';
import type { RankMethod } from './ordered.js';
import { rankMethod, ranksWithin } from './ordered.js';
import '../ma/methods.js';

const RANKS = signature<{ axis?: number | null; method?: RankMethod }>()([], ['axis', 'method']);
const TOP = signature<{ axis?: number; largest?: boolean }>()([], ['axis', 'largest']);

/** From this length on, a vector is first cut down to the values that can be among the best. */
const LONG = 1 << 14;

/**
 * Ranks from 1, as SciPy's `rankdata` gives them: of the flattened array unless there is an `axis`, and all NaN along a
 * line that holds one. A masked element gets NaN alone.
 */
export function rank(a: Series, ...rest: Rest<typeof RANKS>): NDArray {
  const { axis = null, method } = RANKS('rank', rest);
  return scope(() => {
    const given = gappy(a);
    const along = axis === null ? axis : axisOf(axis, given.data.ndim);
    const arranged = (each: NDArray): NDArray => (along === null ? each.reshape(-1) : moveaxis(each, along, 0));
    const [data, skip] = [arranged(given.data), given.mask && arranged(elementMask(given.mask, 'any'))];
    let ranks = ranksWithin({ ids: zeros(data.length, uint32), data, skip, isMasked: false }, rankMethod(method));
    const isBlank = missingIn({ data, mask: undefined });
    if (isBlank) ranks = where((skip ? isBlank.and(skip.not()) : isBlank).any(0), NaN, ranks.astype(float64));
    return along ? moveaxis(ranks, 0, along).copy() : ranks;
  });
}

function bestPositions(columns: readonly NDArray[], k: number): NDArray {
  const [first] = columns;
  const best = (keys: readonly NDArray[]): NDArray =>
    fromNode(orderBy(keys.map((each) => each.node()))).at('...', slice(k));
  if (first.ndim > 1 || first.length < LONG || k === 0) return best(columns);
  const candidates = flatnonzero(first.compute().le(partition(first, k - 1).at(k - 1))).compute();
  return candidates.at(best(columns.map((each) => each.at(candidates))));
}

/** The `k` largest or smallest along an axis, best first, and their positions. Ties go in order, and missing values last. */
export function top_k<A extends Series>(
  a: A,
  k: IntegerLike,
  ...rest: Rest<typeof TOP>
): [values: Like<A>, positions: NDArray<'int64'>] {
  const options = TOP('top_k', rest);
  return scope(() => {
    const { data, mask } = gappy(a);
    const [axis, count] = [lineAxis('top_k', options.axis, data.ndim), countOf('k', k)];
    if (count > data.shape[axis])
      refuse('ValueError', `k is ${count}, but axis ${axis} has only ${data.shape[axis]} elements`);
    const missing = missingIn({ data, mask: mask && elementMask(mask, 'any') });
    const keys = keyColumns(comparable(data)).map((node) =>
      (options.largest ?? true) ? fromNode(ownNode(node)).not() : fromNode(ownNode(node)),
    );
    // No float or time has the last key, but an integer may.
    const columns = !missing
      ? keys
      : mask || 'VO'.includes(data.dtype.kind)
        ? [missing.astype(uint64), ...keys]
        : keys.map((each) => where(missing, 2n ** 64n - 1n, each));
    const positions = moveaxis(
      bestPositions(
        columns.map((each) => moveaxis(each, axis, -1)),
        count,
      ),
      -1,
      axis,
    ).copy();
    const pick = (each: NDArray): NDArray => take_along_axis(each, positions, axis);
    return [(mask ? new MaskedArray(pick(data), pick(mask)) : pick(data)) as Like<A>, made(positions)];
  });
}
