// While `compile` traces a function, its arguments have no values. Whatever needs one, or has an effect that a replay
// would miss, stops the trace, and the function is then called plainly instead.
import { refuse } from '../compiler/errors.js';
import { Ambient } from './interruption.js';
import type { Storage } from './storage/storage.js';

export class Trace {
  /** The arrays from outside that the function reads, and the version of each. */
  readonly closure = new Map<Storage, number>();
  /** Whether each list that it made an array of is as it was. */
  readonly guards: (() => boolean)[] = [];
  stopped = false;
}

const running = new Ambient<Trace | undefined>();

export const currentTrace = (): Trace | undefined => running.value;
export const isTracing = (): boolean => running.value !== undefined;

/** Runs `body` under `trace`, and gives nothing if the trace was stopped. */
export function tracing<T>(trace: Trace, body: () => T): T | undefined {
  try {
    const result = running.within(trace, body);
    return trace.stopped ? undefined : result;
  } catch (error) {
    if (trace.stopped) return undefined;
    throw error;
  }
}

/** Stops the running trace. Should the function catch this, its trace is dropped all the same. */
export function cannotTrace(): never {
  const trace = currentTrace();
  if (trace) trace.stopped = true;
  throw new Error('np.compile stopped tracing here, and will call the function plainly');
}

export function needsValues(): never {
  if (isTracing()) cannotTrace();
  return refuse(
    'ValueError',
    'this value was made while np.compile traced a function, and has no data; return it from the function instead of keeping it',
  );
}

/** Runs `body` with real values, also during a trace. It must use none of the trace's. */
export const untraced = <T>(body: () => T): T => running.within(undefined, body);
