// Reaching Redis, for a coordinator and a worker alike.

import type * as BullMQ from 'bullmq';
import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { integerOf } from '../../array/arguments/integers.js';
import { LATE, within } from './waiting.js';

/** Where a queue is. */
export interface QueueAddress {
  /** As in `redis://:password@host:6379/0`, or `rediss://…` for TLS. */
  url: string;
  /** `'numfuse'` by default. */
  queue?: string;
  /** The milliseconds to wait for Redis, or for a worker, before giving up. 30,000 by default. */
  timeout?: number;
}

const INSTALL = 'numfuse/cluster needs the packages bullmq and ioredis; add them with `npm install bullmq ioredis`';
const RECONNECT_MS = 250;

export async function loadBullMQ(): Promise<typeof BullMQ> {
  try {
    return await import('bullmq');
  } catch (error) {
    return refuse('RuntimeError', `${INSTALL} (${(error as Error).message})`);
  }
}

export function positive(what: string, value: unknown): number {
  const number = integerOf(what, value);
  return number > 0 ? number : refuse('ValueError', `${what} must be at least 1, not ${number}`);
}

/** No refusal shows the value, which may hold a password. */
function parseUrl(url: unknown): URL {
  const expected = "the url must be text like 'redis://host:6379', with any password percent-encoded";
  if (typeof url !== 'string') refuse('TypeError', expected);
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const isValid = parsed?.hostname && /^rediss?:$/.test(parsed.protocol) && /^(\/\d*)?$/.test(parsed.pathname);
  return isValid && !parsed.hash && !/%(?![\da-f]{2})/i.test(url) ? parsed : refuse('ValueError', expected);
}

export class Link {
  readonly queue: string;
  readonly timeout: number;
  readonly connection: BullMQ.ConnectionOptions;
  /** For messages, so without the user and the password. */
  readonly server: string;
  private lastError: Error | undefined;

  constructor({ url, queue = 'numfuse', timeout = 30_000 }: Partial<QueueAddress>) {
    const { protocol, host } = parseUrl(url);
    if (typeof queue !== 'string' || !/^[\w.-]+$/.test(queue))
      refuse('ValueError', `the queue must be a name of letters, digits, '_', '.' and '-', not ${describe(queue)}`);
    this.queue = queue;
    this.timeout = positive('timeout', timeout);
    this.server = `Redis at ${protocol}//${host}`;
    // Commands wait for as long as the client reconnects. `answer` sets the limit.
    const patience = { maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MS, disconnectTimeout: RECONNECT_MS };
    this.connection = { url, ...patience };
  }

  /** Waits until `parts` are connected. Their later errors are only noted, since they reconnect by themselves. */
  async open(parts: readonly BullMQ.QueueBase[]): Promise<void> {
    const denied = new Promise<never>((_, reject) => {
      for (const part of parts)
        part.on('error', (error: Error) => {
          this.lastError = error;
          if (/^(WRONGPASS|NOAUTH)/.test(error.message)) reject(error);
        });
    });
    await this.answer(Promise.race([denied, Promise.all(parts.map((part) => part.waitUntilReady()))]));
  }

  /** What Redis answers to `request`, or else a refusal. The client's errors stay here: they list a command's arguments. */
  async answer<T>(request: Promise<T>, signal?: AbortSignal): Promise<T> {
    const reply = await within(this.timeout, request, signal).catch(({ message }: Error) => {
      signal?.throwIfAborted();
      return /load.*ioredis/.test(message)
        ? refuse('RuntimeError', INSTALL)
        : refuse('OSError', `${this.server} refused a request: ${message.split(', with args')[0]}`);
    });
    if (reply !== LATE) return reply;
    const code = (this.lastError as NodeJS.ErrnoException | undefined)?.code;
    return refuse(
      'OSError',
      `${this.server} did not answer within ${this.timeout} ms${code ? ` (${code})` : ''}; check the url and that the server runs, or raise the timeout`,
    );
  }
}

/** Closes `parts` at once. Their own `close` waits for Redis, which may be gone. */
export async function drop(parts: readonly BullMQ.QueueBase[]): Promise<void> {
  const dropped = parts.map((part) => part.getBackend().close(true));
  for (const part of parts) part.close().catch(() => {});
  await Promise.allSettled(dropped);
}
