// Single dates on the proleptic Gregorian calendar, as attoseconds since 1970, as ticks and as ISO 8601 text.

import { refuse } from '../../../compiler/errors.js';
import {
  countsMonths,
  DAY,
  SECOND,
  TIME_UNITS,
  type Tick,
  type TimeUnit,
  tickLength,
} from '../../../compiler/types/ticks.js';
import { describe } from '../arguments/describe.js';

/** Not a time: the least int64. */
export const NAT = -(2n ** 63n);

export const MILLISECOND = SECOND / 1000n;
/** The calendar repeats after 400 years, so `Date` need only know those from 2000 on. */
const CYCLE = { months: 4800n, days: 146097n, firstMonth: 360n, firstDay: 10957n };

export const floorDivide = (a: bigint, b: bigint): bigint => a / b - (a % b < 0n ? 1n : 0n);

function firstDayOf(month: bigint): bigint {
  const cycles = floorDivide(month - CYCLE.firstMonth, CYCLE.months);
  return cycles * CYCLE.days + BigInt(Date.UTC(1970, Number(month - cycles * CYCLE.months)) / 864e5);
}

function monthOf(day: bigint): bigint {
  const cycles = floorDivide(day - CYCLE.firstDay, CYCLE.days);
  const date = new Date(Number(day - cycles * CYCLE.days) * 864e5);
  return cycles * CYCLE.months + BigInt((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth());
}

export const instantOf = (ticks: bigint, tick: Tick): bigint =>
  countsMonths(tick) ? firstDayOf(ticks * tickLength(tick)) * DAY : ticks * tickLength(tick);

/** The tick in which `instant` lies. */
export const ticksAt = (instant: bigint, tick: Tick): bigint =>
  floorDivide(countsMonths(tick) ? monthOf(floorDivide(instant, DAY)) : instant, tickLength(tick));

/** A date, and the unit of its last digits. */
export interface Moment {
  readonly instant: bigint;
  readonly unit: TimeUnit;
}

const ISO =
  /^([+-]?\d{1,19})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d)(?:\.(\d{0,18}))?)?)?(?:Z|([+-])(\d\d):?(\d\d)?)?)?)?)?$/;
const WHOLE_UNITS: readonly TimeUnit[] = ['Y', 'M', 'D', 'h', 'm', 's'];
const FRACTION_UNITS: readonly TimeUnit[] = ['ms', 'us', 'ns', 'ps', 'fs', 'as'];

/** Nothing for `NaT` and for empty text. A time zone is taken off, since all dates are UTC. */
export function parseDate(given: string): Moment | undefined {
  const text = given.trim();
  if (/^(nat)?$/i.test(text)) return undefined;
  if (/^(now|today)$/i.test(text))
    return { instant: BigInt(Date.now()) * MILLISECOND, unit: text.length === 3 ? 's' : 'D' };
  const match =
    ISO.exec(text) ??
    refuse('ValueError', `cannot read ${describe(given)} as a date; write it as in 2024-03-01 or 2024-03-01T12:30:00`);
  const [year, month = 1n, day = 1n, hour = 0n, minute = 0n, second = 0n] = match
    .slice(1, 7)
    .flatMap((digits) => (digits ? BigInt(digits) : []));
  const [fraction = '', sign, zoneHours = '0', zoneMinutes = '0'] = match.slice(7);
  const months = (year - 1970n) * 12n + month - 1n;
  const days = firstDayOf(months) + day - 1n;
  if (
    month < 1n ||
    month > 12n ||
    day < 1n ||
    days >= firstDayOf(months + 1n) ||
    hour > 23n ||
    minute > 59n ||
    second > 59n
  ) {
    refuse('ValueError', `there is no date ${describe(given)}: its month, day or time is out of range`);
  }
  const zone = (sign === '-' ? -1n : 1n) * (BigInt(zoneHours) * 60n + BigInt(zoneMinutes));
  return {
    instant: days * DAY + ((hour * 60n + minute - zone) * 60n + second) * SECOND + BigInt(fraction.padEnd(18, '0')),
    unit: fraction
      ? FRACTION_UNITS[Math.ceil(fraction.length / 3) - 1]
      : WHOLE_UNITS[match.slice(1, 7).filter(Boolean).length - 1],
  };
}

export function formatDate(ticks: bigint, tick: Tick | undefined): string {
  if (ticks === NAT || !tick) return 'NaT';
  const instant = instantOf(ticks, tick);
  const day = floorDivide(instant, DAY);
  const month = monthOf(day);
  const years = floorDivide(month, 12n);
  const time = instant - day * DAY;
  const seconds = time / SECOND;
  const two = (mark: string, value: bigint): string => mark + String(value).padStart(2, '0');
  const year = years + 1970n;
  const parts = [
    year < 0n ? `-${String(-year).padStart(3, '0')}` : String(year).padStart(4, '0'),
    two('-', month - years * 12n + 1n),
    two('-', day - firstDayOf(month) + 1n),
    two('T', seconds / 3600n),
    two(':', (seconds / 60n) % 60n),
    two(':', seconds % 60n),
  ];
  const digits = 3 * (FRACTION_UNITS.indexOf(tick.unit) + 1);
  if (digits > 0)
    return `${parts.join('')}.${String(time % SECOND)
      .padStart(18, '0')
      .slice(0, digits)}`;
  return parts.slice(0, WHOLE_UNITS.indexOf(tick.unit === 'W' ? 'D' : tick.unit) + 1).join('');
}

const PLURALS =
  'years months weeks days hours minutes seconds milliseconds microseconds nanoseconds picoseconds femtoseconds attoseconds'.split(
    ' ',
  );

export function formatDuration(ticks: bigint, tick: Tick | undefined): string {
  if (ticks === NAT) return 'NaT';
  return tick
    ? `${ticks * BigInt(tick.count)} ${PLURALS[TIME_UNITS.indexOf(tick.unit)]}`
    : `${ticks} generic time units`;
}
