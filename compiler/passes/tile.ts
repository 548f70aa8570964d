import { coefficientOf, rangeOf } from '../nest/affine.js';
import { blocksOf } from '../nest/blocks.js';
import type { Axis, Exprs } from '../nest/expr.js';
import { expressionsUnder, isFold, isLoad, type Nest, rootsOf } from '../nest/nest.js';
import { Rewriter } from '../nest/rewrite.js';
import { CACHE_BYTES, CACHE_LINE_BYTES, TILE } from '../tuning.js';

/** An outer axis along which a large array is contiguous, while the innermost loop jumps from line to line in it. */
function transposedAxis(nest: Nest, inner: Axis): Axis | undefined {
  const body = expressionsUnder(rootsOf(nest));
  if (body.some(isFold)) return undefined;
  for (const { address } of body.filter(isLoad).map(({ place }) => place)) {
    const stride = (axis: Axis): number => Math.abs(coefficientOf(address, axis));
    const [least, greatest] = rangeOf(address);
    if (stride(inner) < CACHE_LINE_BYTES || greatest - least <= CACHE_BYTES) continue;
    const axis = nest.axes.find((each) => stride(each) > 0 && stride(each) < CACHE_LINE_BYTES);
    if (axis) return axis;
  }
  return undefined;
}

/** Walks a transposed read in square tiles, so that each cache line is used up before it is evicted. */
export function tileTransposes(nest: Nest, exprs: Exprs): Nest {
  const inner = nest.axes.at(-1);
  const outer = inner && nest.ordered.length === 0 && transposedAxis(nest, inner);
  if (!outer) return nest;
  const [rows, columns] = [blocksOf(exprs, outer, TILE), blocksOf(exprs, inner, TILE)];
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
