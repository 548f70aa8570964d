// Small inputs outside the heap are copied into it for one run, so that they take the same kernels as all others.

import { endOf, startOf } from '../graph/layout.js';
import { blockOf, type Lazy } from '../graph/lazy.js';
import { Block } from '../memory/block.js';
import { ARENA, type Heap } from '../memory/heap.js';
import { copyBytes } from '../memory/memory.js';
import type { Operands } from '../run/operands.js';
import { holderOf, layoutIn } from './capture.js';

/** An input is left where it is if its gaps take this many times its own bytes, and this many more. */
const GAPS = { times: 8, bytes: 4096 };

/** The room that a foreign input takes in the arena. Infinite if it should not be copied. */
export function stagedBytes(input: Lazy): number {
  const layout = layoutIn(input);
  const bytes = Math.max(0, endOf(layout) - startOf(layout));
  return holderOf(input).onDisk || bytes > GAPS.times * input.bytes + GAPS.bytes
    ? Infinity
    : 64 * Math.ceil(bytes / 64);
}

/** Copies a foreign input to `address` in the heap, or back from there. Gives the address of its first element there. */
export function stage(input: Lazy, { memory }: Heap, address: number, isBack = false): number {
  if (input.size === 0) return address;
  const holder = holderOf(input);
  const layout = layoutIn(input);
  const start = startOf(layout);
  const own = blockOf(holder).memory;
  if (isBack) copyBytes(memory, address, own, holder.address + start, endOf(layout) - start);
  else copyBytes(own, holder.address + start, memory, address, endOf(layout) - start);
  return address + layout.offset - start;
}

/** Copies those of `inputs` that are foreign into the arena, the first at its start, if all fit. Says whether they did. */
export function stageAll(inputs: readonly Lazy[], { blocks, addresses }: Operands, heap: Heap): boolean {
  const sizes = inputs.map((input) => (holderOf(input).isInHeap ? 0 : stagedBytes(input)));
  const room = ARENA.temporaries - ARENA.inputs;
  if (sizes.reduce((total, bytes) => total + bytes, 0) > room) return false;
  const arena = new Block(heap.memory, ARENA.inputs, room, undefined);
  heap.settle();
  for (let slot = 0, top = ARENA.inputs; slot < inputs.length; top += sizes[slot++]) {
    if (blocks[slot].memory.resident) continue;
    blocks[slot] = arena;
    addresses[slot] = stage(inputs[slot], heap, top);
  }
  return true;
}
