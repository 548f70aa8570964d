// Runs a kernel while the event loop goes on: on workers of its own, which have their own frame and scratch memory, or
// else on this thread. Either way it goes in slices, between which it can be stopped, and other jobs get their turn.

import type { Tasks } from '../../compiler/loops/tasks.js';
import { SCRATCH_BYTES } from '../../compiler/tuning.js';
import { allocateResident } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { FRAME_ADDRESS, FRAME_BYTES, type Heap } from '../memory/heap.js';
import { isSandboxed } from '../platform.js';
import { totals } from '../settings.js';
import { dispatch, threadCount } from './dispatch.js';
import { type Job, type Kernel, Pool } from './pool.js';
import { hasWorkers } from './workers.js';

/** A kernel whose frame has just been filled, up to `slots`. */
export interface Work {
  readonly kernel: Kernel;
  readonly tasks: Tasks;
  readonly repeatable: boolean;
  readonly slots: number;
}

/** Called after each slice with the share that is done. It throws to stop the job. */
export type Checkpoint = (done: number) => void;

/** How long a slice should take. A write to an array that it reads has to wait for its end. */
const SLICE_MS = { here: 3, away: 8 };
/** The work of a first slice, which is short on any machine. */
const FIRST_WORK = 1 << 18;
/** Workers that take no task for this long are gone. */
const PATIENCE_MS = 500;

let crew: { pool: Pool; room: Block } | undefined;
/** The end of the line of slices that wait for the workers. */
let line: Promise<unknown> = Promise.resolve();

/** Lets timers and input run. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') setImmediate(resolve);
    else if (typeof MessageChannel !== 'function') setTimeout(resolve);
    else {
      // A page delays timers by 4 ms or more.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(0);
    }
  });
}

/** Calls `run` for ranges of the steps of `tasks`. It says how long it took, and that sets the size of the next. */
export async function inSlices(
  { extent, granule, work }: Tasks,
  run: (from: number, to: number) => Promise<number>,
  checkpoint: Checkpoint,
): Promise<void> {
  let steps = (FIRST_WORK * extent) / Math.max(work, 1);
  for (let from = 0; from < extent; ) {
    const to = Math.min(extent, from + Math.ceil(steps / granule) * granule);
    steps = (to - from) / Math.max(0.5, await run(from, to));
    from = to;
    checkpoint(to / extent);
  }
}

/** Runs `slice` on this thread and gives way. Gives its time as a multiple of what is wanted. */
export async function sliceHere(slice: () => void): Promise<number> {
  const started = performance.now();
  slice();
  const time = performance.now() - started;
  await nextTurn();
  return time / SLICE_MS.here;
}

function poolOn(heap: Heap): Pool | undefined {
  const helpers = threadCount();
  if (!hasWorkers() || (helpers === 1 && isSandboxed())) return undefined;
  if (crew?.pool.threads !== helpers + 1 || crew.pool.broken) {
    crew?.pool.close();
    crew?.room.release();
    const room = allocateResident(FRAME_BYTES + helpers * SCRATCH_BYTES);
    const scratchOf = (thread: number): number => (room as Block).address + FRAME_BYTES + (thread - 1) * SCRATCH_BYTES;
    crew = room && { room, pool: heap.follows(new Pool(heap.wasm, helpers + 1, { frame: room.address, scratchOf })) };
  }
  return crew?.pool.hasStarted ? crew.pool : undefined;
}

/** Waits for the slice that the workers are at, so that memory which it reads can change. */
export function drain(): void {
  crew?.pool.finish();
}

async function sliceAway(pool: Pool, job: Job): Promise<number> {
  const started = performance.now();
  pool.start(job);
  for (let idle = 0; !pool.isDone && idle < PATIENCE_MS; idle = pool.isManned ? 0 : idle + 10) await pool.nextLeave(10);
  pool.finish();
  return performance.now() - started;
}

/** Runs all the steps of `work`. Gives its frame, as the kernel left it if that reported a fault. */
export async function runInBackground(heap: Heap, work: Work, checkpoint: Checkpoint): Promise<Float64Array> {
  const { kernel, tasks, repeatable, slots } = work;
  const frame = heap.memory.bytes(FRAME_ADDRESS, 8 * slots).slice();
  // What even the quickest slice took. On a busy machine that is long, and shorter slices would only meet it more often.
  let delay = Infinity;
  async function slice(from: number, to: number): Promise<number> {
    checkpoint(from / tasks.extent);
    const pool = poolOn(heap);
    const address = pool?.frame ?? FRAME_ADDRESS;
    const keepFrame = (): void => heap.memory.read(frame, address);
    heap.settle();
    heap.memory.write(frame, address);
    if (!pool)
      return sliceHere(() => {
        dispatch(heap, kernel, tasks, from, to, repeatable);
        keepFrame();
      });
    const parts = tasks.inOrder ? 1 : 4 * (pool.threads - 1);
    const size = Math.ceil((to - from) / parts / tasks.granule) * tasks.granule;
    totals.threadedRuns++;
    const time = await sliceAway(pool, { kernel, from, to, size, repeatable });
    keepFrame();
    delay = Math.min(delay, time);
    return (time - delay) / SLICE_MS.away;
  }
  function inTurn(from: number, to: number): Promise<number> {
    const turn = line.then(() => slice(from, to));
    line = turn.catch(() => {});
    return turn;
  }
  await inSlices(tasks, inTurn, checkpoint);
  return new Float64Array(frame.buffer);
}
