import { keepHiddenClass } from './collector.js';
import type { Memory } from './memory.js';

/** A range of memory. It is freed when its last holder releases it, or else some time after it becomes garbage. */
export class Block {
  /** The first holder is whoever made the block. */
  holders = 1;
  /** The background jobs that read this. */
  watchers = 0;

  constructor(
    readonly memory: Memory,
    readonly address: number,
    readonly bytes: number,
    private readonly free: ((block: Block) => void) | undefined,
    /** The larger block that this is cut from. */
    readonly page?: Block,
  ) {}

  /** The user's memory, which must be written in place and is never recycled. */
  get borrowed(): boolean {
    return !this.free;
  }

  retain(): this {
    this.holders++;
    return this;
  }

  release(): void {
    if (--this.holders === 0) this.free?.(this);
  }
}

keepHiddenClass(new Block({} as Memory, 0, 0, undefined));
