// Random orders. Only positions are shuffled, and a gather moves the data, so that any dtype will do.

import { refuse } from '../../compiler/errors.js';
import { int64, isInteger, uint32 } from '../../compiler/types/dtype.js';
import { type Shape, sameShape, showShape } from '../../compiler/types/shape.js';
import { axisOf } from '../array/arguments/integers.js';
import { checkCast } from '../array/dtypes/casting.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { arange } from '../operations/creation/ranges.js';
import { take } from '../operations/indexing/take.js';
import { moveaxis } from '../operations/shape/axes.js';
import { into, writeable } from '../operations/ufuncs/deliver.js';
import { Bounded } from './bounded.js';
import { drawn, isColumnMajor } from './draw.js';
import type { Source } from './source.js';

/** Fisher and Yates' shuffle, from the end of `items` down to position `first`. */
export function shuffleItems(bounded: Bounded, items: { length: number; [at: number]: unknown }, first = 1): void {
  for (let at = items.length - 1; at >= first; at--) {
    const other = bounded.upTo(at);
    const item = items[other];
    items[other] = items[at];
    items[at] = item;
  }
}

/** Fills `positions` with 0, 1, 2… and shuffles it down to position `first`. */
export function shufflePositions(bounded: Bounded, positions: Uint32Array, first = 1): void {
  for (let at = 0; at < positions.length; at++) positions[at] = at;
  shuffleItems(bounded, positions, first);
}

/** An array of `shape` in which each row is its own positions, in a random order. */
export function randomOrders(source: Source, shape: Shape): NDArray {
  const bounded = new Bounded(source, 'mask');
  const extent = shape[shape.length - 1];
  return drawn(uint32, shape, 'u32', (positions) => {
    for (let at = 0; at < positions.length; at += extent)
      shufflePositions(bounded, positions.subarray(at, at + extent));
  });
}

function reordered(source: Source, a: NDArray, axis: unknown): NDArray {
  const along = axisOf(axis, a.ndim);
  return take(a, randomOrders(source, [a.shape[along]]), along);
}

/** Shuffles an array along `axis`, or a list or typed array, in place. */
export function shuffleInPlace(source: Source, x: unknown, axis: unknown): void {
  if (Array.isArray(x) || (ArrayBuffer.isView(x) && 'length' in x)) {
    if (axis !== 0) refuse('ValueError', 'a list is shuffled along axis 0 only; make it an array with np.array');
    if (Array.isArray(x) && Object.isFrozen(x)) refuse('ValueError', 'this list is frozen; shuffle a copy of it');
    shuffleItems(new Bounded(source, 'mask'), x as unknown[]);
    return;
  }
  const target = writeable(x);
  if (target.ndim === 0) refuse('TypeError', 'a 0-d array has nothing to shuffle');
  const along = axisOf(axis, target.ndim);
  if (target.size > 0) scope(() => into(reordered(source, target, along), target));
}

/** A copy of `x` shuffled along `axis`, or the integers below `x` in a random order. */
export function drawPermutation(source: Source, x: unknown, axis: unknown): Made {
  return scope(() => {
    const given = toArray(x) as NDArray;
    if (given.ndim > 0 || !isInteger(given.dtype)) return made(reordered(source, given, axis).compute());
    return made(randomOrders(source, [Math.max(Number(given), 0)]).astype(int64));
  });
}

function permutedFlat(source: Source, a: NDArray): NDArray {
  return take(a, randomOrders(source, [a.size])).reshape(a.shape);
}

function permutedAlong(source: Source, a: NDArray, axis: number): NDArray {
  const lines = moveaxis(a, axis, -1);
  const { shape } = lines;
  const starts = arange(0, a.size, a.shape[axis] || 1).reshape([...shape.slice(0, -1), 1]);
  return moveaxis(take(lines, starts.add(randomOrders(source, shape))), -1, axis).copy();
}

/** `x` with each line along `axis` shuffled on its own, or with all its elements shuffled. */
export function drawPermuted(source: Source, x: unknown, axis: unknown, out: NDArray | null): Made {
  return scope(() => {
    const given = toArray(x) as NDArray;
    if (out !== null) {
      if (!sameShape(writeable(out).shape, given.shape))
        refuse('ValueError', `out must have the shape ${showShape(given.shape)}, not ${showShape(out.shape)}`);
      checkCast('x', given.dtype, out.dtype, 'safe');
    }
    if (given.ndim === 0 && axis === null) refuse('TypeError', 'a 0-d array has nothing to shuffle');
    const along = axis === null ? null : axisOf(axis, given.ndim);
    if (given.size === 0) return into(given.copy(), out);
    if (along !== null) return into(permutedAlong(source, given, along), out);
    // NumPy shuffles in memory order.
    return into(
      (isColumnMajor(out ?? given) ? permutedFlat(source, given.T).T : permutedFlat(source, given)).copy(),
      out,
    );
  });
}
