/** How many holes of about the right size are tried before a larger one is cut. */
const TRIES = 8;

const classOf = (bytes: number): number => Math.floor(Math.log2(bytes));

/** The free ranges of an address space. Neighbours join, and a fit is found in constant time. */
export class Holes {
  private readonly ends = new Map<number, number>();
  private readonly starts = new Map<number, number>();
  /** The starts of holes, by the power of two below their size. */
  private readonly classes: Set<number>[] = Array.from({ length: 34 }, () => new Set());

  /** The address of `bytes` that are no longer free, if some hole is large enough. */
  take(bytes: number): number | undefined {
    for (let at = classOf(bytes); at < this.classes.length; at++) {
      if (this.classes[at].size === 0) continue;
      let tries = TRIES;
      for (const start of this.classes[at]) {
        const end = this.ends.get(start) ?? start;
        if (end - start >= bytes) {
          this.remove(start, end);
          if (end - start > bytes) this.insert(start + bytes, end);
          return start;
        }
        if (--tries === 0) break;
      }
    }
    return undefined;
  }

  give(address: number, bytes: number): void {
    const start = this.starts.get(address) ?? address;
    const end = this.ends.get(address + bytes) ?? address + bytes;
    if (start < address) this.remove(start, address);
    if (end > address + bytes) this.remove(address + bytes, end);
    this.insert(start, end);
  }

  /** The size of the hole that ends at `end`, or 0. */
  before(end: number): number {
    return end - (this.starts.get(end) ?? end);
  }

  /** Takes the whole hole that ends at `end`. */
  takeBefore(end: number): void {
    const start = this.starts.get(end);
    if (start !== undefined) this.remove(start, end);
  }

  private insert(start: number, end: number): void {
    this.ends.set(start, end);
    this.starts.set(end, start);
    this.classes[classOf(end - start)].add(start);
  }

  private remove(start: number, end: number): void {
    this.ends.delete(start);
    this.starts.delete(end);
    this.classes[classOf(end - start)].delete(start);
  }
}
