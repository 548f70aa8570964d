// Changing the unit of dates and durations without changing a value.

import { type DType, int64 } from '../../../compiler/types/dtype.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import type { NDArray } from '../../array/ndarray.js';
import type { Column } from '../../records/columns.js';

/** The units of timestamps and durations, by Arrow's number for them. */
export const ARROW_UNITS: readonly string[] = ['s', 'ms', 'us', 'ns'];

export const unitOf = (dtype: DType): string => dtype.makeup?.tick?.unit ?? '';

/** The dtype of Arrow's timestamps or durations that can count times of `dtype`, if there is one. */
export function arrowTimeType(dtype: DType): DType | undefined {
  const unit = ['W', 'D', 'h', 'm'].includes(unitOf(dtype)) ? 's' : unitOf(dtype);
  return ARROW_UNITS.includes(unit) ? dtypeOf(`${dtype.kind}8[${unit}]`) : undefined;
}

/** Where a column of times is masked or NaT. */
export const missingTimes = ({ data, mask }: Column): NDArray => (mask ? mask.or(data.ne(data)) : data.ne(data));

/** A column of times as `dtype`, unless that would cut a value short or overflow. */
export function exactlyAs(column: Column, dtype: DType): NDArray | undefined {
  const { data } = column;
  if (data.dtype === dtype) return data;
  const cast = data.astype(dtype);
  return cast.astype(data.dtype).eq(data).or(missingTimes(column)).all().item() ? cast : undefined;
}

/** A column of durations in one of Arrow's units, if that holds them all. */
export function arrowDurations(column: Column): NDArray | undefined {
  const dtype = arrowTimeType(column.data.dtype);
  return dtype && exactlyAs(column, dtype);
}

/** The dtype of times that a file's metadata spells, if it spells one. */
export function notedTimeType(spelling: unknown): DType | undefined {
  const isTimeType = /^[<>=]?[mM]8(\[([1-9]\d{0,8})?([YMWDhms]|[munpfa]s)\])?$/;
  return typeof spelling === 'string' && isTimeType.test(spelling) ? dtypeOf(spelling).native : undefined;
}

/** `column` as durations of `dtype`, if it holds plain int64 that can count them. */
export function countedAs(column: Column, dtype: DType | undefined): Column {
  if (column.data.dtype !== int64 || dtype?.kind !== 'm') return column;
  return { ...column, data: column.data.astype(dtype) };
}
