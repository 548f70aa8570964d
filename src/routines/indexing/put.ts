// Writes in place whose values are repeated as needed, where `set` would broadcast them.

import { refuse } from '../../../compiler/errors.js';
import { bool } from '../../../compiler/types/dtype.js';
import { NO_OPTIONS, type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { zeros } from '../../operations/creation/filled.js';
import { flatnonzero } from '../../operations/indexing/nonzero.js';
import { type IndexMode, inMode } from '../../operations/indexing/take.js';
import { writeable } from '../../operations/ufuncs/deliver.js';
import { where } from '../../operations/ufuncs/where.js';
import { valuesAs } from '../axis.js';
import { cycled } from '../manipulation/repeat.js';
import { setFlat } from './coordinates.js';

export const PUT = signature<{ mode?: IndexMode }>()(['mode']);

/** Writes `v`, repeated as needed, at the positions `ind` of the flattened array. */
export function put(a: NDArray, ind: ArrayLike, v: ArrayLike, ...rest: Rest<typeof PUT>): void {
  const { mode = 'raise' } = PUT('put', rest);
  const { size, dtype } = writeable(a);
  scope(() => {
    const positions = inMode(ind, size, mode).reshape(-1);
    const values = valuesAs(v, dtype);
    if (values.size > 0 || size === 0)
      setFlat(a, positions, values.size > 0 ? cycled(values, positions.size) : zeros([], dtype));
  });
}

function maskFor(a: NDArray, mask: unknown): NDArray {
  const given = toArray(mask);
  if (given.size !== a.size)
    refuse('ValueError', `the mask needs as many elements as the array, ${a.size}, but has ${given.size}`);
  return given.astype(bool, { copy: false }).reshape(a.shape);
}

/** Where `mask` holds, writes the element of `values` at the same flat position; they are repeated as needed. */
export function putmask(a: NDArray, mask: ArrayLike, values: ArrayLike, ...rest: []): void {
  NO_OPTIONS('putmask', rest);
  const { size, shape, dtype } = writeable(a);
  scope(() => {
    const [chosen, source] = [maskFor(a, mask), valuesAs(values, dtype)];
    if (source.size > 0) a.set('...', where(chosen, cycled(source, size).reshape(shape), a));
  });
}

/** Writes `vals` one after another, repeated as needed, to the places where `mask` holds. */
export function place(arr: NDArray, mask: ArrayLike, vals: ArrayLike, ...rest: []): void {
  NO_OPTIONS('place', rest);
  const { dtype } = writeable(arr);
  scope(() => {
    const [chosen, values] = [maskFor(arr, mask), valuesAs(vals, dtype)];
    if (values.size === 1) return arr.set(chosen, values.reshape([]));
    const positions = flatnonzero(chosen);
    if (values.size === 0 && positions.size > 0)
      refuse('ValueError', `place has ${positions.size} places to fill, but no values`);
    put(arr, positions, values);
  });
}
