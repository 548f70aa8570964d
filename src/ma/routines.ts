// Routines on masked arrays, composed of their methods. Every export of this file is public.

import { refuse } from '../../compiler/errors.js';
import { bool, float64, int64 } from '../../compiler/types/dtype.js';
import { sameShape, sizeOf } from '../../compiler/types/shape.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { axisOf, countOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import type { DTypeLike } from '../array/dtypes/names.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Order } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { polyfit as plainPolyfit } from '../linalg/polyfit.js';
import { ones } from '../operations/creation/filled.js';
import type { IndexMode } from '../operations/indexing/take.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { atleast_2d, column_stack as plainColumnStack, dstack as plainDstack } from '../operations/shape/stack.js';
import { where } from '../operations/ufuncs/where.js';
import { indexOn } from '../routines/axis.js';
import { isclose } from '../routines/logic.js';
import { inner as plainInner } from '../routines/products/exports.js';
import { isin as plainIsin } from '../routines/sorting/sets.js';
import * as statistics from '../routines/statistics/exports.js';
import { masked } from './constant.js';
import type { MaskedLike } from './creation.js';
import { joined, masked_all, maskedArray, toMasked } from './creation.js';
import { concatenateMasked, whereMasked } from './joining.js';
import type { MaskedArray } from './masked-array.js';
import { eitherMask } from './masks.js';
import { intoMasked, paired } from './results.js';
import { maskedUnique } from './sorting.js';
import { rearranged } from './views.js';

const ON_AXIS = signature<{ axis?: number | null }>()(['axis']);
const DIFFERENCE = signature<{ n?: IntegerLike; axis?: number; prepend?: MaskedLike; append?: MaskedLike }>()([
  'n',
  'axis',
  'prepend',
  'append',
]);
const ENDS = signature<{ to_end?: MaskedLike | null; to_begin?: MaskedLike | null }>()(['to_end', 'to_begin']);
const EQUAL = signature<{ fill_value?: boolean }>()(['fill_value']);
const CLOSE = signature<{ masked_equal?: boolean; rtol?: number; atol?: number }>()(['masked_equal', 'rtol', 'atol']);
const MEMBERS = signature<{ assume_unique?: boolean; invert?: boolean }>()(['assume_unique', 'invert']);
const DISTINCT = signature<{ assume_unique?: boolean }>()(['assume_unique']);
const SLIDING = signature<{ mode?: 'full' | 'valid' | 'same'; propagate_mask?: boolean }>()(['mode', 'propagate_mask']);
const COVARIED = signature<{
  y?: MaskedLike | null;
  rowvar?: boolean;
  bias?: boolean;
  allow_masked?: boolean;
  ddof?: number | null;
}>()(['y', 'rowvar', 'bias', 'allow_masked', 'ddof']);
const CHOSEN = signature<{ out?: MaskedArray | null; mode?: IndexMode }>()(['out', 'mode']);
const CONVERTED = signature<{ dtype?: DTypeLike | null; order?: Order | null }>()(['dtype', 'order']);
const MODE = signature<{ mode?: IndexMode }>()(['mode']);

/** `a` as a masked array, without a copy where none is needed. */
export function asarray(a: MaskedLike, ...rest: Rest<typeof CONVERTED>): MaskedArray {
  const { dtype, order } = CONVERTED('asarray', rest);
  const result = maskedArray(a, { dtype: dtype as DTypeLike });
  return order ? result.astype(result.dtype, { order, copy: false }) : result;
}

/** The length of each axis. */
export const shape = (obj: MaskedLike): number[] => scope(() => toMasked(obj).shape);
/** The number of axes. */
export const ndim = (obj: MaskedLike): number => shape(obj).length;
/** The number of elements, or the length of `axis`. */
export const size = (obj: MaskedLike, axis?: number): number =>
  axis === undefined ? sizeOf(shape(obj)) : shape(obj)[axisOf(axis, ndim(obj))];

