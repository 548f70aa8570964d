// Reading a view computes all of the array that it looks at, so that the next view finds it done. Where that array is
// a long run over a file, only the view is computed.

import { topologicalOrder } from '../../compiler/graph/node.js';
import { evaluate } from '../../runtime/evaluate/evaluate.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { settings } from '../../runtime/settings.js';
import { currentOf } from './core.js';
import type { NDArray } from './ndarray.js';

/** A result of more blocks than this is not computed for the sake of a part of it. */
const LONG_RUN_BLOCKS = 16;

/** Whether `a` looks at a large pending array that is made from a file. */
export function isLongRun(a: NDArray): boolean {
  const current = currentOf(a);
  return current.onDisk && !current.block && current.bytes > LONG_RUN_BLOCKS * settings.blockBytes;
}

/** Whether `count` elements of `a` are the lesser part of such an array. */
export const isPartOfLongRun = (a: NDArray, count?: number): boolean =>
  isLongRun(a) && 2 * (count ?? a.size) * a.itemsize < currentOf(a).bytes;

/** A computed copy of `a`. The small totals on the way are kept, since each takes a pass over the file. */
export function computedAlone(a: NDArray): NDArray {
  const copy = a.copy();
  const node = currentOf(copy);
  const isTotal = ({ op, bytes, onDisk }: Lazy): boolean =>
    op.kind === 'reduce' && onDisk && bytes <= settings.blockBytes;
  evaluate([node, ...topologicalOrder([node]).filter(isTotal)]);
  return copy;
}

export const isFromDisk = (a: NDArray): boolean => currentOf(a).onDisk;

/** `a`, computed so that several kernels can read it. What is made from a file is read again instead. */
export const atHand = <A extends NDArray>(a: A): A => (isFromDisk(a) ? a : a.compute());
