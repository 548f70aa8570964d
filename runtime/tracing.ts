// While `compile` traces a function, its arguments have no values. Whatever needs one, or has an effect that a replay
// would miss, stops the trace, and the function is then called plainly instead.
import { refuse } from '../compiler/errors.js';
import type { Storage } from './storage/storage.js';

export class Trace {
  /** The arrays from outside that the function reads, and the version of each. */
  readonly closure = new Map<Storage, number>();
  stopped = false;
}

let current: Trace | undefined;

export const currentTrace = (): Trace | undefined => current;
export const isTracing = (): boolean => current !== undefined;

/** Runs `body` under `trace`, and gives nothing if the trace was stopped. */
export function tracing<T>(trace: Trace, body: () => T): T | undefined {
  current = trace;
  try {
    const result = body();
    return trace.stopped ? undefined : result;
  } catch (error) {
    if (trace.stopped) return undefined;
    throw error;
  } finally {
    current = undefined;
  }
}

/** Stops the running trace. Should the function catch this, its trace is dropped all the same. */
export function cannotTrace(): never {
  if (current) current.stopped = true;
  throw new Error('np.compile stopped tracing here, and will call the function plainly');
}

export function needsValues(): never {
  if (current) cannotTrace();
  return refuse(
    'ValueError',
    'this value was made while np.compile traced a function, and has no data; return it from the function instead of keeping it',
  );
}
