import { isReal } from '../../../compiler/types/dtype.js';
import { NO_AXES } from '../../../compiler/types/shape.js';
import { isSmall } from '../../../runtime/evaluate/choice.js';
import { copyOf, Lazy } from '../../../runtime/graph/lazy.js';
import { readFrom, viewOf } from '../../../runtime/storage/selection.js';
import { fromMask, fromNode, viewWith } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { elementAt, offsetAt } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { areBasic, ELLIPSIS, type Entry, entriesOf } from './entries.js';
import { maskFirst, type Part, resolveIndex, selectionOf, viewFor } from './resolve.js';

/** `a[index]` */
export function select(a: NDArray, index: readonly unknown[]): Made {
  const offset = offsetAt(a.placed.layout, index, index.length);
  if (offset !== undefined) return element(a, offset);
  const entries = entriesOf(index);
  if (!areBasic(entries)) return scope(() => picked(a, entries));
  const layout = viewFor(a.placed.layout, entries as readonly Part[]);
  return layout.shape.length === 0 && !entries.includes(ELLIPSIS) ? element(a, layout.offset) : viewWith(a, layout);
}

/** NumPy answers one position for each axis with a copy. */
function element(a: NDArray, offset: number): Made {
  const {
    storage,
    layout: { dtype },
  } = a.placed;
  const { native } = dtype;
  const { node } = storage;
  // Those who take one element of a small array take more.
  if (!node.block && isSmall(node) && !node.mayFault) storage.computed();
  // A value that is at hand goes in as a number, so that it keeps no old version of the array alive.
  const isAtHand = node.block !== undefined && isReal(native);
  if (isAtHand) return fromNode(new Lazy({ kind: 'value', value: elementAt(a, offset) }, native, NO_AXES));
  return fromNode(copyOf(viewOf(node, { dtype, shape: NO_AXES, strides: NO_AXES, offset }), native));
}

function picked(a: NDArray, entries: readonly Entry[]): Made {
  const { storage, layout } = a.placed;
  const resolved = resolveIndex(layout, entries);
  const { picks, before } = resolved;
  if (picks.length === 1 && picks[0].isMask && before === 0)
    return fromMask(viewOf(storage.node, maskFirst(resolved)), picks[0].array.node());
  const selection = selectionOf(resolved, false);
  return fromNode(readFrom(storage.node, selection));
}
