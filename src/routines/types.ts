// Questions about dtypes and values.

import { refuse } from '../../compiler/errors.js';
import {
  complex64,
  complex128,
  DType,
  float16,
  float32,
  float64,
  INTEGERS,
  int64,
  isInteger,
  object_,
  uint64,
} from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { describe } from '../array/arguments/describe.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { oneOf, signature } from '../array/arguments/keywords.js';
import { finfo } from '../array/dtypes/limits.js';
import type { DTypeLike } from '../array/dtypes/names.js';
import { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Order } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { isComplex } from '../array/values/numbers.js';
import { imag, real } from '../operations/complex.js';
import { array, asarray } from '../operations/creation/copies.js';
import { ones } from '../operations/creation/filled.js';
import { nonzero } from '../operations/indexing/nonzero.js';
import { sort } from '../operations/sorting/sort.js';
import { absolute, isfinite } from '../operations/ufuncs/ufuncs.js';

const KINDS_BY_NAME = {
  bool: 'b',
  'signed integer': 'i',
  'unsigned integer': 'u',
  integral: 'iu',
  'real floating': 'f',
  'complex floating': 'c',
  numeric: 'iufc',
};
type KindName = keyof typeof KINDS_BY_NAME;
const MINTYPECODE = signature<{ typeset?: string; default?: string }>()(['typeset', 'default']);

/** Whether `dtype` is of a kind such as `'integral'`, is a given dtype, or either for any of a list. */
export function isdtype(dtype: DType, kind: KindName | DType | readonly (KindName | DType)[]): boolean {
  if (!(dtype instanceof DType)) refuse('TypeError', `isdtype takes a dtype, not ${describe(dtype)}`);
  return [kind]
    .flat()
    .map((each) =>
      each instanceof DType
        ? each.native === dtype.native
        : KINDS_BY_NAME[oneOf('kind', each, Object.keys(KINDS_BY_NAME) as KindName[])].includes(dtype.kind),
    )
    .includes(true);
}

/** The code of the smallest type in `typeset` that holds all of `typechars`. */
export function mintypecode(
  typechars: string | readonly (string | ArrayLike)[],
  ...rest: Rest<typeof MINTYPECODE>
): string {
  const { typeset = 'GDFgdf', default: otherwise = 'd' } = MINTYPECODE('mintypecode', rest);
  const codes = [...typechars]
    .map((each) => (typeof each === 'string' ? each : scope(() => toArray(each).dtype.char)))
    .filter((code) => typeset.includes(code));
  return codes.includes('F') && codes.includes('d')
    ? 'D'
    : ([...'GDFgdfQqLlIiHhBb?'].find((code) => codes.includes(code)) ?? otherwise);
}

/** The smallest dtype of its kind that holds a single value; for any other array, its dtype. */
export function min_scalar_type(a: ArrayLike): DType {
  if (typeof a === 'bigint' && (a < -(2n ** 63n) || a >= 2n ** 64n)) return object_;
  return scope(() => {
    const given: NDArray = typeof a === 'bigint' && a >= 0n ? array(a, uint64) : toArray(a);
    const { kind } = given.dtype;
    if (given.ndim > 0 || !'iufc'.includes(kind)) return given.dtype;
    if (isInteger(given.dtype)) {
      const value = BigInt(given.item({ bigint: true }) as bigint);
      return INTEGERS.find(
        (each) =>
          (each.kind === 'u' ? BigInt.asUintN : BigInt.asIntN)(8 * each.itemsize, value) === value &&
          (each.kind === 'u') === value >= 0n,
      ) as DType;
    }
    const size = Math.max(...[real(given), imag(given)].map((part) => Math.abs(Number(part))).filter(Number.isFinite));
    return kind === 'c'
      ? size < 3.4e38
        ? complex64
        : complex128
      : size < 65000
        ? float16
        : size < 3.4e38
          ? float32
          : float64;
  });
}

/** The float or complex dtype that holds all of `arrays`. Integers count as float64. */
export function common_type(...arrays: NDArray[]): DType {
  const dtypes = arrays.map(({ dtype }) =>
    isInteger(dtype)
      ? float64
      : 'fc'.includes(dtype.kind)
        ? dtype
        : refuse('TypeError', `common_type takes numbers, not ${dtype}`),
  );
  return promote([float16, ...dtypes]);
}

/** Whether `element` is one plain value. No array is, not even a 0-d one. */
export const isscalar = (element: unknown): boolean =>
  ['number', 'bigint', 'boolean', 'string'].includes(typeof element) || isComplex(element);

/** Whether `y` can be iterated over. */
export const iterable = (y: unknown): boolean => (y instanceof NDArray ? y.ndim > 0 : Symbol.iterator in Object(y));

/** Whether `a` lies in Fortran order, and not in C order too. */
export const isfortran = (a: NDArray): boolean => a.flags.f_contiguous && !a.flags.c_contiguous;

/** As `asarray`, but refuses NaN and infinity. */
export function asarray_chkfinite(
  a: ArrayLike,
  ...rest: [dtype?: DTypeLike | { dtype?: DTypeLike; order?: Order }]
): NDArray {
  const result: NDArray = asarray(a, ...(rest as [DTypeLike]));
  if ('fc'.includes(result.dtype.kind) && !scope(() => isfinite(result).all().item()))
    refuse('ValueError', 'the array holds NaN or infinity');
  return result;
}

const CLOSE = signature<{ tol?: number }>()(['tol']);

/** The real parts, if no imaginary one passes `tol` times the dtype's precision. */
export function real_if_close(a: ArrayLike, ...rest: Rest<typeof CLOSE>): NDArray {
  const [z, { tol = 100 }] = [toArray(a) as NDArray, CLOSE('real_if_close', rest)];
  return z.dtype.kind === 'c' &&
    scope(() =>
      absolute(imag(z))
        .lt(tol > 1 ? tol * finfo(z.dtype.word).eps : tol)
        .all()
        .item(),
    )
    ? real(z)
    : z;
}

/** A sorted complex copy. */
export const sort_complex = (a: ArrayLike): NDArray =>
  scope(() => {
    const sorted: NDArray = sort(a);
    return sorted.dtype.kind === 'c'
      ? sorted
      : sorted.astype(isInteger(sorted.dtype) && sorted.itemsize <= 2 ? complex64 : complex128);
  });

/** The indices that `mask_func`, such as `triu`, keeps of an `n` by `n` matrix. */
export const mask_indices = (
  n: IntegerLike,
  mask_func: (m: NDArray, k: number) => ArrayLike,
  k = 0,
): NDArray<'int64'>[] => nonzero(mask_func(ones([n, n], int64), k));
