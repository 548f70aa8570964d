// What masked arrays make of the calls that the plain functions hand to them.

import type { NDArray } from '../array/ndarray.js';
import type { Call } from '../array/override.js';
import { UFUNC } from '../operations/ufuncs/call.js';
import { maskedUfunc } from './elementwise.js';
import type { MaskedArray } from './masked-array.js';
import { type ReductionName, reduceMasked } from './reductions.js';
import { diff } from './routines.js';
import { rearranged } from './views.js';

/** Operators that mask results that are not finite. The others follow the rules of the plain ufuncs. */
const FINITE_ONLY: readonly string[] = ['divide', 'floor_divide', 'power'];

/** The masked result of `call`. */
export function answerCall({ kind, name, operands, options }: Call): unknown {
  if (kind === 'routine') {
    const [a, ...rest] = operands as [MaskedArray, ...never[]];
    if (name === 'diff') return diff(a, ...(rest as []));
    if (name === 'round' || name === 'clip') return a[name](...(rest as []));
    return rearranged(a, (each) =>
      Reflect.apply((options as { plain: () => NDArray }).plain, undefined, [each, ...rest]),
    );
  }
  if (kind === 'reduction') return reduceMasked(name as ReductionName, operands[0], [options]);
  return maskedUfunc(name, operands, options, kind === 'operator' && FINITE_ONLY.includes(name) ? kind : 'np');
}

/** An operator method of a masked array. */
export function maskedOperator(name: string, operands: readonly unknown[], options: unknown): MaskedArray<never> {
  return answerCall({ kind: 'operator', name, operands, options: UFUNC(name, [options]) }) as MaskedArray<never>;
}
