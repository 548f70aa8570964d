// The memory of the running factorisation, which is taken and given back like a stack. No plan runs meanwhile, so it
// starts with the heap's arena, which is warm and needs no garbage collection.

import { allocate } from '../../../runtime/memory/allocate.js';
import type { Block } from '../../../runtime/memory/block.js';
import { ARENA, theHeap } from '../../../runtime/memory/heap.js';
import { currentBackend } from '../../../runtime/run/targets.js';

/** Where elements lie. Kernels can work on those that are resident, which means in the heap. */
export interface Store {
  readonly data: Float64Array;
  readonly isResident: boolean;
}

/** Stands in where there is no heap. */
const SPARE: Store = { data: new Float64Array(1024), isResident: false };

class Workspace {
  /** Where the last `take` found its room. */
  store = SPARE;
  /** What has been taken since this had some value is given back by `release` with that value. */
  top = 0;
  private floor = 0;
  private arena = SPARE;
  private usesKernels = false;
  private readonly blocks: { block: Block; top: number }[] = [];

  /** Gives back all that an interrupted call has left, too. */
  open(usesKernels: boolean): void {
    const heap = theHeap();
    heap?.settle();
    this.release(0);
    this.usesKernels = usesKernels && currentBackend() === 'wasm';
    this.arena = heap ? { data: heap.floats, isResident: this.usesKernels } : SPARE;
    this.top = this.floor = heap ? ARENA.temporaries / 8 : 0;
  }

  /** Gives back what one matrix of a stack has taken. */
  reset(): void {
    this.release(this.floor);
  }

  /** What has been taken so far lasts for the whole stack. */
  keep(): void {
    this.floor = this.top;
  }

  /** Lets go of the heap, which may move. */
  close(): void {
    this.release(0);
    this.store = this.arena = SPARE;
  }

  storeOf({ memory }: Block): Store {
    return { data: memory.elements('f64') as Float64Array, isResident: memory.resident && this.usesKernels };
  }

  /** The index in `store` of so many elements with arbitrary values. */
  take(length: number): number {
    const { top } = this;
    if (top + length <= this.arena.data.length) {
      this.store = this.arena;
      this.top += (length + 7) & ~7;
      return top;
    }
    const block = allocate(8 * length);
    this.blocks.push({ block, top });
    this.top += 8;
    this.store = this.storeOf(block);
    return block.address / 8;
  }

  vector(length: number): Float64Array {
    const at = this.take(length);
    return this.store.data.subarray(at, at + length);
  }

  release(top: number): void {
    const { blocks } = this;
    while (blocks.length > 0 && blocks[blocks.length - 1].top >= top) blocks.pop()?.block.release();
    this.top = top;
  }
}

export const workspace = new Workspace();
