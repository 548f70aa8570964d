// The cells of a row of text, and their places in an element.

import { NumfuseError, refuse } from '../../../compiler/errors.js';
import { flexibleType, hasGaps, subarrayType } from '../../../compiler/types/composite.js';
import { type DType, fieldsOf, float64, isText } from '../../../compiler/types/dtype.js';
import type { Scalar } from '../../../compiler/types/scalar.js';
import { type Shape, sizeOf } from '../../../compiler/types/shape.js';
import type { Memory } from '../../../runtime/memory/memory.js';
import { ObjectList } from '../../../runtime/memory/objects.js';
import { describe } from '../../array/arguments/describe.js';
import { tryFit } from '../../array/arguments/scalars.js';
import { optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { filledNode } from '../../array/nodes/filled.js';
import { isOpen } from '../../array/values/encode.js';
import { type Complex, tryParseComplex, tryParseFloat, tryParseInteger } from '../../array/values/numbers.js';
import type { TextBytes } from '../source.js';

/** A part of an element that one cell stands for. */
export interface CellSlot {
  readonly dtype: DType;
  readonly offset: number;
}

const MAX_SLOTS = 2 ** 22;

/** Nested records and subarrays are laid out flat. */
export function slotsOf(dtype: DType, offset = 0, slots: CellSlot[] = []): CellSlot[] {
  const [fields, count] = [fieldsOf(dtype), sizeOf(dtype.shape)];
  if (slots.length + count > MAX_SLOTS)
    refuse('MemoryError', `a row of text has at most ${MAX_SLOTS} columns; use a smaller dtype`);
  if (fields) for (const field of fields) slotsOf(field.dtype, offset + field.offset, slots);
  else if (dtype.subdtype)
    for (let at = 0; at < count; at++) slotsOf(dtype.base, offset + at * dtype.base.itemsize, slots);
  else slots.push({ dtype, offset });
  return slots;
}

/** The slots of a row of `count` plain elements. */
export const slotsInRow = (dtype: DType, count: number): CellSlot[] => slotsOf(subarrayType(dtype, [count]));

/** The dtype of a table's elements. */
export function tableDType(spec: unknown): DType {
  const dtype = optionalDType(spec) ?? float64;
  if (dtype.subdtype)
    refuse('TypeError', `a table cannot have the dtype ${dtype}; make it a field, or reshape the result`);
  if (slotsOf(dtype).some((slot) => slot.dtype.kind === 'V' || (slot.dtype.kind === 'M' && isOpen(slot.dtype))))
    refuse(
      'ValueError',
      `text cannot be read as ${dtype}; give dates a unit, as in 'M8[s]', and read raw bytes as 'S'`,
    );
  return dtype;
}

export const isOpenText = (dtype: DType): boolean => isText(dtype) && dtype.itemsize === 0;

/** The text dtype `dtype`, with room for `length` characters. */
export const withLength = (dtype: DType, length: number): DType =>
  flexibleType(dtype.kind as 'U', Math.max(1, length)).newbyteorder(dtype.isnative ? '=' : '>');

export const lengthOfText = (text: string): number => (/[\ud800-\udbff]/.test(text) ? [...text].length : text.length);

/** Throws `error` again, as a refusal that starts with `place`. */
export function refuseAtPlace(place: string, error: unknown): never {
  const name = error instanceof NumfuseError ? error.name : 'ValueError';
  const cause = error instanceof Error ? error.message : describe(error);
  throw Object.assign(new NumfuseError(name, `${place}: ${cause}`), { cause: error });
}

/** A table is read twice: to measure it, and then straight into its final memory. */
export const refuseChanged = ({ name }: TextBytes): never =>
  refuse('OSError', `${name} changed while it was read; read it again once it is complete`);

/** An array that `fill` writes. Gaps in records are zeros. */
export function filledTable(
  dtype: DType,
  shape: Shape,
  fill: (memory: Memory, address: number, objects: ObjectList) => void,
): NDArray {
  const objects = new ObjectList();
  const node = filledNode(dtype, shape, (memory, address) => {
    if (hasGaps(dtype))
      for (let at = 0; at < shape[0]; at++) memory.bytes(address + at * dtype.itemsize, dtype.itemsize).fill(0);
    fill(memory, address, objects);
  });
  node.keeps?.add(objects.values);
  return fromNode(node);
}

/** A complex number, also as `savetxt` may write it: `(1+-2j)`. */
export const tryParseComplexCell = (cell: string): Complex | undefined =>
  tryParseComplex(cell.replace(/(?<=[^\s(])\+-/, '-'));

/** The number in `cell`, if it is written as one of `dtype` and fits. Python's `1_000` is none. */
export function strictNumber(cell: string, dtype: DType): Scalar | Complex | undefined {
  if (cell.includes('_')) return undefined;
  if (dtype.kind === 'f') return tryParseFloat(cell);
  if (dtype.kind === 'c') return cell.trim() === '' ? undefined : tryParseComplexCell(cell);
  const whole = tryParseInteger(cell);
  return whole === undefined ? undefined : tryFit(whole, dtype);
}
