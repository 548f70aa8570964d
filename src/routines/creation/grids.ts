// Coordinates of every point of a grid, and arrays made from functions and iterators.

import { refuse } from '../../../compiler/errors.js';
import { float64, int64 } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { showShape } from '../../../compiler/types/shape.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { describe, isPlainObject } from '../../array/arguments/describe.js';
import { type IntegerLike, integerOf, type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import { oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { type DTypeLike, dtypeOf, type NameOf, optionalDType } from '../../array/dtypes/spelling.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import type { WithDType } from '../../operations/creation/copies.js';
import { zeros } from '../../operations/creation/filled.js';
import { Slice } from '../../operations/indexing/entries.js';
import { flatnonzero } from '../../operations/indexing/nonzero.js';
import { wholeNumbers } from '../../operations/indexing/positions.js';
import { broadcast_arrays, broadcast_to } from '../../operations/shape/broadcast.js';
import { stack } from '../../operations/shape/stack.js';
import { checkFunction, lineShape, openGrid, valuesAs } from '../axis.js';
import { valueOfPart } from '../manipulation/rows.js';

/** The keywords of `meshgrid`. */
export interface MeshgridOptions {
  /** With `'xy'`, the default, the first vector runs along the columns; with `'ij'`, along the rows. */
  indexing?: 'xy' | 'ij';
  /** Leaves each result one long axis, to be broadcast. */
  sparse?: boolean;
  /** With `false`, the results are views. */
  copy?: boolean;
}

const MESHGRID = signature<MeshgridOptions>()([], ['indexing', 'sparse', 'copy']);
const INDICES = signature<{ dtype?: DTypeLike | null; sparse?: boolean }>()(['dtype', 'sparse']);
const FROMFUNCTION = signature<{ dtype?: DTypeLike | null }>()([], ['dtype']);
const FROMITER = signature<{ dtype?: DTypeLike; count?: IntegerLike }>()(['dtype', 'count']);

/** For each vector, its value at every point of the grid that the vectors span. */
export function meshgrid(...args: ArrayLike[] | [...ArrayLike[], MeshgridOptions]): NDArray[] {
  const vectors = isPlainObject(args.at(-1)) ? args.slice(0, -1) : args;
  const { indexing = 'xy', sparse, copy: copies = true } = MESHGRID('meshgrid', args.slice(vectors.length));
  const swaps = oneOf('indexing', indexing, ['xy', 'ij']) === 'xy' && vectors.length > 1;
  return scope(() => {
    const lines = vectors.map((each, at) =>
      toArray(each).reshape(lineShape(-1, swaps && at < 2 ? 1 - at : at, vectors.length)),
    );
    const grids = sparse ? lines : broadcast_arrays(...lines);
    return copies ? grids.map((each) => each.copy()) : grids;
  });
}

/** An index that selects every combination of the positions in these vectors: `m.at(...ix_(rows, columns))`. */
export function ix_(...args: ArrayLike[]): NDArray<'int64'>[] {
  return scope(() =>
    args.map((each, axis) => {
      const { shape, dtype } = toArray(each);
      if (shape.length !== 1) refuse('ValueError', `ix_ takes vectors, but one has shape ${showShape(shape)}`);
      const positions = dtype.kind === 'b' ? flatnonzero(each) : wholeNumbers(each);
      return positions.reshape(lineShape(-1, axis, args.length));
    }),
  );
}

/** Each point's index on each axis, stacked along a new first axis; with `sparse`, a list of arrays that broadcast. */
export function indices(dimensions: ShapeLike, options?: { sparse?: false }): NDArray<'int64'>;
export function indices<const T extends DTypeLike>(
  dimensions: ShapeLike,
  ...rest: WithDType<T, { sparse?: false }>
): NDArray<NameOf<T>>;
export function indices(
  dimensions: ShapeLike,
  ...rest: [options: { dtype?: DTypeLike; sparse: true }] | [dtype: DTypeLike, sparse: true | { sparse: true }]
): NDArray[];
export function indices(dimensions: ShapeLike, ...rest: unknown[]): NDArray | NDArray[] {
  const { dtype, sparse } = INDICES('indices', rest);
  const [shape, type] = [shapeOf(dimensions), optionalDType(dtype) ?? int64];
  return scope(() => {
    const lines = openGrid(shape).map((line) => line.astype(type));
    if (sparse) return lines;
    return lines.length === 0 ? zeros(0, type) : stack(broadcast_arrays(...lines));
  });
}

/** What `fn` gives for one array of indices for each axis of `shape`, float64 by default. It is called once. */
export function fromfunction<Result>(
  fn: (...coordinates: NDArray[]) => Result,
  shape: ShapeLike,
  ...rest: Rest<typeof FROMFUNCTION>
): Result {
  const dtype = optionalDType(FROMFUNCTION('fromfunction', rest).dtype) ?? float64;
  const extents = shapeOf(shape);
  checkFunction('fromfunction', fn);
  return fn(...scope(() => openGrid(extents).map((line) => broadcast_to(line, extents).astype(dtype))));
}

/** A vector of the values of an iterable: all of them, or the first `count`. */
export function fromiter<const T extends DTypeLike>(
  iter: Iterable<ArrayLike>,
  ...rest: WithDType<T, { count?: IntegerLike }> | [dtype: T, count: IntegerLike]
): NDArray<NameOf<T>> {
  const { dtype, count = -1 } = FROMITER('fromiter', rest);
  const [type, wanted] = [dtypeOf(dtype), integerOf('count', count)];
  if (typeof iter?.[Symbol.iterator] !== 'function')
    refuse('TypeError', `fromiter takes an iterable, not ${describe(iter)}`);
  checkAllocatable(wanted * type.itemsize);
  // A for-of loop would close the iterator, whose other values may still be wanted.
  const iterator = iter[Symbol.iterator]();
  const values: ArrayLike[] = [];
  while (values.length !== wanted) {
    const next = iterator.next();
    if (next.done) break;
    values.push(next.value);
  }
  if (values.length < wanted)
    refuse('ValueError', `count is ${wanted}, but the iterable ended after ${values.length} values`);
  const result = valuesAs(values, type);
  if (result.ndim !== 1)
    refuse('ValueError', `fromiter takes single values, not of shape ${showShape(result.shape.slice(1))}`);
  return result;
}

function axesFor(name: string, ranges: readonly (string | Slice)[]): NDArray[] {
  const parts = ranges.flatMap((each): unknown[] => (typeof each === 'string' ? each.split(',') : [each]));
  if (parts.length === 0 || !parts.every((part) => typeof part === 'string' || part instanceof Slice))
    refuse('TypeError', `${name} takes ranges, as in ${name}('0:3, 0:1:5j')`);
  const lines = parts.map((part) => toArray(valueOfPart(part)));
  return lines.map((line) => line.astype(promote(lines.map(({ dtype }) => dtype))));
}

/** NumPy's `mgrid[0:3, 0:1:5j]` as `mgrid('0:3, 0:1:5j')`: the coordinates of a grid, stacked along a first axis. */
export function mgrid(...ranges: (string | Slice)[]): NDArray<'int64' | 'float64'> {
  return scope(() => {
    const lines = axesFor('mgrid', ranges);
    return made(lines.length === 1 ? lines[0] : stack(meshgrid(...lines, { indexing: 'ij' })));
  });
}

/** As `mgrid`, but a list with one long axis in each array, to be broadcast. */
export const ogrid = (...ranges: (string | Slice)[]): NDArray<'int64' | 'float64'>[] =>
  scope(() => meshgrid(...axesFor('ogrid', ranges), { indexing: 'ij', sparse: true }).map(made));
