// Streams a nest whose blocks touch many separate runs of a file: each run is read by itself, and packed beside the last.

import type { Tasks } from '../../compiler/loops/tasks.js';
import { GAP_BYTES, overPackedRuns, type Runs, runLength, runsOf } from '../../compiler/nest/gathered.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { sizeOf } from '../../compiler/types/shape.js';
import { allocateResident } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { type Heap, theHeap } from '../memory/heap.js';
import { copyBytes } from '../memory/memory.js';
import { settings } from '../settings.js';
import type { Operands } from './operands.js';
import { SimdRunner } from './simd.js';
import type { Split } from './split.js';

/** A run is read in a piece of this length if memory allows, and one much shorter is no better than the page cache. */
const RUN_BYTES = { good: 1 << 15, least: 1 << 8 };
const MAX_BYTES = 96 << 20;

const countOf = ({ jumps }: Runs): number => sizeOf(jumps.map(({ count }) => count));

/** How many steps make a block; 0 if not even the fewest fit. */
function stepsFor(all: readonly Runs[], { extent, granule }: Tasks): number {
  const bytesFor = (steps: number): number =>
    all.reduce((bytes, runs) => bytes + countOf(runs) * runLength(runs, steps), 0);
  const shortest = (steps: number): number =>
    Math.min(...all.filter(({ stride }) => stride !== 0).map((runs) => runLength(runs, steps)));
  let steps = granule;
  while (
    steps < extent &&
    bytesFor(2 * steps) <= MAX_BYTES &&
    (bytesFor(steps) < settings.blockBytes || shortest(steps) < Math.min(RUN_BYTES.good, settings.blockBytes))
  )
    steps *= 2;
  const isShort = steps < extent && shortest(steps) < Math.min(RUN_BYTES.least, settings.blockBytes);
  return bytesFor(steps) > MAX_BYTES || isShort ? 0 : steps;
}

/** Copies the runs of the steps `from..to-1` into `copy` or back, and gives the address that byte 0 has there. */
function transfer(
  runs: Runs,
  steps: number,
  [from, to]: readonly number[],
  { blocks, addresses }: Operands,
  copy: Block,
  isBack: boolean,
): number {
  const block = blocks[runs.buffer];
  const first = runs.start + Math.min(runs.stride * from, runs.stride * (to - 1));
  const [pitch, length] = [runLength(runs, steps), runLength(runs, to - from)];
  let next = copy.address;
  function visit(level: number, address: number): void {
    const jump = runs.jumps[level];
    if (jump) for (let at = 0; at < jump.count; at++) visit(level + 1, address + at * jump.bytes);
    else {
      const start = Math.max(address, block.address);
      const bytes = Math.min(address + length, block.address + block.bytes) - start;
      if (isBack) copyBytes(copy.memory, next + start - address, block.memory, start, bytes);
      else copyBytes(block.memory, start, copy.memory, next + start - address, bytes);
      next += pitch;
    }
  }
  visit(0, addresses[runs.buffer] + first);
  return copy.address - first;
}

/** Runs the steps `from..to-1` and says so, unless the nest does not suit this or the heap has no room. */
export function tryGathering(
  nest: Nest,
  { axis, tasks, footprints }: Split,
  operands: Operands,
  from = 0,
  to: number = tasks.extent,
): boolean {
  const foreign = footprints.map(({ buffer }) => buffer).filter((buffer) => !operands.blocks[buffer].memory.resident);
  const all = axis && runsOf(nest, axis, foreign);
  const steps =
    all?.every(({ stride, start, end }) => stride !== 0 || end - start <= GAP_BYTES) && stepsFor(all, tasks);
  // Where the steps lie far apart, their gaps would be read too.
  if (!all || !steps || all.some(({ stride, start, end }) => Math.abs(stride) - (end - start) > GAP_BYTES))
    return false;
  const copies = all.flatMap((runs) => allocateResident(countOf(runs) * runLength(runs, steps)) ?? []);
  try {
    if (copies.length < all.length) return false;
    const first = operands.blocks.length;
    const runner = new SimdRunner(overPackedRuns(nest, all, steps, first), theHeap() as Heap, axis);
    const moved = [...operands.addresses];
    for (let start = from; start < to; start += steps) {
      const range = [start, Math.min(to, start + steps)];
      for (const [at, runs] of all.entries())
        moved[first + at] = transfer(runs, steps, range, operands, copies[at], false);
      runner.run({ ...operands, addresses: moved }, range[0], range[1]);
      for (const [at, runs] of all.entries())
        if (runs.written) transfer(runs, steps, range, operands, copies[at], true);
      operands.progress?.(range[1] / tasks.extent);
    }
    return true;
  } finally {
    for (const copy of copies) copy.release();
  }
}
