// Carries out the strategy that leaves the readers of an array its old elements.

import type { DType } from '../../compiler/types/dtype.js';
import { NO_AXES, sizeOf } from '../../compiler/types/shape.js';
import type { DiskMemory } from '../disk/memory.js';
import { isSolid } from '../graph/layout.js';
import { blockOf, borrowing, Lazy } from '../graph/lazy.js';
import { dropRepairs, planRepair } from '../interruption.js';
import { allocate } from '../memory/allocate.js';
import { totals } from '../settings.js';
import { drain } from '../threads/background.js';
import { duplicate } from './duplicate.js';
import { overwrite } from './overwrite.js';
import { type Patch, patchOf } from './patches.js';
import { Replay, replaysAfter } from './replay.js';
import type { Storage } from './storage.js';
import { chooseStrategy, isWorthReplaying, type Strategy } from './strategy.js';
import { allOf, type Subset } from './subset.js';
import { Undo } from './undo.js';

/** What a patch costs beside its elements, as bytes of a copy. */
const PATCH_BYTES = 2048;

const patchBytesOf = ({ shape, layout }: Subset): number => sizeOf(shape) * layout.dtype.itemsize + PATCH_BYTES;

export const replacesAll = (node: Lazy, { layout, shape, indices }: Subset): boolean =>
  sizeOf(shape) * layout.dtype.itemsize === node.bytes &&
  indices.length === 0 &&
  !node.block?.borrowed &&
  isSolid(layout);

/** Gives `storage` and the readers of its current node memory of their own each. */
export function separate(storage: Storage, strategy: 'snapshot' | 'move' | 'copy'): void {
  const node = storage.current;
  if (strategy === 'move') storage.advance(Lazy.stored(node.dtype, node.shape, allocate(node.bytes)));
  else {
    const kept = strategy === 'copy' ? duplicate(node) : (blockOf(node).memory as DiskMemory).snapshot(blockOf(node));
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

function strategyFor(
  storage: Storage,
  subset: Subset,
  isRead: boolean,
  overlaps: boolean,
  isReplayable: boolean,
): Strategy {
  const { current, patchedBytes } = storage;
  if (blockOf(current).watchers > 0) drain();
  return chooseStrategy({
    isRead,
    overlaps,
    isOnDisk: current.onDisk,
    replacesAll: replacesAll(current, subset),
    hasHistory: current.history !== undefined,
    isReplayable,
    bytes: current.bytes,
    patchBytes: patchBytesOf(subset),
    patchedBytes,
  });
}

/** A copy ends the patches only if no new reader comes. So while they do come, a patch counts by its memory alone. */
function savePatch(storage: Storage, subset: Subset, readers: number): Patch {
  const bytes = sizeOf(subset.shape) * subset.layout.dtype.itemsize;
  storage.patchedBytes += bytes + (readers > 1 ? PATCH_BYTES / 8 : PATCH_BYTES);
  totals.bytesCopied += bytes;
  return patchOf(storage.current, subset, bytes);
}

/**
 * Prepares the computed `storage` for a write in place, and gives what to call once that is over. If the array and its
 * readers are separated instead, this does the write too. `readers` outlive the write, and `history` is the longest
 * among the inputs of `value`.
 */
export function beginWrite(
  storage: Storage,
  subset: Subset,
  value: Lazy,
  readers: number,
  overlaps: boolean,
  history: number,
): ((isWritten: boolean) => void) | undefined {
  const target = storage.current;
  const isRead = readers > 0;
  const replays =
    isRead && isWorthReplaying(target.bytes, patchBytesOf(subset)) ? replaysAfter(storage, subset, value, history) : 0;
  const strategy = strategyFor(storage, subset, isRead, overlaps, replays > 0);
  if (strategy === 'in place') {
    if (target.history) target.forget();
    return () => {};
  }
  if (strategy !== 'undo' && strategy !== 'replay') {
    borrowing([target, value], () => {
      separate(storage, strategy);
      overwrite(storage.current, subset, value);
      if (target.history) target.retire();
      if (replays > 0) storage.current.remember(new Replay([target, value], replays, subset, storage));
    });
    return undefined;
  }
  const patch = strategy === 'undo' ? savePatch(storage, subset, readers) : undefined;
  // The readers get their elements also if the write is interrupted.
  const mark = planRepair(() => supersede(storage, target, patch));
  return (isWritten) => {
    supersede(storage, target, patch);
    dropRepairs(mark);
    if (isWritten && !patch && replays > 0)
      storage.current.remember(new Replay([target, value], replays, subset, storage));
    else target.releaseIfUnused();
  };
}

/** The computed node of `storage`, once the element of `dtype` at `offset` is its own. The caller writes that at once. */
export function claimElement(storage: Storage, dtype: DType, offset: number): Lazy {
  const target = storage.computed();
  if (target.readers === 0 && !target.history) return target;
  const subset = allOf({ dtype, shape: NO_AXES, strides: NO_AXES, offset });
  const strategy = strategyFor(storage, subset, target.readers > 0, false, false);
  if (strategy === 'in place') target.forget();
  else if (strategy === 'undo' || strategy === 'replay')
    supersede(storage, target, strategy === 'undo' ? savePatch(storage, subset, target.readers) : undefined);
  // The caller may write only a part of the element.
  else separate(storage, strategy === 'move' ? 'copy' : strategy);
  return storage.current;
}
