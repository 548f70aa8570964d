import { refuse } from '../../../compiler/errors.js';
import { bool } from '../../../compiler/types/dtype.js';
import { axisOf, countOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { handedOver, overrides } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { join } from '../../operations/shape/concatenate.js';
import { callUfunc } from '../../operations/ufuncs/call.js';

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

const DIFF = signature<{ n?: number; axis?: number; prepend?: ArrayLike; append?: ArrayLike }>()([
  'n',
  'axis',
  'prepend',
  'append',
]);

/** The differences of neighbours along `axis`, the last by default, taken `n` times. For bools, whether they differ. */
export function diff<A extends ArrayLike>(
  a: A,
  ...rest: [n?: number, axis?: number] | [options: { n?: number; axis?: number }]
): NDArray<Of<A>>;
export function diff(a: ArrayLike, ...rest: Rest<typeof DIFF>): NDArray;
export function diff(a: ArrayLike, ...rest: unknown[]): NDArray {
  if (overrides(a)) return handedOver('diff', diff, a, ...rest);
  const { n = 1, axis = -1, prepend, append } = DIFF('diff', rest);
  if (countOf('the order n', n) === 0) return toArray(a);
  return scope(() => {
    let result: NDArray = toArray(a);
    if (result.ndim === 0) refuse('ValueError', 'diff needs an array with at least one axis');
    const along = axisOf(axis, result.ndim);
    if (prepend !== undefined || append !== undefined) {
      const edge = result.shape.with(along, 1);
      const pieces = [prepend, result, append].filter((piece) => piece !== undefined).map(toArray);
      result = join(
        pieces.map((piece) => (piece.ndim === 0 ? broadcast_to(piece, edge) : piece)),
        { axis: along },
      );
    }
    const lead = ':,'.repeat(along);
    for (let left = Math.min(Number(n), result.shape[along] + 1); left > 0; left--) {
      result = callUfunc(result.dtype === bool ? 'not_equal' : 'subtract', [
        result.at(`${lead}1:`),
        result.at(`${lead}:-1`),
      ]);
    }
    return result;
  });
}
