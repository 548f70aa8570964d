import { settings, totals } from '../settings.js';
import { Block } from './block.js';
import { collector, keepHiddenClass, makeListable, membersOf } from './collector.js';
import type { Heap } from './heap.js';
import type { Memory } from './memory.js';

/**
 * A range of the heap that is in use, and its place in one of the two lists. As a literal, V8 would learn to make it in the
 * old generation, and its block with it.
 */
class Lease {
  /** Strong while the block is young, so that one that is disposed of never costs a WeakRef. */
  holder: Block | WeakRef<Block> | undefined = undefined;
  /** The collections of the young that it has outlived. */
  age = 0;
  index: number;

  constructor(
    readonly address: number,
    readonly bytes: number,
    public list: Lease[],
  ) {
    this.index = list.length;
  }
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

makeListable(LeasedBlock);
const SPECIMEN = new Lease(0, 0, []);
keepHiddenClass(SPECIMEN);
keepHiddenClass(new LeasedBlock({} as Memory, () => {}, SPECIMEN));

/** By then V8 has moved a block to its old generation. */
const OLD_AGE = 2;

/** Remembers which ranges of the heap are in use, and takes back those whose blocks have become garbage. */
export class Leases {
  bytes = 0;
  /** Of the leases that no collection has looked at. */
  newBytes = 0;
  /** Holds the young blocks in place of their leases, while they are being collected. */
  private loose: WeakSet<LeasedBlock> | undefined = undefined;
  private listsMembers: boolean | undefined = undefined;
  private oldBytes = 0;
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
    const lease = new Lease(address, bytes, this.young);
    const block = new LeasedBlock(this.heap.memory, this.free, lease);
    lease.holder = block;
    this.young.push(lease);
    this.bytes += bytes;
    this.newBytes += bytes;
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

  /** Takes back the blocks that have died young, as the results of a loop do. Says whether the platform can. */
  reclaimYoung(): boolean {
    this.regain();
    const gc = settings.collect && this.young.length > 0 && this.canList() && collector();
    if (!gc) return false;
    this.loosen();
    gc.collectYoung();
    this.regain();
    this.weaken(OLD_AGE);
    return true;
  }

  /** What `reclaimYoung` could find. */
  get youngBytes(): number {
    return this.listsMembers === false || !settings.collect ? 0 : this.bytes - this.oldBytes;
  }

  get youngCount(): number {
    return this.young.length;
  }

  ranges(): Lease[] {
    return [...this.young, ...this.old];
  }

  private readonly free = (block: Block): void => this.end((block as LeasedBlock).lease);

  private canList(): boolean {
    this.listsMembers ??= membersOf(new WeakSet([this.young[0].holder as Block])).length === 1;
    return this.listsMembers;
  }

  private loosen(): void {
    this.loose = new WeakSet(this.young.map(({ holder }) => holder as LeasedBlock));
    for (const lease of this.young) lease.holder = undefined;
  }

  /** Gives the loose blocks back to their leases, and ends the others. After an interruption this can be done again. */
  private regain(): void {
    const { loose, young } = this;
    if (!loose) return;
    for (const block of membersOf(loose)) block.lease.holder = block;
    for (let at = young.length - 1; at >= 0; at--) {
      if (!young[at].holder) this.end(young[at]);
      else young[at].age++;
    }
    this.loose = undefined;
  }

  private end({ address, bytes, list, index, age }: Lease): void {
    const last = list[list.length - 1];
    list[index] = last;
    last.index = index;
    list.pop();
    this.bytes -= bytes;
    if (list === this.old) this.oldBytes -= bytes;
    else if (age === 0) this.newBytes = Math.max(0, this.newBytes - bytes);
    totals.liveBytes -= bytes;
    this.heap.free(address, bytes);
  }

  private readonly age = (): void => {
    this.isAging = false;
    this.weaken();
    this.watch();
  };

  /** Moves the leases of at least `age` to the old. */
  private weaken(age = 0): void {
    const { young, old } = this;
    this.regain();
    this.newBytes = 0;
    // One at a time, so that an interruption leaves each lease in one list.
    for (let at = young.length - 1; at >= 0; at--) {
      const lease = young[at];
      if (lease.age < age) continue;
      const [last, holder] = [young[young.length - 1], new WeakRef(lease.holder as Block)];
      young[at] = last;
      last.index = at;
      young.length--;
      lease.holder = holder;
      lease.list = old;
      lease.index = old.length;
      old[old.length] = lease;
      this.oldBytes += lease.bytes;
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
