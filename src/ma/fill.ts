// The values that stand in for masked ones.

import { refuse } from '../../compiler/errors.js';
import { type DType, isTime } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import { isPlainObject } from '../array/arguments/describe.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { ownNode } from '../array/nodes/cast.js';
import { checkBroadcastsTo } from '../array/nodes/views.js';
import { scope } from '../array/scope.js';
import { dataNode, toArray } from '../array/values/convert.js';
import { zeros } from '../operations/creation/filled.js';
import { where } from '../operations/ufuncs/where.js';
import type { MaskedArray } from './masked-array.js';
import { byField } from './masks.js';

const USUAL: Readonly<Record<string, unknown>> = {
  b: true,
  i: 999999n,
  u: 999999n,
  f: 1e20,
  c: 1e20,
  S: 'N/A',
  U: 'N/A',
  O: '?',
};

function usualFor({ dtype }: NDArray): NDArray {
  if (isTime(dtype)) return fromNode(dataNode('NaT', dtype));
  return dtype.kind === 'V' ? zeros([], dtype) : toArray(USUAL[dtype.kind]).astype(dtype);
}

/** `value` as an array of `dtype`, or NumPy's default fill value if there is none. */
export function fillArray(value: unknown, dtype: DType): NDArray {
  if (value === undefined || value === null) return scope(() => byField(usualFor, zeros([], dtype)));
  return fromNode(ownNode(dataNode(value, dtype)));
}

/** `value` as a plain element of `dtype`, which no `scope` can dispose of. */
export function fillItem(value: unknown, dtype: DType): unknown {
  return scope(() => {
    const fill = fillArray(value, dtype);
    if (fill.size !== 1) refuse('ValueError', `fill_value must be one value, not shape ${showShape(fill.shape)}`);
    const exact: unknown = fill.item({ bigint: true });
    return isExact(exact) ? fill.item() : exact;
  });
}

/** The fill value that was chosen for `like`, cast to `dtype`. Only a number carries over to another dtype. */
export function inheritedFill(like: MaskedArray | undefined, dtype: DType): unknown {
  if (like?.chosenFill === undefined || like.dtype === dtype) return like?.chosenFill;
  if (!'biufc'.includes(like.dtype.kind) || !'biufcSU'.includes(dtype.kind)) return undefined;
  return scope(() => fillItem(fillArray(like.chosenFill, like.dtype).astype(dtype), dtype));
}

/** Whether numbers can hold all the integers in `value`. */
function isExact(value: unknown): boolean {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value));
  return !(Array.isArray(value) || isPlainObject(value)) || Object.values(value).every(isExact);
}

/** A copy of `data` with `fill` where `mask` holds. */
export function fillIn(data: NDArray, mask: NDArray, fill: NDArray): NDArray {
  checkBroadcastsTo(fill.shape, data.shape);
  const choose = (values: NDArray, hidden: NDArray, instead: NDArray): NDArray =>
    where(hidden, instead, values).astype(values.dtype, { copy: false });
  return byField(choose, data, mask, fill);
}
