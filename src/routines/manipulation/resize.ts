import { refuse } from '../../../compiler/errors.js';
import { sizeOf } from '../../../compiler/types/shape.js';
import { isPlainObject } from '../../array/arguments/describe.js';
import { type IntegerLike, type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import { signature } from '../../array/arguments/keywords.js';
import { layoutOf, rearrange } from '../../array/core.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { zeros } from '../../operations/creation/filled.js';
import { join } from '../../operations/shape/concatenate.js';
import { sliceOn } from '../axis.js';
import { stepsOf } from '../indexing/coordinates.js';

const RESIZE = signature<{ refcheck?: boolean }>()([], ['refcheck']);

/** The arguments of `a.resize`: a shape or its lengths, then the keywords. */
export type ResizeArguments =
  [shape: ShapeLike, options?: { refcheck?: boolean }] | IntegerLike[] | [...IntegerLike[], { refcheck?: boolean }];

/**
 * `a.resize(shape)`: gives `a` itself a new shape, cutting its memory short or extending it with zeros. Live views
 * cannot be told from garbage, so `refcheck` refuses nothing: after a change of size, views keep the old elements.
 */
export function resizeInPlace(a: NDArray, args: readonly unknown[]): void {
  const lengths = isPlainObject(args.at(-1)) ? args.slice(0, -1) : args;
  RESIZE('resize', args.slice(lengths.length));
  if (lengths.length === 0) return;
  const shape = shapeOf(lengths.length === 1 ? lengths[0] : lengths);
  const { dtype, flags } = a;
  const size = sizeOf(shape);
  if (!flags.c_contiguous && !flags.f_contiguous)
    refuse('ValueError', 'only a contiguous array can be resized in place; use np.resize or a copy()');
  if (size !== a.size && !flags.owndata)
    refuse('ValueError', 'a view cannot change its size in place; use np.resize or a copy()');
  const strides = stepsOf(shape, flags.c_contiguous ? 'C' : 'F').map((step) => step * dtype.itemsize);
  if (size === a.size) {
    rearrange(a, { ...layoutOf(a), shape, strides });
    return;
  }
  scope(() => {
    const kept = sliceOn(a.ravel('A'), 0, 0, size);
    const fresh = join([kept, zeros(size - kept.size, dtype)], { dtype });
    rearrange(a, { ...layoutOf(fresh), shape, strides }, fresh);
  });
}
