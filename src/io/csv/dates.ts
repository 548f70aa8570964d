// Dates in their common spellings, straight from bytes.
import { textIn, utf8Of } from './encoding.js';

/** The orders in which a date may be written, as bits. A plain one shows its own: 2024-03-01 or 1 Mar 24. */
export const DateOrder = { year: 1, day: 2, month: 4, plain: 8 } as const;

/** The units that a date can be written to. */
export const DATE_UNITS = ['D', 'h', 'm', 's', 'ms', 'us', 'ns'] as const;

/** The date that was read last. */
export const date = {
  /** The days since 1970 under each order, at its bit. */
  days: new Int32Array(9),
  /** Since midnight in UTC. */
  seconds: 0,
  nanoseconds: 0,
  /** A position in `DATE_UNITS`. */
  unit: 0,
  hasZone: false,
};

const MONTH_STARTS = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const MONTHS = 'january february march april may june july august september october november december'.split(' ');

/** Notes the day under `order`, and gives that order if there is such a day. */
function reading(order: number, year: number, month: number, day: number): number {
  if (month < 1 || month > 12 || day < 1) return 0;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  if (day > MONTH_STARTS[month] - MONTH_STARTS[month - 1] + (month === 2 ? leap : 0)) return 0;
  const leapDays = ((year + 3) >> 2) - (((year + 99) / 100) | 0) + (((year + 399) / 400) | 0);
  date.days[order] = 365 * year + leapDays + MONTH_STARTS[month - 1] + (month > 2 ? leap : 0) + day - 719529;
  return order;
}

const fullYear = (year: number): number => year + (year < 69 ? 2000 : 1900);

/** Where reading goes on, and how many digits `digits` took. */
const cursor = { at: 0, length: 0 };

function digits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  let at = start;
  for (; at < end && at < start + 9 && (bytes[at] - 48) >>> 0 <= 9; at++) value = (value * 10 + bytes[at] - 48) | 0;
  cursor.at = at;
  cursor.length = at - start;
  return value;
}

const SUFFIX = /^\s?(?:([ap])\.?m\.?)?\s?(z|utc|gmt|([+-])([01]\d):?([0-5]\d)?)?$/i;

function scanTime(bytes: Uint8Array, end: number): boolean {
  const isIso = bytes[cursor.at] === 84;
  if (bytes[cursor.at] === 44) cursor.at++;
  if (!isIso && bytes[cursor.at] !== 32) return false;
  const hour = digits(bytes, cursor.at + 1, end);
  if (cursor.length < 1 || cursor.length > 2 || hour > 23) return false;
  date.seconds = hour * 3600;
  for (date.unit = 1; date.unit < 3 && cursor.at < end && bytes[cursor.at] === 58; date.unit++) {
    const part = digits(bytes, cursor.at + 1, end);
    if (cursor.length !== 2 || part > 59) return false;
    date.seconds += date.unit === 1 ? part * 60 : part;
  }
  if (date.unit === 1 && !isIso) return false;
  if (date.unit === 3 && cursor.at < end && (bytes[cursor.at] === 46 || bytes[cursor.at] === 44)) {
    date.nanoseconds = digits(bytes, cursor.at + 1, end);
    if (cursor.length === 0) return false;
    for (let place = cursor.length; place < 9; place++) date.nanoseconds *= 10;
    date.unit += ((cursor.length + 2) / 3) | 0;
  }
  date.hasZone = cursor.at === end - 1 && bytes[cursor.at] === 90;
  if (cursor.at === end || date.hasZone) return true;
  const suffix = SUFFIX.exec(textIn(bytes, cursor.at, end));
  if (!suffix) return false;
  const [, half, zone, sign, hours = 0, minutes = 0] = suffix;
  if (half && (hour < 1 || hour > 12)) return false;
  if (half) date.seconds += ((/p/i.test(half) ? 12 : 0) - (hour === 12 ? 12 : 0)) * 3600;
  date.seconds -= ((sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes))) | 0;
  date.unit = Math.max(date.unit, 2);
  date.hasZone = zone !== undefined;
  return true;
}

function scanNumeric(bytes: Uint8Array, start: number, end: number): number {
  const first = digits(bytes, start, end);
  const firstLength = cursor.length;
  const mark = bytes[cursor.at];
  if (firstLength === 0 || mark < 45 || mark > 47) return 0;
  const second = digits(bytes, cursor.at + 1, end);
  const secondLength = cursor.length;
  if (secondLength > 2 || bytes[cursor.at] !== mark) return 0;
  const third = digits(bytes, cursor.at + 1, end);
  const thirdLength = cursor.length;
  date.seconds = date.nanoseconds = date.unit = 0;
  date.hasZone = false;
  if (cursor.at < end && !scanTime(bytes, end)) return 0;
  if (firstLength === 4) return thirdLength <= 2 ? reading(DateOrder.plain, first, second, third) : 0;
  // 1.2.10 is a version, and 1-2-10 a code.
  const isShort = thirdLength === 2 && (mark === 47 || (firstLength === 2 && secondLength === 2));
  if (firstLength > 2 || (thirdLength !== 4 && !isShort)) return 0;
  const year = isShort ? fullYear(third) : third;
  return (
    reading(DateOrder.day, year, second, first) |
    reading(DateOrder.month, year, first, second) |
    (isShort && firstLength === 2 ? reading(DateOrder.year, fullYear(first), second, third) : 0)
  );
}

const NAMED =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(?:(\d\d?)(?:st|nd|rd|th|\.)?[ /-]?([a-z]{3,9})\.?|([a-z]{3,9})\.?[ /-](\d\d?)(?:st|nd|rd|th)?(?!\d)),?[ /-]{0,2}(\d{4}|\d\d)(,? .*)?$/i;

/** Reads a date into `date`. It gives the orders under which there is such a date. */
export function scanDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start < 6 || end - start > 64) return 0;
  const orders = scanNumeric(bytes, start, end);
  const match = orders ? null : NAMED.exec(textIn(bytes, start, end));
  if (!match) return orders;
  const [name, day] = [(match[2] ?? match[3]).toLowerCase(), match[1] ?? match[4]];
  const year = match[5].length === 2 ? fullYear(Number(match[5])) : match[5];
  const iso = utf8Of(`${year}-${MONTHS.findIndex((month) => month.startsWith(name)) + 1}-${day}${match[6] ?? ''}`);
  return scanNumeric(iso, 0, iso.length);
}
