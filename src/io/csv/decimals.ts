// Decimal numbers straight from bytes, correctly rounded.
import { textIn, utf8Of } from './encoding.js';

/** What the spelling of a number shows, as bits, so that those of a column add up. */
export const Form = {
  number: 1,
  /** Reads only with a decimal point (1.5 and 1,234,567), or only with a decimal comma. */
  point: 2,
  comma: 4,
  /** Reads two ways: 1.234 and 1,234. */
  eitherPoint: 8,
  eitherComma: 16,
  fraction: 32,
  leadingZero: 64,
  negative: 128,
  grouped: 256,
  /** Whole numbers past 2^53, past int64, and past uint64. */
  long: 512,
  unsigned: 1024,
  huge: 2048,
  /** A whole number that a float64 would change. */
  inexact: 4096,
  /** Without a mark or an exponent. */
  whole: 8192,
  /** More like a phone number or an article's: +15550100123 and 32E0134. */
  code: 16384,
} as const;

/** The number that was read last, and what rounding took off it if it is whole. */
export const decimal = new Float64Array(2);

/** The first digits are gathered as an int32, which is faster than a float. */
const HIGH_DIGITS = 9;
const EXACT_DIGITS = 15;
const MAX_DIGITS = 22;
const PHONE_DIGITS = 7;
const MAX_EXPONENT = 250;
const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** Powers of ten as sums of two floats, made on demand. */
const POWERS = new Float64Array(4 * MAX_EXPONENT + 2);

function makePower(exponent: number, at: number): void {
  const SHIFT = 960n;
  const power = 10n ** BigInt(Math.abs(exponent));
  const high = Number(`1e${exponent}`);
  const scale = Number(1n << SHIFT);
  POWERS[at] = high;
  POWERS[at + 1] =
    exponent >= 0 ? Number(power - BigInt(high)) : Number((1n << SHIFT) / power - BigInt(high * scale)) / scale;
}

/** What rounding takes off `a * b` (Dekker, 1971). */
function productError(a: number, b: number): number {
  const splitA = 134217729 * a;
  const splitB = 134217729 * b;
  const highA = splitA - (splitA - a);
  const highB = splitB - (splitB - b);
  return highA * highB - a * b + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

/** Sets `decimal` from digits in two parts, with about 100 bits. It fails if those leave the rounding in doubt. */
function scaleLong(lowDigits: number, exponent: number): boolean {
  const shifted = decimal[0] * TENS[lowDigits];
  const small = productError(decimal[0], TENS[lowDigits]) + decimal[1];
  const high = shifted + small;
  const low = small - (high - shifted);
  decimal[0] = high;
  decimal[1] = low;
  if (exponent === 0) return true;
  const at = 2 * (exponent + MAX_EXPONENT);
  if (POWERS[at] === 0) makePower(exponent, at);
  const product = high * POWERS[at];
  const rest = productError(high, POWERS[at]) + (high * POWERS[at + 1] + low * POWERS[at]);
  const doubt = product * 1e-28;
  decimal[0] = product + (rest + doubt);
  return decimal[0] === product + (rest - doubt);
}

function wholeForm(): number {
  const high = decimal[0];
  const low = decimal[1];
  if (Math.abs(high) <= Number.MAX_SAFE_INTEGER) return 0;
  const form = Form.long | (low === 0 ? 0 : Form.inexact);
  if (high + 2 ** 63 + low < 0 || high - 2 ** 64 + low >= 0) return form | Form.huge;
  return high - 2 ** 63 + low >= 0 ? form | Form.unsigned : form;
}

/** Reads a number without groups into `decimal`, with a point or a comma as its mark. Its form, or 0 if it is none. */
export function scanDecimal(bytes: Uint8Array, start: number, end: number): number {
  const isNegative = bytes[start] === 45;
  const first = isNegative || bytes[start] === 43 ? start + 1 : start;
  let at = first;
  let mark = -1;
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit >>> 0 <= 9) {
      if (high < 1e8) high = (high * 10 + digit) | 0;
      else {
        low = low * 10 + digit;
        lowDigits++;
      }
    } else if (mark < 0 && (digit === -2 || digit === -4)) mark = at;
    else break;
  }
  if (at - first <= (mark < 0 ? 0 : 1)) return 0;
  const wholeDigits = (mark < 0 ? at : mark) - first;
  let exponent = mark < 0 ? 0 : mark + 1 - at;
  let form: number = isNegative ? Form.number | Form.negative : Form.number;
  if (wholeDigits > 1 && bytes[first] === 48) form |= Form.leadingZero;
  if (mark < 0 && at === end)
    form |= bytes[start] === 43 && wholeDigits >= PHONE_DIGITS ? Form.whole | Form.code : Form.whole;
  else if (mark >= 0) {
    const isEither = exponent === -3 && at === end && wholeDigits > 0 && wholeDigits <= 3 && bytes[first] !== 48;
    if (bytes[mark] === 46) form |= isEither ? Form.eitherPoint : Form.point | Form.fraction;
    else form |= isEither ? Form.eitherComma : Form.comma | Form.fraction;
  }
  if (at < end) {
    if ((bytes[at++] | 32) !== 101) return 0;
    const sign = bytes[at] === 45 ? -1 : 1;
    if (sign < 0 || bytes[at] === 43) at++;
    if (at >= end) return 0;
    if (mark < 0 && bytes[at - 1] > 57 && (wholeDigits > 1 || bytes[at] === 48 || end - at > 3)) form |= Form.code;
    let power = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - 48;
      if (digit >>> 0 > 9) return 0;
      power = Math.min(power * 10 + digit, 1e8) | 0;
    }
    exponent += sign < 0 ? 0 - power : power;
    form |= Form.fraction;
  }
  if (lowDigits <= EXACT_DIGITS - HIGH_DIGITS && exponent >= -22 && exponent <= 22) {
    // Both numbers are exact, so the one operation rounds correctly.
    const digits = high * TENS[lowDigits] + low;
    const value = exponent < 0 ? digits / TENS[-exponent] : digits * TENS[exponent];
    decimal[0] = isNegative ? -value : value;
    return form;
  }
  decimal[0] = isNegative ? -high : high;
  decimal[1] = isNegative ? -low : low;
  const isInReach = high > 0 && lowDigits <= MAX_DIGITS - HIGH_DIGITS && Math.abs(exponent) <= MAX_EXPONENT;
  if (isInReach && scaleLong(lowDigits, exponent)) return form & Form.fraction ? form : form | wholeForm();
  decimal[0] = Number(textIn(bytes, start, end).replace(',', '.'));
  // A code such as 12E999 is not infinity.
  if (!Number.isFinite(decimal[0]) || (decimal[0] === 0 && high > 0)) return 0;
  return form & Form.fraction ? form : form | Form.long | Form.huge | Form.inexact;
}

