// Days of work, by a mask of the week and a list of holidays.

import { refuse } from '../../compiler/errors.js';
import { float64, int64 } from '../../compiler/types/dtype.js';
import { describe, isDate } from '../array/arguments/describe.js';
import { integersOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { oneOf, signature } from '../array/arguments/keywords.js';
import { checkCast } from '../array/dtypes/casting.js';
import { dtypeOf } from '../array/dtypes/spelling.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { NAT } from '../array/values/dates.js';
import { array } from '../operations/creation/copies.js';
import { iota } from '../operations/creation/ranges.js';
import { flatnonzero } from '../operations/indexing/nonzero.js';
import { wholeNumbers } from '../operations/indexing/positions.js';
import { into } from '../operations/ufuncs/deliver.js';
import { where } from '../operations/ufuncs/where.js';
import { searchsorted } from './sorting/search.js';
import { unique } from './sorting/unique.js';

/** The days of work. `weekmask` goes from Monday: `'1111100'`, `'Mon Tue'` or seven flags. */
export interface CalendarOptions {
  weekmask?: string | ArrayLike;
  holidays?: ArrayLike | null;
  busdaycal?: BusinessCalendar | null;
  out?: NDArray | null;
}

/** A week and its holidays, checked once. */
export interface BusinessCalendar {
  readonly weekmask: NDArray<'bool'>;
  readonly holidays: NDArray<'datetime64'>;
}

const ROLLS = [
  'raise',
  'nat',
  'forward',
  'following',
  'backward',
  'preceding',
  'modifiedfollowing',
  'modifiedpreceding',
] as const;
const WEEK = signature<Pick<CalendarOptions, 'weekmask' | 'holidays'>>()(['weekmask', 'holidays']);
const CALENDAR = signature<CalendarOptions>()(['weekmask', 'holidays', 'busdaycal', 'out']);
const OFFSET = signature<CalendarOptions & { roll?: (typeof ROLLS)[number] }>()([
  'roll',
  'weekmask',
  'holidays',
  'busdaycal',
  'out',
]);

const DAY_NAMES = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
/** Day 0 is a Thursday. */
const SINCE_MONDAY = 3;

function flagsOfWeek(weekmask: string | ArrayLike): boolean[] {
  let flags: number[] = [];
  if (typeof weekmask !== 'string')
    flags = toArray(weekmask).ndim === 1 ? integersOf('weekmask', toArray(weekmask).astype(float64)) : [];
  else if (/^[01]{7}$/.test(weekmask)) flags = [...weekmask].map(Number);
  else if (new RegExp(`^(\\s*(${DAY_NAMES.join('|')}))*\\s*$`).test(weekmask))
    flags = DAY_NAMES.map((name) => Number(weekmask.includes(name)));
  if (flags.length !== 7 || !flags.includes(1) || flags.some((flag) => flag !== 0 && flag !== 1))
    refuse('ValueError', `weekmask must name some days, as '1111100' or 'Mon Tue' does, not ${describe(weekmask)}`);
  return flags.map(Boolean);
}

function daysOf(value: ArrayLike): NDArray {
  const given: NDArray = toArray(value);
  const dates = given.size === 0 || given.dtype.kind === 'M' ? given : given.astype('M8');
  if (given.size > 0 && !isDate(value)) checkCast('the dates', dates.dtype, dtypeOf('M8[D]'), 'safe');
  return dates.astype('M8[D]');
}

const weekdayOf = (days: NDArray): NDArray => days.add(SINCE_MONDAY).mod(7);

/** A calendar for the `busdaycal` of the functions below. */
export function busdaycalendar(...rest: Rest<typeof WEEK>): BusinessCalendar {
  const { weekmask: given = '1111100', holidays } = WEEK('busdaycalendar', rest);
  return scope(() => {
    const [weekmask, days] = [array(flagsOfWeek(given)), unique(daysOf(holidays ?? []))];
    return {
      weekmask: made(weekmask),
      holidays: made(days.at(days.eq(days).and(weekmask.at(weekdayOf(days.astype(int64))))).compute()),
    };
  });
}

/** Numbers the days of work, so that counts and offsets are differences and sums. */
class Workdays {
  /** The days of the week that are worked on, and how many of those come before each day of the week. */
  private readonly worked: NDArray;
  private readonly earlier: NDArray;
  private readonly holidays: NDArray;

  constructor({ weekmask, holidays, busdaycal }: CalendarOptions) {
    if (busdaycal && (weekmask || holidays)) refuse('ValueError', 'give busdaycal, or weekmask and holidays, not both');
    const calendar = busdaycal ?? busdaycalendar({ weekmask, holidays });
    this.worked = flatnonzero(calendar.weekmask).compute();
    this.earlier = calendar.weekmask.cumsum().sub(calendar.weekmask).compute();
    this.holidays = calendar.holidays.astype(int64);
  }

  /** The days of work before each of `days`, which is its own number if it is one. */
  before(days: NDArray): NDArray {
    return this.weekdaysBefore(days).sub(searchsorted(this.holidays, days));
  }

  has(days: NDArray): NDArray {
    return this.before(days.add(1)).gt(this.before(days));
  }

  numbered(numbers: NDArray): NDArray {
    const { worked, holidays } = this;
    const weekdays = numbers.add(
      searchsorted(this.weekdaysBefore(holidays).sub(iota(holidays.shape)), numbers, 'right'),
    );
    return weekdays
      .floordiv(worked.length)
      .mul(7)
      .add(worked.at(weekdays.mod(worked.length)))
      .sub(SINCE_MONDAY);
  }

  private weekdaysBefore(days: NDArray): NDArray {
    return days
      .add(SINCE_MONDAY)
      .floordiv(7)
      .mul(this.worked.length)
      .add(this.earlier.at(weekdayOf(days)));
  }
}

/** Whether each date is a day of work. */
export function is_busday(dates: ArrayLike, ...rest: Rest<typeof CALENDAR>): NDArray<'bool'> {
  const options = CALENDAR('is_busday', rest);
  return scope(() => {
    const days = daysOf(dates);
    return into(new Workdays(options).has(days.astype(int64)).and(days.eq(days)), options.out);
  });
}

/** The days of work from each of `begindates` up to, but without, each of `enddates`. */
export function busday_count(
  begindates: ArrayLike,
  enddates: ArrayLike,
  ...rest: Rest<typeof CALENDAR>
): NDArray<'int64'> {
  const options = CALENDAR('busday_count', rest);
  return scope(() => {
    const [calendar, ends] = [new Workdays(options), [begindates, enddates].map(daysOf)];
    if (ends.some((each) => each.ne(each).any().item()))
      refuse('ValueError', 'days cannot be counted from or to NaT; leave those out');
    const [begin, end] = ends.map((each) => each.astype(int64).add(ends[0].gt(ends[1])));
    return into(calendar.before(end).sub(calendar.before(begin)), options.out);
  });
}

/** Each date moved by `offsets` days of work. `roll` says what first becomes of a date that is none. */
export function busday_offset(
  dates: ArrayLike,
  offsets: ArrayLike,
  ...rest: Rest<typeof OFFSET>
): NDArray<'datetime64'> {
  const options = OFFSET('busday_offset', rest);
  const roll = oneOf('roll', options.roll ?? 'raise', ROLLS);
  return scope(() => {
    const [calendar, given] = [new Workdays(options), daysOf(dates)];
    const days = where(given.eq(given), given.astype(int64), 0).compute();
    const [next, last] = [calendar.before(days).compute(), calendar.before(days.add(1)).sub(1).compute()];
    const isKept = given.eq(given).and(next.eq(last).or(roll !== 'raise' && roll !== 'nat'));
    if (roll === 'raise' && !isKept.all().item())
      refuse('ValueError', "a date is no day of work; pass roll, such as 'following'");
    const [first, second] = /back|preced/.test(roll) ? [last, next] : [next, last];
    const monthOf = (each: NDArray): NDArray => each.astype('M8[D]').astype('M8[M]');
    const start = roll.startsWith('modified')
      ? where(monthOf(calendar.numbered(first)).eq(monthOf(days)), first, second)
      : first;
    return into(
      where(isKept, calendar.numbered(start.add(wholeNumbers(offsets, 'TypeError'))), NAT).astype('M8[D]'),
      options.out,
    );
  });
}
