import type { DTypeName } from '../../compiler/types/dtype.js';
import { ArrayCore } from './core.js';

/**
 * An n-dimensional array with NumPy's meaning. Operations on it build a graph, which runs when a value is read.
 * `Name` is its dtype, as far as the type checker knows it.
 */
export class NDArray<out Name extends DTypeName = DTypeName> extends ArrayCore<Name> {}

/** Gives `owner` the methods and getters that the class `methods` declares. */
export function lendMethods(methods: { prototype: object }, owner: { prototype: object }): void {
  const { constructor: _, ...declared } = Object.getOwnPropertyDescriptors(methods.prototype);
  Object.defineProperties(owner.prototype, declared);
}
