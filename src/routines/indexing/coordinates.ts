// Between positions in a flattened array and indices on its axes.

import { refuse } from '../../../compiler/errors.js';
import { int64 } from '../../../compiler/types/dtype.js';
import { denseStrides, type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { bigIntegerOf, type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import { oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { zeros } from '../../operations/creation/filled.js';
import { compute } from '../../operations/execution/compute.js';
import { flatnonzero, nonzero } from '../../operations/indexing/nonzero.js';
import { checkBounds, wholeNumbers } from '../../operations/indexing/positions.js';
import { type IndexMode, inMode } from '../../operations/indexing/take.js';
import type { Sequence } from '../../operations/shape/concatenate.js';
import { stack } from '../../operations/shape/stack.js';
import { itemsOf } from '../axis.js';

type FlatOrder = 'C' | 'F';

const UNRAVEL = signature<{ order?: FlatOrder }>()(['order']);
const RAVEL_MULTI = signature<{ mode?: IndexMode | readonly IndexMode[]; order?: FlatOrder }>()(['mode', 'order']);

/** How far a step on each axis moves in the flattened array. */
export const stepsOf = (shape: Shape, order: FlatOrder): number[] =>
  oneOf('order', order, ['C', 'F']) === 'C' ? denseStrides(shape, 1) : denseStrides(shape.toReversed(), 1).reverse();

/** The index on each axis of flat `positions`. Negative ones count from the end, and none is checked. */
function coordinatesOf(positions: NDArray, shape: Shape, order: FlatOrder = 'C'): NDArray<'int64'>[] {
  const flat = positions.astype(int64, { copy: false });
  return stepsOf(shape, order).map((step, axis) => made((step === 1 ? flat : flat.floordiv(step)).mod(shape[axis])));
}

/** Refuses `positions` unless all lie in `0..extent - 1`. */
function checkWithin(what: string, positions: NDArray, extent: number): void {
  if (positions.size === 0) return;
  for (const bound of compute(positions.min(), positions.max())) {
    const value = Number(bound.item({ bigint: true }));
    if (value < 0 || value >= extent)
      refuse('ValueError', `${what} must be at least 0 and less than ${extent}, but one is ${value}`);
  }
}

/** `indices` within `0..extent - 1` by `mode`. With `'raise'`, a negative one is refused too. */
export function confined(what: string, indices: unknown, extent: number, mode: IndexMode): NDArray {
  const positions = inMode(wholeNumbers(indices, 'TypeError'), extent, mode);
  if (mode === 'raise' || extent === 0) checkWithin(what, positions, extent);
  return positions;
}

/** The indices, one array for each axis of `shape`, of positions in the flattened array. */
export function unravel_index(indices: ArrayLike, shape: ShapeLike, ...rest: Rest<typeof UNRAVEL>): NDArray<'int64'>[] {
  const { order = 'C' } = UNRAVEL('unravel_index', rest);
  const extents = shapeOf(shape);
  return scope(() => {
    const positions = confined('flat indices', indices, sizeOf(extents), 'raise');
    if (extents.length === 0 && positions.ndim > 0)
      refuse('ValueError', `a 0-d shape takes one index, not shape ${showShape(positions.shape)}`);
    return coordinatesOf(positions, extents, order);
  });
}

/** The positions in a flattened array of shape `dims`, from one array of indices for each axis. */
export function ravel_multi_index(
  multi_index: Sequence,
  dims: ShapeLike,
  ...rest: Rest<typeof RAVEL_MULTI>
): NDArray<'int64'> {
  const { mode = 'raise', order = 'C' } = RAVEL_MULTI('ravel_multi_index', rest);
  // No array of this shape is made, so it may be as large as int64 counts.
  const extents = [
    dims instanceof NDArray
      ? dims.tolist({ bigint: true })
      : ArrayBuffer.isView(dims)
        ? [...(dims as unknown as Int32Array)]
        : dims,
  ]
    .flat()
    .map((extent) => bigIntegerOf('a dimension', extent));
  const productOf = (some: readonly bigint[]): bigint => some.reduce((product, extent) => product * extent, 1n);
  const shape = extents.map(Number);
  if (shape.some((extent) => extent < 0) || productOf(extents) >= 2n ** 63n)
    refuse(
      'ValueError',
      `dims must not be negative, and their product must fit int64, but they are ${showShape(shape)}`,
    );
  const isRowMajor = oneOf('order', order, ['C', 'F']) === 'C';
  const modes: readonly IndexMode[] = Array.isArray(mode) ? mode : shape.map(() => mode);
  return scope(() => {
    const parts = itemsOf('multi_index', multi_index);
    if (parts.length !== shape.length || modes.length !== shape.length) {
      refuse(
        'ValueError',
        `shape ${showShape(shape)} needs an index and a mode for each axis, but got ${parts.length} and ${modes.length}`,
      );
    }
    let total: NDArray = zeros([], int64);
    for (const axis of shape.keys()) {
      const step = productOf(isRowMajor ? extents.slice(axis + 1) : extents.slice(0, axis));
      const positions = confined(`the indices for axis ${axis}`, parts[axis], shape[axis], modes[axis]);
      total = total.add(positions.astype(int64).mul(step));
    }
    return made(total);
  });
}

/** The indices of the elements that are not zero, one row for each element. */
export function argwhere(a: ArrayLike): NDArray<'int64'> {
  return scope(() => {
    const source = toArray(a);
    return source.ndim === 0 ? zeros([flatnonzero(source).size, 0], int64) : made(stack(nonzero(source), 1));
  });
}

/** `a.flat[positions] = values`, where the values broadcast to the positions. */
export function setFlat(a: NDArray, positions: NDArray, values: ArrayLike): void {
  if (a.ndim <= 1 || a.flags.c_contiguous) {
    a.reshape(-1).set(positions, values);
    return;
  }
  checkBounds(positions, a.size, 0, true);
  a.set(...coordinatesOf(positions, a.shape), values);
}
