// A user's function on parts of an array. It runs outside any scope, since it may keep what it makes.

import { refuse } from '../../compiler/errors.js';
import { showShape } from '../../compiler/graph/shape.js';
import { axisOf, integersOf } from '../arguments/integers.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Of } from '../array/types.js';
import { toArray } from '../creation/convert.js';
import { asarray } from '../creation/copies.js';
import { zeros } from '../creation/filled.js';
import type { Index } from '../indexing/entries.js';
import { expand_dims } from '../shape/axes.js';
import { checkFunction, valuesAs } from './axis.js';
import { ndindex } from './flat.js';

/** Calls `func1d` on each line of `arr` along `axis`, with `args`. The axes of its results take that axis's place. */
export function apply_along_axis<A extends ArrayLike, Extra extends unknown[]>(
  func1d: (line: NDArray<Of<A>>, ...args: Extra) => ArrayLike,
  axis: number,
  arr: A,
  ...args: Extra
): NDArray {
  checkFunction('apply_along_axis', func1d);
  const source = toArray(arr).compute();
  const along = axisOf(axis, source.ndim);
  const others = source.shape.toSpliced(along, 1);
  let result: NDArray | undefined;
  for (const index of ndindex(others)) {
    const around = (part: string): Index[] => [...index.slice(0, along), part, ...index.slice(along)];
    const value = func1d(source.at(...around(':')), ...args);
    result ??= scope(() => {
      const first = valuesAs(value);
      return zeros(others.toSpliced(along, 0, ...first.shape), first.dtype);
    });
    result.set(...around('...'), value);
  }
  return (
    result ?? refuse('ValueError', `shape ${showShape(source.shape)} has no lines along axis ${along} to apply to`)
  );
}

/** Applies `func(a, axis)` for each of `axes` in turn. An axis that it drops comes back with length 1. */
export function apply_over_axes(
  func: (a: NDArray, axis: number) => ArrayLike,
  a: ArrayLike,
  axes: number | readonly number[],
): NDArray {
  checkFunction('apply_over_axes', func);
  let result: NDArray = toArray(a);
  const { ndim } = result;
  for (const axis of integersOf('an axis', axes)) {
    const along = axisOf(axis, ndim);
    result = asarray(func(result, along));
    if (result.ndim === ndim - 1) result = expand_dims(result, along);
    if (result.ndim !== ndim)
      refuse(
        'ValueError',
        `the function must keep ${ndim} axes or drop one, but gave shape ${showShape(result.shape)}`,
      );
  }
  return result;
}
