// A write acts as if all of its value was read first, and leaves every pending expression the elements that it saw.

import { flexibleType, hasGaps, usedBytes } from '../../compiler/types/composite.js';
import type { DType } from '../../compiler/types/dtype.js';
import { denseStrides, NO_AXES, sizeOf } from '../../compiler/types/shape.js';
import type { DiskMemory } from '../disk/memory.js';
import { captureFresh } from '../evaluate/capture.js';
import { evaluate, reduceToValue, run } from '../evaluate/evaluate.js';
import { isSolid } from '../graph/layout.js';
import { blockOf, borrowing, copyOf, Lazy } from '../graph/lazy.js';
import { repairing } from '../interruption.js';
import { allocate } from '../memory/allocate.js';
import { totals } from '../settings.js';
import { drain } from '../threads/background.js';
import { duplicate } from './duplicate.js';
import { hazardsOf } from './hazards.js';
import { dropOverwritten } from './objects.js';
import { overwrite, writeNode } from './overwrite.js';
import { isLogged, type Patch, patchOf } from './patches.js';
import { Replay, replaysAfter } from './replay.js';
import type { Storage } from './storage.js';
import { chooseStrategy } from './strategy.js';
import { allOf, type Subset } from './subset.js';
import { Undo } from './undo.js';

/** What a patch costs beside its elements, as bytes of a copy. */
const PATCH_BYTES = 512;

/** The computed node of `storage`, once no background job is in the middle of reading it. */
function targetOf(storage: Storage): Lazy {
  const target = storage.computed();
  if (blockOf(target).watchers > 0) drain();
  return target;
}

/** Gives `storage` and the readers of its current node memory of their own each. */
function separate(storage: Storage, strategy: 'snapshot' | 'move' | 'copy'): void {
  const node = storage.current;
  if (strategy === 'move') storage.advance(Lazy.stored(node.dtype, node.shape, allocate(node.bytes)));
  else {
    const live = blockOf(node);
    const kept = strategy === 'copy' ? duplicate(node) : (live.memory as DiskMemory).snapshot(live);
    // The storage moves first, so that an interruption cannot leave it on the old elements.
    storage.renew();
    node.settle(kept);
  }
  storage.patchedBytes = 0;
  node.releaseIfUnused();
}

/** Makes `node`, whose memory has been written, an old version. Without a `patch`, its history can make it again. */
function supersede(storage: Storage, node: Lazy, patch: Patch | undefined): void {
  if (storage.current === node) storage.renew();
  if (node.kind === 'old') return;
  if (patch) node.supersede(new Undo(patch), storage.current);
  else node.retire();
}

function savePatch(storage: Storage, subset: Subset, bytes: number): Patch {
  storage.patchedBytes += bytes + PATCH_BYTES;
  totals.bytesCopied += bytes;
  return patchOf(storage.current, subset, bytes);
}

function writeElements(storage: Storage, subset: Subset, value: Lazy, bytes: number, replacesAll: boolean): void {
  const target = targetOf(storage);
  const root = writeNode(target, subset, value);
  // The caller's hold must not make the value look as if it outlived the write.
  value.readers--;
  try {
    const capture = captureFresh([root], true, target);
    const hazards = hazardsOf(capture, root, target, subset.layout);
    const isRead = target.readers > capture.endingReads;
    const hasHistory = target.history !== undefined;
    const replays = isRead || hasHistory ? replaysAfter(storage, root, capture) : 0;
    const strategy = chooseStrategy({
      isRead,
      overlaps: hazards !== undefined && hazards[0].size >= root.size,
      isOnDisk: target.onDisk,
      replacesAll,
      hasHistory,
      isReplayable: replays > 0,
      bytes: target.bytes,
      patchBytes: bytes + PATCH_BYTES,
      patchedBytes: storage.patchedBytes,
    });
    if (hazards) capture.buffer(hazards);
    if (strategy === 'in place') {
      run(capture);
      if (hasHistory) target.forget();
      storage.patchedBytes = 0;
      return;
    }
    if (strategy === 'undo' || strategy === 'replay') {
      const patch = strategy === 'undo' ? savePatch(storage, subset, bytes) : undefined;
      // The readers get their elements also if the write is interrupted or refused.
      finishing(
        () => supersede(storage, target, patch),
        () => (patch && !isLogged(subset, bytes) ? overwrite(target, subset, value) : run(capture)),
      );
      if (patch) return;
    } else {
      separate(storage, strategy);
      overwrite(storage.current, subset, value);
      if (target.history) target.retire();
    }
    if (replays > 0) storage.current.remember(new Replay([target, value], replays, subset, storage));
  } finally {
    value.readers++;
    root.releaseIfUnused();
  }
}

/** Runs `body` and then `finish`, come what may. */
function finishing(finish: () => void, body: () => void): void {
  try {
    repairing(finish, body);
  } finally {
    finish();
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
      const part = new Lazy({ kind: 'view', offset: start, strides }, dtype, value.shape, [whole]);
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
  const bytes = size * dtype.itemsize;
  const replacesAll = bytes === current.bytes && indices.length === 0 && !current.block?.borrowed && isSolid(layout);
  value.readers++;
  for (let at = 0; at < indices.length; at++) indices[at].readers++;
  try {
    // A refusal must come before the first element changes.
    if (value.mayFault) reduceToValue(value);
    if (bytes === 0) return;
    if (replacesAll && !current.block && current.readers === 0) separate(storage, 'move');
    if (dtype.makeup && hasGaps(dtype)) writeFields(storage, subset, value);
    else writeElements(storage, subset, value, bytes, replacesAll);
  } finally {
    value.dropReader();
    for (let at = 0; at < indices.length; at++) indices[at].dropReader();
  }
  if (dtype.hasobject) dropOverwritten(storage, size);
}

/** The computed node of `storage`, once the element of `dtype` at `offset` is its own. The caller writes that at once. */
export function claimElement(storage: Storage, dtype: DType, offset: number): Lazy {
  const target = targetOf(storage);
  const strategy = chooseStrategy({
    isRead: target.readers > 0,
    overlaps: false,
    isOnDisk: target.onDisk,
    replacesAll: false,
    hasHistory: target.history !== undefined,
    isReplayable: false,
    bytes: target.bytes,
    patchBytes: PATCH_BYTES,
    patchedBytes: storage.patchedBytes,
  });
  if (strategy === 'in place') {
    if (target.history) target.forget();
  } else if (strategy === 'replay') supersede(storage, target, undefined);
  else if (strategy !== 'undo') separate(storage, strategy);
  else
    supersede(
      storage,
      target,
      savePatch(storage, allOf({ dtype, shape: NO_AXES, strides: NO_AXES, offset }), dtype.itemsize),
    );
  return storage.current;
}