const ungrouped = new Uint8Array(32);

/** The usual numbers with groups, 1.234,5 and 1,234.5, without making a string. `scanSpelled` reads all the others. */
export function scanGrouped(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > ungrouped.length) return 0;
  let [at, length] = [start, 0];
  if (bytes[at] === 45) ungrouped[length++] = bytes[at++];
  const first = at;
  while (at < end && (bytes[at] - 48) >>> 0 <= 9) ungrouped[length++] = bytes[at++];
  const group = bytes[at];
  if (at === first || at - first > 3 || bytes[first] === 48 || (group !== 44 && group !== 46)) return 0;
  for (; at + 3 < end && bytes[at] === group; at += 4) {
    for (let digit = 1; digit <= 3; digit++) {
      if ((bytes[at + digit] - 48) >>> 0 > 9) return 0;
      ungrouped[length++] = bytes[at + digit];
    }
  }
  if (at + 1 >= end || bytes[at] !== 90 - group) return 0;
  ungrouped[length++] = bytes[at++];
  for (; at < end; at++) {
    if ((bytes[at] - 48) >>> 0 > 9) return 0;
    ungrouped[length++] = bytes[at];
  }
  const form = scanDecimal(ungrouped, 0, length);
  return form && form | Form.grouped;
}

const SYMBOL = String.raw`(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY)`;
const PRICED = new RegExp(
  String.raw`^([+\-−]?)(?:${SYMBOL}\s?)?([+\-−]?[\d.,][\d.,'’\s]*?)\s?(?:${SYMBOL}|%)?(-?)$`,
  'u',
);

/** The number in a price, a percentage, or a negative as accounts write it. Nothing if `text` is none of those. */
export function withoutSymbols(text: string): string | undefined {
  const inner = /^\((.*)\)$/.exec(text)?.[1];
  const [, before, digits, after] = (text.length < 64 && PRICED.exec(inner ?? text)) || [];
  const bare = digits && (inner === undefined ? after : '-') + before + digits;
  return bare === text ? undefined : bare;
}

const GROUPED = /^([+-]?[1-9]\d{0,2}(?:([.,'’_ \xa0\u202f\u2009])\d{3}(?:\2\d{3})*|(?:,\d\d)+,\d{3}))(?:([.,])(\d+))?$/;
const ADDRESS = /^(?:(?:1\d\d|2[0-4]\d|25[0-5]|\d\d?)(?:\.|$)){4}$/;

function scanText(text: string): number {
  const bytes = utf8Of(text);
  return scanDecimal(bytes, 0, bytes.length);
}

/** As `scanDecimal`, for the rarer spellings. `thousands` is the only mark of groups, if it is given. */
export function scanSpelled(given: string, thousands: string | undefined): number {
  if (given.length > 400) return 0;
  const text = given
    .trim()
    .replace('−', '-')
    .replace(/[＋-９]/g, (wide) => wide.normalize('NFKC'));
  if (/^[+-]?inf(inity)?$/i.test(text)) {
    decimal[0] = text[0] === '-' ? -Infinity : Infinity;
    return Form.number | Form.fraction;
  }
  const plain = text === given ? 0 : scanText(text);
  const match = plain ? null : GROUPED.exec(text);
  if (!match) return plain;
  const [, whole, group = ',', mark, fraction] = match;
  const isAllowed =
    thousands === undefined
      ? group !== '_' && !ADDRESS.test(text)
      : group.trim() === thousands.trim() && thousands !== '';
  if (!isAllowed || group === mark) return 0;
  const form = scanText(whole.replaceAll(group, '') + (mark ? mark + fraction : ''));
  return form && form | Form.grouped | (group === ',' ? Form.point : group === '.' ? Form.comma : 0);
}
