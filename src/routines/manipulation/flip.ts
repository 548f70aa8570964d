// The same elements, reversed, turned or shifted.

import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import {
  type Axes,
  allAxes,
  axesOf,
  axisOf,
  type IntegerLike,
  integerOf,
  integersOf,
  type ShapeLike,
} from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, type Rest, signature } from '../../array/arguments/keywords.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { convertNode } from '../../array/nodes/cast.js';
import { commonShape } from '../../array/nodes/views.js';
import { handedOver, overrides } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { moveaxis, swapaxes } from '../../operations/shape/axes.js';
import { join } from '../../operations/shape/concatenate.js';
import { sliceOn, withRank } from '../axis.js';

const OVER_AXES = signature<{ axis?: Axes }>()(['axis']);
const ROT90 = signature<{ k?: IntegerLike; axes?: readonly number[] }>()(['k', 'axes']);

/** A view with the order of the elements reversed along `axis`, or along every axis. */
export function flip<A extends ArrayLike>(m: A, ...rest: Rest<typeof OVER_AXES>): NDArray<Of<A>> {
  if (overrides(m)) return handedOver('flip', flip, m, ...rest);
  const source = toArray(m);
  const axes = axesOf(OVER_AXES('flip', rest).axis, source.ndim);
  return source.at(...allAxes(source.ndim).map((axis) => (axes.includes(axis) ? '::-1' : ':')));
}

/** A view with the columns in reverse order. */
export const fliplr = <A extends ArrayLike>(m: A): NDArray<Of<A>> => withRank('fliplr', m, 2).at(':, ::-1');

/** A view with the rows in reverse order. */
export const flipud = <A extends ArrayLike>(m: A): NDArray<Of<A>> => withRank('flipud', m, 1).at('::-1');

/** A view turned `k` times by a right angle, from the first of `axes` towards the second. */
export function rot90<A extends ArrayLike>(m: A, ...rest: Rest<typeof ROT90>): NDArray<Of<A>> {
  const { k = 1, axes = [0, 1] } = ROT90('rot90', rest);
  const source = withRank('rot90', m, 2);
  const plane = integersOf('an axis', axes);
  if (plane.length !== 2 || plane.some((axis) => axis < -source.ndim || axis >= source.ndim))
    refuse('ValueError', `rot90 needs two axes of shape ${showShape(source.shape)}, not ${showShape(plane)}`);
  const [first, second] = axesOf(plane, source.ndim);
  const turns = ((integerOf('k', k) % 4) + 4) % 4;
  return scope(() => {
    const flipped = flip(source, [[], [second], [first, second], [first]][turns]);
    return made(turns % 2 === 0 ? flipped : swapaxes(flipped, first, second));
  });
}

/** A copy with the elements moved `shift` places along `axis`, or flattened; what leaves one end enters at the other. */
export function roll<A extends ArrayLike>(
  a: A,
  shift: ShapeLike | Naming<'shift'>,
  ...rest: Rest<typeof OVER_AXES>
): NDArray<Of<A>> {
  if (namesArgument(shift, 'shift')) return byPosition(roll, [a], shift, 'shift');
  if (overrides(a)) return handedOver('roll', roll, a, shift, ...rest);
  const { axis = null } = OVER_AXES('roll', rest);
  const shifts = integersOf('a shift', shift);
  const axes = integersOf('an axis', axis ?? 0);
  const [pairs] = commonShape([[shifts.length], [axes.length]]);
  return scope(() => {
    const source = toArray(a);
    let result: NDArray = axis === null ? source.reshape(-1) : source;
    const { shape } = result;
    const cuts = shape.map(() => 0);
    for (let at = 0; at < pairs; at++) {
      const along = axisOf(axes[at % axes.length], shape.length);
      cuts[along] = (cuts[along] - (shifts[at % shifts.length] % shape[along])) % shape[along];
    }
    for (const [along, cut] of cuts.entries())
      if (cut) result = join([sliceOn(result, along, cut, null), sliceOn(result, along, 0, cut)], { axis: along });
    return fromNode(convertNode(result.node(), source.dtype), source.shape);
  });
}

const ROLLAXIS = signature<{ start?: number }>()(['start']);

/** A view with `axis` moved to lie before the axis that is now at `start` (0). `moveaxis` is plainer. */
export function rollaxis<A extends ArrayLike>(
  a: A,
  axis: number | Naming<'axis'>,
  ...rest: Rest<typeof ROLLAXIS>
): NDArray<Of<A>> {
  if (namesArgument(axis, 'axis')) return byPosition(rollaxis, [a], axis, 'axis');
  const { start = 0 } = ROLLAXIS('rollaxis', rest);
  const source = toArray(a);
  const from = axisOf(axis, source.ndim);
  const before = integerOf('start', start) === source.ndim ? source.ndim : axisOf(start, source.ndim);
  return made(moveaxis(source, from, from < before ? before - 1 : before));
}
