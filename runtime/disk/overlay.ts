import { type Backing, FileBacking } from './backing.js';

const PAGE_BYTES = 1 << 15;
/** Further pages go to a temporary file. */
const PAGES_IN_MEMORY = 1024;

/**
 * Pages of its own, over a base that shows through everywhere else. Written to, it is a copy-on-write mapping. Made to
 * `keep` what its base is about to lose, it is a snapshot.
 */
export class Overlay implements Backing {
  /** A page in memory, or `true` for one in the temporary file. */
  private readonly pages = new Map<number, Uint8Array | true>();
  private spill: FileBacking | undefined;

  constructor(
    public base: Backing,
    private readonly size: number,
  ) {}

  read(into: Uint8Array, position: number): void {
    // A loop, since snapshots form a chain as long as the writes since.
    const chain: Overlay[] = [];
    let bottom: Backing = this;
    for (; bottom instanceof Overlay; bottom = bottom.base) chain.push(bottom);
    bottom.read(into, position);
    for (const overlay of chain.reverse()) overlay.transfer('read', into, position);
  }

  write(bytes: Uint8Array, position: number): void {
    this.keep(position, bytes.length);
    this.transfer('write', bytes, position);
  }

  /** Takes its own copy of the pages in this range. */
  keep(position: number, length: number): void {
    for (let page = Math.floor(position / PAGE_BYTES); page * PAGE_BYTES < position + length; page++) {
      if (this.pages.has(page)) continue;
      const bytes = new Uint8Array(Math.min(PAGE_BYTES, this.size - page * PAGE_BYTES));
      this.base.read(bytes, page * PAGE_BYTES);
      if (this.pages.size >= PAGES_IN_MEMORY) this.spill ??= FileBacking.temporary(this.size);
      this.spill?.write(bytes, page * PAGE_BYTES);
      this.pages.set(page, this.spill ? true : bytes);
    }
  }

  close(): void {
    this.spill?.close();
  }

  /** Moves the part of `bytes` that this has pages for. */
  private transfer(direction: 'read' | 'write', bytes: Uint8Array, position: number): void {
    for (let page = Math.floor(position / PAGE_BYTES); page * PAGE_BYTES < position + bytes.length; page++) {
      const own = this.pages.get(page);
      if (!own) continue;
      const start = Math.max(position, page * PAGE_BYTES);
      const part = bytes.subarray(start - position, (page + 1) * PAGE_BYTES - position);
      const within = start - page * PAGE_BYTES;
      if (own === true) this.spill?.[direction](part, start);
      else if (direction === 'read') part.set(own.subarray(within, within + part.length));
      else own.set(part, within);
    }
  }
}
