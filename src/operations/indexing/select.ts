import { type DType, int64, isReal } from '../../../compiler/types/dtype.js';
import { NO_AXES } from '../../../compiler/types/shape.js';
import { evaluateOne } from '../../../runtime/evaluate/evaluate.js';
import { isSmall } from '../../../runtime/evaluate/work.js';
import { copyOf, numberNode } from '../../../runtime/graph/lazy.js';
import { readFrom, viewOf } from '../../../runtime/storage/subset.js';
import { arrayOf, currentOf, gridOf, layoutOf, viewWith } from '../../array/core.js';
import { readAt } from '../../array/grid.js';
import { fromMask, fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { elementAt, offsetAt } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { areBasic, ELLIPSIS, type Entry, entriesOf } from './entries.js';
import { quickView } from './quick.js';
import { maskFirst, type Part, resolveIndex, subsetOf, viewFor } from './resolve.js';

/** `a[i]`, or `a[i, j]` if `count` is 2, if that is quick to find. */
export function quickSelect(a: NDArray, count: number, i: unknown, j: unknown): Made | undefined {
  const grid = gridOf(a);
  if (grid === undefined) return undefined;
  const view = quickView(grid, count, i, j);
  if (view !== undefined) return viewWith(a, view);
  const number = readAt(grid, count, i, count === 2 ? j : 0);
  return number === undefined
    ? undefined
    : arrayOf(numberNode(grid.dtype === int64 ? BigInt(number) : number, grid.dtype));
}

/** `a[index]` */
export function select(a: NDArray, ...index: readonly unknown[]): Made {
  const offset = offsetAt(layoutOf(a), index, index.length);
  if (offset !== undefined) return element(a, a.dtype, offset);
  const entries = entriesOf(index);
  if (!areBasic(entries)) return scope(() => picked(a, entries));
  const layout = viewFor(layoutOf(a), entries as readonly Part[]);
  return layout.shape.length === 0 && !entries.includes(ELLIPSIS)
    ? element(a, layout.dtype, layout.offset)
    : viewWith(a, layout);
}

/** NumPy answers one position for each axis with a copy. */
function element(a: NDArray, dtype: DType, offset: number): Made {
  const node = currentOf(a);
  const { native } = dtype;
  // Those who take one element of a small array take more.
  if (!node.block && !node.mayFault && isSmall(node)) evaluateOne(node);
  // A value that is at hand goes in as a number, so that it keeps no old version of the array alive.
  const isAtHand = node.block !== undefined && isReal(native);
  if (isAtHand) return arrayOf(numberNode(elementAt(node, offset, dtype), native));
  return fromNode(copyOf(viewOf(node, { dtype, shape: NO_AXES, strides: NO_AXES, offset }), native));
}

function picked(a: NDArray, entries: readonly Entry[]): Made {
  const resolved = resolveIndex(layoutOf(a), entries);
  const { picks, before } = resolved;
  if (picks.length === 1 && picks[0].isMask && before === 0)
    return fromMask(viewOf(currentOf(a), maskFirst(resolved)), picks[0].array.node());
  const selection = subsetOf(resolved, false);
  return fromNode(readFrom(currentOf(a), selection));
}
