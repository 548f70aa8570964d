// Before a write, whatever still reads the storage must be left its old elements. A dead temporary looks like a live
// one, so this has to be cheap: it keeps the smaller of what they read and what the write replaces.
import type { DiskMemory } from '../disk/memory.js';
import { evaluateOne } from '../evaluate/evaluate.js';
import { blockOf, borrowing, copyOf, Lazy, type OldVersion } from '../graph/lazy.js';
import { Region } from '../graph/region.js';
import { repairing } from '../interruption.js';
import { allocate } from '../memory/allocate.js';
import { copyBytes } from '../memory/memory.js';
import { totals } from '../settings.js';
import { drain } from '../threads/background.js';
import { overwrite } from './overwrite.js';
import { bytesOf, readFrom, type Selection } from './selection.js';
import type { Storage } from './storage.js';

/** Copying this much takes no longer than making a patch. */
const FREE_BYTES = 1024;
/** What a patch costs in any case, as bytes of a copy. */
const PATCH_BYTES = 512;
/** An old version is read by undoing the patches since, so their number is bounded by a copy now and then. */
const MAX_PATCHES = 1024;

/** Elements that a write replaced. */
interface Patch {
  /** Puts them back into `memory`. */
  apply(memory: Lazy): void;
  /** What `memory` has in their place. */
  counterpart(memory: Lazy): Patch;
  release?(): void;
}

/** What an array held before a small write: the elements of its successor, but for a patch. */
class Undo implements OldVersion {
  readonly kind = 'old';
  constructor(readonly patch: Patch) {}

  /** Gives the reader its own copy: undoes the writes since, copies what it reads, and redoes them. */
  restore(version: Lazy, reader: Lazy): void {
    const patches: Patch[] = [];
    let current = version;
    for (; current.op instanceof Undo; [current] = current.sources) patches.push(current.op.patch);
    const copy = copyOf(reader === version ? current : new Lazy(reader.op, reader.dtype, reader.shape, [current]));
    const live: Patch[] = [];
    borrowing([copy, current], () => {
      evaluateOne(current);
      if (blockOf(current).watchers > 0) drain();
      // A copy that was lent before the patches would not show them.
      const { loan } = current;
      const redo = (): void => {
        for (const patch of live.toReversed()) patch.apply(current);
      };
      current.loan = undefined;
      repairing(redo, () => {
        try {
          for (const patch of patches.reverse()) {
            live.push(patch.counterpart(current));
            patch.apply(current);
          }
          evaluateOne(copy);
        } finally {
          redo();
        }
      });
      current.loan = loan;
      for (const patch of live) patch.release?.();
      totals.bytesCopied += copy.bytes;
      reader.settle(blockOf(copy).retain());
    });
  }
}

function bytePatch(node: Lazy, start: number, end: number): Patch {
  const saved = blockOf(node)
    .memory.bytes(node.address + start, end - start)
    .slice();
  return {
    apply: (memory) => blockOf(memory).memory.write(saved, memory.address + start),
    counterpart: (memory) => bytePatch(memory, start, end),
  };
}

function kept(node: Lazy): Lazy {
  const copy = copyOf(node);
  copy.addReader();
  evaluateOne(copy);
  return copy;
}

/** The indices of `selection` must be in memory of their own. */
function elementPatch(node: Lazy, selection: Selection): Patch {
  const saved = kept(readFrom(node, selection));
  return {
    apply: (memory) => overwrite(memory, selection, saved),
    counterpart: (memory) => elementPatch(memory, selection),
    release: () => saved.dropReader(),
  };
}

/** A node for the memory of `node`, which is about to give it up. */
export const successorOf = (node: Lazy): Lazy =>
  Lazy.stored(node.dtype, node.shape, blockOf(node).retain(), node.address);

/**
 * Saves what those who `read` the storage would lose by a write to `selection`, which lies in `written`, or else
 * `all` of it. Until the function that it returns is called, after the write, they still see the live memory.
 */
export function preserve(
  storage: Storage,
  selection: Selection,
  written: Region,
  read: Region,
  all = false,
): () => void {
  const node = storage.current;
  // Rounded down, so that the copy is aligned as the original.
  const start = all ? 0 : Math.floor(read.start / 16) * 16;
  const bytes = (all ? node.bytes : read.end) - start;
  const patched = storage.patchedBytes + Math.max(bytesOf(selection), PATCH_BYTES);
  if (all || bytes <= Math.max(FREE_BYTES, patched) || storage.patches >= MAX_PATCHES) {
    const copy = allocate(bytes);
    copyBytes(blockOf(node).memory, node.address + start, copy.memory, copy.address, bytes);
    totals.bytesCopied += bytes;
    return () => {
      if (storage.current !== node) return;
      const next = successorOf(node);
      storage.replace(next, () => node.settle(copy, copy.address - start));
    };
  }
  const needed = new Region().include(read).include(written);
  const isBytes = written.bytes <= Math.max(FREE_BYTES, selection.indices.length === 0 ? bytesOf(selection) : 0);
  const patch = isBytes
    ? bytePatch(node, written.start, written.end)
    : elementPatch(node, { ...selection, indices: selection.indices.map(kept) });
  // A patch of bytes also covers the gaps between the elements.
  if (isBytes) needed.include(new Region().span(written.start, written.end));
  totals.bytesCopied += isBytes ? written.bytes : bytesOf(selection);
  return () => {
    if (storage.current !== node) return;
    const next = successorOf(node);
    const patches = storage.patches + 1;
    storage.replace(next, () => node.supersede(new Undo(patch), next, needed));
    storage.patches = patches;
    storage.patchedBytes = patched;
  };
}

/** Moves `storage` to fresh memory and leaves its readers the old. For a large write that is the cheapest way. */
export function relocate(storage: Storage, keepContents: boolean): void {
  const node = storage.current;
  const block = allocate(node.bytes);
  if (keepContents) {
    copyBytes(blockOf(node).memory, node.address, block.memory, block.address, node.bytes);
    totals.bytesCopied += node.bytes;
  }
  storage.replace(Lazy.stored(node.dtype, node.shape, block));
}

/** Leaves the readers of a storage on disk a snapshot, which keeps each page of the file before it is overwritten. */
export function freeze(storage: Storage): void {
  const node = storage.current;
  const live = blockOf(node);
  const next = successorOf(node);
  storage.replace(next, () => node.settle((live.memory as DiskMemory).snapshot(live), node.address));
}
