import { fixed } from '../nest/affine.js';
import type { Axis, Expr, Exprs, Folding } from '../nest/expr.js';
import { isFold, type Nest, rootsOf, totalCost, varyingWith } from '../nest/nest.js';
import { SEQUENTIAL } from '../nest/order.js';
import { Rewriter, substituting } from '../nest/rewrite.js';
import { concrete } from '../sizes/size.js';
import { SHORT_AXIS, UNROLL_BUDGET } from '../tuning.js';
import { reducer, startOf } from '../ufuncs/reducers.js';

function isShort(axis: Axis | undefined, body: readonly Expr[]): axis is Axis {
  if (typeof axis?.extent !== 'number' || axis.extent > SHORT_AXIS || axis.limit) return false;
  const varying = varyingWith(axis, body);
  const countsBlocks = varying.some((expr) => isFold(expr) && expr.axes.some(({ limit }) => limit));
  return !countsBlocks && axis.extent * totalCost(varying) <= UNROLL_BUDGET;
}

const copiesFor = (exprs: Exprs, axis: Axis): Rewriter[] =>
  Array.from({ length: concrete(axis.extent) }, (_, at) => substituting(exprs, axis, fixed(at)));

function unrollFold(exprs: Exprs, folding: Folding, state: readonly Expr[]): readonly Expr[] {
  const { reducer: name, axes, order, start } = folding;
  const axis = axes.at(-1);
  if ((order && order !== SEQUENTIAL) || !isShort(axis, state)) return exprs.fold(folding, state);
  const states = copiesFor(exprs, axis).map((copy) => state.map(copy.expr));
  // Starting as the loop would makes a sum of -0 give 0.
  if (order) states.unshift(start ? [start] : startOf(name, state, (type, value) => exprs.constant(type, value)));
  const total = states.reduce((earlier, later) => reducer(name).combine(exprs.apply, earlier, later));
  return unrollFold(exprs, { ...folding, axes: axes.slice(0, -1) }, total);
}

/** Writes out innermost loops of a few steps (x, y, z; red, green, blue), so that the loop around them gets the lanes. */
export function unrollShortLoops(nest: Nest, exprs: Exprs): Nest {
  const rewriter = new Rewriter(exprs, { fold: (fold, state) => unrollFold(exprs, fold, state) });
  let { axes } = nest;
  let writes = nest.writes.map(rewriter.write);
  for (
    let axis = axes.at(-1);
    nest.ordered.length === 0 && isShort(axis, rootsOf({ ...nest, writes }));
    axis = axes.at(-1)
  ) {
    if (writes.length * concrete(axis.extent) > SHORT_AXIS ** 2) break;
    const rolled = writes;
    writes = copiesFor(exprs, axis).flatMap((copy) => rolled.map(copy.write));
    axes = axes.slice(0, -1);
  }
  return { ...nest, axes, writes };
}
