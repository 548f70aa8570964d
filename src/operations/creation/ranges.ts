// Arrays that are a formula of the position. They fuse into whatever reads them.

import { refuse } from '../../../compiler/errors.js';
import { timeType } from '../../../compiler/types/composite.js';
import {
  type DType,
  float32,
  float64,
  int64,
  isHalf,
  isInteger,
  isReal,
  isTime,
  type NumberName,
} from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { type Scalar, toScalar } from '../../../compiler/types/scalar.js';
import type { Shape } from '../../../compiler/types/shape.js';
import { nodeOf } from '../../../runtime/graph/lazy.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { isDate } from '../../array/arguments/describe.js';
import { checkShape, countOf, type IntegerLike, integerOf, numberOf } from '../../array/arguments/integers.js';
import { oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { fit, weakOf } from '../../array/arguments/scalars.js';
import type { DTypeLike } from '../../array/dtypes/names.js';
import { type NameOf, optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode, made } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { NAT } from '../../array/values/dates.js';
import { isOpen } from '../../array/values/encode.js';
import { moveaxis } from '../shape/axes.js';
import { broadcast_shapes } from '../shape/broadcast.js';
import { callUfunc } from '../ufuncs/call.js';
import { operandOf, typeOf } from '../ufuncs/operands.js';
import { where } from '../ufuncs/where.js';
import { timeScalar } from './moments.js';

/** Each element's position in C order. */
export const iota = (shape: Shape): NDArray<'int64'> => fromNode(nodeOf({ kind: 'iota' }, int64, checkShape(shape)));

type Bound = number | bigint | NDArray;
type Moment = Bound | string | Date;
type Bounds =
  [stop: Bound] | [start: Bound, stop: Bound | null] | [start: Bound, stop: Bound | null, step: Bound | null];

const ARANGE = signature<{ stop?: Bound | null; step?: Bound | null; dtype?: DTypeLike | null }>()([
  'stop',
  'step',
  'dtype',
]);

/** A whole bound as a bigint, any other as a number. */
function boundOf(value: unknown): Scalar {
  if (value instanceof NDArray && value.ndim === 0)
    return isInteger(value.dtype) ? BigInt(value.item({ bigint: true }) as Scalar) : Number(value);
  const number = typeof value === 'bigint' ? value : numberOf('a bound of arange', value);
  return weakOf(number) === 'integer' ? BigInt(number) : number;
}

function rangeLength(start: Scalar, stop: Scalar, step: Scalar): number {
  if (Number(step) === 0) refuse('ValueError', 'the step of arange must not be zero');
  const span =
    typeof start === 'bigint' && typeof stop === 'bigint' ? Number(stop - start) : Number(stop) - Number(start);
  const length = Math.ceil(span / Number(step));
  if (Number.isNaN(length) || length === Infinity)
    refuse('ValueError', `arange(${start}, ${stop}, ${step}) has no finite length`);
  return Math.max(0, length);
}

/** Evenly stepped values from `start` (0) up to but without `stop`: int64 if all bounds are whole, else float64. */
export function arange(
  ...bounds: Bounds | [start: Bound, options: { stop?: Bound; step?: Bound }]
): NDArray<'int64' | 'float64'>;
export function arange<const T extends DTypeLike>(
  ...args:
    | [...Bounds, options: { stop?: Bound; step?: Bound; dtype: T }]
    | [start: Bound, stop: Bound | null, step: Bound | null, dtype: T]
): NDArray<NameOf<T>>;
export function arange(
  start: Moment,
  stop: Moment,
  ...rest: [step?: Bound, options?: { dtype?: DTypeLike }] | [options: { step?: Bound; dtype?: DTypeLike }]
): NDArray<'datetime64'>;
export function arange(first: Moment, ...rest: unknown[]): NDArray {
  const options = ARANGE('arange', rest);
  const given = options.stop === undefined || options.stop === null ? [0, first] : [first, options.stop];
  const asked = optionalDType(options.dtype);
  const isMoment = (bound: unknown): boolean =>
    typeof bound === 'string' || isDate(bound) || (bound instanceof NDArray && isTime(bound.dtype));
  if ((asked && isTime(asked)) || given.some(isMoment)) return timeRange(given[0], given[1], options.step ?? 1, asked);
  if (asked && !isReal(asked))
    return scope(() => arange(given[0] as Bound, given[1] as Bound, options.step ?? 1).astype(asked));
  const [start, stop, step] = [...given, options.step ?? 1].map(boundOf);
  const dtype = asked ?? ([start, stop, step].every((bound) => typeof bound === 'bigint') ? int64 : float64);
  const length = rangeLength(start, stop, step);
  checkAllocatable(length * dtype.itemsize);
  if (dtype.kind === 'b' && length > 2) refuse('TypeError', `a bool arange has at most 2 elements, not ${length}`);

  // As in NumPy, the step is the difference of the first two elements as the dtype holds them.
  const second = typeof start === 'bigint' && typeof step === 'bigint' ? start + step : Number(start) + Number(step);
  const [a, b] = [length > 0 ? fit(start, dtype) : 0, length > 1 ? fit(second, dtype) : 0];
  const working: DType = dtype.kind !== 'f' ? int64 : isHalf(dtype) ? float32 : dtype.native;
  const delta = length < 2 ? 1 : working === int64 ? toScalar(BigInt(b) - BigInt(a), 'i64') : Number(b) - Number(a);
  return scope(() => {
    let values: NDArray = iota([length]).astype(working, { copy: false });
    if (Number(delta) !== 1) values = values.mul(delta);
    if (Number(a) !== 0) values = values.add(toScalar(a, working.scalar));
    return values.astype(dtype, { copy: false });
  });
}

/** The keywords of `linspace`. */
export interface LinspaceOptions {
  /** The number of values, 50 by default. */
  num?: IntegerLike;
  /** Whether `stop` is the last value. True by default. */
  endpoint?: boolean;
  dtype?: DTypeLike | null;
  /** Where the values' axis goes, if `start` or `stop` is an array. */
  axis?: number;
}

const LINSPACE = signature<LinspaceOptions & { retstep?: boolean }>()(['num', 'endpoint', 'retstep', 'dtype', 'axis']);
type Spacing<Extra> =
  | [options?: LinspaceOptions & Extra]
  | [num: IntegerLike, options?: LinspaceOptions & Extra]
  | [num: IntegerLike, endpoint: boolean, options?: LinspaceOptions & Extra];

/** `num` evenly spaced values from `start` to `stop`. With `retstep`, also the step between them. */
export function linspace(
  start: number,
  stop: number,
  num?: number,
  options?: { endpoint?: boolean },
): NDArray<'float64'>;
export function linspace(start: ArrayLike, stop: ArrayLike, ...rest: Spacing<{ retstep?: false }>): NDArray<NumberName>;
export function linspace(
  start: ArrayLike,
  stop: ArrayLike,
  ...rest: Spacing<{ retstep: true }>
): [NDArray<NumberName>, NDArray<NumberName>];
export function linspace(start: ArrayLike, stop: ArrayLike, ...rest: unknown[]): NDArray | NDArray[] {
  const { num = 50, endpoint = true, retstep, dtype, axis = 0 } = LINSPACE('linspace', rest);
  const count = countOf('the number of samples', num);
  checkAllocatable(count * 8);
  const intervals = endpoint ? count - 1 : count;
  return scope(() => {
    const working = promote([typeOf(operandOf(start)), typeOf(operandOf(stop)), 'float']);
    const [from, to] = [start, stop].map((bound) => toArray(bound).astype(working));
    const positions = iota([count, ...broadcast_shapes(from.shape, to.shape).map(() => 1)]);
    const step = intervals > 0 ? to.sub(from).div(intervals) : toArray(NaN);
    let values: NDArray = positions
      .astype(working)
      .mul(intervals > 0 ? step : to.sub(from))
      .add(from);
    if (endpoint && count > 1) values = where(positions.eq(count - 1), to, values);
    const target = optionalDType(dtype) ?? working;
    values = (isInteger(target) ? callUfunc('floor', [values]) : values).astype(target);
    if (axis !== 0) values = moveaxis(values, 0, axis).copy();
    return retstep ? [values, step] : values;
  });
}

const EYE = signature<{ M?: IntegerLike | null; k?: IntegerLike; dtype?: DTypeLike | null; order?: 'C' | 'F' }>()([
  'M',
  'k',
  'dtype',
  'order',
]);

/** An `N` by `M` matrix with ones on diagonal `k` and zeros elsewhere, float64 by default. */
export function eye(N: IntegerLike, ...rest: Rest<typeof EYE>): NDArray<NumberName> {
  const { M, k = 0, dtype, order = 'C' } = EYE('eye', rest);
  const [rows, columns, type] = [countOf('N', N), countOf('M', M ?? N), optionalDType(dtype) ?? float64];
  checkAllocatable(rows * columns * type.itemsize);
  const layout = { order: oneOf('order', order, ['C', 'F']) };
  return scope(
    (): Made =>
      made(
        iota([rows, 1])
          .add(integerOf('k', k))
          .eq(iota([columns]))
          .astype(isReal(type) ? 'bool' : 'int8', { copy: false })
          .astype(type, layout),
      ),
  );
}

/** `arange` where a bound or the dtype is a date or a duration. After a date, `stop` may be a duration or a count. */
function timeRange(start: unknown, stop: unknown, step: unknown, wanted: DType | undefined): Made {
  return scope(() => {
    const asBound = (bound: unknown): NDArray =>
      typeof bound === 'string' ? timeScalar(wanted?.kind === 'm' ? 'm' : 'M', bound, undefined) : toArray(bound);
    const [first, second, stride] = [start, stop, step].map(asBound);
    const last = first.dtype.kind === 'M' && second.dtype.kind !== 'M' ? first.add(second) : second;
    const common = promote([
      ...[first, last, stride].map(({ dtype }) => dtype).filter(isTime),
      ...(wanted ? [wanted] : []),
    ]);
    const dtype = wanted && !isOpen(wanted) ? wanted : common;
    if (dtype.kind === 'M' && isOpen(dtype))
      refuse('ValueError', "a range of dates needs a unit, as in dtype: 'M8[D]'");
    const bounds = [first.astype(dtype), last.astype(dtype), stride.astype(timeType('m', dtype.makeup?.tick))];
    const [from, to, by] = bounds.map((bound) => bound.astype('int64').item({ bigint: true }));
    if ([from, to, by].includes(NAT)) refuse('ValueError', 'a bound of arange must not be NaT');
    return made(arange(from, to, by).astype(dtype));
  });
}
