// Dates and durations are int64 ticks, of which the least is NaT. Their casts and ufuncs are formulas over those.

import { refuse } from '../../compiler/errors.js';
import { timeType } from '../../compiler/types/composite.js';
import { type DType, float64, int64, isTime } from '../../compiler/types/dtype.js';
import { commonTickOf, isNumeric, isStrong } from '../../compiler/types/promotion.js';
import { countsMonths, showTick, type Tick, tickOf, tickRatio } from '../../compiler/types/ticks.js';
import { Lazy } from '../../runtime/graph/lazy.js';
import { selectionIn } from '../array/core.js';
import { ticksArray } from '../array/fields.js';
import type { KindRules } from '../array/kinds.js';
import type { NDArray } from '../array/ndarray.js';
import { convertNode } from '../array/nodes/cast.js';
import { fromWords, partNode } from '../array/nodes/parts.js';
import { reshapeNode } from '../array/nodes/views.js';
import { NAT } from '../array/values/dates.js';
import { pairOf } from '../operations/complex.js';
import { type ReduceOptions, reduce } from '../operations/reductions/reduce.js';
import { accumulate } from '../operations/reductions/scans.js';
import { keyColumns } from '../operations/sorting/keys.js';
import { COMPARISONS } from '../operations/ufuncs/build.js';
import { type Operand, operandAs, typeOf } from '../operations/ufuncs/operands.js';
import { Real } from '../operations/ufuncs/real.js';
import { where } from '../operations/ufuncs/where.js';
import { castRaw } from './text.js';

const ticksIn = (node: Lazy): Real => new Real(partNode(node, node.dtype.word));
const timeNode = ({ node }: Real, dtype: DType): Lazy => fromWords(reshapeNode(node, [...node.shape, 1]), dtype);

// The calendar, counted in years that start on 1 March, so that a leap day comes last. Day 0 is 1 March of the year 0.
const DAYS_BEFORE_1970 = 719468;
const MONTHS_BEFORE_1970 = 1970 * 12 - 2;

const daysBeforeYear = (year: Real): Real =>
  year.mul(365).add(year.floordiv(4)).sub(year.floordiv(100)).add(year.floordiv(400));

/** From March on, five months have 153 days. */
function firstDayOf(months: Real): Real {
  const year = months.add(MONTHS_BEFORE_1970).floordiv(12);
  const month = months.add(MONTHS_BEFORE_1970).sub(year.mul(12));
  return daysBeforeYear(year).add(month.mul(153).add(2).floordiv(5)).sub(DAYS_BEFORE_1970);
}

function monthOf(days: Real): Real {
  const day = days.add(DAYS_BEFORE_1970);
  // With years of their mean length, this is the right one or the next.
  const guess = day.add(2).mul(400).floordiv(146097);
  const year = guess.sub(daysBeforeYear(guess).gt(day));
  return year
    .mul(12)
    .add(day.sub(daysBeforeYear(year)).mul(5).add(2).floordiv(153))
    .sub(MONTHS_BEFORE_1970);
}

function rescaled(ticks: Real, from: Tick, to: Tick): Real {
  const [up, down] = tickRatio(from, to);
  if (up >= 2n ** 63n || down >= 2n ** 63n)
    refuse('OverflowError', `the units ${showTick(from)} and ${showTick(to)} are too far apart; convert in two steps`);
  const product = up === 1n ? ticks : ticks.mul(up);
  return down === 1n ? product : product.floordiv(down);
}

/** The ticks of `node` in the unit `to`, rounded down. What NaT gives is arbitrary. */
function ticksAs(node: Lazy, to: Tick | undefined): Real {
  const [ticks, from] = [ticksIn(node), node.dtype.makeup?.tick];
  if (!from || !to) return ticks;
  if (node.dtype.kind === 'm' || countsMonths(from) === countsMonths(to)) return rescaled(ticks, from, to);
  const [month, day] = [tickOf('M'), tickOf('D')];
  if (countsMonths(from)) return rescaled(firstDayOf(rescaled(ticks, from, month)), day, to);
  return rescaled(monthOf(rescaled(ticks, from, day)), month, to);
}

function convertTime(node: Lazy, dtype: DType): Lazy {
  if (node.dtype.kind !== dtype.kind) return timeNode(ticksIn(node), dtype);
  return timeNode(ticksAs(node, dtype.makeup?.tick).except(ticksIn(node).eq(NAT), NAT), dtype);
}

/** The operands in their common unit, and where either is NaT. */
interface Aligned {
  readonly a: Real;
  readonly b: Real;
  readonly isNaT: Real;
  readonly tick: Tick | undefined;
}

type Formula = (operands: Aligned) => Lazy;

const giving =
  (kind: 'M' | 'm', compute: (a: Real, b: Real) => Real): Formula =>
  ({ a, b, isNaT, tick }) =>
    timeNode(compute(a, b).to(int64).except(isNaT, NAT), timeType(kind, tick));
const ticking = (kind: 'M' | 'm', name: string): Formula =>
  giving(kind, (a, b) => (b ? a.call(name, b) : a.call(name)));
const comparing =
  (name: string): Formula =>
  ({ a, b, isNaT }) =>
    (name === 'not_equal' ? a.call(name, b).or(isNaT) : a.call(name, b).and(isNaT.not())).node;

const skippingNaT =
  (kind: 'M' | 'm', name: string): Formula =>
  ({ a, b, tick }) =>
    timeNode(a.call(name, b).except(a.eq(NAT), b).except(b.eq(NAT), a), timeType(kind, tick));

