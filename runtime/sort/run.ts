// Runs a plan's sorting step. Many rows are shared among threads as they are; a long one is first cut into buckets.

import type { Sorting } from '../../compiler/plan.js';
import { allocate } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { FRAME_ADDRESS, theHeap } from '../memory/heap.js';
import type { Operands } from '../run/operands.js';
import { settings } from '../settings.js';
import { dispatch } from '../threads/dispatch.js';
import { SORT_KERNEL } from '../threads/protocol.js';
import { makeSorter, PHASE, type Sorter, type SortNumbers, type SortViews } from './sorter.js';

/** A shorter row stays in cache, and is sorted in one piece. */
const LONG_ROW = 1 << 15;
/** Few enough that a cache line for each stays in cache while keys are scattered. */
const BUCKETS = 512;
const BLOCKS = 16;
/** The range of the keys is cut into this many slices, which a sample of the keys deals out evenly among the buckets. */
const SLICES = 1 << 16;
const SAMPLES = 4096;
/** In additions, for each key. */
const SORT_COST = 80;
const SCATTER_COST = 20;

const NONE = new Uint32Array(0);
let sorter: Sorter | undefined;

function share(views: SortViews, numbers: SortNumbers, extent: number, work: number): void {
  sorter ??= makeSorter();
  const sort = sorter;
  const heap = theHeap();
  const isResident = views.every((view) => view === NONE || residents.has(view));
  if (!heap || !isResident || settings.backend === 'js') {
    sort(views, numbers, 0, extent);
    return;
  }
  const frame = heap.memory.slice('f64', FRAME_ADDRESS, 2 * views.length + numbers.length) as Float64Array;
  frame.set([...views.flatMap(({ byteOffset, length }) => [byteOffset, length]), ...numbers]);
  const kernel = {
    id: SORT_KERNEL,
    bytes: undefined,
    run: (_frame: number, _scratch: number, from: number, to: number) => sort(views, numbers, from, to),
  };
  dispatch(heap, kernel, { extent, granule: 1, work }, 0, extent, numbers[0] !== PHASE.buckets);
}

/** The views that lie in the heap, where workers can reach them. */
const residents = new WeakSet<Uint32Array>();

function wordsOf({ memory, address }: Block, start: number, length: number): Uint32Array {
  const words = memory.slice('u32', address + 4 * start, length) as Uint32Array;
  if (memory.resident) residents.add(words);
  return words;
}

/** Fills `table` from a sample of the keys, and gives the numbers that find a key's slice. */
function survey(source: Uint32Array, table: Uint32Array): [high: number, low: number, least: number, scale: number] {
  const [low, high] = source;
  const sample = Float64Array.from({ length: SAMPLES }, (_, at) => {
    // Steps of the golden ratio fall in with no period of the data.
    const key = Math.floor(((at * 0.618033988749895) % 1) * (source.length / 2));
    return (source[2 * key + 1] - high) * 2 ** 32 + (source[2 * key] - low);
  });
  const least = sample.reduce((a, b) => Math.min(a, b));
  const scale = (SLICES - 1) / Math.max(1, sample.reduce((a, b) => Math.max(a, b)) - least);
  table.fill(0);
  for (const distance of sample) table[Math.floor((distance - least) * scale)]++;
  for (let slice = 0, before = 0; slice < SLICES; slice++) {
    const count = table[slice];
    table[slice] = Math.min(BUCKETS - 1, ((before * BUCKETS) / SAMPLES) | 0);
    before += count;
  }
  return [high, low, least, scale];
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
    if (end > start && (settled?.some((position) => start <= position && position < end) ?? true))
      runs.set([start, end], 2 * listed++);
  }
  return listed;
}

function sortLongRow(views: SortViews, length: number, settled: readonly number[] | undefined): void {
  const [source, , , table, cursors, runs] = views;
  const slicing = survey(source, table);
  const numbers = (phase: number): SortNumbers => [phase, length, Math.ceil(length / BLOCKS), BUCKETS, ...slicing];
  share(views, numbers(PHASE.count), BLOCKS, length * SCATTER_COST);
  const listed = layOut(cursors, runs, settled);
  share(views, numbers(PHASE.scatter), BLOCKS, length * SCATTER_COST);
  share(views, numbers(PHASE.buckets), listed, (length * SORT_COST * listed) / BUCKETS);
}

export function runSorting({ source, keys, order, rows, length, settled }: Sorting, { blocks }: Operands): void {
  const part = (row: number, count: number): [Uint32Array, Uint32Array, Uint32Array] => [
    wordsOf(blocks[source], 2 * row * length, 2 * count * length),
    wordsOf(blocks[keys], 2 * row * length, 2 * count * length),
    order === undefined ? NONE : wordsOf(blocks[order], row * length, count * length),
  ];
  if (length < LONG_ROW) {
    // Positions must stay small integers.
    const most = Math.floor(2 ** 28 / length);
    for (let row = 0; row < rows; row += most) {
      const count = Math.min(most, rows - row);
      share(
        [...part(row, count), NONE, NONE, NONE],
        [PHASE.rows, length, 0, 0, 0, 0, 0, 0],
        count,
        count * length * SORT_COST,
      );
    }
    return;
  }
  const tables = allocate(4 * (SLICES + (BLOCKS + 2) * BUCKETS));
  try {
    const [table, cursors] = [wordsOf(tables, 0, SLICES), wordsOf(tables, SLICES, BLOCKS * BUCKETS)];
    const runs = wordsOf(tables, SLICES + BLOCKS * BUCKETS, 2 * BUCKETS);
    for (let row = 0; row < rows; row++) sortLongRow([...part(row, 1), table, cursors, runs], length, settled);
  } finally {
    tables.release();
  }
}
