// Writes to memory, with no regard for those who read it.

import { captureFresh } from '../evaluate/capture.js';
import { launch, run } from '../evaluate/evaluate.js';
import { hazardsOf } from '../evaluate/hazards.js';
import { hintOfWrite } from '../evaluate/launcher.js';
import type { Layout } from '../graph/layout.js';
import { type Lazy, type LazyOp, nodeOf, viewNode } from '../graph/lazy.js';
import type { Protector } from '../graph/protector.js';
import type { Subset } from './subset.js';

const PLAIN_WRITE: LazyOp = { kind: 'write', strides: [], lookups: [] };

/** The node that writes `value` to `subset` of `target`. The caller releases it. */
export function writeNode(target: Lazy, { layout, shape, strides, lookups, indices }: Subset, value: Lazy): Lazy {
  if (value.keeps && value.keeps !== target.keeps) target.keeps?.add(value.keeps);
  const view = viewNode(target, layout);
  return indices.length === 0
    ? nodeOf(PLAIN_WRITE, layout.dtype, shape, [view, value])
    : nodeOf({ kind: 'write', strides, lookups }, layout.dtype, shape, [view, value, ...indices]);
}

/** Writes `value` to `layout` in `target` by a launcher, if there is one for it, and releases it. */
export function launchWrite(target: Lazy, layout: Layout, value: Lazy, protector?: Protector): boolean {
  if (!target.isInHeap || value.mayFault || value.keeps !== undefined) return false;
  if (!launch(hintOfWrite(value, layout), value, target, layout, protector)) return false;
  value.releaseIfUnused();
  return true;
}

/** Overwrites the memory of `target`, which something else holds. The indices must be within bounds. */
export function overwrite(target: Lazy, subset: Subset, value: Lazy): void {
  if (subset.indices.length === 0 && launchWrite(target, subset.layout, value)) return;
  const root = writeNode(target, subset, value);
  try {
    const capture = captureFresh([root], true, target);
    const hazards = hazardsOf(capture, root, target, subset.layout);
    if (hazards) capture.buffer(hazards);
    run(capture);
  } finally {
    root.releaseIfUnused();
  }
}
