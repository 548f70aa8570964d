// Text as rows of character codes. What is done on those fuses, as comparisons do.

import { refuse } from '../../compiler/errors.js';
import { int32, int64, isText } from '../../compiler/types/dtype.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { wordsNode } from '../array/nodes/parts.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { iota } from '../operations/creation/ranges.js';
import { where } from '../operations/ufuncs/where.js';

export function textOf(name: string, value: unknown): NDArray {
  const a: NDArray = toArray(value);
  return isText(a.dtype)
    ? a
    : a.size === 0
      ? a.astype('U1')
      : refuse('TypeError', `${name} takes text, not ${a.dtype}; cast it with astype('U')`);
}

export const codesOf = (a: NDArray): NDArray => fromNode(wordsNode(a.node())).astype(int32);

export const widthIn = (codes: NDArray): number => codes.shape[codes.ndim - 1];

export const lengthsOf = (codes: NDArray): NDArray<'int64'> =>
  where(
    codes.ne(0),
    iota([widthIn(codes)])
      .add(1)
      .astype(int32),
    0,
  )
    .max(-1, { initial: 0 })
    .astype(int64);

/** The length of each text, in characters. */
export const str_len = (a: ArrayLike): NDArray<'int64'> => scope(() => lengthsOf(codesOf(textOf('str_len', a))));
