import type { WasmKernel } from '../../compiler/backends/wasm/generate.js';
import { refuse } from '../../compiler/errors.js';
import { FRAME_ADDRESS, PAGE_BYTES, scratchAddress } from '../memory/heap.js';
import { anchor } from '../native/anchor.js';
import { type Machine, theMachine } from '../native/machine.js';
import { CONTROL_BYTES, IDLE, MAILBOX_BYTES, OPEN, SLOT, SPACING, SPINS, WORKER_SOURCE } from './protocol.js';
import { change, type Helper, pause, startWorker } from './workers.js';

/** A module of WebAssembly, or native code. */
export interface Kernel {
  readonly id: number;
  /** The module's bytes, or else the address at which the native code is called. */
  readonly bytes: Uint8Array;
  readonly entry: number;
  readonly mayStop: boolean;
  run: WasmKernel;
}

/** The steps `from..to-1` of a kernel, in tasks of `size`. */
export interface Job {
  readonly kernel: Kernel;
  readonly from: number;
  readonly to: number;
  readonly size: number;
  /** Whether a task may run again after it was interrupted: it does not read what it writes. */
  readonly repeatable: boolean;
}

/** A worker counts as dead once it is this late, and a hundred times later than the main thread's whole share took. */
const PATIENCE_MS = 10_000;

/** Kernels that a worker was in when it was given up. It may be there still, so their code is never freed. */
const abandoned: Kernel[] = [];

export interface PoolOptions {
  /** Where the frame lies, and each worker's scratch memory. */
  readonly frame?: number;
  readonly scratchOf?: (thread: number) => number;
  readonly source?: string;
  readonly patience?: number;
}

/** Worker threads that take the tasks of one job at a time. The main thread joins them when it needs the job's end. */
export class Pool {
  private readonly control = new Int32Array(new SharedArrayBuffer(CONTROL_BYTES));
  private readonly range = new Float64Array(this.control.buffer, 4 * SLOT.range, 6);
  private readonly mailbox = new Uint8Array(new SharedArrayBuffer(MAILBOX_BYTES));
  private readonly workers: Helper[] = [];
  /** Set once a worker had to be given up. */
  broken = false;
  readonly frame: number;
  private readonly patience: number;
  private job: Job | undefined = undefined;

  /** Starts the workers, and does not wait for them. */
  constructor(
    private memory: WebAssembly.Memory | undefined,
    readonly threads: number,
    {
      frame = FRAME_ADDRESS,
      scratchOf = scratchAddress,
      source = WORKER_SOURCE,
      patience = PATIENCE_MS,
    }: PoolOptions = {},
  ) {
    this.frame = frame;
    this.patience = patience;
    for (let thread = 1; thread < threads; thread++) {
      this.control[SLOT.claimed + thread * SPACING] = IDLE;
      const worker = startWorker(source, {
        memory,
        control: this.control,
        mailbox: this.mailbox,
        anchor,
        thread,
        frame,
        scratch: scratchOf(thread),
      });
      if (worker) this.workers.push(worker);
    }
    Atomics.store(this.control, SLOT.adopted, 1);
    Atomics.notify(this.control, SLOT.adopted);
  }

  get hasStarted(): boolean {
    return Atomics.load(this.control, SLOT.started) > 0;
  }

  /** Whether a worker is at the job. */
  get isManned(): boolean {
    return (Atomics.load(this.control, SLOT.gate) & ~OPEN) > 0;
  }

  get isDone(): boolean {
    const { control, threads } = this;
    const isTaken = (_: unknown, stripe: number): boolean =>
      Atomics.load(control, SLOT.next + stripe * SPACING) >= Math.floor(((stripe + 1) * control[SLOT.tasks]) / threads);
    return !this.job || (Array.from({ length: threads }).every(isTaken) && !this.isManned);
  }

