import { spanOf, strideOf } from '../nest/affine.js';
import { tilesOf } from '../nest/blocks.js';
import type { Axis, Exprs } from '../nest/expr.js';
import { expressionsUnder, isFold, isLoad, type Nest, rootsOf } from '../nest/nest.js';
import { Rewriter } from '../nest/rewrite.js';
import { isAtMost, isLess } from '../sizes/guards.js';
import { CACHE_BYTES, CACHE_LINE_BYTES, TILE } from '../tuning.js';

/** An outer axis along which a large array is contiguous, while the innermost loop jumps from line to line in it. */
function transposedAxis(nest: Nest, inner: Axis): Axis | undefined {
  const body = expressionsUnder(rootsOf(nest));
  if (body.some(isFold)) return undefined;
  for (const { address } of body.filter(isLoad).map(({ place }) => place)) {
    const isNear = (axis: Axis): boolean => isLess(strideOf(address, axis), CACHE_LINE_BYTES);
    const axis = nest.axes.find((each) => each !== inner && strideOf(address, each) !== 0 && isNear(each));
    if (axis && !isNear(inner) && !isAtMost(spanOf(address), CACHE_BYTES)) return axis;
  }
  return undefined;
}

/** Walks a transposed read in square tiles, so that each cache line is used up before it is evicted. */
export function tileTransposes(nest: Nest, exprs: Exprs): Nest {
  const inner = nest.axes.at(-1);
  const outer = inner && nest.axes.length > 1 && nest.ordered.length === 0 && transposedAxis(nest, inner);
  if (!outer) return nest;
  const [rows, columns] = [tilesOf(exprs, outer, TILE), tilesOf(exprs, inner, TILE)];
  const rewriter = new Rewriter(exprs, {
    axes: new Map([
      [outer, rows.index],
      [inner, columns.index],
    ]),
  });
  const others = nest.axes.filter((axis) => axis !== outer && axis !== inner);
  return {
    ...nest,
    axes: [...others, rows.outer, columns.outer, rows.inner, columns.inner],
    writes: nest.writes.map(rewriter.write),
  };
}
