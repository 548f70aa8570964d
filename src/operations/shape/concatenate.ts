import { refuse } from '../../../compiler/errors.js';
import { type Casting, promote } from '../../../compiler/types/promotion.js';
import { type Shape, showShape } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import { axisOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { shapeIn } from '../../array/core.js';
import { checkCast } from '../../array/dtypes/casting.js';
import { type DTypeLike, optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode, made } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { concatenateNodes } from '../../array/nodes/concatenate.js';
import { reshapeNode } from '../../array/nodes/views.js';
import type { ArrayLike, DataOf, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { deliver } from '../ufuncs/deliver.js';

/** The keywords of `concatenate` and `stack`. */
export interface JoinOptions {
  axis?: number | null;
  out?: NDArray | null;
  dtype?: DTypeLike | null;
  casting?: Casting;
}

/** A list of arrays, or an array that stands for its rows. */
export type Sequence = readonly ArrayLike[] | NDArray;
export const JOIN = signature<JoinOptions>()(['axis', 'out'], ['dtype', 'casting']);

export function arraysIn(name: string, arrays: unknown): Made[] {
  if (!Array.isArray(arrays) && !(arrays instanceof NDArray))
    refuse('TypeError', `${name} takes a list of arrays, not ${describe(arrays)}`);
  if (arrays.length === 0) refuse('ValueError', `${name} needs at least one array`);
  return [...(arrays as Iterable<unknown>)].map(toArray);
}

export const join = (arrays: readonly NDArray[], options: JoinOptions): Made =>
  joinAs(
    arrays,
    arrays.map((each) => (options.axis === null ? [each.size] : shapeIn(each))),
    options,
  );

/** Joins the arrays as if they had `shapes`. */
export function joinAs(
  arrays: readonly NDArray[],
  shapes: readonly Shape[],
  { axis = 0, out, dtype, casting = 'same_kind' }: JoinOptions,
): Made {
  if (out && dtype) refuse('TypeError', 'give either out or dtype, not both');
  if (shapes[0].length === 0) refuse('ValueError', '0-d arrays have no axis to be concatenated along; use stack');
  const along = axisOf(axis ?? 0, shapes[0].length);
  const target =
    optionalDType(dtype) ??
    out?.dtype ??
    promote(
      arrays.every(({ dtype }) => dtype === arrays[0].dtype)
        ? [arrays[0].dtype]
        : [...new Set(arrays.map((each) => each.dtype))],
    );
  if (target.shape.length > 0)
    refuse('TypeError', `arrays cannot be joined as the subarray dtype ${target}; join them as ${target.base}`);
  for (const [at, shape] of shapes.entries()) {
    if (
      shape.length !== shapes[0].length ||
      shape.some((extent, each) => each !== along && extent !== shapes[0][each])
    ) {
      refuse(
        'ValueError',
        `arrays must match on every axis but ${along}, but array 0 has shape ${showShape(shapes[0])} and array ${at} has ${showShape(shape)}`,
      );
    }
    if (arrays[at].dtype !== target || casting !== 'same_kind')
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
