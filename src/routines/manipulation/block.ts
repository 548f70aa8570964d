import { refuse } from '../../../compiler/errors.js';
import { MAX_DIMENSIONS } from '../../array/arguments/integers.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { join } from '../../operations/shape/concatenate.js';
import { valuesAs } from '../axis.js';
import { withLeadingOnes } from './repeat.js';

function depthOf(arrays: unknown): number {
  let depth = 0;
  for (let inner = arrays; Array.isArray(inner); [inner] = inner)
    if (++depth > MAX_DIMENSIONS) refuse('ValueError', `the lists are nested deeper than ${MAX_DIMENSIONS} levels`);
  return depth;
}

const raisedTo = (a: NDArray, ndim: number): NDArray =>
  a.ndim >= ndim ? a : a.reshape(withLeadingOnes(a.shape, ndim));

function assembled(item: unknown, depth: number): NDArray {
  if (Array.isArray(item) !== depth > 0)
    refuse('ValueError', 'every block must lie equally deep in the lists; wrap a lone one in a list of its own');
  if (!Array.isArray(item)) return valuesAs(item);
  if (item.length === 0) refuse('ValueError', 'a list of blocks must not be empty');
  const pieces = Array.from(item, (each) => assembled(each, depth - 1));
  const ndim = pieces.reduce((most, piece) => Math.max(most, piece.ndim), depth);
  return join(
    pieces.map((piece) => raisedTo(piece, ndim)),
    { axis: -depth },
  );
}

/** One array from nested lists of blocks: the innermost lists are joined along the last axis, and so on outwards. */
export const block = (arrays: ArrayLike): NDArray => scope(() => assembled(arrays, depthOf(arrays)));
