// A WebAssembly memory cannot shrink. So when a large job is over, the heap moves to a fresh one, between two turns of
// the event loop, and the old one becomes garbage.

import type { Heap } from './heap.js';
import type { Leases } from './leases.js';

/** The heap moves once this much of it is unused, and three times what is used. */
const WASTED_BYTES = 192 << 20;
const LARGE_BYTES = 8 << 20;
const LOOK_MS = 1500;
/** Looking for garbage takes no more than one part in this many of the time. */
const RARITY = 50;
/** A process that has stopped making arrays is looked at this many times more. */
const IDLE_LOOKS = 3;

export class Shrinker {
  private looksLeft = 0;
  private peak = 0;
  private hasMoved = false;

  constructor(
    private readonly heap: Heap,
    private readonly leases: Leases,
  ) {}

  /** Notes that a block was leased. */
  note(bytes: number): void {
    this.peak = Math.max(this.peak, bytes);
    if (this.looksLeft > 0 || this.heap.touched < WASTED_BYTES) return;
    this.looksLeft = IDLE_LOOKS;
    this.lookIn(LOOK_MS);
  }

  private lookIn(ms: number): void {
    this.peak = 0;
    setTimeout(this.look, ms).unref?.();
  }

  private readonly look = (): void => {
    const { heap, leases } = this;
    const started = performance.now();
    // Memory that is in constant use would only have to be touched again.
    const isCalm = this.peak < LARGE_BYTES && heap.users === 0;
    if (isCalm || this.hasMoved) leases.reclaim();
    const time = performance.now() - started;
    const isWasted = heap.touched - leases.bytes > Math.max(WASTED_BYTES, 3 * leases.bytes);
    this.hasMoved = isCalm && isWasted && heap.renew(leases.ranges());
    this.looksLeft = this.hasMoved || !isCalm ? IDLE_LOOKS : this.looksLeft - 1;
    if (this.looksLeft > 0) this.lookIn(Math.max(LOOK_MS, RARITY * time));
  };
}
