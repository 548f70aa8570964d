import { along, coefficientOf, fixed } from '../nest/affine.js';
import type { Axis, Exprs } from '../nest/expr.js';
import { affinesOf, expressionsUnder, isFold, type Nest, rootsOf } from '../nest/nest.js';
import { Rewriter } from '../nest/rewrite.js';
import { mul } from '../sizes/size.js';

/** Two neighbouring loops that every address walks as one. */
function findPair(nest: Nest): [Axis, Axis] | undefined {
  const loops = [
    nest.axes,
    ...expressionsUnder(rootsOf(nest))
      .filter(isFold)
      .map(({ axes }) => axes),
  ];
  const pairs = loops.flatMap((axes) => axes.slice(1).map((inner, at): [Axis, Axis] => [axes[at], inner]));
  const affines = pairs.length > 0 ? affinesOf(nest) : [];
  const alwaysTogether = (outer: Axis, inner: Axis): boolean =>
    loops.every((axes) => (axes.includes(outer) ? axes[axes.indexOf(outer) + 1] === inner : !axes.includes(inner)));
  return pairs.find(
    ([outer, inner]) =>
      !inner.limit &&
      !nest.ordered.includes(outer) &&
      !nest.ordered.includes(inner) &&
      alwaysTogether(outer, inner) &&
      affines.every((affine) => coefficientOf(affine, outer) === mul(coefficientOf(affine, inner), inner.extent)),
  );
}

/** Makes one long loop of several wherever memory is contiguous across them. */
export function mergeLoops(nest: Nest, exprs: Exprs): Nest {
  const pair = findPair(nest);
  if (!pair) return nest;
  const [outer, inner] = pair;
  const merged = exprs.freshAxis(mul(outer.extent, inner.extent));
  const rebind = (axes: readonly Axis[]): Axis[] =>
    axes.flatMap((axis) => (axis === outer ? [] : axis === inner ? merged : axis));
  const rewriter = new Rewriter(exprs, {
    axes: new Map([
      [outer, fixed(0)],
      [inner, along(merged)],
    ]),
    everywhere: true,
    fold: (fold, state) => exprs.fold({ ...fold, axes: rebind(fold.axes) }, state),
  });
  return mergeLoops({ ...nest, axes: rebind(nest.axes), writes: nest.writes.map(rewriter.write) }, exprs);
}
