import { isLess } from '../sizes/guards.js';
import { ceilDiv, mul, type Size } from '../sizes/size.js';
import { MAX_BLOCK, REDUCTION_BLOCKS, SUM_BLOCK } from '../tuning.js';
import { type Affine, along, fixed, sum } from './affine.js';
import type { Axis, Exprs } from './expr.js';

/** One loop as two: over blocks, and within a block. */
export interface Blocks {
  readonly outer: Axis;
  readonly inner: Axis;
  /** The old counter. */
  readonly index: Affine;
}

/**
 * A power of two that gives about `REDUCTION_BLOCKS` blocks, or more where those would be too long to stream. Each step
 * covers `each` elements.
 */
export function blockSizeFor(extent: Size, least = SUM_BLOCK, each: Size = 1): number {
  let size = least;
  while (isLess(size * REDUCTION_BLOCKS, extent) && isLess(mul(each, size), MAX_BLOCK)) size *= 2;
  return size;
}

export function blocksOf(exprs: Exprs, axis: Axis, size: Size = blockSizeFor(axis.extent)): Blocks {
  const outer = exprs.freshAxis(ceilDiv(axis.extent, size));
  const longest = typeof axis.extent === 'number' && typeof size === 'number' ? Math.min(size, axis.extent) : size;
  const inner = exprs.freshAxis(longest, 1, sum(fixed(axis.extent), along(outer, mul(size, -1))));
  return { outer, inner, index: sum(along(outer, size), along(inner)) };
}

/** As `blocksOf`, but an axis that one block holds stays as it is, so that its work is not taken for that of a whole block. */
export const tilesOf = (exprs: Exprs, axis: Axis, size: Size): Blocks =>
  isLess(size, axis.extent)
    ? blocksOf(exprs, axis, size)
    : { outer: exprs.freshAxis(1), inner: axis, index: along(axis) };
