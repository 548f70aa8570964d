import { type Rest, signature } from '../arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Of } from '../array/types.js';
import { toArray } from '../creation/convert.js';
import { join } from '../shape/concatenate.js';

const EDIFF = signature<{ to_end?: ArrayLike | null; to_begin?: ArrayLike | null }>()(['to_end', 'to_begin']);

/** The differences of neighbours in the flattened array, between `to_begin` and `to_end`. */
export function ediff1d<A extends ArrayLike>(ary: A, ...rest: Rest<typeof EDIFF>): NDArray<Of<A>> {
  const { to_end, to_begin } = EDIFF('ediff1d', rest);
  return scope(() => {
    const flat: NDArray = toArray(ary).reshape(-1);
    const steps = flat.at('1:').sub(flat.at(':-1'));
    const pieces = [to_begin, steps, to_end].filter((piece) => piece !== undefined && piece !== null);
    return pieces.length === 1 ? made(steps) : join(pieces.map(toArray), { axis: null, dtype: steps.dtype });
  });
}
