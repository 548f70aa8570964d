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
 * A size that gives about `REDUCTION_BLOCKS` blocks, or more where those would be too long to stream. Each step covers
 * `each` elements. Where the axis is long, a block is a whole number of vectors.
 */
export function blockSizeFor(extent: number, least = SUM_BLOCK, each = 1): number {
  const size = Math.max(least, Math.ceil(Math.min(extent / REDUCTION_BLOCKS, MAX_BLOCK / each)));
  return size > 256 ? Math.ceil(size / 64) * 64 : size;
}

export function blocksOf(exprs: Exprs, axis: Axis, size: number = blockSizeFor(axis.extent)): Blocks {
  const outer = exprs.freshAxis(Math.ceil(axis.extent / size));
  const inner = exprs.freshAxis(Math.min(size, axis.extent), 1, sum(fixed(axis.extent), along(outer, -size)));
  return { outer, inner, index: sum(along(outer, size), along(inner)) };
}
