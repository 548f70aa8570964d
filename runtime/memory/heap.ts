import { SCRATCH_BYTES } from '../../compiler/tuning.js';
import { allowsNative, theMachine } from '../native/machine.js';
import { MAX_HEAP_BYTES, MAX_THREADS } from '../settings.js';
import { Bins } from './bins.js';
import { Holes } from './holes.js';
import { copyBytes, Memory } from './memory.js';

export const PAGE_BYTES = 1 << 16;
/** Growing replaces every view of the heap, so it goes in large steps. Untouched pages cost nothing. */
const GROWTH_BYTES = 32 << 20;

/** A heap that outgrows its first step is worth loading koffi for, to get huge pages. */
const HUGE_FROM = 64 << 20;

/** Free blocks of other sizes are left as they are until they add up to this. */
const SPARE_BYTES = 1 << 20;
/** The heap starts with the frame of the running kernel, then each thread's scratch memory, then the arena. */
export const FRAME_ADDRESS = 0;
export const FRAME_BYTES = 1 << 20;
export const scratchAddress = (thread: number): number => FRAME_BYTES + thread * SCRATCH_BYTES;
/** Memory that lasts for one run of a plan on this thread: copies of foreign inputs, and then temporaries. */
export const ARENA = {
  inputs: scratchAddress(MAX_THREADS),
  temporaries: scratchAddress(MAX_THREADS) + (1 << 19),
  end: scratchAddress(MAX_THREADS) + (4 << 20),
} as const;
const FIRST_ADDRESS = ARENA.end;

const PROBED_BYTES = 1 << 17;
const EMPTY_MODULE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** Something that holds on to the WebAssembly memory, and has to let go when the heap moves to another. */
export interface Follower {
  renew(): void;
}

const newMemory = (bytes: number): WebAssembly.Memory =>
  new WebAssembly.Memory({ initial: bytes / PAGE_BYTES, maximum: MAX_HEAP_BYTES / PAGE_BYTES, shared: true });

/** The bytes of the heap, for loops over single elements, where each step from a node to its memory counts. */
export let heapData: DataView;

/** The one WebAssembly memory, which all kernels and threads share. */
export class Heap {
  readonly memory: Memory;
  /** The frame, as three types; the floats reach to the end of the arena. The first buffer of a shared memory stays valid when that grows. */
  floats!: Float64Array;
  words!: BigUint64Array;
  slots!: Uint32Array;
  /** Workers that may be at a job although the call that started it is over, since it was interrupted. */
  unfinished: { cancel(): void } | undefined = undefined;
  /** The background jobs under way. The heap does not move while there are any. */
  users = 0;
  /** About how many bytes have been touched. */
  touched = 0;
  private followers: WeakRef<Follower>[] = [];
  private pruneAt = 64;
  private holes = new Holes();
  private bins = new Bins();
  /** Nothing above has been used yet, and its first touch would cost more than most kernels. */
  private top = FIRST_ADDRESS;
  private size = 0;
  private measured: number | undefined;

  private constructor(public wasm: WebAssembly.Memory) {
    this.memory = new Memory(wasm.buffer, true);
    this.viewFrame();
  }

  /** No array lies in the last page, so native code may touch a few vectors from any address up to here. */
  get lastAddress(): number {
    return this.size - PAGE_BYTES;
  }

  private viewFrame(): void {
    const { wasm } = this;
    this.size = wasm.buffer.byteLength;
    heapData = this.memory.data;
    this.floats = new Float64Array(wasm.buffer, 0, ARENA.end / 8);
    this.slots = new Uint32Array(wasm.buffer, 0, FRAME_BYTES / 4);
    this.words = new BigUint64Array(wasm.buffer, 0, FRAME_BYTES / 8);
  }

  /** Nothing where WebAssembly is switched off or forbidden, or the address space is too small for it. */
  static open(): Heap | undefined {
    try {
      new WebAssembly.Module(new Uint8Array(EMPTY_MODULE));
      return new Heap(newMemory(FIRST_ADDRESS + PAGE_BYTES));
    } catch {
      return undefined;
    }
  }

  /** Stops the workers of an interrupted call. That comes before the frame is filled, and before memory is reused. */
  settle(): void {
    if (!this.unfinished) return;
    this.unfinished.cancel();
    this.unfinished = undefined;
  }

  follows<T extends Follower>(follower: T): T {
    if (this.followers.length >= this.pruneAt) {
      this.followers = this.followers.filter((each) => each.deref());
      this.pruneAt = 64 + 2 * this.followers.length;
    }
    this.followers.push(new WeakRef(follower));
    return follower;
  }

  /** Moves to a fresh memory, in which only `ranges` are touched. They keep their addresses. Says whether it could. */
  renew(ranges: readonly { address: number; bytes: number }[]): boolean {
    this.settle();
    const sorted = ranges.toSorted((a, b) => a.address - b.address);
    const end = sorted.reduce((_, { address, bytes }) => address + bytes, FIRST_ADDRESS);
    try {
      this.wasm = newMemory(Math.ceil(end / PAGE_BYTES + 1) * PAGE_BYTES);
    } catch {
      return false;
    }
    const fresh = new Memory(this.wasm.buffer);
    [this.holes, this.bins, this.top, this.touched] = [new Holes(), new Bins(), FIRST_ADDRESS, 0];
    for (const { address, bytes } of sorted) {
      copyBytes(this.memory, address, fresh, address, bytes);
      if (address > this.top) this.holes.give(this.top, address - this.top);
      this.top = address + bytes;
    }
    this.memory.moveTo(fresh.buffer);
    this.viewFrame();
    for (const follower of this.followers) follower.deref()?.renew();
    return true;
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
    if (end - FIRST_ADDRESS > limit || end > MAX_HEAP_BYTES - 2 * PAGE_BYTES || !this.growTo(end)) return undefined;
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
    if (end + PAGE_BYTES <= byteLength) return true;
    try {
      const size = Math.min(MAX_HEAP_BYTES - PAGE_BYTES, Math.ceil((end + PAGE_BYTES) / GROWTH_BYTES) * GROWTH_BYTES);
      this.wasm.grow((size - byteLength) / PAGE_BYTES);
    } catch {
      return false;
    }
    this.memory.moveTo(this.wasm.buffer);
    this.viewFrame();
    if (this.size > HUGE_FROM && allowsNative()) theMachine()?.adviseHugePages(this.wasm, FIRST_ADDRESS, this.size);
    return true;
  }
}

let opened: { heap: Heap | undefined } | undefined;

/** Opened on first need, so that importing numfuse reserves nothing. */
export function theHeap(): Heap | undefined {
  opened ??= { heap: Heap.open() };
  return opened.heap;
}
