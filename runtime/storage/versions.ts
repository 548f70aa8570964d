// Before a write, whatever still reads the storage must be left its old elements. A dead temporary looks like a live
// one, so this has to be cheap: it keeps the smaller of what they read and what the write replaces.
import type { DiskMemory } from '../disk/memory.js';
import { blockOf, evaluate } from '../graph/evaluate.js';
import { type Span, spanOfLayout } from '../graph/layout.js';
import { copyOf, Lazy, type Patch } from '../graph/lazy.js';
import { allocate } from '../memory/allocate.js';
import { copyBytes } from '../memory/memory.js';
import { bytesOf, overwrite, readFrom, type Selection } from './selection.js';
import type { Storage } from './storage.js';

/** Copying this much takes no longer than making a patch. */
const FREE_BYTES = 1024;
/** An old version is read by undoing the patches since, so their number is bounded by a copy now and then. */
const MAX_PATCHES = 1024;

/** The patches that older versions need behind each node. */
const chains = new WeakMap<Lazy, { patches: number; bytes: number }>();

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

/**
 * Saves what those who `read` the storage would lose by a write to `selection`. Until the function that it returns is
 * called, after the write, they still see the live memory.
 */
export function preserve(storage: Storage, selection: Selection, read: Span): () => void {
  const { node } = storage;
  const [start, end] = spanOfLayout(selection.layout);
  // Rounded down, so that the copy is aligned as the original.
  const [readStart, readEnd] = [Math.floor(read[0] / 16) * 16, read[1]];
  if (end <= read[0] || readEnd <= start) return () => {};

  const block = blockOf(node);
  const successor = (): Lazy => Lazy.stored(node.dtype, node.shape, block.retain(), node.address);
  const { patches, bytes } = chains.get(node) ?? { patches: 0, bytes: 0 };
  const chain = { patches: patches + 1, bytes: bytes + bytesOf(selection) };

  if (readEnd - readStart <= Math.max(FREE_BYTES, chain.bytes) || chain.patches > MAX_PATCHES) {
    const copy = allocate(readEnd - readStart);
    copyBytes(block.memory, node.address + readStart, copy.memory, copy.address, readEnd - readStart);
    return () => {
      const next = successor();
      node.settle(copy, copy.address - readStart);
      storage.replace(next);
    };
  }
  const patch = end - start <= FREE_BYTES ? bytePatch(node, start, end) : elementPatch(node, selection);
  return () => {
    const next = successor();
    chains.set(next, chain);
    node.supersede(next, patch, [Math.min(start, readStart), Math.max(end, readEnd)]);
    storage.replace(next);
  };
}

/** Moves `storage` to fresh memory and leaves its readers the old. For a large write that is the cheapest way. */
export function relocate(storage: Storage, keepContents: boolean): void {
  const { node } = storage;
  const block = allocate(node.bytes);
  if (keepContents) copyBytes(blockOf(node).memory, node.address, block.memory, block.address, node.bytes);
  storage.replace(Lazy.stored(node.dtype, node.shape, block));
}

/** Leaves the readers of a storage on disk a snapshot, which keeps each page of the file before it is overwritten. */
export function freeze(storage: Storage): void {
  const { node } = storage;
  const live = blockOf(node);
  const next = Lazy.stored(node.dtype, node.shape, live.retain(), node.address);
  node.settle((live.memory as DiskMemory).snapshot(live), node.address);
  storage.replace(next);
}
