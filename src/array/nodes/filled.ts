import type { DType } from '../../../compiler/types/dtype.js';
import { type Shape, sizeOf } from '../../../compiler/types/shape.js';
import { allocateOnDisk, DiskMemory } from '../../../runtime/disk/memory.js';
import { Lazy } from '../../../runtime/graph/lazy.js';
import { allocate } from '../../../runtime/memory/allocate.js';
import type { Memory } from '../../../runtime/memory/memory.js';
import { freeBytes } from '../../../runtime/platform.js';
import { settings } from '../../../runtime/settings.js';

/** The system is asked for its free memory only about arrays of more blocks than this. */
const SPILL_BLOCKS = 16;

/**
 * A computed node whose bytes `fill` writes, through `memory.write` or `memory.data`. It lies in a temporary file if it
 * would take more than half of the free memory.
 */
export function filledNode(dtype: DType, shape: Shape, fill: (memory: Memory, address: number) => void): Lazy {
  const bytes = sizeOf(shape) * dtype.itemsize;
  const spills = bytes > SPILL_BLOCKS * settings.blockBytes && !dtype.hasobject && 2 * bytes > freeBytes();
  const block = spills ? allocateOnDisk(bytes) : allocate(bytes);
  const { memory, address } = block;
  try {
    if (memory instanceof DiskMemory) memory.paged.batch(() => fill(memory, address));
    else fill(memory, address);
  } catch (error) {
    block.release();
    throw error;
  }
  return Lazy.stored(dtype, shape, block);
}
