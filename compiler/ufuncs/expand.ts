import type { ScalarType } from '../types/scalar.js';
import { cast, castLanes } from './cast.js';
import { ufunc } from './table.js';
import type { Term } from './term.js';

/** Which of a row's formulas to take: the plain one, which may call `Math`, or the one for vectors. */
export type Formulas = 'form' | 'vector';

/** Emits the ufunc `name`, or a `cast` to `type`, as primitives. */
export function expand(name: string, type: ScalarType, args: readonly Term[], prefer: Formulas): Term {
  if (name === 'cast') return (prefer === 'vector' ? castLanes : cast)(args[0], type);
  const row = ufunc(name);
  return (row[prefer] ?? row.form)(...args);
}
