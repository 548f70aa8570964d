import type { Axis, Expr } from '../nest/expr.js';
import type { Counter, Index, Statement, Value } from './program.js';

/** One loop body while it is being filled, and what has been computed in it. */
export class Scope {
  readonly statements: Statement[] = [];
  /** One value per expression; for a fold, one per part. */
  readonly values = new Map<Expr, readonly Value[]>();
  readonly indices = new Map<string, Index>();
  /** Expressions whose values for a whole inner loop lie in scratch memory: at which byte, and which loop left them. */
  readonly rows = new Map<Expr, { start: number; counter: Counter | undefined }>();

  constructor(
    readonly parent?: Scope,
    readonly axis?: Axis,
    readonly counter?: Counter,
    readonly lanes: number = 1,
  ) {}

  /** The innermost scope that counts one of `axes`: an expression of them can be hoisted this far. */
  homeOf(axes: readonly Axis[]): Scope {
    return !this.parent || (this.axis && axes.includes(this.axis)) ? this : this.parent.homeOf(axes);
  }

  /** The scope among those that count `axes` whose steps are vectors. There is at most one. */
  vectorOf(axes: readonly Axis[]): Scope | undefined {
    return axes.map((axis) => this.homeOf([axis])).find(({ lanes }) => lanes > 1);
  }

  lanesOf(axes: readonly Axis[]): number {
    return this.vectorOf(axes)?.lanes ?? 1;
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }
}
