// A binary search is a fixed number of gathers without a branch, so lanes search side by side and their misses overlap.

import { refuse } from '../../../compiler/errors.js';
import { bool, int32, int64, uint64 } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { sameShape, showShape } from '../../../compiler/types/shape.js';
import { bounded } from '../../../runtime/evaluate/growth.js';
import { borrowing, copyOf, type Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { constantNode } from '../../array/arguments/scalars.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { ufuncNode } from '../../array/nodes/elementwise.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { filledWith } from '../../operations/creation/filled.js';
import { slice } from '../../operations/indexing/entries.js';
import { wholeNumbers } from '../../operations/indexing/positions.js';
import { concatenate } from '../../operations/shape/concatenate.js';
import { keyColumns } from '../../operations/sorting/keys.js';
import { iscomplexobj } from '../math/complex.js';

export const SEARCHSORTED = signature<{ side?: 'left' | 'right'; sorter?: ArrayLike | null }>()(['side', 'sorter']);
const DIGITIZE = signature<{ right?: boolean }>()(['right']);

/** Whether the key of `x` comes before that of `y`, or equals it if `orEqual`. The first column counts most. */
function precedes(x: readonly Lazy[], y: readonly Lazy[], orEqual: boolean): Lazy {
  const compare = (name: string, at: number): Lazy => ufuncNode(name, bool, [x[at], y[at]]);
  let result = compare(orEqual ? 'less_equal' : 'less', x.length - 1);
  for (let at = x.length - 2; at >= 0; at--)
    result = ufuncNode('where', bool, [compare('equal', at), result, compare('less', at)]);
  return result;
}

/** The keys of objects are their ranks, so those of both arrays must be found together. */
function jointKeys(sorted: NDArray, values: NDArray): Lazy[][] {
  const columns = keyColumns(concatenate([sorted, values], null)).map((column) => fromNode(copyOf(column)));
  return [
    columns.map((keys) => keys.at(slice(sorted.length)).node()),
    columns.map((keys) => keys.at(slice(sorted.length, null)).reshape(values.shape).node()),
  ];
}

/** How many elements of the vector `sorted` come before each of `values`, which have the same dtype. */
function rank(sorted: NDArray, values: NDArray, orEqual: boolean): Made {
  const { length } = sorted;
  if (length === 0) return filledWith(0, values.shape, int64);
  const [table, sought] = sorted.dtype.hasobject ? jointKeys(sorted, values) : [keyColumns(sorted), keyColumns(values)];
  const lookups = [{ axis: 0, extent: length, stride: 1 }];
  const counter = length < 2 ** 30 ? int32 : int64;
  const count = (value: number): Lazy => constantNode(value, counter);
  const advance = (from: Lazy, step: number): Lazy => {
    const probe = ufuncNode('add', counter, [from, count(step - 1)]);
    const found = table.map((column) =>
      nodeOf({ kind: 'gather', strides: probe.shape.map(() => 0), lookups }, uint64, probe.shape, [column, probe]),
    );
    return bounded(
      ufuncNode('add', counter, [from, ufuncNode('or_zero', counter, [precedes(found, sought, orEqual), count(step)])]),
    );
  };
  return borrowing([...table, ...sought], () => {
    // The answer is one of `left` positions from `position` on.
    let position = count(0);
    for (let left = length + 1; left > 1; left -= Math.floor(left / 2))
      position = advance(position, Math.floor(left / 2));
    return fromNode(copyOf(position, int64));
  });
}

/** Where each of `v` would go in the sorted vector `a`: before equal elements, or after them with `side: 'right'`. */
export function searchsorted(
  a: ArrayLike,
  v: ArrayLike | Naming<'v'>,
  ...rest: Rest<typeof SEARCHSORTED>
): NDArray<'int64'> {
  if (namesArgument(v, 'v')) return byPosition(searchsorted, [a], v, 'v');
  const { side = 'left', sorter } = SEARCHSORTED('searchsorted', rest);
  oneOf('side', side, ['left', 'right']);
  return scope(() => {
    let sorted: NDArray = toArray(a);
    if (sorted.ndim !== 1) refuse('ValueError', `searchsorted searches a vector, not shape ${showShape(sorted.shape)}`);
    if (sorter !== undefined && sorter !== null) {
      const order = wholeNumbers(sorter, 'TypeError');
      if (!sameShape(order.shape, sorted.shape))
        refuse(
          'ValueError',
          `sorter has shape ${showShape(order.shape)}, but the array has ${showShape(sorted.shape)}`,
        );
      if (order.lt(0).any().item()) refuse('ValueError', 'sorter has a negative position; pass what argsort gives');
      sorted = sorted.at(order);
    }
    const values = toArray(v);
    const dtype = promote([sorted.dtype, values.dtype]);
    return rank(sorted.astype(dtype, { copy: false }), values.astype(dtype, { copy: false }), side === 'right');
  });
}

/** The bin of each of `x` among rising or falling edges. A bin includes its left edge, or its right one with `right`. */
export function digitize(
  x: ArrayLike,
  bins: ArrayLike | Naming<'bins'>,
  ...rest: Rest<typeof DIGITIZE>
): NDArray<'int64'> {
  if (namesArgument(bins, 'bins')) return byPosition(digitize, [x], bins, 'bins');
  const side = DIGITIZE('digitize', rest).right ? 'left' : 'right';
  return scope(() => {
    const edges: NDArray = toArray(bins);
    if (edges.ndim !== 1) refuse('ValueError', `bins must be a vector, not shape ${showShape(edges.shape)}`);
    if (iscomplexobj(x) || iscomplexobj(edges))
      refuse('TypeError', 'complex numbers do not fall into bins; digitize their real parts or magnitudes');
    const [before, after] = [edges.at(':-1'), edges.at('1:')];
    if (!before.gt(after).any().item()) return searchsorted(edges, x, side);
    if (before.lt(after).any().item()) refuse('ValueError', 'bins must only rise or only fall; sort them first');
    return made(searchsorted(edges.at('::-1'), x, side).neg().add(edges.length));
  });
}
