import { settings, totals } from '../settings.js';
import { Block } from './block.js';
import { collector } from './collector.js';
import type { Heap } from './heap.js';
import type { Memory } from './memory.js';

/** A range of the heap that is in use, and its place in one of the two lists. */
interface Lease {
  readonly address: number;
  readonly bytes: number;
  /** Strong while the block is young, so that one that is disposed of never costs a WeakRef. */
  holder: Block | WeakRef<Block> | undefined;
  list: Lease[];
  index: number;
}

class LeasedBlock extends Block {
  constructor(
    memory: Memory,
    free: (block: Block) => void,
    readonly lease: Lease,
  ) {
    super(memory, lease.address, lease.bytes, free);
  }
}

/** Remembers which ranges of the heap are in use, and takes back those whose blocks have become garbage. */
export class Leases {
  bytes = 0;
  private readonly young: Lease[] = [];
  private readonly old: Lease[] = [];
  private isAging = false;
  private isWatching = false;
  private readonly afterCollection = new FinalizationRegistry(() => {
    this.isWatching = false;
    this.sweep();
    this.watch();
  });

  constructor(private readonly heap: Heap) {}

  grant(address: number, bytes: number): Block {
    const lease: Lease = { address, bytes, holder: undefined, list: this.young, index: this.young.length };
    const block = new LeasedBlock(this.heap.memory, this.free, lease);
    lease.holder = block;
    this.young.push(lease);
    this.bytes += bytes;
    this.heap.touched = Math.max(this.heap.touched, this.bytes);
    totals.liveBytes += bytes;
    if (!this.isAging) queueMicrotask(this.age);
    this.isAging = true;
    return block;
  }

  /** Takes back all garbage now, if the platform can; otherwise what it has found so far. */
  reclaim(): void {
    this.weaken();
    if (settings.collect) collector()?.collect();
    this.sweep();
  }

  ranges(): Lease[] {
    return [...this.young, ...this.old];
  }

  private readonly free = (block: Block): void => this.end((block as LeasedBlock).lease);

  private end({ address, bytes, list, index }: Lease): void {
    const last = list[list.length - 1];
    list[index] = last;
    last.index = index;
    list.pop();
    this.bytes -= bytes;
    totals.liveBytes -= bytes;
    this.heap.free(address, bytes);
  }

  private readonly age = (): void => {
    this.isAging = false;
    this.weaken();
    this.watch();
  };

  private weaken(): void {
    // One at a time, so that an interruption leaves each lease in one list.
    for (let lease = this.young.at(-1); lease; lease = this.young.at(-1)) {
      lease.holder = new WeakRef(lease.holder as Block);
      lease.list = this.old;
      lease.index = this.old.push(lease) - 1;
      this.young.pop();
    }
  }

  private sweep(): void {
    for (let at = this.old.length - 1; at >= 0; at--)
      if (!(this.old[at].holder as WeakRef<Block>).deref()) this.end(this.old[at]);
  }

  /** One throwaway object tells of each collection. A finalizer per block would pile up in a synchronous loop. */
  private watch(): void {
    if (this.isWatching || this.old.length === 0) return;
    this.isWatching = true;
    this.afterCollection.register({}, undefined);
  }
}
