// A write acts as if all of its value was read first, and leaves every pending expression the elements that it saw.

import { flexibleType, hasGaps, usedBytes } from '../../compiler/types/composite.js';
import { denseStrides, sizeOf } from '../../compiler/types/shape.js';
import { captureFresh } from '../evaluate/capture.js';
import { evaluate, reduceToValue, run } from '../evaluate/evaluate.js';
import { hazardsOf } from '../evaluate/hazards.js';
import type { Layout } from '../graph/layout.js';
import { borrowing, copyOf, type Lazy, nodeOf } from '../graph/lazy.js';
import type { Protector } from '../graph/protector.js';
import { dropOverwritten } from './objects.js';
import { launchWrite, writeNode } from './overwrite.js';
import { beginWrite, replacesAll, separate } from './protect.js';
import { longestHistory } from './replay.js';
import type { Storage } from './storage.js';
import { allOf, type Subset } from './subset.js';

function writeElements(storage: Storage, subset: Subset, value: Lazy): void {
  const target = storage.computed();
  const root = writeNode(target, subset, value);
  // The caller's hold must not make the value look as if it outlived the write.
  value.readers--;
  let finish: ReturnType<typeof beginWrite>;
  let isWritten = false;
  try {
    const capture = captureFresh([root], true, target);
    const hazards = hazardsOf(capture, root, target, subset.layout);
    const overlaps = hazards !== undefined && hazards[0].size >= root.size;
    if (hazards) capture.buffer(hazards);
    finish = beginWrite(
      storage,
      subset,
      value,
      target.readers - capture.endingReads,
      overlaps,
      longestHistory(capture),
    );
    if (finish) run(capture);
    isWritten = true;
  } finally {
    finish?.(isWritten);
    value.readers++;
    root.releaseIfUnused();
  }
}

/** The gaps in a view of some fields hold the others, and must stay as they are. */
function writeFields(storage: Storage, subset: Subset, value: Lazy): void {
  const { layout, indices } = subset;
  const whole = copyOf(value);
  const strides = denseStrides(value.shape, layout.dtype.itemsize);
  borrowing([whole, ...indices], () => {
    evaluate([whole, ...indices]);
    if (whole.keeps) storage.current.keeps?.add(whole.keeps);
    for (const [start, end] of usedBytes(layout.dtype)) {
      const dtype = flexibleType('V', end - start);
      const part = nodeOf({ kind: 'view', offset: start, strides }, dtype, value.shape, [whole]);
      write(storage, { ...subset, layout: { ...layout, dtype, offset: layout.offset + start } }, part);
    }
  });
}

/**
 * Writes `value` to a subset whose indices are within bounds. A `value` that uses `previous` cannot be computed
 * ahead, so its other operands must be in memory of their own.
 */
export function write(storage: Storage, subset: Subset, value: Lazy): void {
  const { layout, indices } = subset;
  const { dtype } = layout;
  const size = sizeOf(subset.shape);
  const { current } = storage;
  value.readers++;
  for (let at = 0; at < indices.length; at++) indices[at].readers++;
  try {
    // A refusal must come before the first element changes.
    if (value.mayFault) reduceToValue(value);
    if (size * dtype.itemsize === 0) return;
    if (!current.block && current.readers === 0 && replacesAll(current, subset)) separate(storage, 'move');
    if (dtype.makeup && hasGaps(dtype)) writeFields(storage, subset, value);
    else writeElements(storage, subset, value);
  } finally {
    value.dropReader();
    for (let at = 0; at < indices.length; at++) indices[at].dropReader();
  }
  if (dtype.hasobject) dropOverwritten(storage, size);
}

const protectorOf =
  (storage: Storage): Protector =>
  (layout, value, readers, history) =>
    beginWrite(storage, allOf(layout), value, readers, false, history);

/** Writes `value` to all of `layout`. */
export function writeAll(storage: Storage, layout: Layout, value: Lazy): void {
  storage.protector ??= protectorOf(storage);
  if (layout.dtype.kind === 'V' || !launchWrite(storage.current, layout, value, storage.protector))
    write(storage, allOf(layout), value);
}
