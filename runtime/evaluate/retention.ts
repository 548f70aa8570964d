// A pending total keeps all its input alive. One does no harm, but a list of them, one for each batch, would hold every
// batch. So once memory has grown beside several such results, those that are still wanted are computed.

import { NumfuseError } from '../../compiler/errors.js';
import type { Lazy } from '../graph/lazy.js';
import { collectGarbage, LARGE_BYTES, largeAllocations } from '../memory/allocate.js';
import { totals } from '../settings.js';
import { reduceToValue } from './evaluate.js';

/** A result is watched if it keeps this many KiB alive, and this many times its own size. */
export const RETAINED_KIB = LARGE_BYTES / 1024;
const RETAINED_RATIO = 16;
const GROWTH_BYTES = 192 << 20;
/** The latest results may be parts of an expression that is still being written. */
const SPARED = 4;
const MAX_WATCHED = 4096;
/** Only results that closely follow a large allocation are watched. A loop over one array makes memory no fuller. */
const WATCHED_PER_ALLOCATION = 32;

let watched: WeakRef<Lazy>[] = [];
/** The least memory in use since the results were last looked at. */
let lowest = Infinity;

/** The number of the last large allocation, and the results that may still be watched since. */
let allocated = 0;
let credit = 0;

function computeWatched(): void {
  collectGarbage();
  if (totals.liveBytes > lowest + GROWTH_BYTES / 2) {
    for (const reference of watched.splice(0, watched.length - SPARED).reverse()) {
      const node = reference.deref();
      try {
        if (node?.held && node.sources.length > 0) reduceToValue(node);
      } catch (error) {
        // The refusal comes again when the result is read.
        if (!(error instanceof NumfuseError)) throw error;
      }
    }
    collectGarbage();
  }
  lowest = totals.liveBytes;
}

/** Notes a new result that keeps `RETAINED_KIB` or more alive, if that is much more than it needs. */
export function watchIfRetaining(node: Lazy): void {
  if (allocated !== largeAllocations) {
    allocated = largeAllocations;
    credit = WATCHED_PER_ALLOCATION;
  }
  if (credit === 0 || node.block || node.onDisk || 1024 * node.retained < RETAINED_RATIO * node.bytes) return;
  credit--;
  lowest = Math.min(lowest, totals.liveBytes);
  if (watched.length > 2 * SPARED && totals.liveBytes > lowest + GROWTH_BYTES) computeWatched();
  if (watched.length >= MAX_WATCHED) watched = watched.slice(MAX_WATCHED / 2);
  watched.push(new WeakRef(node));
}
