import type { Size } from '../sizes/size.js';
import { type Affine, fixed, multiple, scale, sum } from './affine.js';
import { type Axis, type Expr, Exprs, type Fold, type Folding, type Operation, type Place } from './expr.js';
import type { Nest, Write } from './nest.js';

export interface Changes {
  /** What to put in place of each axis. */
  readonly axes?: ReadonlyMap<Axis, Affine>;
  /** The parts to put in place of a fold's, given it and its rewritten parts. Nothing keeps the fold. */
  readonly fold?: (folding: Folding, state: readonly Expr[], original: Fold) => readonly Expr[] | undefined;
  /** What to put in place of each place. */
  readonly place?: (place: Place) => Place;
  /** What to put in place of each size. */
  readonly size?: (size: Size) => Size;
  /** What to put in place of an operation that has no address and is no fold. */
  readonly operation?: (operation: Expr) => Operation | undefined;
  /** Whether `axes` are replaced also inside the folds that bind them. `fold` must then rebind those. */
  readonly everywhere?: boolean;
}

const same = (size: Size): Size => size;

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

  affine({ constant, summands }: Affine): Affine {
    const { axes, size = same } = this.changes;
    const parts = summands.map(({ atom, extent, coefficient }) => {
      if (atom.kind !== 'axis') return multiple(this.expr(atom), size(extent), size(coefficient));
      const replacement = axes?.get(atom);
      return replacement ? scale(replacement, size(coefficient)) : multiple(atom, extent, coefficient);
    });
    return sum(fixed(size(constant)), ...parts);
  }

  private rebuild(expr: Expr): Expr {
    switch (expr.kind) {
      case 'load':
        return this.exprs.load(this.place(expr.place), expr.volatile);
      case 'position':
        return this.exprs.position(expr.type, this.affine(expr.index));
      case 'part':
        return this.partsOf(expr.args[0] as Fold)[expr.index];
      default: {
        const args = expr.args.map(this.expr);
        const operation = this.changes.operation?.(expr);
        if (!operation && args.every((arg, at) => arg === expr.args[at])) return expr;
        return this.exprs.make(operation ?? expr, expr.type, args);
      }
    }
  }

  private partsOf(fold: Fold): readonly Expr[] {
    let parts = this.folds.get(fold);
    if (!parts) {
      const state = fold.args.map(this.within(fold).expr);
      const folding = fold.start ? { ...fold, start: this.expr(fold.start) } : fold;
      parts = this.changes.fold?.(folding, state, fold) ?? this.exprs.fold(folding, state);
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

/** The ids of a finished nest lie below this. Each rewriting of it starts above those of the one before. */
export const FIRST_NEW_ID = 2 ** 28;

export function rewriteNest(nest: Nest, rewriter: Rewriter): Nest {
  const reads = nest.sweep?.reads.map(({ axis, value }) => ({ axis, value: rewriter.expr(value) })) ?? [];
  return { ...nest, writes: nest.writes.map(rewriter.write), sweep: nest.sweep && { ...nest.sweep, reads } };
}

/** A finished nest with `place` applied to each of its places. */
export const withPlaces = (nest: Nest, place: (place: Place) => Place): Nest =>
  rewriteNest(nest, new Rewriter(new Exprs(2 * FIRST_NEW_ID), { place }));
