import { totals } from '../settings.js';
import { Block } from './block.js';
import { collector } from './collector.js';
import type { Heap } from './heap.js';

interface Lease {
  readonly bytes: number;
  /** Strong while the block is young, so that one that is disposed of never costs a WeakRef. */
  holder: Block | WeakRef<Block>;
}

/** Remembers which ranges of the heap are in use, and takes back those whose blocks have become garbage. */
export class Leases {
  bytes = 0;
  private readonly byAddress = new Map<number, Lease>();
  private readonly young = new Set<Lease>();
  private isAging = false;
  private isWatching = false;
  private readonly afterCollection = new FinalizationRegistry(() => {
    this.isWatching = false;
    this.sweep();
    this.watch();
  });

  constructor(private readonly heap: Heap) {}

  grant(address: number, bytes: number): Block {
    const block = new Block(this.heap.memory, address, bytes, this.end);
    const lease = { bytes, holder: block };
    this.byAddress.set(address, lease);
    this.young.add(lease);
    this.bytes += bytes;
    totals.liveBytes += bytes;
    if (!this.isAging) queueMicrotask(this.age);
    this.isAging = true;
    return block;
  }

  /** Takes back all garbage now, if the platform can; otherwise what it has found so far. */
  reclaim(): void {
    this.weaken();
    collector()?.();
    this.sweep();
  }

  private readonly end = ({ address }: Pick<Block, 'address'>): void => {
    const lease = this.byAddress.get(address) as Lease;
    this.byAddress.delete(address);
    this.young.delete(lease);
    this.bytes -= lease.bytes;
    totals.liveBytes -= lease.bytes;
    this.heap.free(address, lease.bytes);
  };

  private readonly age = (): void => {
    this.isAging = false;
    this.weaken();
    this.watch();
  };

  private weaken(): void {
    for (const lease of this.young) lease.holder = new WeakRef(lease.holder as Block);
    this.young.clear();
  }

  private sweep(): void {
    for (const [address, { holder }] of this.byAddress)
      if (holder instanceof WeakRef && !holder.deref()) this.end({ address });
  }

  /** One throwaway object tells of each collection. A finalizer per block would pile up in a synchronous loop. */
  private watch(): void {
    if (this.isWatching || this.byAddress.size === 0) return;
    this.isWatching = true;
    this.afterCollection.register({}, undefined);
  }
}
