// A graph that grows in a user's loop is computed every so often. That bounds its memory, its planning time and its
// depth, and makes the same few kernels recur.

import { graphBehind, isLeaf, type Lazy } from '../graph/lazy.js';
import { settings } from '../settings.js';
import { evaluateOne, reduceToValue } from './evaluate.js';
import { RETAINED_KIB, watchIfRetaining } from './retention.js';

/** The nodes at which a graph is cut, if it can be cheaply, and at which it is cut in any case. */
const USUAL_NODES = 128;
const MAX_NODES = 512;
/** A graph is also cut when it keeps this much memory from being freed, and many times its own size. */
const RETAINED_BYTES = 256 << 20;
const RETAINED_RATIO = 16;
/** Counting a graph's nodes costs a walk, so it is put off until about this many have been added. */
const RECOUNT = 32;

/** Whether each operation is computed as it is written. */
export const isEager = (): boolean => !settings.fuse;

function cutIfLarge(node: Lazy): void {
  const nodes = graphBehind(node);
  let retained = 0;
  for (const each of nodes) {
    // From here on only what is added counts, so a graph that stays pending is walked at intervals.
    each.pending = 1;
    if (isLeaf(each) && !each.onDisk) retained += each.bytes;
  }
  const isBroadcast = node.bytes > Math.max(1 << 20, RETAINED_RATIO * retained);
  const retainsMuch = retained > RETAINED_BYTES && retained > RETAINED_RATIO * node.bytes;
  if (retainsMuch || nodes.length > (isBroadcast ? MAX_NODES : USUAL_NODES)) reduceToValue(node);
}

/** Computes `node` if the graph behind it has grown too large. */
export function bounded(node: Lazy): Lazy {
  if (node.pending > RECOUNT && !node.hasParameter) cutIfLarge(node);
  return node;
}

/** The node of a new array: computed at once if fusion is off, and otherwise `bounded`. */
export function computedIfDue(node: Lazy): Lazy {
  if (node.retained >= RETAINED_KIB) watchIfRetaining(node);
  if (settings.fuse) return bounded(node);
  if (node.kind !== 'value' && !node.hasParameter) evaluateOne(node);
  return node;
}
