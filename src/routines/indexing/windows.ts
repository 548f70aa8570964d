import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import {
  type Axes,
  allAxes,
  axisOf,
  checkShape,
  integersOf,
  type ShapeLike,
  shapeOf,
} from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, type Rest, signature } from '../../array/arguments/keywords.js';
import { viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';

const SLIDING = signature<{ axis?: Axes; writeable?: boolean }>()(['axis'], ['writeable']);

/**
 * A view of every window of `window_shape` on `axis`, or on all axes. The windows' own axes come last. It takes no
 * memory, and is read-only unless `writeable` is set, since the windows overlap.
 */
export function sliding_window_view<A extends ArrayLike>(
  x: A,
  window_shape: ShapeLike | Naming<'window_shape'>,
  ...rest: Rest<typeof SLIDING>
): NDArray<Of<A>> {
  if (namesArgument(window_shape, 'window_shape'))
    return byPosition(sliding_window_view, [x], window_shape, 'window_shape');
  const { axis = null, writeable: isWriteable = false } = SLIDING('sliding_window_view', rest);
  const source = toArray(x);
  const { shape, strides, ndim } = source;
  const window = shapeOf(window_shape);
  const axes = axis === null ? allAxes(ndim) : integersOf('an axis', axis).map((each) => axisOf(each, ndim));
  if (axes.length !== window.length)
    refuse('ValueError', `the window ${showShape(window)} needs one length for each of the axes ${showShape(axes)}`);
  for (const [at, along] of axes.entries()) {
    if (window[at] > shape[along])
      refuse('ValueError', `the window ${showShape(window)} does not fit in shape ${showShape(source.shape)}`);
    shape[along] -= window[at] - 1;
  }
  const layout = { shape: checkShape([...shape, ...window]), strides: [...strides, ...axes.map((at) => strides[at])] };
  return viewAs(source, layout, Boolean(isWriteable));
}
