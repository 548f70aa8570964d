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
/** Small arrays share pages, since a lease costs more than they do. One that stays alive keeps its page. */
const SMALL_BYTES = 256;
const PAGE_BYTES = 4096;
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
  const limit = heapLimit(known.bytes + bytes);
  if (bytes > limit) return undefined;
  const reused = known.bytes + bytes <= limit ? heap.reuse(bytes) : undefined;
  if (reused !== undefined) return reused;
  if (!pace.isDue(known.bytes, bytes, heap)) {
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
  shrinker.note(bytes);
  heap.settle();
  const size = roundedSize(bytes);
  const address = findRoom(heap, leases, size);
  return address === undefined ? undefined : leases.grant(address, size);
}

let page: Block | undefined;
let used = 0;
const leavePage = (block: Block): void => block.page?.release();

function allocateSmall(bytes: number): Block {
  const size = roundUp(bytes, 16);
  if (page?.holders === 1 && page.memory.resident) used = 0;
  if (!page || used + size > PAGE_BYTES) {
    const next = allocateResident(PAGE_BYTES) ?? overflow(PAGE_BYTES);
    page?.release();
    [page, used] = [next, 0];
  }
  used += size;
  return new Block(page.memory, page.address + used - size, size, leavePage, page.retain());
}

/** At least `bytes` of memory with arbitrary contents. */
export function allocate(bytes: number): Block {
  budget.current()?.reserve(bytes);
  const block =
    bytes <= SMALL_BYTES ? allocateSmall(bytes) : (allocateResident(bytes) ?? overflow(roundUp(bytes, ALIGNMENT)));
  totals.bytesAllocated += bytes;
  return block;
}

/** The memory of a user's typed array, as it is. */
export const borrow = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Block =>
  new Block(new Memory(buffer), byteOffset, byteLength, undefined);
