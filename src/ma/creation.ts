// Masked arrays from data.

import { refuse } from '../../compiler/errors.js';
import { DType, type DTypeName, float64 } from '../../compiler/types/dtype.js';
import { describe } from '../array/arguments/describe.js';
import { allAxes, MAX_DIMENSIONS, type ShapeLike } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { isBare } from '../array/arguments/scalars.js';
import type { DTypeLike, NameOf } from '../array/dtypes/names.js';
import { optionalDType } from '../array/dtypes/spelling.js';
import { NDArray } from '../array/ndarray.js';
import { overrides } from '../array/override.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, DataOf, RecordLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { listShape } from '../array/values/lists.js';
import { array, type WithDType, type WithoutDType } from '../operations/creation/copies.js';
import { zeros } from '../operations/creation/filled.js';
import { expand_dims } from '../operations/shape/axes.js';
import { stack } from '../operations/shape/stack.js';
import { type MaskedConstant, masked } from './constant.js';
import { inheritedFill } from './fill.js';
import { MaskedArray } from './masked-array.js';
import { eitherMask, maskDType, maskFor } from './masks.js';

/** Whatever can stand for a masked array. */
export type MaskedLike = ArrayLike | MaskedArray | MaskedConstant | readonly MaskedLike[];

/** The dtype of `np.ma.array(a)`. */
export type MaskedOf<A> = A extends MaskedArray<infer Name> ? Name : A extends ArrayLike ? DataOf<A> : DTypeName;

/** The keywords of `np.ma.array`. */
export interface MaskedOptions {
  /** True for what is masked: one flag, one for each element, or one for each field of each record. */
  mask?: ArrayLike | RecordLike | null;
  /** What `filled` puts in the place of masked elements. */
  fill_value?: unknown;
  /** Whether to copy the data. By default an array's memory is shared. */
  copy?: boolean;
  /** The least number of axes. */
  ndmin?: number;
  /** With `false`, `mask` replaces that of `data`. */
  keep_mask?: boolean;
  /** Has no effect: a mask always has the shape of its data. */
  shrink?: boolean;
}

type Keywords = MaskedOptions & { dtype?: DTypeLike | null };

const MASKED = signature<Keywords>()(['dtype', 'copy'], ['mask', 'fill_value', 'ndmin', 'keep_mask', 'shrink']);

/** Whether `value` is masked data, or a list with some in it. */
export function holdsMasked(value: unknown, depth = 0): boolean {
  return Array.isArray(value)
    ? depth < MAX_DIMENSIONS && value.some((each) => holdsMasked(each, depth + 1))
    : overrides(value);
}

/** `masked`, or lists that hold it or masked arrays, as one masked array; nothing for any other value. */
function fromMaskedItems(value: unknown, dtype: Keywords['dtype']): MaskedArray | undefined {
  if (value === masked) return masked_all([], dtype ?? float64);
  // Lists that contain themselves or are too large are refused before they are searched.
  listShape(value);
  if (!Array.isArray(value) || !holdsMasked(value)) return undefined;
  const items = value.map((each) => (each === masked ? undefined : create(each, { dtype })));
  const blank = masked_all([], dtype ?? items.find(Boolean)?.dtype ?? float64);
  return joined(
    'stack',
    items.map((each) => each ?? blank),
    (each) => stack(each),
  );
}

function create(
  source: unknown,
  { mask: flagged, fill_value, dtype, copy, ndmin = 0, keep_mask = true }: Keywords,
): MaskedArray<never> {
  return scope(() => {
    const old = source instanceof MaskedArray ? (source as MaskedArray) : fromMaskedItems(source, dtype);
    const given = old?.data ?? source;
    const mask = flagged instanceof MaskedArray ? flagged.data : flagged;
    const data = array(given, { dtype: dtype as DTypeLike, copy: copy || !(given instanceof NDArray) ? true : null });
    const isShared = data === given;
    const kept = old && (isShared ? old.arrays[1].view() : old.arrays[1].astype(maskDType(data.dtype)));
    const flags = kept && !mask ? kept : maskFor(data, mask);
    const result = new MaskedArray<never>(
      isShared ? data.view() : data,
      kept && mask && keep_mask ? eitherMask(kept, flags) : flags,
    );
    result.fill_value = fill_value ?? inheritedFill(old, data.dtype);
    if (data.ndim >= ndmin) return result;
    const [raised, hidden] = result.arrays.map((each) => expand_dims(each, allAxes(ndmin - data.ndim)));
    return new MaskedArray<never>(raised, hidden, result.chosenFill);
  });
}

/** A masked array of `data`. What `data` masks already stays masked. */
export function maskedArray<A extends MaskedLike>(
  data: A,
  ...rest: WithoutDType<MaskedOptions>
): MaskedArray<MaskedOf<A>>;
export function maskedArray<const T extends DTypeLike>(
  data: unknown,
  ...rest: WithDType<T, MaskedOptions>
): MaskedArray<NameOf<T>>;
export function maskedArray(data: unknown, ...rest: unknown[]): unknown {
  return create(data, MASKED('ma.array', rest));
}

const MASK_FIRST = signature<Keywords>()(['mask', 'dtype', 'copy'], ['fill_value', 'ndmin', 'keep_mask', 'shrink']);

/** As `array`, but the mask comes second. A dtype in that place is still taken for one. */
export const masked_array = ((data: unknown, ...rest: unknown[]): unknown => {
  const [second] = rest;
  const isDType =
    typeof second === 'string' ||
    second instanceof DType ||
    (Array.isArray(second) && second.flat(2).some((each) => typeof each === 'string'));
  return create(data, (isDType ? MASKED : MASK_FIRST)('ma.masked_array', rest));
}) as typeof maskedArray &
  (<A extends MaskedLike>(data: A, ...rest: Rest<typeof MASK_FIRST>) => MaskedArray<MaskedOf<A>>);

/** An argument as a masked array. A whole bare number is int64, as Python's would be. */
export const toMasked = (value: unknown): MaskedArray =>
  value instanceof MaskedArray ? value : scope(() => create(isBare(value) ? toArray(value) : value, {}));

const MASKED_ALL = signature<{ dtype?: DTypeLike | null }>()(['dtype']);

/** A new array in which every element is masked. */
export function masked_all(shape: ShapeLike, ...rest: Rest<typeof MASKED_ALL>): MaskedArray {
  const dtype = optionalDType(MASKED_ALL('masked_all', rest).dtype) ?? float64;
  return scope(() => create(zeros(shape, dtype), { mask: true }));
}

export function joined(name: string, parts: unknown, join: (arrays: NDArray[]) => NDArray): MaskedArray {
  if (!(Array.isArray(parts) || parts instanceof MaskedArray || parts instanceof NDArray))
    refuse('TypeError', `${name} takes a list of arrays, not ${describe(parts)}`);
  return scope(() => {
    const arrays = Array.from(parts as Iterable<unknown>, toMasked);
    return new MaskedArray(join(arrays.map(({ data }) => data)), join(arrays.map(({ mask }) => mask)));
  });
}

/** `value` as a masked array with one flag for each element. */
export function withoutFields(name: string, value: unknown): MaskedArray {
  const a = toMasked(value);
  return a.dtype.names
    ? refuse('TypeError', `${name} does not work on masked records; apply it to each field(name)`)
    : a;
}
