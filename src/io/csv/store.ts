// Cells as elements in memory.

import { type DType, float64, int64, isInteger, isReal, isText } from '../../../compiler/types/dtype.js';
import type { Tick } from '../../../compiler/types/ticks.js';
import { readElement, writeElement } from '../../../runtime/memory/elements.js';
import type { Memory } from '../../../runtime/memory/memory.js';
import type { ObjectList } from '../../../runtime/memory/objects.js';
import { instantOf, ticksAt } from '../../array/values/dates.js';
import { type Writer, writerOf } from '../../array/values/write.js';
import { DATE_UNITS, DateOrder, date, scanDate } from './dates.js';
import { type Decision, refusedForms } from './decide.js';
import { decimal, Form } from './decimals.js';
import { textIn } from './encoding.js';
import { type ColumnRules, isMissing, type Survey, scanBool, scanNumber, textStart } from './survey.js';

/** Stores one cell. It gives `false` if the cell does not fit, and may also refuse it. */
export type Store = (bytes: Uint8Array, start: number, end: number, address: number) => boolean;

const TWO_32 = 2 ** 32;
const NOT_A_TIME = -(2 ** 63);
/** For the units of `DATE_UNITS` whose counts a float64 can hold. */
const TICKS_IN_A_DAY = [1, 24, 1440, 86400, 864e5, 864e8];

/** Stores `high + low`, where `low` is small, as 64 bits. */
function setWhole(data: DataView, address: number, high: number, low: number): void {
  const upper = Math.floor(high / TWO_32);
  const lower = high - upper * TWO_32 + low;
  data.setUint32(address, lower, true);
  data.setUint32(address + 4, upper + Math.floor(lower / TWO_32), true);
}

/** The numbers of the first pass, if they are what `decision` asks for. */
export function keptNumbers({ kept, forms }: Survey, { dtype, foreign = 0 }: Decision): Float64Array[] | undefined {
  const isExact = dtype === float64 || dtype.kind === 'M' || (dtype === int64 && !(forms & Form.long));
  return isExact && !(forms & foreign) ? kept : undefined;
}

/** Stores `count` of `numbers`, `stride` bytes apart. */
export function storeKept(
  data: DataView,
  numbers: Float64Array,
  count: number,
  dtype: DType,
  start: number,
  stride: number,
): void {
  if (dtype === float64) for (let at = 0; at < count; at++) data.setFloat64(start + at * stride, numbers[at], true);
  else {
    const tick = dtype.makeup?.tick;
    const step = tick ? 86400 / TICKS_IN_A_DAY[(DATE_UNITS as readonly string[]).indexOf(tick.unit)] : 1;
    for (let at = 0; at < count; at++)
      setWhole(data, start + at * stride, Number.isNaN(numbers[at]) ? NOT_A_TIME : numbers[at] / step, 0);
  }
}

function numberStore(memory: Memory, { dtype, foreign = 0 }: Decision, rules: ColumnRules): Store {
  const refused = foreign & refusedForms(rules);
  const { data } = memory;
  const isFloat = dtype.kind === 'f';
  const limit = 2 ** (8 * dtype.itemsize - (dtype.kind === 'i' ? 1 : 0));
  const least = dtype.kind === 'i' ? -limit : 0;
  return (bytes, start, end, address) => {
    const form = scanNumber(bytes, start, end, rules);
    if (form === 0 || form & refused) return false;
    const read = form & foreign ? Math.round(decimal[0] * 1000) : decimal[0];
    const value = !(form & Form.long) && rules.missingNumbers?.has(read) ? NaN : read;
    const low = form & Form.long ? decimal[1] : 0;
    if (isFloat) {
      writeElement(memory, address, dtype, value);
      return dtype === float64 || Number.isFinite(readElement(memory, address, dtype)) === Number.isFinite(value);
    }
    const isWhole = form & Form.long ? !(form & Form.huge) : Number.isSafeInteger(value);
    if (!isWhole || value - least + low < 0 || value - limit + low >= 0) return false;
    if (dtype.itemsize < 8) writeElement(memory, address, dtype, value);
    else if (dtype.isnative) setWhole(data, address, value, low);
    else writeElement(memory, address, dtype, BigInt(value) + BigInt(low));
    return true;
  };
}

