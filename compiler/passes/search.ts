// Tracking a position costs several times more than tracking a value. So a long, cheap argmin first finds the block
// with the least value, and then searches that block alone.
import { type Affine, along, coefficientOf, fixed, multiple, sum } from '../nest/affine.js';
import type { Expr, Exprs, Folding } from '../nest/expr.js';
import { isFold, isLoad, type Nest, totalCost, varyingWith } from '../nest/nest.js';
import { Rewriter, substituting } from '../nest/rewrite.js';
import { isLess } from '../sizes/guards.js';
import { add, floorDiv, isMultiple, mul, type Size, sub } from '../sizes/size.js';
import { STORE_COST } from '../tuning.js';
import { SIZE } from '../types/scalar.js';
import { reducer } from '../ufuncs/reducers.js';

const EXTREMES: Readonly<Record<string, string | undefined>> = { argmin: 'minimum', argmax: 'maximum' };

/** Balances what each block costs to finish against the one block that is read twice. */
function blockSize(extent: Size, bytes: number): number {
  let size = 128;
  while (isLess(2 * size * size * bytes, mul(extent, 256))) size *= 2;
  return size;
}

function inTwoSteps(
  exprs: Exprs,
  { reducer: name, axes }: Folding,
  state: readonly Expr[],
): readonly Expr[] | undefined {
  const extreme = EXTREMES[name];
  if (!extreme || axes.length > 1) return undefined;
  const [axis] = axes;
  const [value, { type }] = state;
  const body = varyingWith(axis, [value]);
  const isContiguous = body
    .filter(isLoad)
    .every(({ place }) => coefficientOf(place.address, axis) === SIZE[place.type]);
  if (axis.limit || !isContiguous || body.some(isFold) || totalCost(body) > STORE_COST) return undefined;
  const size = blockSize(axis.extent, SIZE[value.type]);
  if (isLess(axis.extent, 2 * size)) return undefined;

  const [block, inner, last] = [
    exprs.freshAxis(floorDiv(axis.extent, size)),
    exprs.freshAxis(size),
    sub(axis.extent, size),
  ];
  const from = (start: Affine): Rewriter['expr'] => substituting(exprs, axis, sum(start, along(inner))).expr;
  const bestFrom = (start: Affine): Expr => exprs.fold({ reducer: extreme, axes: [inner] }, [from(start)(value)])[0];
  let best = exprs.fold({ reducer: name, axes: [block] }, [
    bestFrom(along(block, size)),
    exprs.position(type, along(block, size)),
  ]);
  // The last block overlaps the one before it, and so wins only with an element of its own.
  if (!isMultiple(axis.extent, size))
    best = reducer(name).combine(exprs.apply, best, [bestFrom(fixed(last)), exprs.size(type, last)]);
  return exprs.fold({ reducer: name, axes: [inner] }, state.map(from(multiple(best[1], add(last, 1), 1))));
}

export function searchByBlocks(nest: Nest, exprs: Exprs): Nest {
  const rewriter = new Rewriter(exprs, { fold: (fold, state) => inTwoSteps(exprs, fold, state) });
  return { ...nest, writes: nest.writes.map(rewriter.write) };
}
