// How a value that is not an NDArray, such as a masked array, takes over a call, as with NumPy's `__array_ufunc__`.
import type { NDArray } from './ndarray.js';
import type { Made } from './types.js';

/** The key of the method that takes over. */
export const OVERRIDE = Symbol('override');

/** A call whose keywords have been read. */
export interface Call {
  /** An operator is a ufunc that was called as a method, as in `a.add(b)`. */
  readonly kind: 'ufunc' | 'operator' | 'reduction' | 'routine';
  readonly name: string;
  readonly operands: readonly unknown[];
  readonly options: object;
}

export interface Overriding {
  /** The arrays that it is made of. */
  readonly arrays?: readonly NDArray[];
  [OVERRIDE](call: Call): unknown;
}

/** Whether `value` takes over the calls that it is an operand of. */
export const overrides = (value: unknown): value is Overriding =>
  typeof value === 'object' && value !== null && (value as Partial<Overriding>)[OVERRIDE] !== undefined;

/** A masked condition as a plain one, which selects nothing where it is masked. Any other value stays as it is. */
export function plainCondition<Value>(value: Value): Value | NDArray {
  const [data, mask] = (overrides(value) && value.arrays) || [];
  return data?.dtype.kind === 'b' ? data.and(mask.not()) : value;
}

/** What `a` makes of the reduction `name`, if it takes over. */
export const overridden = (name: string, a: unknown, options: object): Made | undefined =>
  overrides(a) ? (a[OVERRIDE]({ kind: 'reduction', name, operands: [a], options }) as Made) : undefined;

/** The routine `name` on an array that takes it over. `plain` is that routine, for one that only moves elements. */
export const handedOver = (name: string, plain: unknown, a: Overriding, ...rest: unknown[]): never =>
  a[OVERRIDE]({ kind: 'routine', name, operands: [a, ...rest], options: { plain } as object }) as never;
