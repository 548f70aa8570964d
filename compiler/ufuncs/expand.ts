import type { ScalarType } from '../types/scalar.js';
import { cast, castLanes } from './cast.js';
import { ufunc } from './table.js';
import type { Term } from './term.js';

/** Emits the ufunc `name`, or a `cast` to `type`, as primitives. */
export function expand(name: string, type: ScalarType, args: readonly Term[], prefer: 'form' | 'vector'): Term {
  if (name === 'cast') return (prefer === 'vector' ? castLanes : cast)(args[0], type);
  const row = ufunc(name);
  return (row[prefer] ?? row.form)(...args);
}