/** A new array like `arr` in which every element is masked. */
export const masked_all_like = (arr: MaskedLike): MaskedArray =>
  scope(() => masked_all(shape(arr), toMasked(arr).dtype));

/** `b` after `a`, along `axis` or flattened. */
export const append = (a: MaskedLike, b: MaskedLike, ...rest: Rest<typeof ON_AXIS>): MaskedArray =>
  concatenateMasked([a, b], ON_AXIS('append', rest).axis ?? null);

/** Joins vectors as columns. */
export const column_stack = (tup: readonly MaskedLike[]): MaskedArray => joined('column_stack', tup, plainColumnStack);
/** Joins arrays along their third axis. */
export const dstack = (tup: readonly MaskedLike[]): MaskedArray => joined('dstack', tup, plainDstack);

/** The indices of the elements that are neither zero nor masked. */
export const nonzero = (a: MaskedLike): NDArray<'int64'>[] => whereMasked(a);

/** The slices along `axis` where `condition` holds. */
export const compress = (condition: MaskedLike, a: MaskedLike, ...rest: Rest<typeof ON_AXIS>): MaskedArray =>
  scope(() =>
    rearranged(toMasked(a), (each) => each.compress(toMasked(condition).filled(0), ON_AXIS('compress', rest))),
  );

/** The deviations from the mean. */
export function anom(a: MaskedLike, ...rest: Rest<typeof ON_AXIS>): MaskedArray {
  return scope(() => toMasked(a).sub(toMasked(a).mean({ ...ON_AXIS('anom', rest), keepdims: true })));
}

/** The sum along a diagonal, in which masked elements count as zero. */
export const trace = (a: MaskedLike, ...rest: Parameters<NDArray['trace']>): NDArray =>
  scope(() =>
    toMasked(a)
      .filled(0)
      .astype(float64)
      .trace(...rest),
  );

/** The differences of neighbours along `axis`, `n` times over. */
export function diff(a: MaskedLike, ...rest: Rest<typeof DIFFERENCE>): MaskedArray {
  const { n = 1, axis = -1, prepend, append: after } = DIFFERENCE('diff', rest);
  return scope(() => {
    const source = toMasked(a);
    const [count, along] = [countOf('n', n), axisOf(axis, source.ndim)];
    const edge = (value: MaskedLike | undefined): MaskedArray[] =>
      value === undefined
        ? []
        : [
            ndim(value) === 0
              ? rearranged(toMasked(value), (each) => broadcast_to(each, source.shape.with(along, 1)))
              : toMasked(value),
          ];
    let result = count === 0 ? source : concatenateMasked([...edge(prepend), source, ...edge(after)], along);
    for (let done = 0; done < count; done++) {
      const [later, earlier] = ['1:', ':-1'].map((part) => result.at(...indexOn(along, part)));
      result = result.dtype === bool ? later.ne(earlier) : later.sub(earlier);
    }
    return result;
  });
}

/** The differences of neighbours in the flattened array. */
export function ediff1d(arr: MaskedLike, ...rest: Rest<typeof ENDS>): MaskedArray {
  const { to_end = null, to_begin = null } = ENDS('ediff1d', rest);
  return scope(() =>
    concatenateMasked(
      [to_begin, diff(toMasked(arr).ravel()), to_end].filter((each) => each !== null),
      null,
    ),
  );
}

/** Whether all elements are equal. Masked ones are, unless `fill_value` is false. */
export const allequal = (a: MaskedLike, b: MaskedLike, ...rest: Rest<typeof EQUAL>): boolean =>
  scope(() => {
    const [x, y] = [a, b].map(toMasked);
    return where(x.mask.or(y.mask), EQUAL('allequal', rest).fill_value ?? true, x.data.eq(y.data))
      .all()
      .item();
  });

