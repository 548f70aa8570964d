import { fixed } from '../nest/affine.js';
import type { Axis, Expr, Exprs } from '../nest/expr.js';
import { isFold, type Nest, rootsOf, totalCost, varyingWith } from '../nest/nest.js';
import { Rewriter, substituting } from '../nest/rewrite.js';
import { SHORT_AXIS, UNROLL_BUDGET } from '../tuning.js';
import { reducer, startOf } from '../ufuncs/reducers.js';

function isShort(axis: Axis | undefined, body: readonly Expr[]): axis is Axis {
  if (!axis || axis.extent > SHORT_AXIS || axis.limit) return false;
  const varying = varyingWith(axis, body);
  const countsBlocks = varying.some((expr) => isFold(expr) && expr.axes.some(({ limit }) => limit));
  return !countsBlocks && axis.extent * totalCost(varying) <= UNROLL_BUDGET;
}

const copiesFor = (exprs: Exprs, axis: Axis): Rewriter[] =>
  Array.from({ length: axis.extent }, (_, at) => substituting(exprs, axis, fixed(at)));

function unrollFold(
  exprs: Exprs,
  name: string,
  axes: readonly Axis[],
  state: readonly Expr[],
  chosen?: Axis,
): readonly Expr[] {
  const axis = axes.at(-1);
  if (!axis || !(chosen ? axis === chosen : isShort(axis, state))) return exprs.fold(name, axes, state);
  const states = copiesFor(exprs, axis).map((copy) => state.map(copy.expr));
  // Starting from the neutral value, as the loop would, makes a sum of -0 give 0.
  if (name === 'add' && axes.length === 1)
    states.unshift(startOf(name, state, (type, value) => exprs.constant(type, value)));
  const { combine } = reducer(name);
  return unrollFold(
    exprs,
    name,
    axes.slice(0, -1),
    states.reduce((earlier, later) => combine(exprs.apply, earlier, later)),
    chosen,
  );
}

/** Writes out innermost loops of a few steps (x, y, z; red, green, blue), so that the loop around them gets the lanes. */
export function unrollShortLoops(nest: Nest, exprs: Exprs): Nest {
  const rewriter = new Rewriter(exprs, { fold: (fold, state) => unrollFold(exprs, fold.reducer, fold.axes, state) });
  let { axes } = nest;
  let writes = nest.writes.map(rewriter.write);
  for (
    let axis = axes.at(-1);
    nest.ordered.length === 0 && isShort(axis, rootsOf({ ...nest, writes }));
    axis = axes.at(-1)
  ) {
    if (writes.length * axis.extent > SHORT_AXIS ** 2) break;
    const rolled = writes;
    writes = copiesFor(exprs, axis).flatMap((copy) => rolled.map(copy.write));
    axes = axes.slice(0, -1);
  }
  return { ...nest, axes, writes };
}

/** Writes out `axis`, which is the innermost loop of the nest or of its folds. */
export function unrollLoop(nest: Nest, exprs: Exprs, axis: Axis): Nest {
  if (nest.axes.at(-1) === axis)
    return {
      ...nest,
      axes: nest.axes.slice(0, -1),
      writes: copiesFor(exprs, axis).flatMap((copy) => nest.writes.map(copy.write)),
    };
  const rewriter = new Rewriter(exprs, {
    fold: (fold, state) => unrollFold(exprs, fold.reducer, fold.axes, state, axis),
  });
  return { ...nest, writes: nest.writes.map(rewriter.write) };
}
