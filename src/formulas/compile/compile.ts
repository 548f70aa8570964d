import { refuse } from '../../../compiler/errors.js';
import type { Token } from '../../../compiler/graph/node.js';
import { hashOf, sameTokens } from '../../../runtime/evaluate/plans.js';
import { BoundedCache } from '../../../runtime/run/cache.js';
import { isTracing } from '../../../runtime/tracing.js';
import { describe } from '../../array/arguments/describe.js';
import { weakOf } from '../../array/arguments/scalars.js';
import { NDArray } from '../../array/ndarray.js';
import { contentsOf } from '../../array/scope.js';
import { compute } from '../../operations/execution/compute.js';
import { Recording } from './recording.js';

/** The traces that one compiled function keeps. */
const TRACES = 256;

interface Entry {
  readonly tokens: readonly Token[];
  /** Unset where the function has to be called plainly. */
  readonly recording: Recording | undefined;
}

/** All that a trace depends on. Nothing where an argument is an object, which could change or hold arrays. */
function signatureOf(args: readonly unknown[]): Token[] | undefined {
  const tokens: Token[] = [];
  for (const arg of args) {
    if (arg instanceof NDArray) {
      const { storage, layout } = arg.placed;
      const { dtype, shape, strides } = layout;
      storage.computed();
      tokens.push(dtype.id, shape.length);
      for (let axis = 0; axis < shape.length; axis++) tokens.push(shape[axis], strides[axis]);
    } else if (typeof arg === 'number') tokens.push(weakOf(arg) === 'integer' ? -1 : -2);
    else if (typeof arg === 'bigint') tokens.push(-3);
    else if (typeof arg === 'string' || typeof arg === 'boolean') tokens.push(-4, arg);
    else if (arg === null || arg === undefined) tokens.push(arg === null ? -5 : -6);
    else return undefined;
  }
  return tokens;
}

/**
 * `fn`, traced once for each dtype, shape and strides of its arrays and each kind (whole or not) of its numbers. Later
 * calls skip `fn` and its checks, and return computed arrays.
 *
 * While it is traced, a number argument is a stand-in: pass it to numfuse, and do not test it with `===`, `typeof` or
 * `if (k)`. Variables from outside are fixed at the trace, though writes to outside arrays are followed. A function that
 * reads a value, writes to an argument or takes objects still gives the right answer: it is called plainly each time.
 */
export function compile<Args extends unknown[], Result>(fn: (...args: Args) => Result): (...args: Args) => Result {
  if (typeof fn !== 'function') refuse('TypeError', `compile takes a function, not ${describe(fn)}`);
  const entries = new BoundedCache<number, Entry>(TRACES);
  let last: Entry | undefined;

  function recordingFor(args: Args): Recording | undefined {
    const tokens = signatureOf(args);
    if (!tokens) return undefined;
    const fits = (entry: Entry | undefined): boolean =>
      entry !== undefined && sameTokens(entry.tokens, tokens) && entry.recording?.isCurrent !== false;
    if (!fits(last)) {
      const hash = hashOf(tokens);
      last = entries.get(hash);
      if (!fits(last))
        last = entries.set(hash, { tokens, recording: Recording.of(fn as (...args: unknown[]) => unknown, args) });
    }
    return last?.recording;
  }

  return (...args) => {
    if (isTracing()) return fn(...args);
    const replayed = recordingFor(args)?.replay(args);
    if (replayed) return replayed.result as Result;
    const result = fn(...args);
    compute(...[...contentsOf(result)].filter((each) => each instanceof NDArray));
    return result;
  };
}