/** Whether all elements are close. Masked ones are, unless `masked_equal` is false. */
export function allclose(a: MaskedLike, b: MaskedLike, ...rest: Rest<typeof CLOSE>): boolean {
  const { masked_equal = true, ...tolerances } = CLOSE('allclose', rest);
  return scope(() => {
    const [x, y] = [a, b].map(toMasked);
    return where(x.mask.or(y.mask), masked_equal, isclose(x.data, y.data, tolerances))
      .all()
      .item();
  });
}

/** For each element, that of the choice which it numbers. */
export function choose(indices: MaskedLike, choices: readonly MaskedLike[], ...rest: Rest<typeof CHOSEN>): MaskedArray {
  const { out, mode } = CHOSEN('choose', rest);
  return scope(() => {
    const [which, options] = [
      toMasked(indices),
      Array.from(choices, (each) => toMasked(each === masked ? masked_all([], bool) : each)),
    ];
    const pick = (part: 'data' | 'mask'): NDArray =>
      which.filled(0).choose(
        options.map((each) => each[part]),
        { mode },
      );
    return intoMasked(paired(pick('data'), pick('mask').or(which.mask)), out);
  });
}

/** Sets the elements at flat `indices`, and their flags. */
export function put(a: MaskedArray, indices: ArrayLike, values: MaskedLike, ...rest: Rest<typeof MODE>): void {
  scope(() => {
    for (const [at, part] of toMasked(values).arrays.entries()) a.arrays[at].put(indices, part, MODE('put', rest));
  });
}

/** Sets the elements where `mask` holds, and their flags. */
export const putmask = (a: MaskedArray, mask: ArrayLike, values: MaskedLike): void =>
  scope(() => void intoMasked(toMasked(values), a, 'same_kind', toArray(mask).astype(bool)));

/** The product of every pair of elements. */
export const outer = (a: MaskedLike, b: MaskedLike): MaskedArray =>
  scope(() => toMasked(a).reshape(-1, 1).mul(toMasked(b).reshape(-1)));

/** The inner product, in which masked elements count as zero. */
export const inner = (a: MaskedLike, b: MaskedLike): MaskedArray =>
  scope(() => toMasked(plainInner(toMasked(a).filled(0), toMasked(b).filled(0))));

/** Whether each element is among `test_elements`. A masked one is if one of those is masked too. */
export function isin(element: MaskedLike, test_elements: MaskedLike, ...rest: Rest<typeof MEMBERS>): MaskedArray {
  return scope(() => {
    const [sought, members] = [element, test_elements].map(toMasked);
    const found = where(sought.mask, members.mask.any(), plainIsin(sought.data, members.compressed()));
    return toMasked(MEMBERS('isin', rest).invert ? found.not() : found);
  });
}

/** The same for the flattened `ar1`. */
export const in1d = (ar1: MaskedLike, ar2: MaskedLike, ...rest: Rest<typeof MEMBERS>): MaskedArray =>
  scope(() => isin(ar1, ar2, ...rest).ravel());

/** The distinct values of either array. All masked ones are one value, here and in the next three. */
export const union1d = (ar1: MaskedLike, ar2: MaskedLike): MaskedArray => scope(() => maskedUnique(append(ar1, ar2)));

const kept = (values: MaskedArray, test: (values: MaskedArray) => MaskedArray): MaskedArray =>
  values.at(test(values).data);

/** The distinct values of both. */
export const intersect1d = (ar1: MaskedLike, ar2: MaskedLike, ...rest: Rest<typeof DISTINCT>): MaskedArray =>
  scope(() => kept(union1d(ar1, ar2), (all) => isin(all, ar1, DISTINCT('intersect1d', rest)).and(isin(all, ar2))));
/** The distinct values of just one. */
export const setxor1d = (ar1: MaskedLike, ar2: MaskedLike, ...rest: Rest<typeof DISTINCT>): MaskedArray =>
  scope(() => kept(union1d(ar1, ar2), (all) => isin(all, ar1, DISTINCT('setxor1d', rest)).ne(isin(all, ar2))));
