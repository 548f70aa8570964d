import { axisOf } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { into } from '../ufuncs/deliver.js';
import { wholeNumbers } from './positions.js';

/** What an index outside its axis means: an error, a position counted round the axis, or its nearest end. */
export type IndexMode = 'raise' | 'wrap' | 'clip';

export const TAKE = signature<{ axis?: number | null; out?: NDArray | null; mode?: IndexMode }>()([
  'axis',
  'out',
  'mode',
]);

/** `indices` as positions on an axis of `extent`, by `mode`. */
export function inMode(indices: unknown, extent: number, mode: IndexMode): NDArray {
  const positions = wholeNumbers(indices);
  if (oneOf('mode', mode, ['raise', 'wrap', 'clip']) === 'raise' || extent === 0) return positions;
  return mode === 'wrap' ? positions.astype('int64').mod(extent) : positions.astype('int64').clip(0, extent - 1);
}

/** The elements at `indices`, along `axis` or in the flattened array. */
export function take<A extends ArrayLike>(
  a: A,
  indices: ArrayLike | Naming<'indices'>,
  ...rest: Rest<typeof TAKE>
): NDArray<Of<A>> {
  if (namesArgument(indices, 'indices')) return byPosition(take, [a], indices, 'indices');
  const { axis = null, out, mode = 'raise' } = TAKE('take', rest);
  return scope(() => {
    const given = toArray(a);
    const source = axis === null || given.ndim === 0 ? given.reshape(-1) : given;
    const along = axisOf(axis ?? 0, source.ndim);
    const positions = inMode(indices, source.shape[along], mode);
    if (typeof indices === 'number') positions.compute();
    return into(source.at(...new Array<string>(along).fill(':'), positions), out);
  });
}
