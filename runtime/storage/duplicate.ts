import { blockOf, type Lazy } from '../graph/lazy.js';
import { allocate } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { copyBytes } from '../memory/memory.js';
import { totals } from '../settings.js';

/** A new block with the bytes of the computed `node`, which a write has made necessary. */
export function duplicate(node: Lazy): Block {
  const { memory } = blockOf(node);
  const copy = allocate(node.bytes);
  copyBytes(memory, node.address, copy.memory, copy.address, node.bytes);
  totals.bytesCopied += node.bytes;
  return copy;
}
