import { NumfuseError, refuse } from '../../../compiler/errors.js';
import { type Executor, runRemotely } from '../../../runtime/remote/coordinate.js';
import { describe } from '../../array/arguments/describe.js';
import { signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { withExtension } from '../../io/binary/save.js';
import { type PathLike, pathOf } from '../../io/source.js';
import { type RunOptions, runOptions } from '../../operations/execution/async.js';
import { type Channel, PassJobs } from './jobs.js';
import { drop, Link, loadBullMQ, positive, type QueueAddress } from './link.js';
import type { JobData } from './messages.js';
import { computeWith, type RunRoots, saveWith, sendable } from './roots.js';
import { within } from './waiting.js';

/** Where the workers take their tasks from, and how large those are. */
export interface ConnectOptions extends QueueAddress {
  /** About how many bytes of files one task covers, 64 MiB by default. A task should take a few seconds at most. */
  taskBytes?: number;
}

/** A connection to the queue of some workers, which see the files of its arrays under the same paths. */
export interface Cluster extends AsyncDisposable {
  /** New arrays with the elements of `arrays`, bit for bit as computed here. Shared work is done once. */
  compute<const Arrays extends readonly NDArray[]>(arrays: Arrays, options?: RunOptions): Promise<[...Arrays]>;
  /** As `np.save`, with the workers writing the file. It takes its name only when it is complete. */
  save(path: PathLike, a: NDArray, options?: RunOptions): Promise<void>;
  /** Stops the runs under way, removes their jobs and disconnects. */
  close(): Promise<void>;
}

const CONNECT = signature<Partial<ConnectOptions>>()(['url'], ['queue', 'timeout', 'taskBytes']);

const TASK_BYTES = 64 << 20;
/** How long a pass waits for its jobs to be removed. After that, only `close` does. */
const CLEARING_MS = 2000;

class Coordinator implements Cluster {
  readonly #channel: Channel;
  readonly #taskBytes: number;
  readonly #closing = new AbortController();
  /** The runs and removals that `close` waits for. */
  readonly #busy = new Set<Promise<unknown>>();

  constructor(channel: Channel, taskBytes: number) {
    this.#channel = channel;
    this.#taskBytes = taskBytes;
  }

  async compute<const Arrays extends readonly NDArray[]>(arrays: Arrays, options?: RunOptions): Promise<[...Arrays]> {
    if (!Array.isArray(arrays))
      refuse('TypeError', `compute takes a list of arrays, as in compute([a]), not ${describe(arrays)}`);
    const run = this.#runner(runOptions('compute', options));
    const checked = Array.from(arrays, (a) => sendable('compute', a));
    return this.#track(computeWith(run, checked)) as Promise<[...Arrays]>;
  }

  async save(path: PathLike, a: NDArray, options?: RunOptions): Promise<void> {
    const run = this.#runner(runOptions('save', options));
    return this.#track(saveWith(run, withExtension(pathOf(path), '.npy'), sendable('save', a)));
  }

  async close(): Promise<void> {
    this.#closing.abort(new NumfuseError('ValueError', 'this cluster has been closed; connect again'));
    while (this.#busy.size > 0) await Promise.allSettled(this.#busy);
    await drop([this.#channel.queue, this.#channel.events]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #track<T>(work: Promise<T>): Promise<T> {
    this.#busy.add(work);
    return work.finally(() => this.#busy.delete(work));
  }

  #runner({ onProgress, signal: given }: RunOptions): RunRoots {
    const signal = AbortSignal.any([this.#closing.signal, given ?? []].flat());
    signal.throwIfAborted();
    const execute: Executor = async (pass) => {
      const { number, of } = pass;
      const jobs = new PassJobs(this.#channel, pass, signal);
      try {
        await jobs.run((done) => onProgress?.({ fraction: (number - 1 + done) / of, pass: number, passes: of }));
      } finally {
        // What cannot be removed must not hide how the pass ended.
        await within(CLEARING_MS, this.#track(jobs.clear().catch(() => {})));
      }
      // `AbortSignal.any` holds its sources weakly, so without this a timeout's signal could be collected unfired.
      given?.throwIfAborted();
      signal.throwIfAborted();
    };
    return (roots) => runRemotely(roots, execute, this.#taskBytes);
  }
}

/** Connects to the Redis server that holds the workers' queue. */
export async function connect(options: ConnectOptions): Promise<Cluster> {
  const given = CONNECT('connect', [options]);
  const link = new Link(given);
  const taskBytes = positive('taskBytes', given.taskBytes ?? TASK_BYTES);
  const { Queue, QueueEvents } = await loadBullMQ();
  const { connection } = link;
  const [queue, events] = [new Queue<JobData>(link.queue, { connection }), new QueueEvents(link.queue, { connection })];
  await link.open([queue, events]).catch(async (error) => {
    await drop([queue, events]);
    throw error;
  });
  // Each pass under way listens, and there may be any number.
  events.setMaxListeners(0);
  return new Coordinator({ link, queue, events }, taskBytes);
}
