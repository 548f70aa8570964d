import { refuse } from '../../compiler/errors.js';
import { describe } from '../array/arguments/describe.js';
import { NDArray } from '../array/ndarray.js';
import { contentsOf } from '../array/scope.js';
import { compute } from '../operations/execution/compute.js';

/**
 * A function that calls `fn`, and computes the arrays that it returns together, also those in lists and objects.
 * Plain code is compiled all the same, so this adds no speed of its own.
 */
export function compile<Args extends unknown[], Result, This = unknown>(
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  if (typeof fn !== 'function') refuse('TypeError', `compile takes a function, not ${describe(fn)}`);
  return function compiled(...args) {
    const result = fn.apply(this, args);
    if (result instanceof NDArray) result.compute();
    else compute(...[...contentsOf(result)].filter((each) => each instanceof NDArray));
    return result;
  };
}
