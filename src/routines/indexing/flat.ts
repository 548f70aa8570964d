// An array's elements one after another, in C order.

import { refuse } from '../../../compiler/errors.js';
import type { DTypeName } from '../../../compiler/types/dtype.js';
import { type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { type IntegerLike, type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { iota } from '../../operations/creation/ranges.js';
import { entriesOf, type Index } from '../../operations/indexing/entries.js';
import { valuesAs } from '../axis.js';
import { put } from './put.js';

function* everyIndex(shape: Shape): Generator<number[], void, undefined> {
  const index = shape.map(() => 0);
  for (let left = sizeOf(shape); left > 0; left--) {
    yield index.slice();
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
  }
}

/** Every index of a shape, in C order. */
export const ndindex = (...shape: [ShapeLike] | IntegerLike[]): Generator<number[], void, undefined> =>
  everyIndex(shapeOf(shape.length === 1 ? shape[0] : shape));

function* everyEntry<Name extends DTypeName>(a: NDArray<Name>): Generator<[number[], NDArray<Name>], void, undefined> {
  a.compute();
  for (const index of everyIndex(a.shape)) yield [index, a.at(...index)];
}

/** Every index of `arr` with its element, in C order. */
export const ndenumerate = <A extends ArrayLike>(arr: A): Generator<[number[], NDArray<Of<A>>], void, undefined> =>
  everyEntry(toArray(arr));

function onlyPart(index: readonly Index[]): Index {
  const entries = entriesOf(index);
  if (entries.length !== 1 || entries[0] === null)
    refuse('IndexError', 'flat takes one index: a position, a slice, an index array or a mask');
  return index[0];
}

/** `a.flat`: the elements of an array as if it were a vector, whatever its strides. */
export class FlatIterator<out Name extends DTypeName = DTypeName> {
  /** @internal It comes from `a.flat`. */
  constructor(
    /** The array whose elements these are. */
    readonly base: NDArray<Name>,
  ) {}

  /** The number of elements. */
  get length(): number {
    return this.base.size;
  }

  /** `a.flat[index]`, always as a copy. */
  at(...index: [Index]): NDArray<Name> {
    const part = onlyPart(index);
    return scope(() => this.base.reshape(-1).at(part).copy());
  }

  /** `a.flat[index] = values`. The values are repeated as needed. */
  set(...indexAndValues: [index: Index, values: ArrayLike]): void {
    const part = onlyPart(indexAndValues.slice(0, -1));
    scope(() => {
      const positions = iota([this.length]).at(part);
      const values = valuesAs(indexAndValues[1], this.base.dtype);
      if (positions.ndim === 0 && values.size !== 1)
        refuse('ValueError', `one element takes one value, not shape ${showShape(values.shape)}`);
      put(this.base, positions, values);
    });
  }

  /** A copy of the elements as a vector. */
  copy(): NDArray<Name> {
    return this.base.flatten();
  }

  /** Each element as a 0-d array, read when its turn comes. */
  *[Symbol.iterator](): Generator<NDArray<Name>, void, undefined> {
    for (const [, element] of everyEntry(this.base)) yield element;
  }
}
