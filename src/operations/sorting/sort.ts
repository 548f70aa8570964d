import { refuse } from '../../../compiler/errors.js';
import { isReal } from '../../../compiler/types/dtype.js';
import { sameShape, showShape } from '../../../compiler/types/shape.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import { axisOf, integersOf, type ShapeLike } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { moveaxis } from '../shape/axes.js';
import { arraysIn, type Sequence } from '../shape/concatenate.js';
import { atleast_1d } from '../shape/stack.js';
import { into, writeable } from '../ufuncs/deliver.js';
import { inRows, keyColumns, keysOf, recordKeys, sortNode, valuesOf } from './keys.js';
import { orderBy } from './order.js';

/** The keywords of `sort` and `argsort`. */
export interface SortOptions {
  /** The last by default; `null` flattens first. */
  axis?: number | null;
  /** Accepted as in NumPy. Every sort is stable. */
  kind?: 'quicksort' | 'mergesort' | 'heapsort' | 'stable' | null;
  /** For records: the fields to compare first. */
  order?: string | readonly string[] | null;
  stable?: boolean | null;
}

/** The keywords of `partition` and `argpartition`. */
export interface PartitionOptions extends Pick<SortOptions, 'axis' | 'order'> {
  kind?: 'introselect';
}

export const SORT = signature<SortOptions>()(['axis', 'kind', 'order'], ['stable']);
export const PARTITION = signature<PartitionOptions>()(['axis', 'kind', 'order']);
const LEXSORT = signature<{ axis?: number }>()(['axis']);

/** What `sortRows` gives for `a` with `axis` moved last, moved back. */
function alongAxis(a: NDArray, axis: number | null, sortRows: (rows: NDArray) => Lazy): Made {
  return scope(() => {
    if (axis === -1 && a.ndim > 0) return fromNode(sortRows(a));
    const source = axis === null ? a.reshape(-1) : a;
    const along = axisOf(axis ?? 0, source.ndim);
    const sorted = fromNode(sortRows(moveaxis(source, along, -1)));
    return along === source.ndim - 1 ? sorted : made(moveaxis(sorted, -1, along).copy());
  });
}

function sortOptions(name: string, rest: readonly unknown[]): SortOptions {
  const options = SORT(name, rest);
  // NumPy looks only at the first letter.
  if (options.kind && !/^[qmhs]/i.test(options.kind))
    oneOf('kind', options.kind, ['quicksort', 'mergesort', 'heapsort', 'stable']);
  if (options.kind && typeof options.stable === 'boolean')
    refuse('ValueError', `${name} takes kind or stable, not both`);
  return options;
}

const columnsOf = (rows: NDArray, order: SortOptions['order']): Lazy[] =>
  order === undefined || order === null ? keyColumns(rows) : recordKeys(rows, [order].flat());

function sortedRows(rows: NDArray, order: SortOptions['order'], settled?: readonly number[]): Lazy {
  if (order || !isReal(rows.dtype)) return inRows(rows.node(), orderBy(columnsOf(rows, order), settled));
  const gives = rows.dtype.kind === 'f' && !settled ? 'floats' : 'keys';
  return valuesOf(sortNode(keysOf(rows.node()), gives, settled), rows.dtype);
}

/** A sorted copy, along the last axis by default. NaN goes last. */
export function sort<A extends ArrayLike>(a: A, ...rest: Rest<typeof SORT>): NDArray<Of<A>> {
  const { axis = -1, order } = sortOptions('sort', rest);
  return alongAxis(toArray(a), axis, (rows) => sortedRows(rows, order));
}

/** The positions that would sort `a`, along the last axis by default. Equal elements keep their order. */
export function argsort(a: ArrayLike, ...rest: Rest<typeof SORT>): NDArray<'int64'> {
  const { axis = -1, order } = sortOptions('argsort', rest);
  return scope(() => alongAxis(atleast_1d(a), axis, (rows) => orderBy(columnsOf(rows, order))));
}

/** The positions that sort by several keys, of which the last counts most. */
export function lexsort(keys: Sequence, ...rest: Rest<typeof LEXSORT>): NDArray<'int64'> {
  const { axis = -1 } = LEXSORT('lexsort', rest);
  return scope(() => {
    const arrays = arraysIn('lexsort', keys).reverse();
    const odd = arrays.find(({ shape }) => !sameShape(shape, arrays[0].shape));
    if (odd)
      refuse(
        'ValueError',
        `the keys of lexsort must have one shape, but there are ${showShape(arrays[0].shape)} and ${showShape(odd.shape)}`,
      );
    if (arrays[0].ndim === 0) return toArray(0);
    return alongAxis(arrays[0], axis, () => orderBy(arrays.flatMap((key) => keyColumns(moveaxis(key, axis, -1)))));
  });
}

function settledIn(rows: NDArray, kth: unknown, kind: unknown = 'introselect'): number[] {
  oneOf('kind', kind, ['introselect']);
  const length = rows.shape[rows.ndim - 1];
  return integersOf('kth', kth).map((k) => {
    if (rows.size > 0 && (k < -length || k >= length))
      refuse('ValueError', `kth ${k} is out of bounds for an axis of length ${length}`);
    return k < 0 ? k + length : k;
  });
}

/** A copy in which each position `kth` has the element that a sort would put there, with none greater before it and none less after. */
export function partition<A extends ArrayLike>(
  a: A,
  kth: ShapeLike | Naming<'kth'>,
  ...rest: Rest<typeof PARTITION>
): NDArray<Of<A>> {
  if (namesArgument(kth, 'kth')) return byPosition(partition, [a], kth, 'kth');
  const { axis = -1, kind, order } = PARTITION('partition', rest);
  return alongAxis(toArray(a), axis, (rows) => sortedRows(rows, order, settledIn(rows, kth, kind)));
}

/** The positions that would partition `a` at `kth`. */
export function argpartition(
  a: ArrayLike,
  kth: ShapeLike | Naming<'kth'>,
  ...rest: Rest<typeof PARTITION>
): NDArray<'int64'> {
  if (namesArgument(kth, 'kth')) return byPosition(argpartition, [a], kth, 'kth');
  const { axis = -1, kind, order } = PARTITION('argpartition', rest);
  return scope(() =>
    alongAxis(atleast_1d(a), axis, (rows) => orderBy(columnsOf(rows, order), settledIn(rows, kth, kind))),
  );
}

/** `a.sort()` and `a.partition()`, which work in place and so need an axis. */
export function inPlace(a: NDArray, axis: number | null | undefined, rearranged: () => NDArray): void {
  if (axis === null)
    refuse('TypeError', 'an array is sorted in place along one axis; use np.sort(a, null) for a flat copy');
  scope(() => void into(rearranged(), writeable(a)));
}