/** A duration over a number is cut towards zero. */
const share: Formula = giving('m', (a, b) =>
  b.node.dtype.kind === 'f' ? a.div(b) : a.sub(a.call('fmod', b)).floordiv(b).except(b.eq(0), NAT),
);

/** By the ufunc's name and its operands' kinds: `M` a date, `m` a duration, `i` an integer and `f` a float. */
function formulas(): ReadonlyMap<string, Formula> {
  const rows: [name: string, kinds: string, formula: Formula][] = [
    ['add', 'Mm mM Mi iM', ticking('M', 'add')],
    ['add', 'mm mi im', ticking('m', 'add')],
    ['subtract', 'Mm Mi', ticking('M', 'subtract')],
    ['subtract', 'MM mm mi im', ticking('m', 'subtract')],
    ['multiply', 'mi im mf fm', ticking('m', 'multiply')],
    ['divide', 'mi mf', share],
    ['floor_divide', 'mi mf', share],
    ['divide', 'mm', ({ a, b, isNaT }) => a.div(b).except(isNaT, NaN).node],
    ['floor_divide', 'mm', ({ a, b, isNaT }) => a.floordiv(b).except(isNaT, 0).node],
    ['remainder', 'mm', giving('m', (a, b) => a.call('remainder', b).except(b.eq(0), NAT))],
    ['sign', 'm', ({ a, tick }) => timeNode(a.call('sign'), timeType('m', tick))],
    ['isnat', 'M m', ({ isNaT }) => isNaT.node],
    ['isnan', 'M m', ({ isNaT }) => isNaT.node],
    ['isfinite', 'M m', ({ isNaT }) => isNaT.not().node],
    ['isinf', 'M m', ({ a }) => a.call('isinf').node],
  ];
  for (const name of ['negative', 'positive', 'absolute']) rows.push([name, 'm', ticking('m', name)]);
  for (const name of COMPARISONS) rows.push([name, 'MM mm mi im', comparing(name)]);
  for (const [kind, kinds] of [
    ['M', 'MM'],
    ['m', 'mm mi im'],
  ] as const) {
    for (const name of ['maximum', 'minimum'])
      rows.push([name, kinds, ticking(kind, name)], [`f${name.slice(0, 3)}`, kinds, skippingNaT(kind, name)]);
  }
  return new Map(
    rows.flatMap(([name, kinds, formula]) => kinds.split(' ').map((each) => [`${name} ${each}`, formula] as const)),
  );
}

let table: ReadonlyMap<string, Formula> | undefined;

function timeUfunc(name: string, operands: readonly Operand[]): Lazy | undefined {
  const kinds = operands.map(typeOf).map((type) => (isStrong(type) ? type.kind.replace(/[bu]/, 'i') : type[0]));
  table ??= formulas();
  const formula = table.get(`${name} ${kinds.join('')}`);
  if (!formula) return undefined;
  const times = operands.filter((operand): operand is Lazy => operand instanceof Lazy && isTime(operand.dtype));
  const tick = commonTickOf(times[0].dtype, times[times.length - 1].dtype);
  const [a, b] = operands.map((operand, at) => {
    if (kinds[at] === 'i' || kinds[at] === 'f')
      return new Real(operandAs(operand, kinds[at] === 'i' ? int64 : float64));
    const node = operand as Lazy;
    const ticks = ticksAs(node, tick);
    return showTick(node.dtype.makeup?.tick) === showTick(tick) ? ticks : ticks.except(ticksIn(node).eq(NAT), NAT);
  });
  const isNaT = times.map((node) => ticksIn(node).eq(NAT)).reduce((x, y) => x.or(y));
  return formula({ a, b, isNaT, tick });
}

/** NaT is the least tick, and one step down makes it the greatest. */
function reduceTime(name: string, a: NDArray, options: ReduceOptions): NDArray | undefined {
  const ticks = ticksArray(a);
  const asTime = (result: NDArray): NDArray => result.astype(a.dtype.native);
  if (name === 'add' && a.dtype.kind === 'm')
    return asTime(where(reduce('logical_or', ticks.eq(NAT), options), NAT, reduce(name, ticks, options)));
  if (options.where !== undefined || (selectionIn(ticks) === undefined && ticks.size === 0)) return undefined;
  if (name === 'minimum' || name === 'fmax') return asTime(reduce(name, ticks, options));
  return name === 'maximum' || name === 'fmin' ? asTime(reduce(name, ticks.sub(1), options).add(1)) : undefined;
}

function accumulateTime(name: string, a: NDArray, axis: number): NDArray | undefined {
  if (name !== 'add' || a.dtype.kind !== 'm') return undefined;
  const ticks = ticksArray(a);
  const isLost = accumulate('logical_or', ticks.eq(NAT), { axis });
  return where(isLost, NAT, accumulate(name, ticks, { axis })).astype(a.dtype.native);
}

/** To and from numbers, a date or a duration is its ticks. */
function castTime(node: Lazy, dtype: DType): Lazy | undefined {
  const from = node.dtype;
  if (isTime(from) && isTime(dtype)) return convertTime(node, dtype);
  if (isNumeric(dtype)) return convertNode(ticksIn(node).node, dtype);
  if (isNumeric(from)) return timeNode(from.kind === 'c' ? pairOf(node).re : new Real(node), dtype);
  return castRaw(node, dtype);
}

export const TIMES: KindRules = {
  ufunc: timeUfunc,
  cast: castTime,
  // One step down makes NaT, the least tick, the greatest.
  sortKeys: (a) => keyColumns(ticksArray(a).sub(1)),
  reduce: reduceTime,
  accumulate: accumulateTime,
};
