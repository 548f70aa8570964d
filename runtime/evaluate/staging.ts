// Small inputs outside the heap are copied into it for one run, so that they take the same kernels as all others.

import { endOf, startOf } from '../graph/layout.js';
import { blockOf, type Lazy } from '../graph/lazy.js';
import { Block } from '../memory/block.js';
import { ARENA, type Heap } from '../memory/heap.js';
import { copyBytes } from '../memory/memory.js';
import type { Operands } from '../run/operands.js';
import { type Capture, holderOf, isInput, layoutIn } from './capture.js';

/** An input is left where it is if its gaps take this many times its own bytes, and this many more. */
const GAPS = { times: 8, bytes: 4096 };

interface Copy {
  readonly place: number;
  readonly block: Block;
  readonly start: number;
  readonly bytes: number;
}

export class Staging {
  private constructor(
    private readonly heap: Heap,
    private readonly copies: readonly Copy[],
    /** By the place of each input, how far it has moved. */
    readonly shifts: Float64Array,
  ) {}

  /** Copies the foreign inputs of `capture` into the arena, if all fit. */
  static of({ nodes }: Capture, heap: Heap): Staging | undefined {
    const copies: Copy[] = [];
    const shifts = new Float64Array(nodes.length);
    let top = ARENA.inputs;
    for (const node of nodes) {
      if (!isInput(node) || holderOf(node).isInHeap) continue;
      const [holder, layout] = [holderOf(node), layoutIn(node)];
      const start = holder.address + (node.size === 0 ? 0 : startOf(layout));
      const bytes = node.size === 0 ? 0 : holder.address + endOf(layout) - start;
      if (holder.onDisk || top + bytes > ARENA.temporaries || bytes > GAPS.times * node.bytes + GAPS.bytes)
        return undefined;
      copies.push({ place: node.place, block: blockOf(holder), start, bytes });
      shifts[node.place] = top - start;
      top += Math.ceil(bytes / 64) * 64;
    }
    heap.settle();
    for (const { place, block, start, bytes } of copies)
      copyBytes(block.memory, start, heap.memory, start + shifts[place], bytes);
    return new Staging(heap, copies, shifts);
  }

  /** Points `operands`, whose inputs have these places, to the copies. */
  redirect(operands: Operands, inputs: readonly number[]): void {
    const arena = new Block(this.heap.memory, ARENA.inputs, ARENA.temporaries - ARENA.inputs, undefined);
    for (const [slot, place] of inputs.entries()) {
      if (operands.blocks[slot].memory.resident) continue;
      operands.blocks[slot] = arena;
      operands.addresses[slot] += this.shifts[place];
    }
  }

  /** Copies back what has been written to `target`. */
  finish(target: Lazy): void {
    for (const { place, block, start, bytes } of this.copies)
      if (place === target.place) copyBytes(this.heap.memory, start + this.shifts[place], block.memory, start, bytes);
  }
}
