// A user's function on parts of an array. It runs outside any scope, since it may keep what it makes.

import { refuse } from '../../compiler/errors.js';
import { object_ } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import { describe } from '../array/arguments/describe.js';
import { axisOf, countOf, integersOf, MAX_DIMENSIONS } from '../array/arguments/integers.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Of } from '../array/types.js';
import { dataNode, toArray } from '../array/values/convert.js';
import { encodeValues } from '../array/values/encode.js';
import { callOnValues } from '../dtypes/objects.js';
import { asarray } from '../operations/creation/copies.js';
import { zeros } from '../operations/creation/filled.js';
import type { Index } from '../operations/indexing/entries.js';
import { expand_dims } from '../operations/shape/axes.js';
import { checkFunction, valuesAs } from './axis.js';
import { ndindex } from './indexing/flat.js';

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

/** A function of `nin` arrays that calls `func` on each set of elements, and gives `nout` object arrays. */
export function frompyfunc<Args extends unknown[]>(
  func: (...values: Args) => unknown,
  nin: number,
  nout: 1,
): (...arrays: ArrayLike[]) => NDArray<'object'>;
export function frompyfunc<Args extends unknown[]>(
  func: (...values: Args) => unknown,
  nin: number,
  nout: number,
): (...arrays: ArrayLike[]) => NDArray<'object'>[];
export function frompyfunc(
  func: (...values: unknown[]) => unknown,
  nin: number,
  nout: number,
): (...arrays: ArrayLike[]) => NDArray | NDArray[] {
  if (typeof func !== 'function') refuse('TypeError', `frompyfunc takes a function, not ${describe(func)}`);
  const [inputs, outputs] = [countOf('nin', nin), countOf('nout', nout)];
  if (outputs > MAX_DIMENSIONS)
    refuse('ValueError', `a function has at most ${MAX_DIMENSIONS} results, not ${outputs}`);
  return (...arrays) => {
    if (arrays.length !== inputs) refuse('TypeError', `this function takes ${inputs} arrays, not ${arrays.length}`);
    const { results, shape } = callOnValues(
      arrays.map((each) => dataNode(each)),
      func,
    );
    const arrayOf = (values: readonly unknown[]): NDArray => fromNode(encodeValues(values, shape, object_));
    if (outputs === 1) return arrayOf(results);
    const lists = results.map((each) =>
      Array.isArray(each) && each.length === outputs
        ? each
        : refuse('ValueError', `the function must return a list of ${outputs}, not ${describe(each)}`),
    );
    return Array.from({ length: outputs }, (_, at) => arrayOf(lists.map((list) => list[at])));
  };
}
