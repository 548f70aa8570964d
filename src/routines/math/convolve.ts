import { float32, isHalf, type NumberName } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { array } from '../../operations/creation/copies.js';
import { iota } from '../../operations/creation/ranges.js';
import { filledVector } from '../../operations/operands.js';
import { join } from '../../operations/shape/concatenate.js';
import { where } from '../../operations/ufuncs/where.js';
import { sliding_window_view } from '../indexing/windows.js';
import { conjugated } from '../products/operands.js';

/** Which overlaps of two vectors count: all, as many as the longer has elements, or only the complete ones. */
export type OverlapMode = 'full' | 'same' | 'valid';

const OVERLAP = signature<{ mode?: OverlapMode }>()(['mode']);

/** The products of `kernel` with each window of `signal`, which is no shorter, summed. */
function slide(signal: NDArray, kernel: NDArray, mode: unknown): NDArray {
  const dtype = promote([signal.dtype, kernel.dtype]);
  const working = isHalf(dtype) ? float32 : dtype;
  const [values, weights] = [signal, kernel].map((each) => each.astype(working, { copy: false }).compute());
  const width = kernel.size;
  const overhangs = {
    full: [width - 1, width - 1],
    same: [Math.floor(width / 2), Math.floor((width - 1) / 2)],
    valid: [0, 0],
  };
  const [before, after] = overhangs[oneOf('mode', mode, ['full', 'same', 'valid'])];

  /** The windows that start at `from` and the next positions, and hang over an end. */
  const overhanging = (from: number, count: number): NDArray[] => {
    if (count === 0) return [];
    const positions = iota([count + width - 1]).add(from);
    const padded = values.take(positions, { mode: 'clip' }).compute();
    const isInside = positions.ge(0).and(positions.lt(signal.size)).compute();
    // Padding with zeros would turn an infinite weight into NaN.
    const terms = where(
      sliding_window_view(isInside, width),
      sliding_window_view(padded, width).mul(weights),
      array(0, working),
    );
    return [terms.sum(1, working)];
  };
  const complete = sliding_window_view(values, width).mul(weights).sum(1, working);
  return join([...overhanging(-before, before), complete, ...overhanging(complete.size, after)], { dtype });
}

/** The convolution of two vectors: the coefficients of the product of two polynomials. `mode` is `'full'` by default. */
export function convolve(a: ArrayLike, v: ArrayLike, ...rest: Rest<typeof OVERLAP>): NDArray<NumberName> {
  const { mode = 'full' } = OVERLAP('convolve', rest);
  return scope(() => {
    const [longer, shorter] = [filledVector('a', a), filledVector('v', v)].sort((x, y) => y.size - x.size);
    return made(slide(longer, shorter.at('::-1').copy(), mode));
  });
}

/** The sums of `a[n + k] * v[n]` for each shift `k`. `mode` is `'valid'` by default. */
export function correlate(a: ArrayLike, v: ArrayLike, ...rest: Rest<typeof OVERLAP>): NDArray<NumberName> {
  const { mode = 'valid' } = OVERLAP('correlate', rest);
  return scope(() => {
    const [first, second] = [filledVector('a', a), conjugated(filledVector('v', v))];
    return made(first.size >= second.size ? slide(first, second, mode) : slide(second, first, mode).at('::-1').copy());
  });
}