/** The distinct values of `ar1` alone. */
export const setdiff1d = (ar1: MaskedLike, ar2: MaskedLike, ...rest: Rest<typeof DISTINCT>): MaskedArray =>
  scope(() => kept(maskedUnique(ar1), (all) => isin(all, ar2, { ...DISTINCT('setdiff1d', rest), invert: true })));

const sliding =
  (name: 'convolve' | 'correlate', usual: 'full' | 'valid') =>
  (a: MaskedLike, v: MaskedLike, ...rest: Rest<typeof SLIDING>): MaskedArray =>
    scope(() => {
      const [{ mode = usual, propagate_mask = true }, [x, y]] = [SLIDING(name, rest), [a, v].map(toMasked)];
      const slide = (p: NDArray, q: NDArray): NDArray =>
        (name === 'convolve' ? statistics.convolve : statistics.correlate)(p, q, mode);
      const pairs = slide(x.mask.not().astype(int64), y.mask.not().astype(int64));
      return paired(
        slide(x.filled(0), y.filled(0)),
        propagate_mask ? pairs.lt(slide(ones(x.shape), ones(y.shape))) : pairs.eq(0),
      );
    });

/** The convolution, masked wherever a masked element takes part, or without `propagate_mask` wherever only such do. */
export const convolve = sliding('convolve', 'full');
/** The same for the correlation. */
export const correlate = sliding('correlate', 'valid');

/** The covariances, each over the observations that neither variable lacks. */
export function cov(x: MaskedLike, ...rest: Rest<typeof COVARIED>): MaskedArray {
  const { y = null, rowvar = true, bias, allow_masked = true, ddof } = COVARIED('cov', rest);
  return scope(() => {
    const parts = (y === null ? [x] : [x, y]).map((each) =>
      rearranged(toMasked(each).astype(float64), (part) => atleast_2d(part)),
    );
    const isPaired = parts.length === 2 && sameShape(parts[0].shape, parts[1].shape);
    const alike = isPaired ? parts.map(({ data }) => paired(data, parts[0].mask.or(parts[1].mask))) : parts;
    const rows = concatenateMasked(alike.map((each) => (rowvar || parts[0].length === 1 ? each : each.T)));
    if (!allow_masked && rows.mask.any().item())
      refuse('ValueError', 'some values are masked, but allow_masked is false');
    const [gaps, present] = [anom(rows, 1).filled(0), rows.mask.not().astype(float64)];
    const freedom = present.matmul(present.T).sub(ddof ?? (bias ? 0 : 1));
    return paired(gaps.matmul(gaps.T).div(freedom), freedom.le(0)).squeeze();
  });
}

/** The correlations that follow from `cov`. */
export function corrcoef(x: MaskedLike, ...rest: Rest<typeof COVARIED>): MaskedArray {
  return scope(() => {
    const covariances = cov(x, ...rest);
    if (covariances.ndim === 0) return toMasked(1);
    const deviations = rearranged(covariances, (each) => each.diagonal()).pow(0.5);
    return covariances.div(outer(deviations, deviations));
  });
}

/** `np.polyfit` over the rows in which nothing is masked. */
export function polyfit(
  x: MaskedLike,
  y: MaskedLike,
  deg: IntegerLike,
  options: { w?: MaskedLike | null; rcond?: number | null; full?: boolean; cov?: boolean } = {},
): ReturnType<typeof plainPolyfit> | NDArray {
  return scope(() => {
    const given = [x, y, ...(options.w ? [options.w] : [])].map(toMasked);
    const isWhole = given
      .map(({ mask }) => mask.reshape(mask.length, -1).any(1))
      .reduce<NDArray>((a, b) => eitherMask(a, b), toArray(false))
      .not();
    const [xs, ys, w] = given.map(({ data }) => data.at(isWhole));
    return plainPolyfit(xs, ys, deg, { ...options, w });
  });
}

export { anom as anomalies, asarray as asanyarray, inner as innerproduct, outer as outerproduct };
