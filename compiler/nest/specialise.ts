// Streaming and tasks need to know the very bytes that each step touches. So they take a nest with the sizes of one run.

import { type Size, valueIn } from '../sizes/size.js';
import { toScalar } from '../types/scalar.js';
import { type Affine, along } from './affine.js';
import { type Axis, type Expr, Exprs, type Operation } from './expr.js';
import { expressionsUnder, isFold, type Nest, rootsOf } from './nest.js';
import { FIRST_NEW_ID, Rewriter, rewriteNest } from './rewrite.js';

/** `nest` with numbers in place of its symbols, which have `values`. */
export function specialise(nest: Nest, values: readonly number[]): Nest {
  const exprs = new Exprs(FIRST_NEW_ID);
  const size = (each: Size): number => valueIn(each, values);
  const counters = new Map<Axis, Affine>();
  const axes = new Map<Axis, Axis>();
  const axisFor = (axis: Axis): Axis => axes.get(axis) as Axis;
  function operation(expr: Expr): Operation | undefined {
    if (expr.kind === 'scan') return { ...expr, axis: axisFor(expr.axis) };
    if (expr.kind === 'check' && expr.fault.size !== undefined)
      return { kind: 'check', fault: { ...expr.fault, size: size(expr.fault.size) } };
    if (expr.kind !== 'constant' || typeof expr.value !== 'object') return undefined;
    return { kind: 'constant', value: toScalar(size(expr.value), expr.type) };
  }
  const rewriter = new Rewriter(exprs, {
    axes: counters,
    everywhere: true,
    size,
    operation,
    fold: (folding, state) => exprs.fold({ ...folding, axes: folding.axes.map(axisFor) }, state),
  });

  const { sweep } = nest;
  const all = new Set([
    ...nest.axes,
    ...expressionsUnder(rootsOf(nest)).flatMap((expr) => (isFold(expr) ? expr.axes : [])),
    ...(sweep ? [...sweep.rows, ...sweep.reads.map(({ axis }) => axis)] : []),
  ]);
  // An axis is younger than those that its limit depends on.
  for (const axis of [...all].sort((a, b) => a.id - b.id)) {
    axes.set(axis, exprs.freshAxis(size(axis.extent), axis.step, axis.limit && rewriter.affine(axis.limit)));
    counters.set(axis, along(axisFor(axis)));
  }
  const rewritten = rewriteNest(nest, rewriter);
  return {
    ...rewritten,
    axes: nest.axes.map(axisFor),
    ordered: nest.ordered.map(axisFor),
    sweep: rewritten.sweep && {
      ...rewritten.sweep,
      rows: rewritten.sweep.rows.map(axisFor),
      reads: rewritten.sweep.reads.map(({ axis, value }) => ({ axis: axisFor(axis), value })),
    },
  };
}
