import { refuse } from '../../../compiler/errors.js';
import { float64, int64 } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { axisOf } from '../../array/arguments/integers.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { byPart } from '../complex.js';
import { iota } from '../creation/ranges.js';
import { wholeNumbers } from '../indexing/positions.js';
import { laidAlong, realNumbers } from '../operands.js';
import { concatenate } from '../shape/concatenate.js';
import { callUfunc } from '../ufuncs/call.js';
import { into } from '../ufuncs/deliver.js';
import { reductionDType } from './reduce.js';
import type { ScanOptions } from './scans.js';
import { combineAt, groupCounts } from './scatter.js';

/** Slices may overlap, so their elements are visited in batches, of at least this many. */
const BATCH = 1 << 20;

/** Combines into `table` the elements of each slice of `source` that follow its first. */
function combineSlices(name: string, table: NDArray, source: NDArray, starts: NDArray, axis: number): void {
  const extent = source.shape[axis];
  const stops = concatenate([starts.at('1:'), [BigInt(extent)]]);
  const lengths = callUfunc('maximum', [stops.sub(starts).sub(1), 0]);
  // With the slices laid end to end, a step belongs to the slice after all that have ended.
  const ends = lengths.cumsum().compute();
  const shifts = starts.add(1).add(lengths).sub(ends).compute();
  const [total, batch] = [ends.item(-1), Math.max(BATCH, extent, starts.size)];
  for (let from = 0; from < total; from += batch) {
    scope(() => {
      const count = Math.min(batch, total - from);
      const ended = groupCounts(ends.sub(from).clip(0, count), count + 1);
      const labels = ended.at(':-1').cumsum().compute();
      const values = source.take(iota([count]).add(from).add(shifts.at(labels)), axis);
      combineAt(name, table, laidAlong(labels, axis, source.ndim), values, axis);
    });
  }
}

/** `ufunc.reduceat`: the reduction of each slice from one of `indices` to the next. */
export function reduceAt(name: string, array: unknown, indices: unknown, options: ScanOptions): Made {
  return scope(() => {
    const whole: NDArray = toArray(array);
    if (name === 'add' && whole.dtype.kind === 'c') {
      const parts = options.dtype ? whole.astype(options.dtype) : whole;
      const sums = (part: NDArray): NDArray => reduceAt(name, part, indices, { axis: options.axis, dtype: part.dtype });
      return into(parts.dtype.kind === 'c' ? byPart(parts, sums) : sums(parts), options.out);
    }
    const given = realNumbers(`the elements of ${name}.reduceat`, whole);
    if (given.ndim === 0) refuse('TypeError', `${name}.reduceat needs an array with at least one axis`);
    if (options.axis === null && given.ndim > 1) refuse('ValueError', `${name}.reduceat runs along one axis; name it`);
    const axis = axisOf(options.axis ?? 0, given.ndim);
    const starts = wholeNumbers(indices, 'TypeError').astype(int64).compute();
    if (starts.ndim !== 1) refuse('ValueError', `indices must be a vector, not shape ${showShape(starts.shape)}`);
    const outside = starts.at(starts.lt(0).or(starts.ge(given.shape[axis])));
    if (outside.size > 0)
      refuse('IndexError', `the index ${outside.at(0)} of ${name}.reduceat is outside 0..${given.shape[axis] - 1}`);
    const dtype = reductionDType(name, given.dtype, options);
    const source = given.astype(dtype, { copy: false });
    // A long sum that goes in order would lose the few digits of a narrow float.
    const table = source.take(starts, axis).astype(name === 'add' && dtype.kind === 'f' ? float64 : dtype);
    if (table.size > 0) combineSlices(name, table, source, starts, axis);
    return into(table.astype(dtype, { copy: false }), options.out);
  });
}
