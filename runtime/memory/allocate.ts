// Memory comes, in order of preference, from the heap's holes, from its garbage, from its untouched top, and from
// ordinary ArrayBuffers.
import { refuse } from '../../compiler/errors.js';
import { budget } from '../budget.js';
import { machineBytes } from '../platform.js';
import { MAX_HEAP_BYTES, settings, totals } from '../settings.js';
import { roundedSize } from './bins.js';
import { Block } from './block.js';
import { collector } from './collector.js';
import { type Heap, theHeap } from './heap.js';
import { Leases } from './leases.js';
import { Memory } from './memory.js';
import { Pace } from './pace.js';
import { Shrinker } from './shrink.js';

const ALIGNMENT = 64;
/** Where garbage cannot be found on demand, it may fill the whole heap, so the heap is smaller. */
const UNCOLLECTED_HEAP_BYTES = 1 << 30;
/** Smaller overflows are not worth a finalizer just to be counted. */
const COUNTED_OVERFLOW_BYTES = 1 << 20;

const roundUp = (bytes: number, unit: number): number => Math.ceil(bytes / unit) * unit;

let leases: Leases | undefined;
let shrinker: Shrinker | undefined;
const pace = new Pace();

/** Takes back the memory of garbage now, as far as the platform and the settings allow. */
export function collectGarbage(): void {
  if (leases) pace.collect(leases);
}

function heapLimit(wanted: number): number {
  return (
    settings.heapBytes ??
    (wanted <= UNCOLLECTED_HEAP_BYTES || (settings.collect && collector()) ? MAX_HEAP_BYTES : UNCOLLECTED_HEAP_BYTES)
  );
}

function findRoom(heap: Heap, known: Leases, bytes: number): number | undefined {
  pace.collectYoung(known, bytes);
  const limit = heapLimit(known.bytes + bytes);
  if (bytes > limit) return undefined;
  const reused = known.bytes + bytes <= limit ? heap.reuse(bytes) : undefined;
  if (reused !== undefined) return reused;
  if (!pace.isDue(known.bytes, known.youngBytes, bytes, heap)) {
    const fresh = heap.extend(bytes, limit);
    if (fresh !== undefined || !pace.mayFind(known.bytes)) return fresh;
  }
  pace.collect(known);
  return (known.bytes + bytes <= limit ? heap.reuse(bytes) : undefined) ?? heap.extend(bytes, limit);
}

export const showBytes = (bytes: number): string => `${(bytes / 2 ** 30).toPrecision(3)} GiB`;

/** Refuses a size that this machine could never hold. The system may promise such memory, and kill the process later. */
export function checkAllocatable(bytes: number): void {
  if (bytes > MAX_HEAP_BYTES && bytes > machineBytes()) {
    refuse(
      'MemoryError',
      `cannot allocate ${showBytes(bytes)} on a machine with ${showBytes(machineBytes())}; use a smaller shape or dtype`,
    );
  }
}

export function newBuffer(bytes: number): ArrayBuffer {
  budget.current()?.reserve(bytes);
  checkAllocatable(bytes);
  try {
    return new ArrayBuffer(bytes);
  } catch {
    return refuse(
      'MemoryError',
      `cannot allocate ${showBytes(bytes)}; use a smaller shape or dtype, or dispose of other arrays`,
    );
  }
}

const uncount = (bytes: number): void => {
  totals.liveBytes -= bytes;
};
const overflows = new FinalizationRegistry(uncount);

function overflow(bytes: number): Block {
  const counted = bytes >= COUNTED_OVERFLOW_BYTES ? bytes : 0;
  const block = new Block(new Memory(newBuffer(bytes)), 0, bytes, (freed) => {
    if (overflows.unregister(freed)) uncount(counted);
  });
  if (counted > 0) overflows.register(block, counted, block);
  totals.liveBytes += counted;
  pace.overflowed += bytes;
  return block;
}

/** A block in the heap, if there is room. It is not counted as an array's. */
export function allocateResident(bytes: number): Block | undefined {
  const heap = theHeap();
  if (!heap) return undefined;
  leases ??= new Leases(heap);
  shrinker ??= new Shrinker(heap, leases);
  heap.settle();
  const size = roundedSize(bytes);
  const address = findRoom(heap, leases, size);
  const block = address === undefined ? undefined : leases.grant(address, size);
  shrinker.note(bytes);
  return block;
}

const leavePage = (block: Block): void => block.page?.release();

/** Small arrays share pages, since a lease costs more than they do. One that stays alive keeps its page. */
class Pages {
  private page: Block | undefined = undefined;
  private used = 0;

  constructor(
    private readonly bytes: number,
    private readonly alignment: number,
  ) {}

  allocate(bytes: number): Block {
    const size = roundUp(bytes, this.alignment);
    let { page } = this;
    if (page?.holders === 1 && page.memory.resident) this.used = 0;
    if (!page || this.used + size > this.bytes) {
      const next = allocateResident(this.bytes) ?? overflow(this.bytes);
      page?.release();
      this.page = page = next;
      this.used = 0;
    }
    this.used += size;
    return new Block(page.memory, page.address + this.used - size, size, leavePage, page.retain());
  }
}

const [tiny, small] = [new Pages(4096, 16), new Pages(16384, ALIGNMENT)];

/** A result that keeps such a block alive is watched. */
export const LARGE_BYTES = 256 << 10;
export let largeAllocations = 0;

/** At least `bytes` of memory with arbitrary contents. */
export function allocate(bytes: number): Block {
  budget.current()?.reserve(bytes);
  if (bytes >= LARGE_BYTES) largeAllocations++;
  const pages = bytes <= 256 ? tiny : bytes <= 2048 ? small : undefined;
  const block = pages?.allocate(bytes) ?? allocateResident(bytes) ?? overflow(roundUp(bytes, ALIGNMENT));
  totals.bytesAllocated += bytes;
  return block;
}

/** The memory of a user's typed array, as it is. */
export const borrow = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Block =>
  new Block(new Memory(buffer), byteOffset, byteLength, undefined);
