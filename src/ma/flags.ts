// Masks as values of their own, and the runs and lines that they mark. Every export of this file is public.

import { refuse } from '../../compiler/errors.js';
import { flexibleType } from '../../compiler/types/composite.js';
import { bool, DType, float64, int64, isInteger, isReal, isText } from '../../compiler/types/dtype.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { showShape } from '../../compiler/types/shape.js';
import { ufunc } from '../../compiler/ufuncs/table.js';
import type { Axes, ShapeLike } from '../array/arguments/integers.js';
import { allAxes, axesOf, axisOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import type { DTypeLike } from '../array/dtypes/names.js';
import { dtypeOf } from '../array/dtypes/spelling.js';
import { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { full, ones, zeros } from '../operations/creation/filled.js';
import { columnsOf } from '../operations/grouping/numbering.js';
import { type Slice, slice } from '../operations/indexing/entries.js';
import { flatnonzero, nonzero } from '../operations/indexing/nonzero.js';
import { moveaxis } from '../operations/shape/axes.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { stack } from '../operations/shape/stack.js';
import { flip } from '../routines/manipulation/flip.js';
import { diff } from '../routines/math/differences.js';
import { nomask } from './constant.js';
import type { MaskedLike } from './creation.js';
import { toMasked } from './creation.js';
import { fillArray } from './fill.js';
import type { MaskedArray } from './masked-array.js';
import { byField, eitherMask, maskDType } from './masks.js';
import { paired } from './results.js';

const MAKE_MASK = signature<{ copy?: boolean; shrink?: boolean; dtype?: DTypeLike }>()(['copy', 'shrink', 'dtype']);
const ON_AXIS = signature<{ axis?: number | null }>()(['axis']);
const ON_AXES = signature<{ axis?: Axes }>()(['axis']);

const shrunk = (mask: NDArray, shrink = true): NDArray | false =>
  shrink && !mask.dtype.names && !mask.any().item() ? nomask : mask;

/** The dtype of the mask for data of `ndtype`. */
export const make_mask_descr = (ndtype: DTypeLike): DType => maskDType(dtypeOf(ndtype));

/** A mask that hides nothing. */
export const make_mask_none = (newshape: ShapeLike, dtype: DTypeLike = bool): NDArray =>
  zeros(newshape, make_mask_descr(dtype));

/** `m` as a mask, in which its own masked elements are true. With `shrink`, `nomask` if nothing is. */
export function make_mask(m: MaskedLike, ...rest: Rest<typeof MAKE_MASK>): NDArray | false {
  const { shrink, dtype = bool } = MAKE_MASK('make_mask', rest);
  if (m === nomask) return m;
  return scope(() => {
    const [given, wanted] = [toMasked(m), make_mask_descr(dtype)];
    return given.dtype.names && !wanted.names
      ? ones(given.shape, bool)
      : shrunk(eitherMask(given.data.astype(wanted), given.mask.astype(wanted)), shrink);
  });
}

/** What either mask hides. */
export function mask_or(m1: MaskedLike, m2: MaskedLike, ...rest: Rest<typeof MAKE_MASK>): NDArray | false {
  const { shrink } = MAKE_MASK('mask_or', rest);
  return scope(() => {
    const masks = [m1, m2].filter((each) => each !== nomask).map((each) => toMasked(each).data);
    if (masks.length === 2 && masks[0].dtype !== masks[1].dtype)
      refuse('ValueError', `masks of ${masks[0].dtype} and ${masks[1].dtype} do not go together`);
    return masks.length === 0
      ? nomask
      : shrunk(masks.map((each) => each.astype(maskDType(each.dtype))).reduce(eitherMask), shrink);
  });
}

/** Whether `m` is an array of bools. */
export const is_mask = (m: unknown): boolean => m === nomask || (m instanceof NDArray && m.dtype === bool);

/** Every flag of a mask, field after field. */
export const flatten_mask = (mask: ArrayLike): NDArray =>
  scope(() =>
    stack(
      columnsOf(toArray(mask).ravel()).map((each) => each.astype(bool)),
      1,
    ).ravel(),
  );

function runsOf(flags: NDArray): Slice[] {
  const edges = flatnonzero(diff(concatenate([[false], flags.ravel(), [false]]))).tolist() as number[];
  return edges.flatMap((start, at) => (at % 2 === 0 ? slice(start, edges[at + 1]) : []));
}

/** A slice for each run of masked elements. */
export const clump_masked = (a: MaskedLike): Slice[] => scope(() => runsOf(toMasked(a).mask));

/** A slice for each run of elements that are not masked. */
export const clump_unmasked = (a: MaskedLike): Slice[] => scope(() => runsOf(toMasked(a).mask.not()));

/** The same as `clump_unmasked`. */
export const flatnotmasked_contiguous = clump_unmasked;

/** The same, or with `axis` for each line of a matrix. */
export function notmasked_contiguous(a: MaskedLike, ...rest: Rest<typeof ON_AXIS>): Slice[] | Slice[][] {
  const { axis = null } = ON_AXIS('notmasked_contiguous', rest);
  return scope(() => {
    const { mask } = toMasked(a);
    if (mask.ndim > 2) refuse('ValueError', `notmasked_contiguous takes at most 2 axes, not ${mask.ndim}`);
    return axis === null || mask.ndim === 1 ? runsOf(mask.not()) : Array.from(moveaxis(mask.not(), axis, -1), runsOf);
  });
}

/** The first and the last position that is not masked, or `null`. */
export const flatnotmasked_edges = (a: MaskedLike): NDArray | null =>
  scope(() => {
    const places = flatnonzero(toMasked(a).mask.not());
    return places.length === 0 ? null : places.at([0, -1]);
  });

/** The same, or with `axis` the indices of the first and of the last in each line. */
export function notmasked_edges(a: MaskedLike, ...rest: Rest<typeof ON_AXIS>): NDArray | NDArray[][] | null {
  const { axis = null } = ON_AXIS('notmasked_edges', rest);
  return scope(() => {
    const isShown = toMasked(a).mask.not();
    if (axis === null || isShown.ndim === 1) return flatnotmasked_edges(a);
    const [along, hasAny] = [axisOf(axis, isShown.ndim), isShown.any(axis)];
    const ends: NDArray[] = [
      isShown.argmax(along),
      flip(isShown, along)
        .argmax(along)
        .rsub(isShown.shape[along] - 1),
    ];
    return ends.map((end) => (nonzero(hasAny) as NDArray[]).toSpliced(along, 0, end.at(hasAny)));
  });
}

const linesWithMask = (mask: NDArray, axis: number): NDArray =>
  mask.any(allAxes(mask.ndim).toSpliced(axis, 1), { keepdims: true });

/** The data without the slices along `axis`, or along all, that hold a masked element. */
export function compress_nd(x: MaskedLike, ...rest: Rest<typeof ON_AXES>): NDArray {
  return scope(() => {
    const { data, mask } = toMasked(x);
    const axes = axesOf(ON_AXES('compress_nd', rest).axis, data.ndim);
    return mask.size > 0 && mask.all().item()
      ? zeros(0)
      : axes.reduce((kept: NDArray, axis) => kept.compress(linesWithMask(mask, axis).ravel().not(), axis), data);
  });
}

function matrixOf(name: string, a: MaskedLike): MaskedArray {
  const matrix = toMasked(a);
  return matrix.ndim === 2
    ? matrix
    : refuse('ValueError', `${name} takes a matrix, not shape ${showShape(matrix.shape)}`);
}

/** The same for a matrix. */
export const compress_rowcols = (x: MaskedLike, ...rest: Rest<typeof ON_AXIS>): NDArray =>
  scope(() => compress_nd(matrixOf('compress_rowcols', x), ...rest));
/** The rows without a masked element. */
export const compress_rows = (a: MaskedLike): NDArray => compress_rowcols(a, 0);
/** The columns without a masked element. */
export const compress_cols = (a: MaskedLike): NDArray => compress_rowcols(a, 1);

/** A copy in which the rows (`axis` 0), the columns or both are masked wholly if they are in part. */
export function mask_rowcols(a: MaskedLike, ...rest: Rest<typeof ON_AXIS>): MaskedArray {
  return scope(() => {
    const matrix = matrixOf('mask_rowcols', a);
    const lines = axesOf(ON_AXIS('mask_rowcols', rest).axis, 2).map((axis) => linesWithMask(matrix.mask, axis));
    return paired(matrix.data.copy(), lines.reduce(eitherMask), matrix);
  });
}
/** The same for rows. */
export const mask_rows = (a: MaskedLike): MaskedArray => mask_rowcols(a, 0);
/** The same for columns. */
export const mask_cols = (a: MaskedLike): MaskedArray => mask_rowcols(a, 1);

const dtypeFor = (obj: MaskedLike | DType): DType => (obj instanceof DType ? obj : scope(() => toMasked(obj).dtype));

/** What `filled` uses for this dtype, or that of this value. */
export function default_fill_value(obj: MaskedLike | DType): NDArray {
  const dtype = dtypeFor(obj);
  return fillArray(
    undefined,
    isText(dtype)
      ? flexibleType(dtype.kind as 'U', 3)
      : isInteger(dtype)
        ? int64
        : dtype.kind === 'f'
          ? float64
          : dtype,
  );
}

function extremeFill(obj: MaskedLike | DType, name: 'minimum' | 'maximum'): NDArray {
  return byField(
    ({ dtype, shape }) => {
      if (!isReal(dtype.word) || !'biufc'.includes(dtype.kind)) refuse('TypeError', `${dtype} has no extreme value`);
      const bound = ufunc(name).neutral?.(dtype.scalar) as Scalar;
      return full(shape, dtype.kind === 'c' ? { re: Number(bound), im: Number(bound) } : bound, dtype);
    },
    zeros([], dtypeFor(obj)),
  );
}

/** The value that loses in `minimum`: the greatest of the dtype. */
export const minimum_fill_value = (obj: MaskedLike | DType): NDArray => extremeFill(obj, 'minimum');
/** The value that loses in `maximum`. */
export const maximum_fill_value = (obj: MaskedLike | DType): NDArray => extremeFill(obj, 'maximum');
