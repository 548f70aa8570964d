import { SCRATCH_BYTES } from '../../compiler/tuning.js';
import { MAX_HEAP_BYTES, MAX_THREADS } from '../settings.js';
import { Bins } from './bins.js';
import { Holes } from './holes.js';
import { Memory } from './memory.js';

const PAGE_BYTES = 1 << 16;
/** Growing replaces every view of the heap, so it goes in large steps. Untouched pages cost nothing. */
const GROWTH_BYTES = 32 << 20;

/** Free blocks of other sizes are left as they are until they add up to this. */
const SPARE_BYTES = 1 << 20;
/** The heap starts with the frame of the running kernel, then each thread's scratch memory. */
export const FRAME_ADDRESS = 0;
export const FRAME_BYTES = 1 << 20;
export const scratchAddress = (thread: number): number => FRAME_BYTES + thread * SCRATCH_BYTES;
const FIRST_ADDRESS = scratchAddress(MAX_THREADS);

const PROBED_BYTES = 1 << 17;
const EMPTY_MODULE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** The one WebAssembly memory, which all kernels and threads share. */
export class Heap {
  readonly memory: Memory;
  /** The frame, as three types. The first buffer of a shared memory stays valid when that grows. */
  readonly floats: Float64Array;
  readonly words: BigUint64Array;
  readonly slots: Uint32Array;
  private readonly holes = new Holes();
  private readonly bins = new Bins();
  /** Nothing above has been used yet, and its first touch would cost more than most kernels. */
  private top = FIRST_ADDRESS;
  private measured: number | undefined;

  private constructor(readonly wasm: WebAssembly.Memory) {
    this.memory = new Memory(wasm.buffer, true);
    this.floats = new Float64Array(wasm.buffer, 0, FRAME_BYTES / 8);
    this.slots = new Uint32Array(wasm.buffer, 0, FRAME_BYTES / 4);
    this.words = new BigUint64Array(wasm.buffer, 0, FRAME_BYTES / 8);
  }

  /** Nothing where WebAssembly is switched off or forbidden, or the address space is too small for it. */
  static open(): Heap | undefined {
    try {
      new WebAssembly.Module(new Uint8Array(EMPTY_MODULE));
      return new Heap(
        new WebAssembly.Memory({
          initial: FIRST_ADDRESS / PAGE_BYTES,
          maximum: MAX_HEAP_BYTES / PAGE_BYTES,
          shared: true,
        }),
      );
    } catch {
      return undefined;
    }
  }

  /** Memory that has been used before. */
  reuse(bytes: number): number | undefined {
    const address = this.bins.take(bytes) ?? this.holes.take(bytes);
    if (address !== undefined || this.bins.bytes < Math.max(bytes, SPARE_BYTES)) return address;
    this.bins.emptyInto(this.holes);
    return this.holes.take(bytes);
  }

  /** Fresh memory, if arrays then span no more than `limit`. */
  extend(bytes: number, limit: number): number | undefined {
    const start = this.top - this.holes.before(this.top);
    const end = start + bytes;
    if (end - FIRST_ADDRESS > limit || end > MAX_HEAP_BYTES - PAGE_BYTES || !this.growTo(end)) return undefined;
    this.holes.takeBefore(this.top);
    if (end < this.top) this.holes.give(end, this.top - end);
    this.top = Math.max(this.top, end);
    return start;
  }

  /** The milliseconds that the first touch of a byte takes, which differ thirtyfold between machines. */
  touchTime(): number {
    if (this.measured === undefined) {
      const bytes = this.growTo(this.top + PROBED_BYTES)
        ? this.memory.bytes(this.top, PROBED_BYTES)
        : new Uint8Array(0);
      const started = performance.now();
      for (let at = 0; at < bytes.length; at += 4096) bytes[at] = 0;
      this.measured = Math.max(0.01, performance.now() - started) / PROBED_BYTES;
    }
    return this.measured;
  }

  free(address: number, bytes: number): void {
    if (!this.bins.give(address, bytes)) this.holes.give(address, bytes);
  }

  private growTo(end: number): boolean {
    const { byteLength } = this.memory.buffer;
    if (end <= byteLength) return true;
    try {
      const size = Math.min(MAX_HEAP_BYTES - PAGE_BYTES, Math.ceil(end / GROWTH_BYTES) * GROWTH_BYTES);
      this.wasm.grow((size - byteLength) / PAGE_BYTES);
    } catch {
      return false;
    }
    this.memory.moveTo(this.wasm.buffer);
    return true;
  }
}

let opened: { heap: Heap | undefined } | undefined;

/** Opened on first need, so that importing numfuse reserves nothing. */
export function theHeap(): Heap | undefined {
  opened ??= { heap: Heap.open() };
  return opened.heap;
}
