import { int64, uint32 } from '../../../compiler/types/dtype.js';
import { nodeOf } from '../../../runtime/graph/lazy.js';
import { checkShape } from '../../array/arguments/integers.js';
import { constantNode } from '../../array/arguments/scalars.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { castNode } from '../../array/nodes/cast.js';
import { reduceNode } from '../../array/nodes/reduce.js';
import { broadcastNode, reshapeNode } from '../../array/nodes/views.js';
import type { Made } from '../../array/types.js';
import { iota } from '../creation/ranges.js';

/** Blocks have tables of their own, and threads share them out. Their number depends on the sizes alone. */
const BLOCKS = 16;
const BLOCK_ROWS = { least: 1 << 14, most: 1 << 18 };
/** A table of its own pays once this many rows go into it for each of its entries. */
const ROWS_PER_ENTRY = 4;

/** For each of `slots` labels, the rows of `values` that have it, reduced by the ufunc `name`. It stays pending. */
export function reduceByLabel(name: string, labels: NDArray, values: NDArray, slots: number): Made {
  const { length } = labels;
  const [dtype, part] = [values.dtype.native, values.shape.slice(1)];
  if (slots === 0) return fromNode(constantNode(0, dtype, [0, ...part]));
  const rows = Math.max(ROWS_PER_ENTRY * slots, BLOCK_ROWS.least, Math.min(BLOCK_ROWS.most, length / BLOCKS));
  const blocks = Math.max(1, Math.floor(length / rows));
  const sources = [castNode(labels.node(), uint32), broadcastNode(values.node(), [length, ...part])];
  const tables = nodeOf({ kind: 'scatter', name }, dtype, checkShape([blocks, slots, ...part]), sources);
  return fromNode(blocks === 1 ? reshapeNode(tables, [slots, ...part]) : reduceNode(name, tables, [0]));
}

export const countByLabel = (labels: NDArray, slots: number): NDArray<'int64'> =>
  reduceByLabel('add', labels, fromNode(constantNode(1n, int64, [])), slots);

/** The first row that has each label, or the greatest int64. */
export const firstByLabel = (labels: NDArray, slots: number): NDArray<'int64'> =>
  reduceByLabel('minimum', labels, iota(labels.shape), slots);
