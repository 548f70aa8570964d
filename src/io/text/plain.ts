// The quick path of `loadtxt`: a row of plain decimal numbers, read without a string for each.

import { type DType, float64 } from '../../../compiler/types/dtype.js';
import { writeElement } from '../../../runtime/memory/elements.js';
import type { Memory } from '../../../runtime/memory/memory.js';
import { tryFit } from '../../array/arguments/scalars.js';

const [TAB, SPACE, PLUS, MINUS, POINT, ZERO, NINE, LOWER_E] = [9, 32, 43, 45, 46, 48, 57, 101];
/** The powers of ten that a float64 holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

const codeAt = (text: string, at: number): number => (at < text.length ? text.charCodeAt(at) : -1);

/**
 * Reads exactly as many numbers as `into` holds, or returns false and leaves the row to the general path.
 * `delimiter` is a character's code, or 0 for white space.
 */
function readPlainRow(row: string, delimiter: number, isWhole: boolean, into: Float64Array): boolean {
  let at = 0;
  let code = codeAt(row, 0);
  for (let column = 0; column < into.length; column++) {
    while ((code === SPACE || code === TAB) && code !== delimiter) code = codeAt(row, ++at);
    const isNegative = code === MINUS;
    if (isNegative || code === PLUS) code = codeAt(row, ++at);
    const start = at;
    let digits = 0;
    let point = -1;
    for (; ; code = codeAt(row, ++at)) {
      if (code >= ZERO && code <= NINE) digits = digits * 10 + (code - ZERO);
      else if (code === POINT && point < 0 && !isWhole) point = at;
      else break;
    }
    if (at - start === (point < 0 ? 0 : 1)) return false;
    const places = point < 0 ? 0 : at - point - 1;
    // One division of exact operands is rounded correctly (Clinger, 1990).
    let isExact = digits <= Number.MAX_SAFE_INTEGER && places < POWERS.length;
    if ((code | 32) === LOWER_E) {
      isExact = false;
      code = codeAt(row, ++at);
      if (code === MINUS || code === PLUS) code = codeAt(row, ++at);
      while (code >= ZERO && code <= NINE) code = codeAt(row, ++at);
    }
    const value = isExact ? digits / POWERS[places] : isWhole ? NaN : Number(row.slice(start, at));
    if (Number.isNaN(value)) return false;
    into[column] = isNegative ? -value : value;
    const end = at;
    while ((code === SPACE || code === TAB) && code !== delimiter) code = codeAt(row, ++at);
    if (column === into.length - 1) break;
    if (delimiter === 0 ? at === end : code !== delimiter) return false;
    if (delimiter !== 0) code = codeAt(row, ++at);
  }
  return at === row.length;
}

/** Writes a row to `address` if it is plain, and says whether it was. */
export type PlainRowWriter = (row: string, memory: Memory, address: number) => boolean;

/** For rows of `width` numbers, of which those at `picked` are kept. Nothing where `dtype` or `delimiter` has no quick path. */
export function plainRowWriter(
  dtype: DType,
  delimiter: string | undefined,
  width: number,
  picked: readonly number[],
): PlainRowWriter | undefined {
  if (!'fiu'.includes(dtype.kind) || /[^\t -~]|[\d.eE+-]/.test(delimiter ?? '')) return undefined;
  const [values, code, isWhole] = [new Float64Array(width), delimiter?.charCodeAt(0) ?? 0, dtype.kind !== 'f'];
  return (row, memory, address) => {
    if (!readPlainRow(row, code, isWhole, values)) return false;
    const { data } = memory;
    for (let at = 0; at < picked.length; at++) {
      const value = values[picked[at]];
      if (dtype === float64) data.setFloat64(address + 8 * at, value, true);
      else if (isWhole && tryFit(value, dtype) === undefined) return false;
      else writeElement(memory, address + at * dtype.itemsize, dtype, value);
    }
    return true;
  };
}
