// What a worker and a coordinator tell each other through a job.

import { type ErrorName, NumfuseError, refuse } from '../../../compiler/errors.js';
import type { BlockResult, BlockTask } from '../../../runtime/remote/task.js';

/**
 * A job holds its task, and then its result in place of that. A return value would also be copied to the queue's stream
 * of events, which every coordinator reads and which outlives the job.
 */
export interface JobData {
  readonly task?: BlockTask;
  readonly result?: BlockResult;
}

/** BullMQ keeps only the message of an error, so the name goes in front. */
export const reasonFor = (error: unknown): string =>
  error instanceof NumfuseError ? `${error.name}: ${error.message}` : `RuntimeError: ${error}`;

/** The refusal for a job that failed with `reason` in `block`. */
export function refuseFailed(reason: string, block: string): never {
  const [, name = 'RuntimeError', message = reason] = /^(\w+Error): (.*)$/s.exec(reason) ?? [];
  const remedy = message.startsWith('job stalled') ? '; its workers died or took too long, so lower taskBytes' : '';
  return refuse(name as ErrorName, `${block} failed: ${message}${remedy}`);
}
