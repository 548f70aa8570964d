// Where a plan that touches a file keeps its own buffers.

import { refuse } from '../../compiler/errors.js';
import { buffersRead, buffersWritten } from '../../compiler/passes/lifetimes.js';
import type { Plan } from '../../compiler/plan.js';
import { valueIn } from '../../compiler/sizes/size.js';
import { allocate, showBytes } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { freeBytes } from '../platform.js';
import { settings } from '../settings.js';
import { allocateOnDisk } from './memory.js';

/** A temporary of more blocks than this goes to a file. */
const TEMPORARY_BLOCKS = 64;

export type Allocator = (buffer: number, bytes: number) => Block;

/** A result stays in memory if it leaves as much free. A sort must have all its keys there, and is refused at once if it cannot. */
export function spillingAllocator({ kernels, outputs }: Plan, values: readonly number[]): Allocator {
  const sorts = kernels.flatMap(({ steps }) => steps.filter((step) => step.kind === 'sorting'));
  const sorted = sorts.flatMap((step) => [...buffersRead(step), ...buffersWritten(step)]);
  for (const { rows, length, order } of sorts) {
    const needed = valueIn(rows, values) * valueIn(length, values) * (order === undefined ? 16 : 20);
    if (needed > freeBytes()) {
      refuse(
        'MemoryError',
        `a sort needs all its elements at once, which takes ${showBytes(needed)}, but ${showBytes(freeBytes())} are free; sort a slice, or filter first`,
      );
    }
  }
  return (buffer, bytes) => {
    const isLarge = bytes > Math.max(1 << 12, TEMPORARY_BLOCKS * settings.blockBytes) && !sorted.includes(buffer);
    return isLarge && (!outputs.includes(buffer) || 2 * bytes > freeBytes()) ? allocateOnDisk(bytes) : allocate(bytes);
  };
}
