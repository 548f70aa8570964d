// What masked arrays make of the calls that the plain functions hand to them.
import type { Call } from '../array/override.js';
import { UFUNC } from '../operations/ufuncs/call.js';
import { maskedUfunc } from './elementwise.js';
import type { MaskedArray } from './masked-array.js';
import { type ReductionName, reduceMasked } from './reductions.js';

/** Operators that mask results that are not finite. The others follow the rules of the plain ufuncs. */
const FINITE_ONLY: readonly string[] = ['divide', 'floor_divide', 'power'];

/** The masked result of `call`. */
export function answerCall({ kind, name, operands, options }: Call): unknown {
  if (kind === 'reduction') return reduceMasked(name as ReductionName, operands[0], [options]);
  return maskedUfunc(name, operands, options, kind === 'operator' && FINITE_ONLY.includes(name) ? kind : 'np');
}

/** An operator method of a masked array. */
export function maskedOperator(name: string, operands: readonly unknown[], options: unknown): MaskedArray<never> {
  return answerCall({ kind: 'operator', name, operands, options: UFUNC(name, [options]) }) as MaskedArray<never>;
}