function dateStore(memory: Memory, { dtype, order = 0 }: Decision, write: Writer): Store {
  const tick = dtype.makeup?.tick as Tick;
  const unit = tick.count === 1 && dtype.isnative ? (DATE_UNITS as readonly string[]).indexOf(tick.unit) : -1;
  const perDay = TICKS_IN_A_DAY[unit] ?? NaN;
  const { data } = memory;
  return (bytes, start, end, address) => {
    const orders = scanDate(bytes, start, end);
    if (orders === 0) {
      const text = textIn(bytes, start, end);
      if (!/^-?\d{4,}(-|$)/.test(text) || /^\d{5,}$/.test(text)) return false;
      write(memory, address, text);
      return true;
    }
    if (orders !== DateOrder.plain && !(orders & order)) return false;
    const days = date.days[orders === DateOrder.plain ? orders : order];
    const ticks =
      days * perDay + (date.seconds * perDay) / 86400 + (unit > 3 ? date.nanoseconds / (864e11 / perDay) : 0);
    if (date.unit <= unit && Math.abs(ticks) < 2 ** 52) setWhole(data, address, ticks, 0);
    else {
      const instant = (BigInt(days * 86400 + date.seconds) * 10n ** 9n + BigInt(date.nanoseconds)) * 10n ** 9n;
      const exact = ticksAt(instant, tick);
      if (BigInt.asIntN(64, exact) !== exact || instantOf(exact, tick) !== instant) return false;
      data.setBigInt64(address, exact, dtype.isnative);
    }
    return true;
  };
}

function textStore({ data }: Memory, { itemsize, isnative }: DType, rules: ColumnRules): Store {
  return (bytes, start, end, address) => {
    let to = 0;
    for (let at = textStart(bytes, start, end, rules); at < end; to += 4) {
      let code = bytes[at++];
      if (code > 127) {
        const more = Math.clz32(~code << 24) - 1;
        code &= 63 >> more;
        for (const stop = at + more; at < stop; at++) code = (code << 6) | (bytes[at] & 63);
      }
      if (to === itemsize) return false;
      if (isnative) data.setUint32(address + to, code, true);
      else data.setUint32(address + to, code);
    }
    for (; to < itemsize; to += 4) data.setUint32(address + to, 0, true);
    return true;
  };
}

function utf8Store({ data }: Memory, { itemsize }: DType, rules: ColumnRules): Store {
  return (bytes, start, end, address) => {
    const first = textStart(bytes, start, end, rules);
    for (let to = 0; to < itemsize; to++) data.setUint8(address + to, first + to < end ? bytes[first + to] : 0);
    return end - first <= itemsize;
  };
}

function presentStore(memory: Memory, { kind, rules }: Survey, decision: Decision, write: Writer): Store {
  const { dtype } = decision;
  if (dtype.kind === 'U') return textStore(memory, dtype, rules);
  if (decision.isUtf8) return utf8Store(memory, dtype, rules);
  if (dtype.kind === 'M') return dateStore(memory, decision, write);
  if (dtype.kind === 'b' || kind === 'bool') {
    return (bytes, start, end, address) => {
      const value = end - start === 1 ? bytes[start] - 48 : scanBool(bytes, start, end);
      if (value !== 0 && value !== 1) return false;
      if (dtype.kind === 'b') memory.data.setUint8(address, value);
      else write(memory, address, value === 1);
      return true;
    };
  }
  if (isReal(dtype)) return numberStore(memory, decision, rules);
  return (bytes, start, end, address) => {
    const text = textIn(bytes, textStart(bytes, start, end, rules), end);
    if (dtype.kind !== 'O' && dtype.kind !== 'S' && isMissing(text, rules)) return false;
    write(memory, address, text);
    return dtype.kind !== 'S' || text.length <= dtype.itemsize;
  };
}

/** Stores the cells of a column, missing ones too. Text keeps the usual marks for missing, since NA may be Namibia. */
export function storeOf(memory: Memory, survey: Survey, decision: Decision, objects: ObjectList): Store {
  const [{ rules }, { dtype }] = [survey, decision];
  const write = writerOf(dtype, objects);
  const store = presentStore(memory, survey, decision, write);
  const holdsText = isText(dtype) || (dtype.kind === 'O' && survey.kind !== 'bool');
  if (!rules.na_values && (holdsText || (survey.missing === 0 && survey.kind !== 'text'))) return store;
  const blank = holdsText ? '' : dtype.kind === 'c' ? NaN : null;
  const hasBlank = !isInteger(dtype) && dtype.kind !== 'b';
  return (bytes, start, end, address) => {
    if (!rules.na_values?.has(textIn(bytes, start, end))) {
      if (store(bytes, start, end, address)) return true;
      if (holdsText || !isMissing(textIn(bytes, start, end), rules)) return false;
    }
    if (hasBlank) write(memory, address, blank);
    return hasBlank;
  };
}
