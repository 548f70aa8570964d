// A graph that grows in a user's loop is computed every so often. That bounds its memory, its planning time and its
// depth, and makes the same few kernels recur.
import { settings } from '../settings.js';
import { cannotTrace, isTracing } from '../tracing.js';
import { Capture } from './capture.js';
import { evaluate } from './evaluate.js';
import type { Lazy } from './lazy.js';

/** The nodes at which a graph is cut, if it can be cheaply, and at which it is cut in any case. */
const USUAL_NODES = 128;
const MAX_NODES = 512;
/** A graph is also cut when it keeps this much memory from being freed, and many times its own size. */
const PINNED_BYTES = 256 << 20;
const PINNED_RATIO = 16;
/** Counting a graph's nodes costs a walk, so it is put off until its weight has grown by this much. */
const RECOUNT = 32;

/** Whether each operation is computed as it is written. A trace has no values, so it fuses all the same. */
export const isEager = (): boolean => !settings.fuse && !isTracing();

/** Computes `node` if the graph behind it has grown too large. */
export function bounded(node: Lazy): Lazy {
  if (node.weight <= RECOUNT) return node;
  const { nodes, inputs } = new Capture([node]);
  // From here the weight counts only what is added, so a graph that stays pending is walked at intervals.
  node.weight = 1;
  if (isTracing()) return nodes.length > MAX_NODES ? cannotTrace() : node;

  const pinned = [...new Set(inputs.map(({ source }) => source))].reduce(
    (bytes, source) => bytes + (source.onDisk ? 0 : source.bytes),
    0,
  );
  const isBroadcast = node.bytes > Math.max(1 << 20, PINNED_RATIO * pinned);
  const pinsMuch = pinned > PINNED_BYTES && pinned > PINNED_RATIO * node.bytes;
  if (pinsMuch || nodes.length > (isBroadcast ? MAX_NODES : USUAL_NODES)) evaluate([node]);
  return node;
}

/** The node of a new array: computed at once if fusion is off, and otherwise `bounded`. */
export function computedIfDue(node: Lazy): Lazy {
  if (!isEager()) return bounded(node);
  if (node.op.kind !== 'value') evaluate([node]);
  return node;
}
