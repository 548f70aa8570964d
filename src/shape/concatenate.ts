import { refuse } from '../../compiler/errors.js';
import { sameShape, showShape, sizeOf } from '../../compiler/graph/shape.js';
import type { DType } from '../../compiler/types/dtype.js';
import { type Casting, promote } from '../../compiler/types/promotion.js';
import { borrowing, Lazy } from '../../runtime/graph/lazy.js';
import { allocate } from '../../runtime/memory/allocate.js';
import { allOf, overwrite } from '../../runtime/storage/selection.js';
import { describe } from '../arguments/describe.js';
import { axisOf, checkShape } from '../arguments/integers.js';
import { type Rest, signature } from '../arguments/keywords.js';
import { castNode, denseLayout, fromNode, made, reshapeNode } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import type { ArrayLike, DataOf, Made } from '../array/types.js';
import { toArray } from '../creation/convert.js';
import { checkCast } from '../dtypes/casting.js';
import { type DTypeLike, optionalDType } from '../dtypes/spelling.js';
import { deliver } from '../elementwise/deliver.js';
import { convertNode } from '../kinds/casts.js';
import { isOpen } from '../values/encode.js';

/** The keywords of `concatenate` and `stack`. */
export interface JoinOptions {
  axis?: number | null;
  out?: NDArray | null;
  dtype?: DTypeLike | null;
  casting?: Casting;
}

/** A list of arrays, or an array that stands for its rows. */
export type Sequence = readonly ArrayLike[] | NDArray;

/** More pieces than this are copied into place at once, since a fused kernel has a loop for each. */
const MAX_FUSED_PIECES = 16;
export const JOIN = signature<JoinOptions>()(['axis', 'out'], ['dtype', 'casting']);

export function concatenateNodes(nodes: readonly Lazy[], axis: number, dtype: DType): Lazy {
  if (isOpen(dtype) && nodes.some((node) => node.dtype !== dtype)) {
    const closed = nodes.map((node) => convertNode(node, dtype));
    return concatenateNodes(closed, axis, promote(closed.map((node) => node.dtype)));
  }
  const shape = checkShape(
    nodes[0].shape.with(
      axis,
      nodes.reduce((length, node) => length + node.shape[axis], 0),
    ),
  );
  const pieces = nodes.map((node) => castNode(node, dtype));
  if (pieces.length <= MAX_FUSED_PIECES) return new Lazy({ kind: 'concatenate', axis }, dtype, shape, pieces);

  const joined = Lazy.stored(dtype, shape, allocate(sizeOf(shape) * dtype.itemsize));
  const { strides } = denseLayout(dtype, shape);
  let offset = 0;
  joined.held = true;
  borrowing(pieces, () => {
    for (const piece of pieces) {
      overwrite(joined, allOf({ dtype, shape: piece.shape, strides, offset }), piece);
      offset += piece.shape[axis] * strides[axis];
    }
  });
  joined.held = false;
  return joined;
}

export function arraysIn(name: string, arrays: unknown): Made[] {
  if (!Array.isArray(arrays) && !(arrays instanceof NDArray))
    refuse('TypeError', `${name} takes a list of arrays, not ${describe(arrays)}`);
  if (arrays.length === 0) refuse('ValueError', `${name} needs at least one array`);
  return Array.from(arrays as Iterable<unknown>, toArray);
}

export function join(arrays: readonly NDArray[], { axis = 0, out, dtype, casting = 'same_kind' }: JoinOptions): Made {
  if (out && dtype) refuse('TypeError', 'give either out or dtype, not both');
  const shapes = arrays.map((each) => (axis === null ? [each.size] : each.shape));
  if (shapes[0].length === 0) refuse('ValueError', '0-d arrays have no axis to be concatenated along; use stack');
  const along = axisOf(axis ?? 0, shapes[0].length);
  const target = optionalDType(dtype) ?? out?.dtype ?? promote([...new Set(arrays.map((each) => each.dtype))]);
  for (const [at, shape] of shapes.entries()) {
    if (shape.length !== shapes[0].length || !sameShape(shape.with(along, 0), shapes[0].with(along, 0))) {
      refuse(
        'ValueError',
        `arrays must match on every axis but ${along}, but array 0 has shape ${showShape(shapes[0])} and array ${at} has ${showShape(shape)}`,
      );
    }
    checkCast(`array ${at}`, arrays[at].dtype, target, casting);
  }
  const joined = concatenateNodes(
    arrays.map((each, at) => reshapeNode(each.node(), shapes[at])),
    along,
    target,
  );
  return out ? made(deliver(joined, out, 'unsafe')) : fromNode(joined);
}

/** Joins arrays along an axis that they have, the first by default. With `axis: null` they are flattened first. */
export function concatenate<const S extends Sequence>(
  arrays: S,
  ...rest: [axis?: number | null] | [options: { axis?: number | null }]
): NDArray<DataOf<S>>;
export function concatenate(arrays: Sequence, ...rest: Rest<typeof JOIN>): NDArray;
export function concatenate(arrays: Sequence, ...rest: unknown[]): NDArray {
  return join(arraysIn('concatenate', arrays), JOIN('concatenate', rest));
}
