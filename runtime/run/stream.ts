// Foreign memory goes through the heap block by block, where SIMD and threads win back more than the copies cost.

import { GAP_BYTES } from '../../compiler/nest/gathered.js';
import type { Nest } from '../../compiler/nest/nest.js';
import { allocateResident } from '../memory/allocate.js';
import { Block } from '../memory/block.js';
import { type Heap, theHeap } from '../memory/heap.js';
import { copyBytes } from '../memory/memory.js';
import { settings } from '../settings.js';
import type { Operands } from './operands.js';
import { SimdRunner } from './simd.js';
import { bytesIn, isRead, type Split, type Window } from './split.js';

/** The most that one block may need. */
const WINDOW_BYTES = 128 << 20;
/** Copying more bytes than this per unit of work loses to a JavaScript loop on the data where it is. */
const BYTES_PER_WORK = { memory: 6, disk: 200 };

/** Windows, each with a place in the heap. */
class Staged {
  private constructor(
    private readonly windows: readonly Window[],
    private readonly copies: readonly Block[],
  ) {}

  static of(windows: readonly Window[]): Staged | undefined {
    const staged = new Staged(
      windows,
      windows.flatMap(({ start, end }) => allocateResident(end - start) ?? []),
    );
    return staged.copies.length === windows.length ? staged : void staged.release();
  }

  /** The windows one after another in `room`, which stays the caller's. */
  static within({ memory, address }: Block, windows: readonly Window[]): Staged {
    let next = address;
    return new Staged(
      windows,
      windows.map(({ start, end }) => {
        const copy = new Block(memory, next, end - start, undefined);
        next += Math.ceil((end - start) / 64) * 64;
        return copy;
      }),
    );
  }

  /** Copies the windows in, and points their buffers in `moved` there. */
  load(addresses: readonly number[], moved: number[]): void {
    for (const [at, window] of this.windows.entries()) {
      const { memory, address } = this.copies[at];
      if (isRead(window)) copyBytes(window.memory, window.start, memory, address, window.end - window.start);
      for (const { footprint } of window.parts)
        moved[footprint.buffer] = addresses[footprint.buffer] + address - window.start;
    }
  }

  store(): void {
    for (const [at, window] of this.windows.entries()) {
      const { memory, address } = this.copies[at];
      for (const { footprint, start, end } of window.parts)
        if (footprint.written) copyBytes(memory, address + start - window.start, window.memory, start, end - start);
    }
  }

  release(): void {
    for (const copy of this.copies) copy.release();
  }
}

export class Streamer {
  private runner: SimdRunner | undefined;

  constructor(
    private readonly nest: Nest,
    readonly split: Split,
  ) {}

  /** Runs the steps `from..to-1` and says so, unless streaming would not pay or the heap has no room for a block. */
  tryRun(operands: Operands, from = 0, to: number = this.split.tasks.extent): boolean {
    const { split } = this;
    const { blocks, addresses, progress } = operands;
    const foreign = split.footprints.filter(({ buffer }) => !blocks[buffer].memory.resident);
    const [fixed, moving] = [
      foreign.filter(({ stride }) => stride === 0),
      foreign.filter(({ stride }) => stride !== 0),
    ];
    // Steps that lie far apart are read one by one, without the gaps.
    const isSparse = moving.some(
      ({ buffer, start, end, stride }) => blocks[buffer].memory.onDisk && Math.abs(stride) - (end - start) > GAP_BYTES,
    );
    const steps = isSparse ? 1 : Math.min(to - from, split.stepsFor(settings.blockBytes, moving, operands));
    // What every step touches is copied once.
    const [once, first] = [fixed, moving].map((among) => split.windows(among, operands, from, from + steps));
    const copied = bytesIn(once) + (bytesIn(first) * (to - from)) / steps;
    const allowed = BYTES_PER_WORK[foreign.some(({ buffer }) => blocks[buffer].memory.onDisk) ? 'disk' : 'memory'];
    // Windows that mostly overlap from block to block would read a file many times over.
    const rereads = moving.some(
      ({ buffer, start, end, stride }) =>
        blocks[buffer].memory.onDisk && to - from > steps && end - start > 4 * Math.abs(stride) * steps,
    );
    if (
      rereads ||
      copied > (allowed * split.tasks.work * (to - from)) / split.tasks.extent ||
      bytesIn(once) + bytesIn(first) > WINDOW_BYTES
    )
      return false;
    // Each block gets the same places, so none can fail for lack of room after the first has written.
    const spans = moving.map(({ start, end, stride }) => end - start + Math.abs(stride) * (steps - 1));
    const kept = Staged.of(once);
    const room = kept && allocateResident(spans.reduce((total, bytes) => total + bytes + 64, 0));
    try {
      if (!room) return false;
      this.runner ??= new SimdRunner(this.nest, theHeap() as Heap, split.axis);
      const moved = [...addresses];
      kept.load(addresses, moved);
      for (let start = from; start < to; start += steps) {
        const end = Math.min(to, start + steps);
        const block = Staged.within(room, split.windows(moving, operands, start, end));
        block.load(addresses, moved);
        this.runner.run({ ...operands, addresses: moved }, start, end);
        block.store();
        progress?.(end / split.tasks.extent);
      }
      kept.store();
      return true;
    } finally {
      kept?.release();
      room?.release();
    }
  }
}
