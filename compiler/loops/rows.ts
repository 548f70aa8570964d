import type { Axis, Expr } from '../nest/expr.js';
import { type Nest, rootsOf, siblingFolds, totalCost, varyingWith } from '../nest/nest.js';
import { isAtMost } from '../sizes/guards.js';
import { STORE_COST } from '../tuning.js';

/** A row whose length varies gets room for the first of these lengths that holds it. */
const CAPACITIES = [1 << 11, 1 << 13, 1 << 15];

export interface Row {
  readonly axis: Axis;
  /** At least the extent of the axis, in every run. */
  readonly capacity: number;
}

/**
 * The costly expressions that several loops over one row would each compute, like the `exp` of a softmax, with
 * that row. The first loop leaves them in scratch memory for the others.
 */
export function sharedRows(nest: Nest): Map<Expr, Row> {
  const loops: { axis: Axis | undefined; roots: readonly Expr[] }[] = siblingFolds(rootsOf(nest))
    .filter(([{ axes }]) => axes.length === 1)
    .map((folds) => ({ axis: folds[0].axes[0], roots: folds.flatMap(({ args }) => args) }));
  if (loops.length === 0) return new Map();
  loops.push({ axis: nest.axes.at(-1), roots: rootsOf(nest) });

  const shared = new Map<Expr, Row>();
  const firstSeenIn = new Map<Expr, (typeof loops)[number]>();
  for (const loop of loops) {
    const { axis } = loop;
    const visit = (expr: Expr): void => {
      if (!axis || !expr.free.includes(axis) || expr.volatile || expr.kind === 'fold') return;
      const first = firstSeenIn.get(expr);
      if (!first) {
        firstSeenIn.set(expr, loop);
        expr.uses.forEach(visit);
      } else if (first !== loop && first.axis === axis && totalCost(varyingWith(axis, [expr])) > STORE_COST) {
        const { extent } = axis;
        const capacity = typeof extent === 'number' ? extent : CAPACITIES.find((each) => isAtMost(extent, each));
        if (capacity) shared.set(expr, { axis, capacity });
      }
    };
    loop.roots.forEach(visit);
  }
  return shared;
}
