// Ctrl-C in a REPL and a `vm` timeout end a call at any point, and run no `finally`. So what must be right afterwards is
// checked on the way in to the next call.

import { builtin } from './platform.js';

const repairs: (() => void)[] = [];

/** Until `dropRepairs` gets the mark that this gives, an interruption makes `repair` run before any array is used again. */
export const planRepair = (repair: () => void): number => repairs.push(repair) - 1;

export function dropRepairs(mark: number): void {
  while (repairs.length > mark) repairs.pop();
}

export const needsRecovery = (): boolean => repairs.length > 0;

/** Runs the repairs that an interruption has left. Only for callers that cannot be in the middle of a write. */
export function recover(): void {
  while (repairs.length > 0) {
    const mark = repairs.length - 1;
    repairs[mark]();
    repairs.length = mark;
  }
}

/** Whether a `vm` script is running, as in a REPL. A timeout or Ctrl-C may end that at any point. */
function isInterruptible(): boolean {
  const { stackTraceLimit, prepareStackTrace } = Error;
  const isOurs = Reflect.set(Error, 'stackTraceLimit', Infinity) && Reflect.set(Error, 'prepareStackTrace', undefined);
  const { stack = '' } = new Error();
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  return !isOurs || /node:(vm|internal\/vm\/module):/.test(stack);
}

/** Looking at the stack takes longer than many kernels, so it is done no more often than this. */
const LOOK_MS = 20;

/**
 * For work that must not be cut short: neither Node's workers nor koffi survive that while they start. The function that
 * this gives does it at once, or else after the running script.
 */
export function outsideScripts(): (work: () => void) => void {
  let nextLook = 0;
  return (work) => {
    if (performance.now() < nextLook) return;
    const timers = builtin('timers');
    if (!timers || !isInterruptible()) return work();
    timers.setImmediate(work).unref();
    nextLook = performance.now() + LOOK_MS;
  };
}

type Frame = (<T>(body: () => T) => T) & { readonly arguments?: unknown };

/** A sloppy function has `arguments` exactly while it is on the stack, which nothing else in JavaScript tells. */
function sloppyFrame(): Frame | undefined {
  try {
    const frame = new Function('body', 'return body()') as Frame;
    return frame(() => frame.arguments) ? frame : undefined;
  } catch {
    return undefined;
  }
}

/** A value that holds for the time of a call, and no longer even if that call is interrupted. */
export class Ambient<Value> {
  private held: Value | undefined = undefined;
  private frame: Frame | undefined = undefined;

  current(): Value | undefined {
    if (this.held !== undefined && this.frame && !this.frame.arguments) this.held = undefined;
    return this.held;
  }

  within<T>(value: Value, body: () => T): T {
    const outer = this.current();
    // Making one where a page forbids it would be reported as a violation, and pages are not interrupted.
    if (builtin('vm')) this.frame ??= sloppyFrame();
    this.held = value;
    try {
      return this.frame ? this.frame(body) : body();
    } finally {
      this.held = outer;
    }
  }
}
