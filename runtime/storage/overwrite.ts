// Writes to memory, with no regard for those who read it.

import { captureFresh } from '../evaluate/capture.js';
import { run } from '../evaluate/evaluate.js';
import { Lazy, type LazyOp } from '../graph/lazy.js';
import { hazardsOf } from './hazards.js';
import { type Subset, viewOf } from './subset.js';

const PLAIN_WRITE: LazyOp = { kind: 'write', strides: [], lookups: [] };

/** The node that writes `value` to `subset` of `target`. The caller releases it. */
export function writeNode(target: Lazy, { layout, shape, strides, lookups, indices }: Subset, value: Lazy): Lazy {
  if (value.keeps && value.keeps !== target.keeps) target.keeps?.add(value.keeps);
  const view = viewOf(target, layout);
  return indices.length === 0
    ? new Lazy(PLAIN_WRITE, layout.dtype, shape, [view, value])
    : new Lazy({ kind: 'write', strides, lookups }, layout.dtype, shape, [view, value, ...indices]);
}

/** Overwrites the memory of `target`, which something else holds. The indices must be within bounds. */
export function overwrite(target: Lazy, subset: Subset, value: Lazy): void {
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
