// The formats whose libraries are loaded only when a command needs them.

import { refuse } from '../../../compiler/errors.js';
import { float64, isInteger, isText, object_ } from '../../../compiler/types/dtype.js';
import { blankWhere } from '../../analytics/aggregates.js';
import type { NDArray } from '../../array/ndarray.js';
import type { Columns } from '../../io/columns.js';
import { MaskedArray } from '../../ma/masked-array.js';
import { full, zeros } from '../../operations/creation/filled.js';
import { absolute } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { from_columns } from '../../records/columns.js';
import '../../ma/methods.js';

export const parquet = () => import('../parquet.js');

export const arrow = () =>
  import('../arrow.js').catch((error) =>
    error?.code === 'ERR_MODULE_NOT_FOUND'
      ? refuse('OSError', 'Arrow files need the package apache-arrow; install it')
      : Promise.reject(error),
  );

/** Formulas take no masks, so nulls become what `read_csv` makes of missing values. */
function withoutMask({ data, mask }: MaskedArray): NDArray {
  const { kind } = data.dtype;
  const isExact =
    isInteger(data.dtype) &&
    absolute(data.astype(float64))
      .lt(2 ** 53)
      .or(mask)
      .all()
      .item();
  if ('fmM'.includes(kind) || isExact) return blankWhere(mask, isExact ? data.astype(float64) : data);
  return isText(data.dtype)
    ? where(mask, zeros([], data.dtype), data)
    : where(mask, full([], null as never, object_), data.astype(object_));
}

export const recordsOfColumns = (columns: Columns): NDArray =>
  from_columns(
    new Map(Object.entries(columns).map(([name, a]) => [name, a instanceof MaskedArray ? withoutMask(a) : a])),
  ).compute();