  /** Resolves when the last worker leaves the job, or after `ms`. */
  async nextLeave(ms: number): Promise<void> {
    const left = Atomics.load(this.control, SLOT.left);
    if (!this.isDone) await change(this.control, SLOT.left, left, ms);
  }

  start(job: Job): void {
    const { control, threads } = this;
    const { kernel, from, to, size } = job;
    const tasks = Math.ceil((to - from) / size);
    if (control[SLOT.kernel] !== kernel.id) this.post(kernel);
    control[SLOT.tasks] = tasks;
    control[SLOT.stripes] = threads;
    this.range[0] = from;
    this.range[1] = to;
    this.range[2] = size;
    this.range[3] = kernel.entry;
    if (kernel.entry !== 0) this.prepareNative();
    for (let stripe = 0; stripe < threads; stripe++)
      control[SLOT.next + stripe * SPACING] = Math.floor((stripe * tasks) / threads);
    this.job = job;
    Atomics.store(control, SLOT.gate, OPEN);
    Atomics.add(control, SLOT.epoch, 1);
    Atomics.notify(control, SLOT.epoch);
  }

  /** Takes the tasks that are left, and waits for the others. */
  finish(): void {
    const { control, threads, job } = this;
    if (!job) return;
    const tasks = control[SLOT.tasks];
    const started = performance.now();
    try {
      for (let stripe = 0; stripe < threads; stripe++) {
        const end = Math.floor(((stripe + 1) * tasks) / threads);
        const claim = (): number => Atomics.add(control, SLOT.next + stripe * SPACING, 1);
        for (let task = claim(); task < end; task = claim()) runTask(job, task, this.frame);
      }
    } finally {
      this.end(started);
    }
    this.finishAbandoned(job);
  }

  /** Drops the tasks that are left, and waits for the others. */
  cancel(): void {
    for (let stripe = 0; stripe < this.threads; stripe++)
      Atomics.store(this.control, SLOT.next + stripe * SPACING, OPEN);
    this.end(performance.now());
  }

  /** The heap has moved, and the workers have the old one. */
  renew(): void {
    this.close();
  }

  private end(started: number): void {
    Atomics.and(this.control, SLOT.gate, ~OPEN);
    this.awaitWorkers(started);
    this.job = undefined;
  }

  close(): void {
    this.broken = true;
    // A heap that has moved is handed back only when nothing refers to its old memory.
    this.memory = undefined;
    if (this.job && this.isManned) abandoned.push(this.job.kernel);
    if (this.range[5] !== 0) process.off('exit', this.awaitLoading);
    this.awaitLoading();
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }

  private prepareNative(): void {
    if (this.range[5] === 0) process.once('exit', this.awaitLoading);
    if (this.memory) this.range[4] = this.memory.buffer.byteLength - PAGE_BYTES;
    this.range[5] = (theMachine() as Machine).gate;
  }

  /** After this, the workers can be terminated. */
  private readonly awaitLoading = (): void => {
    const { control } = this;
    Atomics.store(control, SLOT.closing, 1);
    for (let waits = PATIENCE_MS; waits > 0 && Atomics.load(control, SLOT.loading) > 0; waits--)
      pause(control, SLOT.closing, 1, 1);
  };

  /** Each worker compiles the bytes for itself. V8 finds the code that it already has for them. */
  private post({ id, bytes }: Kernel): void {
    const fits = bytes.length <= MAILBOX_BYTES;
    this.control[SLOT.kernel] = 0;
    if (fits) this.mailbox.set(bytes);
    this.control[SLOT.bytes] = fits ? bytes.length : 0;
    this.control[SLOT.kernel] = id;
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
      runTask(job, task, this.frame);
    }
  }
}

export function runTask({ kernel, from, to, size }: Job, task: number, frame: number = FRAME_ADDRESS): void {
  kernel.run(frame, scratchAddress(0), from + task * size, Math.min(to, from + (task + 1) * size));
}
