import { refuse } from '../../../compiler/errors.js';
import type { FloatName } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { sameShape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { type Axes, allAxes, axesOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { array } from '../../operations/creation/copies.js';
import { floatFor, matching } from '../../operations/operands.js';
import type { ReduceOptions } from '../../operations/reductions/reduce.js';
import { permuted } from '../../operations/shape/axes.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';

/** The keywords of `average`. */
export interface AverageOptions extends Pick<ReduceOptions, 'axis' | 'keepdims'> {
  /** Of the shape of the array, or of its axes `axis`. */
  weights?: ArrayLike | null;
  /** Also returns the sum of the weights. */
  returned?: boolean;
}

const AVERAGE = signature<AverageOptions>()(['axis', 'weights', 'returned'], ['keepdims']);

/** Weights with the shape of `a`, or of its axes `axis`, as an array that broadcasts against it. */
export function weightsFor(a: NDArray, weights: unknown, axis: unknown): NDArray {
  const given: NDArray = toArray(weights);
  if (sameShape(given.shape, a.shape)) return given;
  if (axis === undefined || axis === null)
    refuse('TypeError', `weights of shape ${showShape(given.shape)} for shape ${showShape(a.shape)} need an axis`);
  const axes = axesOf(axis, a.ndim);
  matching(
    'the weights',
    given,
    axes.map((each) => a.shape[each]),
  );
  const inOrder = permuted(
    given,
    allAxes(axes.length).sort((x, y) => axes[x] - axes[y]),
  );
  return inOrder.reshape(a.shape.map((extent, each) => (axes.includes(each) ? extent : 1)));
}

/** The mean over `axis` and the sum of its weights. */
export function weightedMean(a: NDArray, { axis, weights = null, keepdims }: AverageOptions): [NDArray, NDArray] {
  if (weights === null) {
    const result = a.mean({ axis, keepdims });
    return [result, array(sizeOf(axesOf(axis, a.ndim).map((each) => a.shape[each])), result.dtype)];
  }
  const given = weightsFor(a, weights, axis);
  const factors = given.astype(promote([floatFor(a.dtype), given.dtype]), { copy: false });
  const total = factors.sum({ axis, keepdims }).compute();
  if (total.eq(0).any().item()) refuse('ValueError', 'the weights sum to zero, so they give no average');
  return [a.mul(factors).sum({ axis, keepdims }).div(total), total];
}

/** The weighted mean over `axis`, or of all elements. */
export function average(
  a: ArrayLike,
  ...rest:
    | [options: AverageOptions & { returned: true }]
    | [axis: Axes, options: AverageOptions & { returned: true }]
    | [
        axis: Axes,
        weights: ArrayLike | null,
        returned: true | (AverageOptions & { returned: true }),
        options?: AverageOptions,
      ]
): [average: NDArray<FloatName>, sum_of_weights: NDArray<FloatName>];
export function average(a: ArrayLike, ...rest: Rest<typeof AVERAGE>): NDArray<FloatName>;
export function average(a: ArrayLike, ...rest: unknown[]): NDArray | NDArray[] {
  const options = AVERAGE('average', rest);
  return scope(() => {
    const [result, total] = weightedMean(toArray(a), options);
    return options.returned ? [result, broadcast_to(total, result.shape).copy()] : result;
  });
}
