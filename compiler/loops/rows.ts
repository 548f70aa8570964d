import type { Axis, Expr } from '../nest/expr.js';
import { type Nest, rootsOf, siblingFolds, totalCost, varyingWith } from '../nest/nest.js';
import { STORE_COST } from '../tuning.js';

/**
 * The costly expressions that several loops over one row would each compute, like the `exp` of a softmax, with the
 * axis of that row. The first loop leaves them in scratch memory for the others.
 */
export function sharedRows(nest: Nest): Map<Expr, Axis> {
  const loops: { axis: Axis | undefined; roots: readonly Expr[] }[] = siblingFolds(rootsOf(nest))
    .filter(([{ axes }]) => axes.length === 1)
    .map((folds) => ({ axis: folds[0].axes[0], roots: folds.flatMap(({ args }) => args) }));
  loops.push({ axis: nest.axes.at(-1), roots: rootsOf(nest) });

  const shared = new Map<Expr, Axis>();
  const firstSeenIn = new Map<Expr, (typeof loops)[number]>();
  for (const loop of loops) {
    const { axis } = loop;
    const visit = (expr: Expr): void => {
      if (!axis || !expr.free.includes(axis) || expr.volatile || expr.kind === 'fold') return;
      const first = firstSeenIn.get(expr);
      if (!first) {
        firstSeenIn.set(expr, loop);
        expr.uses.forEach(visit);
      } else if (first !== loop && first.axis === axis && totalCost(varyingWith(axis, [expr])) > STORE_COST)
        shared.set(expr, axis);
    };
    loop.roots.forEach(visit);
  }
  return shared;
}
