// A DataView's methods over a cache of a file's pages. With it, JavaScript kernels and single reads reach any byte of a
// file in any order, in bounded memory. It is the slow way, for what cannot be streamed.
import type { Backing } from './backing.js';

const PAGE_BYTES = 1 << 12;
const MAX_PAGES = 1 << 13;

interface Page {
  readonly start: number;
  readonly data: DataView;
  /** The bytes that have been changed and not yet written. */
  low: number;
  high: number;
}

let generation = 0;
let isExpiring = false;

/** Makes every cache read its pages again. Writes do, and so does the end of the running job, for other processes' sake. */
export function expirePages(): void {
  generation++;
}

function expireSoon(): void {
  if (isExpiring) return;
  isExpiring = true;
  queueMicrotask(() => {
    isExpiring = false;
    expirePages();
  });
}

const scratch = new DataView(new ArrayBuffer(8));

export class PagedView {
  private readonly pages = new Map<number, Page>();
  private readonly dirty = new Set<Page>();
  private last: Page | undefined;
  private seen = generation;
  /** While a kernel runs, writes wait in the cache. Otherwise each goes to the file at once. */
  private isBatching = false;
  /** Where the element that was last located lies in the view that was given for it. */
  private at = 0;

  constructor(
    private readonly backing: Backing,
    private readonly size: number,
  ) {}

  /** Runs `kernel` with its writes gathered. */
  batch(kernel: () => void): void {
    this.clear();
    this.isBatching = true;
    try {
      kernel();
    } finally {
      this.isBatching = false;
      this.clear();
    }
  }

  getInt8(address: number): number {
    return this.toRead(address, 1).getInt8(this.at);
  }
  getUint8(address: number): number {
    return this.toRead(address, 1).getUint8(this.at);
  }
  getInt16(address: number, little?: boolean): number {
    return this.toRead(address, 2).getInt16(this.at, little);
  }
  getUint16(address: number, little?: boolean): number {
    return this.toRead(address, 2).getUint16(this.at, little);
  }
  getInt32(address: number, little?: boolean): number {
    return this.toRead(address, 4).getInt32(this.at, little);
  }
  getUint32(address: number, little?: boolean): number {
    return this.toRead(address, 4).getUint32(this.at, little);
  }
  getFloat32(address: number, little?: boolean): number {
    return this.toRead(address, 4).getFloat32(this.at, little);
  }
  getFloat64(address: number, little?: boolean): number {
    return this.toRead(address, 8).getFloat64(this.at, little);
  }
  getBigInt64(address: number, little?: boolean): bigint {
    return this.toRead(address, 8).getBigInt64(this.at, little);
  }
  getBigUint64(address: number, little?: boolean): bigint {
    return this.toRead(address, 8).getBigUint64(this.at, little);
  }

  setUint8(address: number, value: number): void {
    scratch.setUint8(0, value);
    this.put(address, 1);
  }
  setUint16(address: number, value: number, little?: boolean): void {
    scratch.setUint16(0, value, little);
    this.put(address, 2);
  }
  setUint32(address: number, value: number, little?: boolean): void {
    scratch.setUint32(0, value, little);
    this.put(address, 4);
  }
  setFloat32(address: number, value: number, little?: boolean): void {
    scratch.setFloat32(0, value, little);
    this.put(address, 4);
  }
  setFloat64(address: number, value: number, little?: boolean): void {
    scratch.setFloat64(0, value, little);
    this.put(address, 8);
  }
  setBigUint64(address: number, value: bigint, little?: boolean): void {
    scratch.setBigUint64(0, value, little);
    this.put(address, 8);
  }

  // A signed value wraps to the same bytes.
  readonly setInt8 = this.setUint8;
  readonly setInt16 = this.setUint16;
  readonly setInt32 = this.setUint32;
  readonly setBigInt64 = this.setBigUint64;

  private toRead(address: number, bytes: number): DataView {
    const page = this.pageAt(address);
    this.at = address - page.start;
    if (this.at + bytes <= PAGE_BYTES) return page.data;
    for (let byte = 0; byte < bytes; byte++) scratch.setUint8(byte, this.getUint8(address + byte));
    this.at = 0;
    return scratch;
  }

  private put(address: number, bytes: number): void {
    if (!this.isBatching) {
      this.backing.write(new Uint8Array(scratch.buffer, 0, bytes), address);
      return;
    }
    for (let byte = 0; byte < bytes; ) {
      const page = this.pageAt(address + byte);
      let at = address + byte - page.start;
      if (page.high === 0) this.dirty.add(page);
      page.low = Math.min(page.low, at);
      while (byte < bytes && at < PAGE_BYTES) page.data.setUint8(at++, scratch.getUint8(byte++));
      page.high = Math.max(page.high, at);
    }
  }

  private pageAt(address: number): Page {
    if (this.seen !== generation && !this.isBatching) this.clear();
    const { last } = this;
    if (last && address >= last.start && address < last.start + PAGE_BYTES) return last;
    const number = Math.floor(address / PAGE_BYTES);
    this.last = this.pages.get(number) ?? this.load(number);
    return this.last;
  }

  private load(number: number): Page {
    if (this.pages.size >= MAX_PAGES) this.clear();
    const start = number * PAGE_BYTES;
    const bytes = new Uint8Array(Math.min(PAGE_BYTES, this.size - start));
    this.backing.read(bytes, start);
    const page = { start, data: new DataView(bytes.buffer), low: PAGE_BYTES, high: 0 };
    this.pages.set(number, page);
    expireSoon();
    return page;
  }

  private clear(): void {
    const changed = [...this.dirty];
    this.dirty.clear();
    this.pages.clear();
    this.last = undefined;
    for (const { start, data, low, high } of changed)
      this.backing.write(new Uint8Array(data.buffer, low, high - low), start + low);
    this.seen = generation;
  }
}
