// Sorts in the heap. Many rows are shared among threads as they are; a long one is first cut into buckets.

import { BLOCKS, BUCKETS, SLICES, SORT_FRAME, SORT_PHASE } from '../../../compiler/backends/wasm/sort.js';
import type { Sorting } from '../../../compiler/plan.js';
import { allocateResident } from '../../memory/allocate.js';
import type { Block } from '../../memory/block.js';
import { FRAME_ADDRESS, type Heap } from '../../memory/heap.js';
import { totals } from '../../settings.js';
import type { Work } from '../../threads/background.js';
import { sortKernel } from '../kernels.js';
import type { Operands } from '../operands.js';
import { copyIfOrdered, countIfOrdered } from './ordered.js';

/** A shorter row stays in cache, and is sorted in one piece. */
const LONG_ROW = (1 << 14) + 1;
/** The range of the keys is cut into slices, which a sample of this size deals out evenly among the buckets. */
const SAMPLES = 2048;
/** In additions, for each key. */
const SORT_COST = 60;
const SCATTER_COST = 15;

type Frame = Record<(typeof SORT_FRAME)[number], number | bigint>;

/** Fills `table` from a sample of the keys, and says how a key's slice is found. */
function survey(keys: BigUint64Array, table: Uint32Array): Pick<Frame, 'least' | 'shift'> {
  // Steps of the golden ratio fall in with no period of the data.
  const sample = new BigUint64Array(SAMPLES)
    .map((_, at) => keys[Math.floor(((at * 0.618033988749895) % 1) * keys.length)])
    .sort();
  const [least] = sample;
  const shift = BigInt(Math.max(0, (sample[SAMPLES - 1] - least).toString(2).length - Math.log2(SLICES)));
  const startOf = (bucket: number): number =>
    bucket === BUCKETS ? SLICES : Number((sample[(bucket * SAMPLES) / BUCKETS] - least) >> shift);
  for (let bucket = 0; bucket < BUCKETS; bucket++) table.fill(bucket, startOf(bucket), startOf(bucket + 1));
  return { least, shift };
}

/** Turns counts into cursors, and lists the buckets that hold a settled position. Says how many those are. */
function layOut(cursors: Uint32Array, runs: Uint32Array, settled: readonly number[] | undefined): number {
  let listed = 0;
  for (let bucket = 0, end = 0; bucket < BUCKETS; bucket++) {
    const start = end;
    for (let at = bucket; at < cursors.length; at += BUCKETS) {
      const count = cursors[at];
      cursors[at] = end;
      end += count;
    }
    if (end > start && (settled?.some((position) => start <= position && position < end) ?? true)) {
      runs[2 * listed] = start;
      runs[2 * listed++ + 1] = end;
    }
  }
  return listed;
}

function shortRows({ source, keys, order, rows, length }: Sorting, { addresses }: Operands, heap: Heap): Work {
  const kernel = sortKernel(order !== undefined, heap);
  // The first five slots of the frame are all that this phase reads, and of each only the low half.
  const given = [
    SORT_PHASE.rows,
    length,
    addresses[source],
    addresses[keys],
    order === undefined ? 0 : addresses[order],
  ];
  heap.settle();
  for (let slot = 0; slot < given.length; slot++) heap.slots[FRAME_ADDRESS / 4 + 2 * slot] = given[slot];
  totals.wasmRuns++;
  return {
    kernel,
    tasks: { extent: rows, granule: 1, work: rows * length * SORT_COST },
    repeatable: true,
    slots: SORT_FRAME.length,
  };
}

/** The phases of a sort in the heap, each to be run before the next is asked for. Nothing if there is no room. */
export function phasesInHeap(step: Sorting, operands: Operands, heap: Heap): Iterable<Work> | undefined {
  if (step.length < LONG_ROW) return [shortRows(step, operands, heap)];
  // Only a bucket that turns out large touches the spare room.
  const room = allocateResident(12 * step.length + 4 * (SLICES + (BLOCKS + 2) * BUCKETS));
  return room && longRows(step, operands, heap, room);
}

function* longRows(
  { source, keys, order, rows, length, settled }: Sorting,
  { addresses }: Operands,
  heap: Heap,
  room: Block,
): Generator<Work> {
  const kernel = sortKernel(order !== undefined, heap);
  const { memory } = heap;
  const table = room.address + 12 * length;
  const cursors = table + 4 * SLICES;
  const runs = cursors + 4 * BLOCKS * BUCKETS;
  const words = (address: number, count: number): Uint32Array => memory.slice('u32', address, count) as Uint32Array;
  const frame: Frame = {
    phase: 0,
    length,
    source: 0,
    keys: 0,
    order: 0,
    spareKeys: room.address,
    spareOrder: room.address + 8 * length,
    table,
    least: 0,
    shift: 0,
    cursors,
    runs,
  };

  function share(phase: number, row: number, extent: number, work: number): Work {
    const at = (buffer: number | undefined, itemsize: number): number =>
      buffer === undefined ? 0 : addresses[buffer] + row * length * itemsize;
    Object.assign(frame, { phase, source: at(source, 8), keys: at(keys, 8), order: at(order, 4) });
    for (const [slot, name] of SORT_FRAME.entries())
      memory.elements('u64')[FRAME_ADDRESS / 8 + slot] = BigInt(frame[name]);
    totals.wasmRuns++;
    return {
      kernel,
      tasks: { extent, granule: 1, work },
      repeatable: phase !== SORT_PHASE.buckets,
      slots: SORT_FRAME.length,
    };
  }

  try {
    for (let row = 0; row < rows; row++) {
      const rowOf = (buffer: number, width: number): Uint32Array =>
        words(addresses[buffer] + 4 * width * row * length, width * length);
      if (
        order === undefined
          ? copyIfOrdered(rowOf(source, 2), rowOf(keys, 2))
          : countIfOrdered(rowOf(source, 2), rowOf(order, 1))
      )
        continue;
      Object.assign(
        frame,
        survey(
          memory.slice('u64', addresses[source] + 8 * row * length, length) as BigUint64Array,
          words(table, SLICES),
        ),
      );
      yield share(SORT_PHASE.count, row, BLOCKS, length * SCATTER_COST);
      const listed = layOut(words(cursors, BLOCKS * BUCKETS), words(runs, 2 * BUCKETS), settled);
      yield share(SORT_PHASE.scatter, row, BLOCKS, length * SCATTER_COST);
      yield share(SORT_PHASE.buckets, row, listed, (length * SORT_COST * listed) / BUCKETS);
    }
  } finally {
    room.release();
  }
}
