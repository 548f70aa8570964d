// Before a write, whatever still reads the storage must be left its old elements. A dead temporary looks like a live
// one, so this has to be cheap: it keeps the smaller of what they read and what the write replaces.
import type { DiskMemory } from '../disk/memory.js';
import { evaluate, evaluateOne } from '../evaluate/evaluate.js';
import { blockOf, borrowing, copyOf, Lazy, type OldVersion } from '../graph/lazy.js';
import { Region } from '../graph/region.js';
import { allocate } from '../memory/allocate.js';
import { copyBytes } from '../memory/memory.js';
import { totals } from '../settings.js';
import { overwrite } from './overwrite.js';
import { bytesOf, readFrom, type Selection } from './selection.js';
import type { Storage } from './storage.js';

/** Copying this much takes no longer than making a patch. */
const FREE_BYTES = 1024;
/** What a patch costs in any case, as bytes of a copy. */
const PATCH_BYTES = 512;
/** An old version is read by undoing the patches since, so their number is bounded by a copy now and then. */
const MAX_PATCHES = 1024;

/** Exchanges the elements that a write replaced with those in `memory`. Doing it twice changes nothing. */
type Patch = (memory: Lazy) => void;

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
    const undone: Patch[] = [];
    borrowing([copy, current], () => {
      // A copy that was lent before the patches would not show them.
      const { loan } = current;
      current.loan = undefined;
      try {
        for (const patch of patches.reverse()) {
          patch(current);
          undone.push(patch);
        }
        evaluateOne(copy);
      } finally {
        for (const patch of undone.reverse()) patch(current);
        current.loan = loan;
      }
      totals.bytesCopied += copy.bytes;
      reader.settle(blockOf(copy).retain());
    });
  }
}

function bytePatch(node: Lazy, start: number, end: number): Patch {
  let saved = blockOf(node)
    .memory.bytes(node.address + start, end - start)
    .slice();
  return (memory) => {
    const live = blockOf(memory).memory.bytes(memory.address + start, end - start);
    const replaced = live.slice();
    live.set(saved);
    saved = replaced;
  };
}

function elementPatch(node: Lazy, selection: Selection): Patch {
  const keep = (lazy: Lazy): Lazy => {
    const copy = copyOf(lazy);
    copy.held = true;
    evaluate([copy]);
    return copy;
  };
  const own = { ...selection, indices: selection.indices.map(keep) };
  let saved = keep(readFrom(node, own));
  return (memory) => {
    const replaced = keep(readFrom(memory, own));
    overwrite(memory, own, saved);
    saved.held = false;
    saved.releaseIfUnused();
    saved = replaced;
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
  const { node } = storage;
  // Rounded down, so that the copy is aligned as the original.
  const start = all ? 0 : Math.floor(read.start / 16) * 16;
  const bytes = (all ? node.bytes : read.end) - start;
  const patched = storage.patchedBytes + Math.max(bytesOf(selection), PATCH_BYTES);
  if (all || bytes <= Math.max(FREE_BYTES, patched) || storage.patches >= MAX_PATCHES) {
    const copy = allocate(bytes);
    copyBytes(blockOf(node).memory, node.address + start, copy.memory, copy.address, bytes);
    totals.bytesCopied += bytes;
    return () => {
      const next = successorOf(node);
      node.settle(copy, copy.address - start);
      storage.replace(next);
    };
  }
  const needed = new Region().include(read).include(written);
  const isBytes = written.bytes <= Math.max(FREE_BYTES, selection.indices.length === 0 ? bytesOf(selection) : 0);
  const patch = isBytes ? bytePatch(node, written.start, written.end) : elementPatch(node, selection);
  // A patch of bytes also covers the gaps between the elements.
  if (isBytes) needed.include(new Region().span(written.start, written.end));
  totals.bytesCopied += isBytes ? written.bytes : bytesOf(selection);
  return () => {
    const next = successorOf(node);
    const patches = storage.patches + 1;
    node.supersede(new Undo(patch), next, needed);
    storage.replace(next);
    storage.patches = patches;
    storage.patchedBytes = patched;
  };
}

/** Moves `storage` to fresh memory and leaves its readers the old. For a large write that is the cheapest way. */
export function relocate(storage: Storage, keepContents: boolean): void {
  const { node } = storage;
  const block = allocate(node.bytes);
  if (keepContents) {
    copyBytes(blockOf(node).memory, node.address, block.memory, block.address, node.bytes);
    totals.bytesCopied += node.bytes;
  }
  storage.replace(Lazy.stored(node.dtype, node.shape, block));
}

/** Leaves the readers of a storage on disk a snapshot, which keeps each page of the file before it is overwritten. */
export function freeze(storage: Storage): void {
  const { node } = storage;
  const live = blockOf(node);
  const next = successorOf(node);
  node.settle((live.memory as DiskMemory).snapshot(live), node.address);
  storage.replace(next);
}
