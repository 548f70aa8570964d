// Products of many matrices.

import { refuse } from '../../compiler/errors.js';
import { showShape } from '../../compiler/types/shape.js';
import { type IntegerLike, integerOf } from '../array/arguments/integers.js';
import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { eye } from '../operations/creation/ranges.js';
import { matmul } from '../operations/matmul.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { arraysIn } from '../operations/shape/concatenate.js';
import { dot } from '../routines/products/dot.js';
import { intoExactly } from '../routines/products/operands.js';
import { inv } from './solve.js';
import { toSquares } from './stacks.js';

const MULTI_DOT = signature<{ out?: NDArray | null }>()([], ['out']);

/** Finding the best order takes cubic time, so longer chains are halved first. */
const LONGEST_PLANNED = 128;

/** A square matrix to a whole power, by repeated squaring. A negative power inverts it first. */
export function matrix_power(a: ArrayLike, n: IntegerLike, ...rest: []): NDArray {
  NO_OPTIONS('matrix_power', rest);
  const exponent = integerOf('the exponent', n);
  return scope(() => {
    const source = toSquares('matrix_power', a);
    if (exponent === 0)
      return broadcast_to(eye(source.shape[source.ndim - 1], { dtype: source.dtype }), source.shape).copy();
    const base: NDArray = exponent < 0 ? inv(source) : source;
    let result = base;
    for (const bit of (typeof n === 'bigint' ? n : BigInt(exponent)).toString(2).replace(/^-?1/, '')) {
      result = matmul(result, result);
      if (bit === '1') result = matmul(result, base);
    }
    return result;
  });
}

/** The product of `factors`, bracketed for the fewest multiplications. */
function chainProduct(factors: readonly NDArray[]): NDArray {
  const count = factors.length;
  if (count > LONGEST_PLANNED)
    return dot(chainProduct(factors.slice(0, count >> 1)), chainProduct(factors.slice(count >> 1)));
  const sides = factors.map((factor, at) => (at === 0 && factor.ndim === 1 ? 1 : factor.length));
  sides.push(factors[count - 1].shape[1] ?? 1);
  const best = factors.map(() => factors.map(() => ({ cost: 0, split: -1 })));
  for (let first = count - 2; first >= 0; first--) {
    for (let last = first + 1; last < count; last++) {
      for (let split = first; split < last; split++) {
        const cost =
          best[first][split].cost + best[split + 1][last].cost + sides[first] * sides[split + 1] * sides[last + 1];
        if (split === first || cost < best[first][last].cost) best[first][last] = { cost, split };
      }
    }
  }
  const product = (first: number, last: number): NDArray => {
    const { split } = best[first][last];
    return first === last ? factors[first] : dot(product(first, split), product(split + 1, last));
  };
  return product(0, count - 1);
}

/** The product of two or more matrices, in the cheapest order. The first and the last may be vectors. */
export function multi_dot(arrays: readonly ArrayLike[] | NDArray, ...rest: Rest<typeof MULTI_DOT>): NDArray {
  const { out } = MULTI_DOT('multi_dot', rest);
  const result = scope((): NDArray => {
    const factors: NDArray[] = arraysIn('multi_dot', arrays);
    if (factors.length < 2) refuse('ValueError', `multi_dot needs at least two arrays, not ${factors.length}`);
    if (factors.length === 2) return dot(factors[0], factors[1]);
    factors.forEach(({ ndim, shape }, at) => {
      if (ndim !== 2 && !(ndim === 1 && (at === 0 || at === factors.length - 1)))
        refuse(
          'LinAlgError',
          `multi_dot needs matrices, with vectors only at the ends, but array ${at} has shape ${showShape(shape)}`,
        );
    });
    return chainProduct(factors);
  });
  return intoExactly(result, out);
}
