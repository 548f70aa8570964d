// Derivatives of sampled values, by finite differences.

import { refuse } from '../../../compiler/errors.js';
import { timeType } from '../../../compiler/types/composite.js';
import type { FloatName } from '../../../compiler/types/dtype.js';
import { isTime } from '../../../compiler/types/dtype.js';
import { isPlainObject } from '../../array/arguments/describe.js';
import { type Axes, axesOf } from '../../array/arguments/integers.js';
import { oneOf, signature } from '../../array/arguments/keywords.js';
import { isBare } from '../../array/arguments/scalars.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { array } from '../../operations/creation/copies.js';
import { laidAlong, matching, sliceAlong, toFloats } from '../../operations/operands.js';
import { reduce } from '../../operations/reductions/reduce.js';
import { join } from '../../operations/shape/concatenate.js';
import { diff } from './differences.js';

/** The keywords of `gradient`. */
export interface GradientOptions {
  axis?: Axes;
  /** The order of accuracy at the ends: 1, as by default, or 2. */
  edge_order?: 1 | 2;
}

const GRADIENT = signature<GradientOptions>()([], ['axis', 'edge_order']);

/** The distances between neighbours along `axis`: 0-d if they are all the same. */
function stepsOf(spacing: unknown, f: NDArray, axis: number): NDArray {
  const given = toFloats(spacing);
  if (given.ndim === 0) return isBare(spacing) ? given.astype(f.dtype) : given;
  const steps = diff(matching(`the coordinates of axis ${axis}`, given, [f.shape[axis]]));
  return steps.eq(steps.at(0)).all().item() ? steps.at(0) : laidAlong(steps, axis, f.ndim);
}

function derivative(f: NDArray, axis: number, spacing: unknown, order: number): NDArray {
  if (f.shape[axis] <= order)
    refuse('ValueError', `edge_order ${order} needs ${order + 1} elements, but axis ${axis} has ${f.shape[axis]}`);
  const steps = stepsOf(spacing, f, axis);
  const value = (part: string): NDArray => sliceAlong(f, axis, part);
  const step = (part: string): NDArray => (steps.ndim === 0 ? steps : sliceAlong(steps, axis, part));
  const slopes = diff(f, 1, axis).div(steps);
  const slope = (part: string): NDArray => sliceAlong(slopes, axis, part);
  // The parabola through three points has, at the middle one, the mean of both slopes, each weighed by the other's step.
  const inner =
    steps.ndim === 0
      ? value('2:').sub(value(':-2')).div(steps.mul(2))
      : slope(':-1')
          .mul(step('1:'))
          .add(slope('1:').mul(step(':-1')))
          .div(step(':-1').add(step('1:')));
  const end = (outer: string, next: string): NDArray =>
    order === 1
      ? slope(outer)
      : slope(outer).add(
          slope(outer)
            .sub(slope(next))
            .mul(step(outer).div(step(outer).add(step(next)))),
        );
  return join([end(':1', '1:2'), inner, end('-1:', '-2:-1')], { axis, dtype: f.dtype.native });
}

/**
 * The derivative along each axis, by central differences: one array for one axis, and otherwise a list.
 * The spacings are one step for all axes, or for each axis a step or the coordinates.
 */
export function gradient(
  f: ArrayLike,
  ...rest: [...spacings: ArrayLike[], options: GradientOptions & { axis: number }]
): NDArray<FloatName>;
export function gradient(
  f: ArrayLike,
  ...rest: ArrayLike[] | [...spacings: ArrayLike[], options: GradientOptions]
): NDArray<FloatName> | NDArray<FloatName>[];
export function gradient(f: ArrayLike, ...rest: unknown[]): NDArray | NDArray[] {
  const spacings = isPlainObject(rest.at(-1)) ? rest.slice(0, -1) : rest;
  const { axis, edge_order = 1 } = GRADIENT('gradient', rest.slice(spacings.length));
  const order = oneOf('edge_order', edge_order, [1, 2]);
  return scope(() => {
    const given: NDArray = toArray(f);
    const tick = isTime(given.dtype) ? array(1n, timeType('m', given.dtype.makeup?.tick)) : undefined;
    // Counted from the earliest, so that fine units keep their digits.
    const source = tick ? given.sub(reduce('fmin', given, { axis: null })).div(tick) : toFloats(given);
    const axes = axesOf(axis, source.ndim);
    const isCommon = spacings.length === 0 || (spacings.length === 1 && toArray(spacings[0]).ndim === 0);
    if (!isCommon && spacings.length !== axes.length)
      refuse(
        'TypeError',
        `gradient takes one step, or a spacing for each of ${axes.length} axes, but got ${spacings.length}`,
      );
    const results = axes
      .map((each, at) => derivative(source, each, spacings[isCommon ? 0 : at] ?? 1, order))
      .map((slopes) => (tick ? slopes.mul(tick) : slopes));
    return results.length === 1 ? results[0] : results;
  });
}
