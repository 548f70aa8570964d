import type { DTypeName } from '../../compiler/types/dtype.js';
import { ArrayCore } from './core.js';

/**
 * An n-dimensional array with NumPy's meaning. Operations on it build a graph, which runs when a value is read.
 * `Name` is its dtype, as far as the type checker knows it.
 */
export interface NDArray<out Name extends DTypeName = DTypeName> extends ArrayCore<Name> {}

// `Array.from` iterates, and so gives arrays. By the square brackets alone, the type checker would expect elements.
declare global {
  interface ArrayConstructor {
    from<Name extends DTypeName>(rows: NDArray<Name>): NDArray<Name>[];
    from<Name extends DTypeName, T>(rows: NDArray<Name>, map: (row: NDArray<Name>, at: number) => T): T[];
  }
}

// Only the types tell the two apart. A subclass would double the time that making an array takes.
/**
 * An n-dimensional array with NumPy's meaning. Operations on it build a graph, which runs when a value is read.
 * `Name` is its dtype, as far as the type checker knows it.
 */
export const NDArray = ArrayCore as unknown as {
  /** @internal Arrays come from `np.array` and the other functions of the package. */
  new <Name extends DTypeName = DTypeName>(...parts: ConstructorParameters<typeof ArrayCore>): NDArray<Name>;
  readonly prototype: NDArray;
};

/** Gives `owner` the methods and getters that the class `methods` declares. */
export function addMethods(methods: { prototype: object }, owner: { prototype: object }): void {
  const { constructor: _, ...declared } = Object.getOwnPropertyDescriptors(methods.prototype);
  Object.defineProperties(owner.prototype, declared);
}
