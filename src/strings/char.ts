// The names of `np.char`: those of `np.strings`, but comparisons pass over white space at the end.

import type { Rest } from '../array/arguments/keywords.js';
import { oneOf, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { stack } from '../operations/shape/stack.js';
import { callUfunc } from '../operations/ufuncs/call.js';
import { textOf } from './codes.js';
import * as edit from './edit.js';

export { join, rsplit, split, splitlines } from './edit.js';
export * from './namespace.js';

const COMPARISONS_BY_SIGN = {
  '==': 'equal',
  '!=': 'not_equal',
  '<': 'less',
  '<=': 'less_equal',
  '>': 'greater',
  '>=': 'greater_equal',
};
type Sign = keyof typeof COMPARISONS_BY_SIGN;
const COMPARE = signature<{ cmp?: Sign; rstrip?: boolean }>()(['cmp', 'rstrip']);

/** Compares texts by `cmp`, such as `'<='`. With `rstrip`, white space at their ends does not count. */
export function compare_chararrays(a1: ArrayLike, a2: ArrayLike, ...rest: Rest<typeof COMPARE>): NDArray<'bool'> {
  const { cmp, rstrip } = COMPARE('compare_chararrays', rest);
  const name = COMPARISONS_BY_SIGN[oneOf('cmp', cmp, Object.keys(COMPARISONS_BY_SIGN) as Sign[])];
  return scope(() =>
    callUfunc(
      name,
      [a1, a2].map((each) => (rstrip ? edit.rstrip(each) : textOf('compare_chararrays', each))),
    ),
  );
}

const comparing =
  (sign: Sign) =>
  (x1: ArrayLike, x2: ArrayLike): NDArray<'bool'> =>
    compare_chararrays(x1, x2, sign, true);

/** `==`, without white space at the ends. */
export const equal = comparing('==');
/** `!=`, without white space at the ends. */
export const not_equal = comparing('!=');
/** `<`, without white space at the ends. */
export const less = comparing('<');
/** `<=`, without white space at the ends. */
export const less_equal = comparing('<=');
/** `>`, without white space at the ends. */
export const greater = comparing('>');
/** `>=`, without white space at the ends. */
export const greater_equal = comparing('>=');

/** The three parts of `strings.partition`, along a new last axis. */
export const partition = (a: ArrayLike, sep: ArrayLike): NDArray => scope(() => stack(edit.partition(a, sep), -1));
/** The three parts of `strings.rpartition`, along a new last axis. */
export const rpartition = (a: ArrayLike, sep: ArrayLike): NDArray => scope(() => stack(edit.rpartition(a, sep), -1));
