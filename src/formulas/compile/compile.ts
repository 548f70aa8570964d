import { refuse } from '../../../compiler/errors.js';
import type { Token } from '../../../compiler/graph/node.js';
import { hashOf, sameTokens } from '../../../runtime/evaluate/plans.js';
import { BoundedCache } from '../../../runtime/run/cache.js';
import type { Storage } from '../../../runtime/storage/storage.js';
import { isTracing } from '../../../runtime/tracing.js';
import { describe } from '../../array/arguments/describe.js';
import { weakOf } from '../../array/arguments/scalars.js';
import { NDArray } from '../../array/ndarray.js';
import { contentsOf } from '../../array/scope.js';
import { compute } from '../../operations/execution/compute.js';
import { Proof } from './proof.js';
import { Recording } from './recording.js';

/** The traces that one compiled function keeps. */
const TRACES = 256;
/** After this many new traces in a row, only one call in as many is traced. */
const MISSES = 8;

interface Entry {
  readonly tokens: readonly Token[];
  /** Unset where the function has to be called plainly. */
  readonly recording: Recording | undefined;
}

/** All that a trace depends on. Nothing where arrays overlap, or an argument is an object, which could change. */
function signatureOf(args: readonly unknown[], standsIn: readonly boolean[]): Token[] | undefined {
  const tokens: Token[] = [];
  const storages: Storage[] = [];
  for (let at = 0; at < args.length; at++) {
    const arg = args[at];
    if (arg instanceof NDArray) {
      const { storage, layout, writeable } = arg.placed;
      const { dtype, shape, strides } = layout;
      if (storages.includes(storage) || arg.constructor !== NDArray) return undefined;
      storages.push(storage);
      storage.computed();
      tokens.push(dtype.id, writeable, shape.length);
      for (let axis = 0; axis < shape.length; axis++) tokens.push(shape[axis], strides[axis]);
    } else if (typeof arg === 'number' && standsIn[at]) tokens.push(weakOf(arg) === 'integer' ? -1 : -2);
    else if (typeof arg === 'bigint' && standsIn[at]) tokens.push(-3);
    else if (Object(arg) === arg || typeof arg === 'symbol') return undefined;
    else tokens.push(typeof arg, Object.is(arg, -0) ? '-0' : String(arg));
  }
  return tokens;
}

/**
 * A function that gives what `fn` gives, computed. It traces `fn` once for each dtype, shape and strides of its arrays,
 * and later skips building the graph. A number that goes straight into arithmetic, as in `x.mul(k)`, causes no new trace.
 *
 * Plain variables from outside are fixed at the trace; outside arrays are followed. Where a trace could be wrong, as when
 * `fn` reads a value, writes to an argument, takes objects or uses `this`, it is called plainly each time.
 */
export function compile<Args extends unknown[], Result, This = unknown>(
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  if (typeof fn !== 'function') refuse('TypeError', `compile takes a function, not ${describe(fn)}`);
  const entries = new BoundedCache<number, Entry>(TRACES);
  const proof = new Proof(fn);
  let last: Entry | undefined;
  let misses = 0;
  let isArray: boolean[] = [];
  let standsIn: boolean[] = [];

  function recordingFor(args: Args): Recording | undefined {
    if (args.length !== isArray.length || args.some((arg, at) => (typeof arg === 'object') !== isArray[at])) {
      isArray = args.map((arg) => typeof arg === 'object');
      standsIn = args.map((_, at) => proof.isOperand(at, isArray));
    }
    const tokens = signatureOf(args, standsIn);
    if (!tokens) return undefined;
    const fits = (entry: Entry | undefined): boolean =>
      entry !== undefined && sameTokens(entry.tokens, tokens) && entry.recording?.isCurrent !== false;
    if (!fits(last)) {
      const hash = hashOf(tokens);
      last = entries.get(hash);
      if (!fits(last)) {
        if (++misses > MISSES && misses % MISSES !== 0) return undefined;
        last = entries.set(hash, {
          tokens,
          recording: Recording.of(fn as (...args: unknown[]) => unknown, args, standsIn),
        });
        return last.recording;
      }
    }
    misses = 0;
    return last?.recording;
  }

  return function compiled(...args) {
    if (isTracing()) return fn.apply(this, args);
    const replayed = proof.isTraceable ? recordingFor(args)?.replay(args) : undefined;
    if (replayed) return replayed.result as Result;
    const result = fn.apply(this, args);
    compute(...[...contentsOf(result)].filter((each) => each instanceof NDArray));
    return result;
  };
}
