// Each gives a result for every slot. Those that need no order are pending scatters, which share their pass.

import { refuse } from '../../compiler/errors.js';
import { bool, float32, float64, int64, isHalf, isReal, isTime } from '../../compiler/types/dtype.js';
import { ufunc } from '../../compiler/ufuncs/table.js';
import { constantNode } from '../array/arguments/scalars.js';
import { ticksArray } from '../array/fields.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { NAT } from '../array/values/dates.js';
import { byPart, imag, real } from '../operations/complex.js';
import { full, zeros } from '../operations/creation/filled.js';
import { iota } from '../operations/creation/ranges.js';
import { numberKeys } from '../operations/grouping/numbering.js';
import { swept } from '../operations/grouping/sweep.js';
import { floatFor, laidAlong } from '../operations/operands.js';
import { reductionDType } from '../operations/reductions/reduce.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { maximum } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { take_along_axis } from '../routines/indexing/along.js';
import type { Grouping, Rows } from './grouping.js';
import { comparable, missingIn } from './missing.js';

const rowNumbers = ({ data }: Rows): NDArray => broadcast_to(laidAlong(iota([data.length]), 0, data.ndim), data.shape);

function needsReal(name: string, { dtype }: NDArray): void {
  if (!isReal(dtype)) refuse('TypeError', `a group's ${name} needs real numbers, not ${dtype}; cast them first`);
}

export function groupTotal(g: Grouping, rows: Rows, name: 'add' | 'multiply'): NDArray {
  const { data } = rows;
  const { kind } = data.dtype;
  if (name === 'add' && kind === 'c') return byPart(data, (part) => groupTotal(g, { ...rows, data: part }, name));
  if (name === 'add' && kind === 'm') {
    const hasNaT = g.reduce('logical_or', rows, data.ne(data), false);
    return where(hasNaT, NAT, g.reduce(name, rows, ticksArray(data), 0)).astype(data.dtype.native);
  }
  needsReal(name === 'add' ? 'sum' : 'product', data);
  const dtype = reductionDType(name, data.dtype, {});
  return g.reduce(name, rows, data.astype(kind === 'f' ? float64 : dtype), name === 'add' ? 0 : 1).astype(dtype);
}

const doubleMean = (g: Grouping, rows: Rows, values: NDArray): NDArray =>
  g.reduce('add', rows, values.astype(float64), 0).div(g.counts(rows));

export function groupMean(g: Grouping, rows: Rows): NDArray {
  const { data } = rows;
  if (data.dtype.kind === 'c') return byPart(data, (part) => groupMean(g, { ...rows, data: part }));
  if (data.dtype.kind === 'm') return groupTotal(g, rows, 'add').div(g.counts(rows));
  needsReal('mean', data);
  return doubleMean(g, rows, data).astype(floatFor(data.dtype));
}

/** In two passes, so that a large mean costs no digits. */
export function groupVariance(g: Grouping, rows: Rows, ddof: number): NDArray {
  const { data, ids } = rows;
  if (data.dtype.kind === 'c')
    return groupVariance(g, { ...rows, data: real(data) }, ddof).add(
      groupVariance(g, { ...rows, data: imag(data) }, ddof),
    );
  needsReal('variance', data);
  const gaps = data.astype(float64).sub(doubleMean(g, rows, data).at(ids));
  return g
    .reduce('add', rows, gaps.mul(gaps), 0)
    .div(maximum(g.counts(rows).sub(ddof), 0))
    .astype(floatFor(data.dtype));
}

/** Real numbers in the order of `data`. */
const ordinal = (data: NDArray): NDArray =>
  isReal(data.dtype) ? data : numberKeys([comparable(data).ravel()]).ids.reshape(data.shape);

function realExtreme(g: Grouping, rows: Rows, values: NDArray, name: 'minimum' | 'maximum'): NDArray {
  const wide = isHalf(values.dtype) ? values.astype(float32) : values;
  const neutral = fromNode(constantNode(ufunc(name).neutral?.(wide.dtype.scalar) ?? 0, wide.dtype.native, []));
  return g.reduce(name, rows, wide, neutral).astype(values.dtype.native);
}

/** The first or last row that counts and where `holds`, or -1. */
export function groupRow(g: Grouping, rows: Rows, name: 'minimum' | 'maximum', holds?: NDArray): NDArray {
  const none = name === 'minimum' ? rows.data.length : -1;
  const found = g.reduce(name, rows, holds ? where(holds, rowNumbers(rows), none) : rowNumbers(rows), none);
  return where(found.ge(0).and(found.lt(rows.data.length)), found, -1);
}

/** The row of each extreme. As in NumPy, the first NaN or NaT counts as both. */
export function groupExtremeRow(g: Grouping, rows: Rows, name: 'minimum' | 'maximum'): NDArray {
  const { data, ids } = rows;
  const values = isTime(data.dtype) ? ticksArray(data) : ordinal(data);
  const best = groupRow(g, rows, 'minimum', values.eq(realExtreme(g, rows, values, name).at(ids)));
  const missing = missingIn({ data, mask: undefined });
  const firstMissing = missing && groupRow(g, rows, 'minimum', missing);
  return firstMissing ? where(firstMissing.ge(0), firstMissing, best) : best;
}

/** NaN or NaT where `isAbsent`, if the dtype has one. */
export const blankWhere = (isAbsent: NDArray, values: NDArray): NDArray =>
  'fcmM'.includes(values.dtype.kind)
    ? where(isAbsent, full([], isTime(values.dtype) ? 'NaT' : NaN, values.dtype), values)
    : values;

/** The element of each column of `data` at `positions`, of which -1 is none. */
export const picked = (data: NDArray, positions: NDArray): NDArray =>
  data.length === 0
    ? zeros(positions.shape, data.dtype)
    : blankWhere(positions.lt(0), take_along_axis(data, positions, 0));

export function groupExtreme(g: Grouping, rows: Rows, name: 'minimum' | 'maximum'): NDArray {
  const { data, skip } = rows;
  if (!isReal(data.dtype)) return picked(data, groupExtremeRow(g, rows, name));
  const extremes = realExtreme(g, rows, data, name);
  return skip ? blankWhere(g.counts(rows).eq(0), extremes) : extremes;
}

export const groupTruth = (g: Grouping, rows: Rows, name: 'logical_or' | 'logical_and'): NDArray =>
  g.reduce(name, rows, rows.data.astype(bool), name === 'logical_and');

/** For each row, not each slot. */
export function runningWithin(g: Grouping, { ids, data, skip }: Rows): NDArray {
  const ofPart = (part: NDArray): NDArray => runningWithin(g, { ids, data: part, skip, isMasked: false });
  if (data.dtype.kind === 'c') return byPart(data, ofPart);
  if (data.dtype.kind === 'm')
    return where(ofPart(data.ne(data)).gt(0), NAT, ofPart(ticksArray(data))).astype(data.dtype.native);
  needsReal('cumsum', data);
  const [name, wide] =
    data.dtype.kind === 'f' ? (['running_f64', float64] as const) : (['running_i64', int64] as const);
  const sources = [
    (skip ? where(skip, 0, data) : data).astype(wide),
    broadcast_to(laidAlong(ids, 0, data.ndim), data.shape),
  ];
  return swept({ name, settings: [g.slots] }, wide, sources).astype(reductionDType('add', data.dtype, {}));
}
