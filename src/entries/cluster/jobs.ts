// One pass as jobs on the queue. BullMQ hands them out, retries them and takes them back from dead workers. This keeps a
// bounded number of them in Redis, and collects their results.

import type { JobsOptions, Queue, QueueEvents } from 'bullmq';
import { refuse } from '../../../compiler/errors.js';
import type { Pass } from '../../../runtime/remote/coordinate.js';
import type { BlockTask } from '../../../runtime/remote/task.js';
import { describe } from '../../array/arguments/describe.js';
import type { Link } from './link.js';
import { type JobData, refuseFailed } from './messages.js';
import { pause, within } from './waiting.js';

/** A coordinator's connections. */
export interface Channel {
  readonly link: Link;
  readonly queue: Queue<JobData>;
  readonly events: QueueEvents;
}

const JOBS_PER_WORKER = 4;
/** The most that the jobs in Redis may carry and give back together. */
const BYTES_IN_FLIGHT = 256 << 20;
/** Events can be missed, and a restart can lose jobs, so Redis is also asked this often. */
const SURVEY_MS = 500;

/** The ages are for the jobs of a coordinator that died. */
const JOB: JobsOptions = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 250 },
  removeOnComplete: { age: 3600 },
  removeOnFail: { age: 3600 },
};

const carriedBy = ({ regions }: BlockTask): number =>
  regions.reduce((bytes, { file, length }) => bytes + (file ? 0 : length), 0);

export class PassJobs {
  private readonly prefix = crypto.randomUUID();
  /** By id, the jobs whose results are awaited, those of them that are said to have ended, and those to remove. */
  private readonly flying = new Map<string, { index: number; bytes: number }>();
  private readonly ended = new Set<string>();
  private readonly spent = new Set<string>();
  private added = 0;
  private bytes = 0;
  private workers = 0;
  private unservedMs = 0;
  private wake = (): void => {};

  constructor(
    private readonly channel: Channel,
    private readonly pass: Pass,
    private readonly signal: AbortSignal,
  ) {}

  /** `report` takes the share of the tasks that are done. */
  async run(report: (done: number) => void): Promise<void> {
    const { pass, flying, ended } = this;
    const { events } = this.channel;
    const note = ({ jobId }: { jobId: string }): void => {
      if (!flying.has(jobId)) return;
      ended.add(jobId);
      this.wake();
    };
    events.on('completed', note).on('failed', note);
    try {
      for (let due = 0; this.added < pass.count || flying.size > 0; ) {
        if (performance.now() >= due) {
          await this.survey();
          due = performance.now() + SURVEY_MS;
        }
        await Promise.all([this.fill(), this.ask(this.removeSpent())]);
        if (ended.size === 0) {
          const woken = new Promise<void>((resolve) => {
            this.wake = resolve;
          });
          await within(due - performance.now(), woken, this.signal);
        }
        if (await this.collect()) report((this.added - flying.size) / pass.count);
      }
    } finally {
      events.off('completed', note).off('failed', note);
    }
  }

  /** Removes all that is left in Redis. A job that a worker holds can only go once it has ended, or its lock has. */
  async clear(): Promise<void> {
    const { link } = this.channel;
    for (const id of this.flying.keys()) this.spent.add(id);
    for (const end = performance.now() + link.timeout; performance.now() < end; await pause(50)) {
      await link.answer(this.removeSpent());
      if (this.spent.size === 0) return;
    }
  }

  private ask<T>(request: Promise<T>): Promise<T> {
    return this.channel.link.answer(request, this.signal);
  }

  private add(id: string, task: BlockTask): Promise<unknown> {
    return this.channel.queue.add('block', { task }, { ...JOB, jobId: id });
  }

  private async fill(): Promise<void> {
    const { pass, flying } = this;
    const most = JOBS_PER_WORKER * Math.max(1, this.workers);
    const adding: Promise<unknown>[] = [];
    while (this.added < pass.count && flying.size < most && this.bytes < BYTES_IN_FLIGHT) {
      const index = this.added++;
      const [id, task] = [`${this.prefix}-${index}`, pass.task(index)];
      const bytes = carriedBy(task);
      flying.set(id, { index, bytes });
      this.bytes += bytes;
      adding.push(this.add(id, task));
    }
    await this.ask(Promise.all(adding));
  }

  /** Takes the results of the jobs that have ended, and says whether there were any. */
  private async collect(): Promise<boolean> {
    const { pass, flying, ended } = this;
    const ids = [...ended];
    const before = flying.size;
    const jobs = await this.ask(Promise.all(ids.map((id) => this.channel.queue.getJob(id))));
    for (const [at, id] of ids.entries()) {
      const [job, flight] = [jobs[at], flying.get(id)];
      ended.delete(id);
      if (!flight || !job) continue;
      if (!job.data.result) {
        if (job.finishedOn) refuseFailed(job.failedReason ?? 'its worker gave no result', pass.describe(flight.index));
        continue;
      }
      pass.accept(flight.index, job.data.result);
      flying.delete(id);
      this.spent.add(id);
      this.bytes -= flight.bytes;
      this.unservedMs = 0;
    }
    return flying.size < before;
  }

  private async removeSpent(): Promise<void> {
    const remove = async (id: string): Promise<unknown> =>
      (await this.channel.queue.remove(id)) === 1 && this.spent.delete(id);
    await Promise.all([...this.spent].map(remove));
  }

  /** The workers that hold a task, of any run. One that hangs loses its lock. Listing clients would need an admin. */
  private async busyWorkers(): Promise<number> {
    const { queue } = this.channel;
    const [client, active] = await Promise.all([queue.getBackend().client, queue.getRanges(['active'])]);
    const locks = await Promise.all(active.map((id) => client.get(`${queue.toKey(id)}:lock`)));
    return locks.filter((lock) => lock !== null).length;
  }

  /** Finds the jobs that ended unheard, adds again those that Redis has lost, and gives up if nobody works. */
  private async survey(): Promise<void> {
    const { link, queue } = this.channel;
    const flights = [...this.flying];
    const asked = Promise.all(flights.map(([id]) => queue.getJobState(id)));
    const [states, workers] = await this.ask(Promise.all([asked, this.busyWorkers()]));
    for (const [at, [id]] of flights.entries()) if (['completed', 'failed'].includes(states[at])) this.ended.add(id);
    const lost = flights.filter((_, at) => states[at] === 'unknown');
    await this.ask(Promise.all(lost.map(([id, { index }]) => this.add(id, this.pass.task(index)))));
    this.workers = Math.max(this.workers, workers);
    if (workers > 0 || this.ended.size > 0) this.unservedMs = 0;
    else if (this.unservedMs < link.timeout) this.unservedMs += SURVEY_MS;
    else
      refuse(
        'RuntimeError',
        `no worker took a task from the queue ${describe(link.queue)} of ${link.server}, or ended one, within ${link.timeout} ms; see whether one hangs, or start one with \`numfuse worker --redis URL --root DIR\``,
      );
  }
}
