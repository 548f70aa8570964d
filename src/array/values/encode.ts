// Lists of values that are not plain numbers, as computed nodes.

import { flexibleType, timeType } from '../../../compiler/types/composite.js';
import { complex128, type DType, isTime } from '../../../compiler/types/dtype.js';
import type { Shape } from '../../../compiler/types/shape.js';
import { TIME_UNITS, tickOf } from '../../../compiler/types/ticks.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import { ObjectList } from '../../../runtime/memory/objects.js';
import { isDate } from '../arguments/describe.js';
import { isBare } from '../arguments/scalars.js';
import { filledNode } from '../nodes/filled.js';
import { listShape } from './lists.js';
import { isComplex } from './numbers.js';
import { momentOf, textOf, writerOf } from './write.js';

function characters(text: string): number {
  let count = text.length;
  for (let at = 0; at < text.length; at++) if ((text.codePointAt(at) as number) > 0xffff) count--;
  return count;
}

/** Whether `dtype` leaves its length or its unit to the data. */
export const isOpen = (dtype: DType): boolean =>
  isTime(dtype) ? !dtype.makeup?.tick : dtype.itemsize === 0 && !dtype.names && !dtype.subdtype;

/** `dtype`, with the length or unit that `values` need if it has none. */
function closed(dtype: DType, values: readonly unknown[]): DType {
  if (!isOpen(dtype) || dtype.kind === 'm') return dtype;
  const order = dtype.isnative ? '=' : '>';
  if (dtype.kind !== 'M') {
    const longest = values.reduce((most: number, value) => Math.max(most, characters(textOf(value, dtype))), 1);
    return flexibleType(dtype.kind as 'U', longest).newbyteorder(order);
  }
  const finest = values.reduce((most: number, value) => {
    const moment = typeof value === 'string' || isDate(value) ? momentOf(value) : undefined;
    return moment ? Math.max(most, TIME_UNITS.indexOf(moment.unit)) : most;
  }, -1);
  return finest < 0 ? dtype : timeType('M', tickOf(TIME_UNITS[finest])).newbyteorder(order);
}

/** `values` in C order, each as one element. */
export function encodeValues(values: readonly unknown[], shape: Shape, wanted: DType): Lazy {
  const dtype = closed(wanted, values);
  const objects = new ObjectList();
  const [write, { itemsize }, isPadded] = [writerOf(dtype, objects), dtype, dtype.kind === 'V'];
  const node = filledNode(dtype, shape, (memory, start) => {
    for (let at = 0, address = start; at < values.length; at++, address += itemsize) {
      if (isPadded) for (let byte = 0; byte < itemsize; byte++) memory.data.setUint8(address + byte, 0);
      write(memory, address, values[at]);
    }
  });
  node.keeps?.add(objects.values);
  return node;
}

/** Whether a few long texts would make a `U` column many times larger than its `total` characters need. */
export const isTooWide = (width: number, total: number, rows: number): boolean =>
  width * rows > 2 ** 18 && width > 8 * (total / rows + 8);

/** The items of `value` that are not lists to go into, and their shape. Nothing if the lists are not regular. */
export function leavesOf(
  value: unknown,
  isLeaf: (item: unknown) => boolean,
  stopsAtRagged: boolean,
): { values: unknown[]; shape: Shape } | undefined {
  const whole = listShape(value, isLeaf);
  const shape: number[] = [];
  let values = [value];
  for (const extent of whole) {
    if (!values.every((each) => !isLeaf(each) && Array.isArray(each) && each.length === extent))
      return stopsAtRagged ? { values, shape } : undefined;
    shape.push(extent);
    values =
      values.length === 1
        ? Array.from(values[0] as unknown[])
        : (values as unknown[][]).flatMap((each) => Array.from(each));
  }
  return { values, shape };
}

export function inferDType(values: readonly unknown[]): DType | undefined {
  if (values.every((each) => typeof each === 'string')) return flexibleType('U', 0);
  if (values.some((each) => isDate(each)) && values.every((each) => isDate(each) || each === null))
    return timeType('M', tickOf('ms'));
  return values.some(isComplex) && values.every((each) => isComplex(each) || isBare(each) || typeof each === 'boolean')
    ? complex128
    : undefined;
}
