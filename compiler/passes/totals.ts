// A reduction is computed in the outermost loop that it can be in. Staging, tiling and scans put loops around that one
// which the reduction does not depend on, and it would run again at each of their steps, as a column's mean for each row.

import { type Buffers, temporaryOver } from '../lower/buffers.js';
import { type Expr, type Exprs, type Fold, iterations } from '../nest/expr.js';
import { expressionsUnder, isFold, isLoad, type Nest, rootsOf, workOf } from '../nest/nest.js';
import { Rewriter } from '../nest/rewrite.js';
import { isLess } from '../sizes/guards.js';
import { mul } from '../sizes/size.js';
import { LAUNCH_COST } from '../tuning.js';

/** Lowering accepts so many repetitions to avoid a large temporary. */
const FEW_REPEATS = 4;

function isRepeated({ axes, writes }: Nest, fold: Fold): boolean {
  if (!fold.free.every((axis) => axes.includes(axis))) return false;
  const home = axes.findLastIndex((axis) => fold.free.includes(axis));
  const repeats = iterations(axes.filter((axis, at) => at < home && !fold.free.includes(axis)));
  const changes = (expr: Expr): boolean =>
    expr.kind === 'scan' || (isLoad(expr) && writes.some(({ place }) => place.buffer === expr.place.buffer));
  return (
    isLess(FEW_REPEATS, repeats) &&
    !expressionsUnder([fold]).some(changes) &&
    isLess(LAUNCH_COST, mul(repeats, workOf([], [fold])))
  );
}

/** Gives each such reduction a nest of its own, before this one. */
export function storeRepeatedTotals(nest: Nest, exprs: Exprs, buffers: Buffers): Nest[] {
  const total = expressionsUnder(rootsOf(nest))
    .filter(isFold)
    .find((fold) => isRepeated(nest, fold));
  if (!total) return [nest];
  const axes = nest.axes.filter((axis) => total.free.includes(axis));
  const writes = exprs.fold(total, total.args).map((value) => ({ place: temporaryOver(buffers, axes, value), value }));
  const parts = writes.map(({ place }) => exprs.load(place));
  const rewriter = new Rewriter(exprs, { fold: (_, __, fold) => (fold === total ? parts : undefined) });
  return [
    { kind: 'nest', axes, ordered: [], writes },
    ...storeRepeatedTotals({ ...nest, writes: nest.writes.map(rewriter.write) }, exprs, buffers),
  ];
}
