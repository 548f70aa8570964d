import type { Tasks } from '../../compiler/loops/tasks.js';
import { PARALLEL_WORK } from '../../compiler/tuning.js';
import { outsideScripts } from '../interruption.js';
import { FRAME_ADDRESS, type Heap, scratchAddress } from '../memory/heap.js';
import { coreCount, isSandboxed } from '../platform.js';
import { settings, totals } from '../settings.js';
import { type Kernel, Pool, runTask } from './pool.js';
import { hasWorkers } from './workers.js';

/** Beyond this, most kernels wait for memory, and each worker still costs its start and its own heap. */
const DEFAULT_THREADS = 8;
/** Enough that a thread that is late or slow leaves little for the others to wait on. */
const TASKS_PER_THREAD = 8;
/** V8 swaps in optimised code only between calls, so no call should run for long. */
const MAX_TASK_WORK = 1 << 22;

/** About 5 ms, which is what starting a worker takes from this thread. */
const STARTING_WORK = 1 << 26;

let defaultThreads: number | undefined;
let sharableWork = 0;
let pool: Pool | undefined;

export function threadCount(): number {
  defaultThreads ??= hasWorkers() ? Math.min(coreCount(), isSandboxed() ? 1 : DEFAULT_THREADS) : 0;
  return defaultThreads === 0 ? 1 : (settings.threads ?? defaultThreads);
}

const safely = outsideScripts();

/** Nothing while the workers cannot be started. */
function poolOf(heap: Heap, threads: number): Pool | undefined {
  const fits = (): boolean => pool?.threads === threads && !pool.broken;
  if (!fits())
    safely(() => {
      if (fits()) return;
      pool?.close();
      pool = heap.follows(new Pool(heap.wasm, threads));
    });
  return fits() ? pool : undefined;
}

/** Starting workers costs more than short programs could gain, so by default they wait until there has been enough to share. */
function isWorthSharing(work: number): boolean {
  sharableWork += work;
  return settings.threads !== undefined || sharableWork >= STARTING_WORK;
}

/** Runs the steps `from..to-1` of `tasks`, on several threads if they are work enough. The frame has been filled. */
export function dispatch(
  heap: Heap,
  kernel: Kernel,
  tasks: Tasks,
  from: number,
  to: number,
  repeatable: boolean,
): void {
  const { granule } = tasks;
  const extent = to - from;
  const work = (tasks.work * extent) / tasks.extent;
  if (work < PARALLEL_WORK) {
    if (extent > 0) kernel.run(FRAME_ADDRESS, scratchAddress(0), from, to);
    return;
  }
  const threads = extent > granule && !tasks.inOrder && isWorthSharing(work) ? threadCount() : 1;
  const wanted = Math.max(
    threads > 1 ? Math.min(threads * TASKS_PER_THREAD, (4 * work) / PARALLEL_WORK) : 1,
    work / MAX_TASK_WORK,
  );
  const job = { kernel, from, to, size: Math.ceil(extent / Math.min(wanted, 2 ** 24) / granule) * granule, repeatable };
  const workers = threads > 1 ? poolOf(heap, threads) : undefined;
  if (workers) {
    totals.threadedRuns++;
    heap.unfinished = workers;
    workers.start(job);
    workers.finish();
    heap.unfinished = undefined;
  } else {
    for (let task = 0; task * job.size < extent; task++) runTask(job, task);
  }
}
