// Reductions and scans that leave out what is masked.

import { refuse } from '../../compiler/errors.js';
import { type DType, float16, float32, float64, isHalf, isInteger, isTime } from '../../compiler/types/dtype.js';
import type { UfuncName } from '../../compiler/ufuncs/table.js';
import { type Axes, numberOf } from '../array/arguments/integers.js';
import { signature } from '../array/arguments/keywords.js';
import type { DTypeLike } from '../array/dtypes/names.js';
import { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { type ReduceOptions, reduce } from '../operations/reductions/reduce.js';
import { into } from '../operations/ufuncs/deliver.js';
import { absolute, isfinite, sqrt } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { withoutFields } from './creation.js';
import type { MaskedArray } from './masked-array.js';
import { intoMasked, paired } from './results.js';

interface Keywords {
  axis?: Axes;
  dtype?: DTypeLike | null;
  out?: MaskedArray | null;
  keepdims?: boolean;
  /** The divisor is the number of elements that are not masked, minus this. */
  ddof?: number;
  /** What masked elements count as. By default, a value that never wins. */
  fill_value?: ArrayLike | null;
}

type Some<Keys extends keyof Keywords> = Pick<Keywords, 'axis' | Keys>;

export const COUNTED = signature<Some<'keepdims'>>()(['axis', 'keepdims']);
export const TOTAL = signature<Some<'dtype' | 'out' | 'keepdims'>>()(['axis', 'dtype', 'out', 'keepdims']);
export const SPREAD = signature<Some<'dtype' | 'out' | 'ddof' | 'keepdims'>>()([
  'axis',
  'dtype',
  'out',
  'ddof',
  'keepdims',
]);
export const BOUND = signature<Some<'out' | 'fill_value' | 'keepdims'>>()(['axis', 'out', 'fill_value', 'keepdims']);
export const POSITION = signature<Some<'fill_value' | 'keepdims'> & { out?: NDArray | null }>()(
  ['axis', 'fill_value', 'out'],
  ['keepdims'],
);
export const VERDICT = signature<Some<'out' | 'keepdims'>>()(['axis', 'out', 'keepdims']);
export const RUNNING = signature<Some<'dtype' | 'out'>>()(['axis', 'dtype', 'out']);

/** The value of `dtype` that no other is above (`'max'`) or below (`'min'`). */
function limitOf(dtype: DType, side: 'min' | 'max'): ArrayLike {
  const sign = side === 'max' ? 1 : -1;
  if (dtype.kind === 'b') return side === 'max';
  if (dtype.kind === 'f') return sign * Infinity;
  if (dtype.kind === 'c') return { re: sign * Infinity, im: sign * Infinity };
  if (isTime(dtype)) return toArray(BigInt(sign) * (2n ** 63n - 1n)).astype(dtype);
  if (!isInteger(dtype)) refuse('TypeError', `masked ${dtype} has no least or greatest value; use compressed()`);
  const span = 2n ** BigInt(8 * dtype.itemsize);
  const least = dtype.kind === 'u' ? 0n : -span / 2n;
  return side === 'max' ? least + span - 1n : least;
}

const countIn = ({ mask }: MaskedArray, { axis, keepdims }: Keywords): NDArray => mask.not().sum({ axis, keepdims });

const unlessAllMasked = (result: NDArray, { mask }: MaskedArray, { axis, keepdims }: Keywords): MaskedArray =>
  paired(result, mask.all({ axis, keepdims }));

const totalBy =
  (name: UfuncName, neutral: number) =>
  (a: MaskedArray, options: Keywords): MaskedArray =>
    unlessAllMasked(reduce(name, a.filled(neutral), options as ReduceOptions), a, options);

const contenders = (a: MaskedArray, side: 'min' | 'max', fill: Keywords['fill_value']): NDArray =>
  a.filled({ fill_value: fill ?? limitOf(a.dtype, side === 'min' ? 'max' : 'min') });

const extremeBy =
  (side: 'min' | 'max') =>
  (a: MaskedArray, { fill_value, axis, keepdims }: Keywords): MaskedArray =>
    unlessAllMasked(contenders(a, side, fill_value)[side]({ axis, keepdims }), a, { axis, keepdims });

const positionBy =
  (side: 'min' | 'max') =>
  (a: MaskedArray, { fill_value, ...options }: Keywords): NDArray =>
    contenders(a, side, fill_value)[`arg${side}`](options as object);

const runningBy =
  (name: 'cumsum' | 'cumprod', neutral: number) =>
  (a: MaskedArray, options: Keywords): MaskedArray => {
    const result = a.filled(neutral)[name](options as object);
    return paired(result, a.mask.reshape(result.shape));
  };

/** `total / count`, masked where the count is not positive; and in an array, as NumPy has it, where it is not finite. */
function perElement(total: NDArray, count: NDArray): MaskedArray {
  const result: NDArray = total.div(count);
  return paired(result, result.ndim === 0 ? count.le(0) : count.le(0).or(isfinite(result).not()));
}

function meanOf(a: MaskedArray, { axis, keepdims, dtype }: Keywords): MaskedArray {
  const isHalves = isHalf(a.dtype) && !dtype;
  const usual = isHalves ? float32 : 'biu'.includes(a.dtype.kind) ? float64 : undefined;
  const result = perElement(a.filled(0).sum({ axis, keepdims, dtype: dtype ?? usual }), countIn(a, { axis, keepdims }));
  return isHalves ? result.astype(float16) : result;
}

function varianceIn(a: MaskedArray, { ddof = 0, ...options }: Keywords): MaskedArray {
  const { axis, keepdims } = options;
  const distance: NDArray = absolute(a.data.sub(meanOf(a, { ...options, keepdims: true }).data));
  const squares = where(a.mask, 0, distance.mul(distance));
  const { data, mask } = perElement(squares.sum({ axis, keepdims }), countIn(a, options).sub(numberOf('ddof', ddof)));
  return paired(data, mask.or(isfinite(data).not()));
}

function deviationIn(a: MaskedArray, options: Keywords): MaskedArray {
  const { data, mask } = varianceIn(a, options);
  return paired(sqrt(data), mask);
}

const rangeIn = (a: MaskedArray, options: Keywords): MaskedArray =>
  extremeBy('max')(a, options).sub(extremeBy('min')(a, options));

const REDUCTIONS = {
  count: [COUNTED, countIn],
  sum: [TOTAL, totalBy('add', 0)],
  prod: [TOTAL, totalBy('multiply', 1)],
  any: [VERDICT, totalBy('logical_or', 0)],
  all: [VERDICT, totalBy('logical_and', 1)],
  mean: [TOTAL, meanOf],
  var: [SPREAD, varianceIn],
  std: [SPREAD, deviationIn],
  min: [BOUND, extremeBy('min')],
  max: [BOUND, extremeBy('max')],
  ptp: [BOUND, rangeIn],
  argmin: [POSITION, positionBy('min')],
  argmax: [POSITION, positionBy('max')],
  cumsum: [RUNNING, runningBy('cumsum', 0)],
  cumprod: [RUNNING, runningBy('cumprod', 1)],
} as const;

/** The reductions and scans that masked arrays have. */
export type ReductionName = keyof typeof REDUCTIONS;

/** The reduction or scan `name` of `value`. The result fits the caller's signature. */
export function reduceMasked<Result>(name: ReductionName, value: unknown, rest: readonly unknown[]): Result {
  const [read, run] = REDUCTIONS[name];
  const { out, ...options } = read(name, rest) as Omit<Keywords, 'out'> & { out?: unknown };
  return scope(() => {
    const result = run(withoutFields(name, value), options);
    return result instanceof NDArray ? into(result, out as NDArray) : intoMasked(result, out);
  }) as Result;
}
