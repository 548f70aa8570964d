// The order in which floats are reduced. It depends on the shape and on nothing else, so a sum has the same
// bits whatever is fused into it, however its operands lie in memory, and on every back end and number of threads.

import { isLess } from '../sizes/guards.js';
import type { Size } from '../sizes/size.js';
import { INTERLEAVED_FROM, ROW_BLOCK, SUM_BLOCK } from '../tuning.js';
import type { ScalarType } from '../types/scalar.js';

/**
 * The axis is cut into blocks. Element `i` of a block goes into running total `i % ways`, and those totals are combined in
 * halves. The blocks are then combined in pairs, as a binary counter carries.
 */
export interface Order {
  readonly ways: number;
  readonly block: number;
  /** Whether a product goes into its total unrounded, where the target can do that. */
  readonly isFused?: boolean;
}

/** One running total. */
export const SEQUENTIAL: Order = { ways: 1, block: Infinity };
/** For the totals of blocks, or of runs of them whose length is a power of two. */
export const PAIRWISE: Order = { ways: 1, block: 1 };
/** A tile of a matrix product has a total of its own in each lane. */
export const TILED: Order = { ways: 1, block: SUM_BLOCK };

export const fused = (order: Order): Order => ({ ...order, isFused: true });

/** The running totals fill a cache line, and so whole vectors of any width. */
const INTERLEAVED: Readonly<Record<string, Order>> = {
  f64: { ways: 8, block: SUM_BLOCK },
  f32: { ways: 16, block: SUM_BLOCK },
};

/** Down the columns of rows that fill vectors by themselves. */
const BY_ROWS: Order = { ways: 1, block: ROW_BLOCK };

/** The order along an axis of `extent`, after which the result has `columns` elements. */
export function orderFor(extent: Size, columns: Size, type: ScalarType): Order {
  if (isLess(extent, INTERLEAVED_FROM)) return SEQUENTIAL;
  return isLess(columns, INTERLEAVED[type].ways) ? INTERLEAVED[type] : BY_ROWS;
}

/** Combines each of the first half of `totals` with its partner in the second, until one is left. */
export function inHalves<V>(totals: readonly V[], combine: (x: V, y: V) => V): V {
  const half = totals.length / 2;
  if (half < 1) return totals[0];
  return inHalves(
    totals.slice(0, half).map((total, at) => combine(total, totals[half + at])),
    combine,
  );
}
