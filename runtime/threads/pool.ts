import type { WasmKernel } from '../../compiler/backends/wasm/generate.js';
import { refuse } from '../../compiler/errors.js';
import { FRAME_ADDRESS, scratchAddress } from '../memory/heap.js';
import { CONTROL_BYTES, IDLE, MAILBOX_BYTES, OPEN, SLOT, SPACING, SPINS, WORKER_SOURCE } from './protocol.js';
import { type Helper, pause, startWorker } from './workers.js';

export interface WasmModule {
  readonly id: number;
  readonly bytes: Uint8Array;
  readonly run: WasmKernel;
}

/** The steps `from..to-1` of a kernel, in tasks of `size`. */
export interface Job {
  readonly kernel: WasmModule;
  readonly from: number;
  readonly to: number;
  readonly size: number;
  /** Whether a task may run again after it was interrupted: it does not read what it writes. */
  readonly repeatable: boolean;
}

/** A worker counts as dead once it is this late, and a hundred times later than the main thread's whole share took. */
const PATIENCE_MS = 10_000;

/** Worker threads that help the main thread with a job while it is at it. The call stays synchronous. */
export class Pool {
  private readonly control = new Int32Array(new SharedArrayBuffer(CONTROL_BYTES));
  private readonly range = new Float64Array(this.control.buffer, 4 * SLOT.range, 3);
  private readonly mailbox = new Uint8Array(new SharedArrayBuffer(MAILBOX_BYTES));
  private readonly workers: Helper[] = [];
  /** Set once a worker had to be given up. */
  broken = false;

  /** Starts the workers, and does not wait for them. */
  constructor(
    memory: WebAssembly.Memory,
    readonly threads: number,
    source: string = WORKER_SOURCE,
    private readonly patience: number = PATIENCE_MS,
  ) {
    for (let thread = 1; thread < threads; thread++) {
      this.control[SLOT.claimed + thread * SPACING] = IDLE;
      const worker = startWorker(source, {
        memory,
        control: this.control,
        mailbox: this.mailbox,
        thread,
        frame: FRAME_ADDRESS,
        scratch: scratchAddress(thread),
      });
      if (worker) this.workers.push(worker);
    }
  }

  run(job: Job): void {
    const { control, threads } = this;
    const { kernel, from, to, size } = job;
    const tasks = Math.ceil((to - from) / size);
    if (control[SLOT.kernel] !== kernel.id) this.post(kernel);
    control[SLOT.tasks] = tasks;
    control[SLOT.stripes] = threads;
    this.range[0] = from;
    this.range[1] = to;
    this.range[2] = size;
    for (let stripe = 0; stripe < threads; stripe++)
      control[SLOT.next + stripe * SPACING] = Math.floor((stripe * tasks) / threads);
    Atomics.store(control, SLOT.gate, OPEN);
    Atomics.add(control, SLOT.epoch, 1);
    Atomics.notify(control, SLOT.epoch);

    const started = performance.now();
    try {
      for (let stripe = 0; stripe < threads; stripe++) {
        const end = Math.floor(((stripe + 1) * tasks) / threads);
        const claim = (): number => Atomics.add(control, SLOT.next + stripe * SPACING, 1);
        for (let task = claim(); task < end; task = claim()) runTask(job, task);
      }
    } finally {
      Atomics.sub(control, SLOT.gate, OPEN);
      this.awaitWorkers(started);
    }
    this.finishAbandoned(job);
  }

  close(): void {
    for (const worker of this.workers) void worker.terminate();
  }

  /** Each worker compiles the bytes for itself. V8 finds the code that it already has for them. */
  private post({ id, bytes }: WasmModule): void {
    const fits = bytes.length <= MAILBOX_BYTES;
    if (fits) this.mailbox.set(bytes);
    this.control[SLOT.kernel] = id;
    this.control[SLOT.bytes] = fits ? bytes.length : 0;
  }

  private awaitWorkers(started: number): void {
    const { control } = this;
    for (let spins = 0; spins < SPINS; spins++) if (Atomics.load(control, SLOT.gate) === 0) return;
    // Waits are counted, not timed, so that a suspended process does not give up its workers when it resumes.
    for (let waits = Math.max(this.patience, 100 * (performance.now() - started)) / 10; waits > 0; waits--) {
      const working = Atomics.load(control, SLOT.gate);
      if (working === 0) return;
      pause(control, SLOT.gate, working, 10);
    }
    this.broken = true;
    this.close();
  }

  private finishAbandoned(job: Job): void {
    for (let thread = 1; thread < this.threads; thread++) {
      const task = this.control[SLOT.claimed + thread * SPACING];
      if (task === IDLE) continue;
      this.control[SLOT.claimed + thread * SPACING] = IDLE;
      if (!job.repeatable)
        refuse(
          'RuntimeError',
          'a worker thread died while it updated an array in place, so that array is partly updated; compute it again',
        );
      runTask(job, task);
    }
  }
}

export function runTask({ kernel, from, to, size }: Job, task: number): void {
  kernel.run(FRAME_ADDRESS, scratchAddress(0), from + task * size, Math.min(to, from + (task + 1) * size));
}
