import { type Affine, fixed, multiple, scale, sum } from './affine.js';
import { type Axis, type Expr, Exprs, type Fold, type Place } from './expr.js';
import type { Nest, Write } from './nest.js';

export interface Changes {
  /** What to put in place of each axis. */
  readonly axes?: ReadonlyMap<Axis, Affine>;
  /** The parts to put in place of a fold's, given its rewritten `state`. Nothing keeps the fold. */
  readonly fold?: (fold: Fold, state: readonly Expr[]) => readonly Expr[] | undefined;
  /** What to put in place of each place. */
  readonly place?: (place: Place) => Place;
  /** Whether `axes` are replaced also inside the folds that bind them. `fold` must then rebind those. */
  readonly everywhere?: boolean;
}

/** Rebuilds expressions from the leaves up, keeping what is shared shared. */
export class Rewriter {
  private readonly done = new Map<Expr, Expr>();
  private readonly folds = new Map<Expr, readonly Expr[]>();

  constructor(
    private readonly exprs: Exprs,
    private readonly changes: Changes,
  ) {}

  readonly expr = (expr: Expr): Expr => {
    const rewritten = this.done.get(expr) ?? this.rebuild(expr);
    this.done.set(expr, rewritten);
    return rewritten;
  };

  readonly write = ({ place, value, when }: Write): Write => ({
    place: this.place(place),
    value: this.expr(value),
    when: when && this.expr(when),
  });

  private place(place: Place): Place {
    const moved = { ...place, address: this.affine(place.address) };
    return this.changes.place?.(moved) ?? moved;
  }

  private affine({ constant, summands }: Affine): Affine {
    const parts = summands.map(({ atom, extent, coefficient }) => {
      if (atom.kind !== 'axis') return multiple(this.expr(atom), extent, coefficient);
      const replacement = this.changes.axes?.get(atom);
      return replacement ? scale(replacement, coefficient) : multiple(atom, extent, coefficient);
    });
    return sum(fixed(constant), ...parts);
  }

  private rebuild(expr: Expr): Expr {
    switch (expr.kind) {
      case 'load':
        return this.exprs.load(this.place(expr.place), expr.volatile);
      case 'position':
        return this.exprs.position(expr.type, this.affine(expr.index));
      case 'part':
        return this.partsOf(expr.args[0] as Fold)[expr.index];
      default:
        return this.exprs.make(expr, expr.type, expr.args.map(this.expr));
    }
  }

  private partsOf(fold: Fold): readonly Expr[] {
    let parts = this.folds.get(fold);
    if (!parts) {
      const state = fold.args.map(this.within(fold).expr);
      parts = this.changes.fold?.(fold, state) ?? this.exprs.fold(fold.reducer, fold.axes, state);
      this.folds.set(fold, parts);
    }
    return parts;
  }

  /** A fold's own counters hide outer ones of the same name. */
  private within(fold: Fold): Rewriter {
    const { axes, everywhere } = this.changes;
    if (everywhere || !axes || !fold.axes.some((axis) => axes.has(axis))) return this;
    const outer = new Map([...axes].filter(([axis]) => !fold.axes.includes(axis)));
    return new Rewriter(this.exprs, { ...this.changes, axes: outer });
  }
}

/** A rewriter that puts `replacement` in place of `axis`. */
export const substituting = (exprs: Exprs, axis: Axis, replacement: Affine): Rewriter =>
  new Rewriter(exprs, { axes: new Map([[axis, replacement]]) });

/** A finished nest with `place` applied to each of its places. */
export function withPlaces(nest: Nest, place: (place: Place) => Place): Nest {
  const rewriter = new Rewriter(new Exprs(2 ** 30), { place });
  const reads = nest.sweep?.reads.map(({ axis, value }) => ({ axis, value: rewriter.expr(value) })) ?? [];
  return { ...nest, writes: nest.writes.map(rewriter.write), sweep: nest.sweep && { ...nest.sweep, reads } };
}
