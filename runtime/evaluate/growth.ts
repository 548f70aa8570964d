// A graph that grows in a user's loop is computed every so often. That bounds its memory, its planning time and its
// depth, and makes the same few kernels recur.

import { graphBehind, isLeaf, type Lazy, rehinted } from '../graph/lazy.js';
import { settings } from '../settings.js';
import { isCostly, isInput, isReducing } from './capture.js';
import { evaluateOne, reduceToValue } from './evaluate.js';
import { RETAINED_KIB, watchIfRetaining } from './retention.js';
import { areSmall } from './work.js';

/** The nodes at which a graph is cut, if it can be cheaply, and at which it is cut in any case. */
const USUAL_NODES = 128;
const MAX_NODES = 512;
/** A graph is also cut when it keeps this much memory from being freed, and many times its own size. */
const RETAINED_BYTES = 256 << 20;
const RETAINED_RATIO = 16;
/** Counting a graph's nodes costs a walk, so it is put off until about this many have been added. */
const RECOUNT = 64;

/**
 * Computes a graph of small arrays piece by piece. A piece ends at each array that holds a reduction or a join, or is read twice.
 * Those are the same at every step of a loop, wherever the cut falls, so a few small plans serve.
 */
function computePieces(nodes: readonly Lazy[]): void {
  const holdsReduction: boolean[] = [];
  const pieces: Lazy[] = [];
  for (let place = 0; place < nodes.length; place++) {
    const node = nodes[place];
    let reduces = isReducing(node.kind) || node.kind === 'concatenate';
    if (!isInput(node))
      for (let at = 0; at < node.sources.length; at++) reduces ||= holdsReduction[node.sources[at].place];
    const isPiece = node.held && !isInput(node) && (reduces || (node.readers > 1 && isCostly(node)));
    holdsReduction.push(reduces && !isPiece);
    if (isPiece) pieces.push(node);
  }
  for (let at = 0; at < pieces.length; at++) reduceToValue(rehinted(pieces[at]));
}

function cutIfLarge(node: Lazy): void {
  const nodes = graphBehind(node);
  let retained = 0;
  for (let at = 0; at < nodes.length; at++) {
    // From here on only what is added counts, so a graph that stays pending is walked at intervals.
    nodes[at].pending = 1;
    if (isLeaf(nodes[at]) && !nodes[at].onDisk) retained += nodes[at].bytes;
  }
  const isBroadcast = node.bytes > Math.max(1 << 20, RETAINED_RATIO * retained);
  const retainsMuch = retained > RETAINED_BYTES && retained > RETAINED_RATIO * node.bytes;
  if (!retainsMuch && nodes.length <= (isBroadcast ? MAX_NODES : USUAL_NODES)) return;
  if (areSmall(nodes)) computePieces(nodes);
  reduceToValue(rehinted(node));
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
