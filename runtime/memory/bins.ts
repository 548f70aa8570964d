import type { Holes } from './holes.js';

/** Up to this size a block is rounded to one of eight sizes for each power of two. */
const MAX_BINNED_BYTES = 1 << 20;
const ALIGNMENT = 64;

/** The size that a request for `bytes` is given. */
export function roundedSize(bytes: number): number {
  const step = bytes <= 8 * ALIGNMENT || bytes > MAX_BINNED_BYTES ? ALIGNMENT : 1 << (28 - Math.clz32(bytes - 1));
  return Math.ceil(Math.max(bytes, 1) / step) * step;
}

function binOf(size: number): number {
  const shift = Math.max(6, 28 - Math.clz32(size - 1));
  return 8 * (shift - 6) + (size >> shift);
}

/** Freed blocks by their rounded size. The one freed last is taken first, since it is still in cache. */
export class Bins {
  bytes = 0;
  private readonly addresses: number[][] = Array.from({ length: binOf(MAX_BINNED_BYTES) + 1 }, () => []);
  private readonly sizes = new Float64Array(this.addresses.length);

  take(size: number): number | undefined {
    const address = size > MAX_BINNED_BYTES ? undefined : this.addresses[binOf(size)].pop();
    if (address !== undefined) this.bytes -= size;
    return address;
  }

  /** Says whether the block is small enough to be kept here. */
  give(address: number, size: number): boolean {
    if (size > MAX_BINNED_BYTES) return false;
    const bin = binOf(size);
    this.addresses[bin].push(address);
    this.sizes[bin] = size;
    this.bytes += size;
    return true;
  }

  /** Hands every block to `holes`, where neighbours join. */
  emptyInto(holes: Holes): void {
    for (const [bin, addresses] of this.addresses.entries())
      for (const address of addresses.splice(0)) holes.give(address, this.sizes[bin]);
    this.bytes = 0;
  }
}
