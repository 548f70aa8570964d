// A graph that grows in a user's loop is computed every so often. That bounds its memory, its planning time and its
// depth, and makes the same few kernels recur.

import { type Lazy, newVisit } from '../graph/lazy.js';
import { settings } from '../settings.js';
import { evaluateOne } from './evaluate.js';
import { pinsMuch, watch } from './pinning.js';

/** The nodes at which a graph is cut, if it can be cheaply, and at which it is cut in any case. */
const USUAL_NODES = 128;
const MAX_NODES = 512;
/** A graph is also cut when it keeps this much memory from being freed, and many times its own size. */
const PINNED_BYTES = 256 << 20;
const PINNED_RATIO = 16;
/** Counting a graph's nodes costs a walk, so it is put off until its weight has grown by this much. */
const RECOUNT = 32;

/** Whether each operation is computed as it is written. */
export const isEager = (): boolean => !settings.fuse;

/** The nodes of a pending graph, and the bytes of memory that it keeps alive. */
interface Census {
  nodes: number;
  pinned: number;
}

function count(node: Lazy, visit: number, census: Census): Census {
  if (node.visit === visit) return census;
  node.visit = visit;
  // From here the weight counts only what is added, so a graph that stays pending is walked at intervals.
  node.weight = 1;
  census.nodes++;
  if (node.block || node.kind === 'old') census.pinned += node.onDisk ? 0 : node.bytes;
  else for (let at = 0; at < node.sources.length; at++) count(node.sources[at], visit, census);
  return census;
}

/** Computes `node` if the graph behind it has grown too large. */
export function bounded(node: Lazy): Lazy {
  if (node.weight <= RECOUNT || node.hasParameter) return node;
  const { nodes, pinned } = count(node, newVisit(), { nodes: 0, pinned: 0 });
  const isBroadcast = node.bytes > Math.max(1 << 20, PINNED_RATIO * pinned);
  const isPinning = pinned > PINNED_BYTES && pinned > PINNED_RATIO * node.bytes;
  if (isPinning || nodes > (isBroadcast ? MAX_NODES : USUAL_NODES)) evaluateOne(node);
  return node;
}

/** The node of a new array: computed at once if fusion is off, and otherwise `bounded`. */
export function computedIfDue(node: Lazy): Lazy {
  if (pinsMuch(node)) watch(node);
  if (!isEager()) return bounded(node);
  if (node.kind !== 'value' && !node.hasParameter) evaluateOne(node);
  return node;
}
