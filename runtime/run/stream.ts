// Foreign memory goes through the heap block by block, where SIMD and threads win back more than the copies cost.
import { type Tasks, taskAxis } from '../../compiler/loops/tasks.js';
import { type Footprint, footprints } from '../../compiler/nest/footprint.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { allocateResident } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { copyBytes } from '../memory/memory.js';
import type { Operands } from './operands.js';
import type { SimdRunner } from './simd.js';

/** The blocks of all buffers together: enough to share among threads, and still in cache when they are read. */
const BLOCK_BYTES = 2 << 20;
/** The most that one step may need. */
const WINDOW_BYTES = 128 << 20;
/** Copying more bytes than this per unit of work loses to a JavaScript loop on the data where it is. */
const BYTES_PER_WORK = 6;

const bytesFor = ({ start, end, stride }: Footprint, steps: number): number =>
  end - start + Math.abs(stride) * (steps - 1);
const total = (all: readonly Footprint[], bytes: (each: Footprint) => number): number =>
  all.reduce((sum, each) => sum + bytes(each), 0);

/** The bytes that the steps `from..to-1` touch, as addresses in `block`. */
function rangeOf(
  { start, end, stride }: Footprint,
  from: number,
  to: number,
  block: Block,
  origin: number,
): [number, number] {
  const [first, last] = [stride * from, stride * (to - 1)];
  return [
    Math.max(block.address, origin + start + Math.min(first, last)),
    Math.min(block.address + block.bytes, origin + end + Math.max(first, last)),
  ];
}

export class Streamer {
  private readonly footprints: readonly Footprint[];

  constructor(nest: Nest) {
    this.footprints = footprints(nest, taskAxis(nest));
  }

  /** Runs the nest and says so, unless streaming would not pay or the heap has no room for the blocks. */
  tryRun({ extent, granule, work }: Tasks, operands: Operands, runner: () => SimdRunner): boolean {
    const foreign = this.footprints.filter(({ buffer }) => !operands.blocks[buffer].memory.resident);
    const perStep = total(foreign, ({ stride }) => Math.abs(stride));
    const steps = Math.min(extent, Math.ceil(BLOCK_BYTES / Math.max(perStep, 1) / granule) * granule);
    const copied = total(foreign, (each) => bytesFor(each, steps) * (each.stride === 0 ? 1 : extent / steps));
    if (copied > work * BYTES_PER_WORK || total(foreign, (each) => bytesFor(each, steps)) > WINDOW_BYTES) return false;

    const windows = foreign.flatMap((each) => allocateResident(bytesFor(each, steps)) ?? []);
    try {
      if (windows.length < foreign.length) return false;
      for (let from = 0; from < extent; from += steps) {
        const to = Math.min(extent, from + steps);
        runBlock(foreign, windows, operands, { from, to, isLast: to === extent }, runner());
      }
      return true;
    } finally {
      for (const window of windows) window.release();
    }
  }
}

function runBlock(
  foreign: readonly Footprint[],
  windows: readonly Block[],
  { blocks, addresses, scalars }: Operands,
  { from, to, isLast }: { from: number; to: number; isLast: boolean },
  runner: SimdRunner,
): void {
  const moved = [...addresses];
  const ranges = foreign.map((each, at) => {
    const [block, window] = [blocks[each.buffer], windows[at]];
    const [start, end] = rangeOf(each, from, to, block, addresses[each.buffer]);
    // What every step reads is copied once.
    if (!each.overwritten && (from === 0 || each.stride !== 0))
      copyBytes(block.memory, start, window.memory, window.address, end - start);
    moved[each.buffer] += window.address - start;
    return [start, end];
  });
  runner.run(moved, scalars, from, to);
  for (const [at, { buffer, written, stride }] of foreign.entries()) {
    const [start, end] = ranges[at];
    if (written && (isLast || stride !== 0))
      copyBytes(windows[at].memory, windows[at].address, blocks[buffer].memory, start, end - start);
  }
}
