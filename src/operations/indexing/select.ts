import { isReal } from '../../../compiler/types/dtype.js';
import { copyOf, Lazy } from '../../../runtime/graph/lazy.js';
import { readFrom, viewOf } from '../../../runtime/storage/selection.js';
import { isTracing } from '../../../runtime/tracing.js';
import { fromMask, fromNode, viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { elementAt } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { maskFirst, resolveIndex, selectionOf } from './resolve.js';

const isBasic = (part: unknown): boolean => typeof part !== 'object' || part === null;

/** `a[index]` */
export function select(a: NDArray, index: readonly unknown[]): Made {
  return index.every(isBasic) ? selectFrom(a, index) : scope(() => selectFrom(a, index));
}

function selectFrom(a: NDArray, index: readonly unknown[]): Made {
  const { storage, layout: source } = a.placed;
  const resolved = resolveIndex(source, index);
  const { layout, picks, before, isElement } = resolved;
  if (isElement) {
    // A value that is at hand goes in as a number, so that it keeps no old version of the array alive.
    const isAtHand = storage.node.block !== undefined && !isTracing() && isReal(layout.dtype);
    return fromNode(
      isAtHand
        ? new Lazy({ kind: 'value', value: elementAt(a, layout.offset) }, layout.dtype.native, [])
        : copyOf(viewOf(storage.node, layout), layout.dtype.native),
    );
  }
  if (picks.length === 0) return viewAs(a, layout);
  if (picks.length === 1 && picks[0].isMask && before === 0) {
    return fromMask(viewOf(storage.node, maskFirst(resolved)), picks[0].array.node());
  }
  const selection = selectionOf(resolved, false);
  return fromNode(readFrom(storage.node, selection));
}
