import type * as paths from 'node:path';
import type { Job } from 'bullmq';
import { type ErrorName, NumfuseError, refuse } from '../../../compiler/errors.js';
import { onFile } from '../../../runtime/files/file.js';
import { builtin } from '../../../runtime/platform.js';
import { type BlockResult, runBlockTask } from '../../../runtime/remote/task.js';
import { signature } from '../../array/arguments/keywords.js';
import { pathOf } from '../../io/source.js';
import { drop, Link, loadBullMQ, type QueueAddress } from './link.js';
import { type JobData, reasonFor } from './messages.js';
import { within } from './waiting.js';

/** Where a worker takes its tasks from, and which files they may use. */
export interface WorkerOptions extends QueueAddress {
  /** Tasks read only files under this folder, and write only the drafts of saves there. */
  root: string | URL;
  /** Takes a line for each task that fails, and for each new trouble with Redis. `console.error` by default. */
  log?: (line: string) => void;
}

/** A worker that takes tasks until it is closed. */
export interface ClusterWorker extends AsyncDisposable {
  /** Finishes the task under way, and disconnects. */
  close(): Promise<void>;
}

const START_WORKER = signature<Partial<WorkerOptions>>()(['url'], ['root', 'queue', 'timeout', 'log']);

/**
 * A task blocks the event loop, so its lock cannot be renewed. The lock is far longer than a task, and short enough that
 * a dead worker's task soon goes to another. One that outlasts it runs twice, and its result still counts.
 */
const LOCKS = { lockDuration: 10_000, stalledInterval: 2000, maxStalledCount: 5, runRetryDelay: 1000 };

/** Another try, or another machine, may not meet these. Any other refusal comes from the data. */
const PASSING: readonly ErrorName[] = ['OSError', 'FileNotFoundError', 'MemoryError'];

function folderOf(root: unknown): string {
  const path = pathOf(root ?? refuse('TypeError', 'a worker needs a root: the folder whose files its tasks may read'));
  if (!onFile('open', path, (system) => system.statSync(path).isDirectory()))
    refuse('OSError', `the root ${JSON.stringify(path)} is not a folder`);
  return (builtin('path') as typeof paths).resolve(path);
}

/** Runs the queue's tasks in this process, one at a time. Resolves once the worker is connected. */
export async function startWorker(options: WorkerOptions): Promise<ClusterWorker> {
  const given = START_WORKER('startWorker', [options]);
  const link = new Link(given);
  const root = folderOf(given.root);
  const { Worker, UnrecoverableError } = await loadBullMQ();

  const resultOf = (task: unknown): BlockResult => {
    try {
      return runBlockTask(task, root);
    } catch (error) {
      const isFinal = error instanceof NumfuseError && !PASSING.includes(error.name);
      throw new (isFinal ? UnrecoverableError : Error)(reasonFor(error));
    }
  };
  const run = async (job: Job<JobData>): Promise<void> => {
    if (!job.data?.result) await job.updateData({ result: resultOf(job.data?.task) });
  };
  const worker = new Worker(link.queue, run, { connection: link.connection, ...LOCKS });
  await link.open([worker]).catch(async (error) => {
    await worker.close(true);
    throw error;
  });

  const { log = console.error } = given;
  let trouble: string | undefined;
  worker.on('failed', (job, { message }) => log(`numfuse: task ${job?.id} failed: ${JSON.stringify(message)}`));
  worker.on('error', ({ message }) => {
    // The client lists a command's arguments, which may hold a password or data.
    const [cause] = message.split(', with args');
    if (cause !== trouble) log(`numfuse: ${link.server}: ${cause}`);
    trouble = cause;
  });
  const close = async (): Promise<void> => {
    const { status } = await worker.getBackend().client;
    await within(link.timeout, worker.close(status !== 'ready'));
    await drop([worker]);
  };
  return { close, [Symbol.asyncDispose]: close };
}
