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
