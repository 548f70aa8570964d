// The dtypes that have a length, a unit or parts. Equal ones are one object for as long as any is in use.

import { refuse } from '../errors.js';
import { quoted } from './description.js';
import { type ByteOrder, DType, type Field, fieldsOf, int64, type Makeup, uint8, uint16, uint32 } from './dtype.js';
import { type Shape, sizeOf } from './shape.js';
import { showTick, type Tick } from './ticks.js';

export const MAX_NESTING = 32;
const MAX_ITEMSIZE = 2 ** 31 - 1;

const known = new Map<string, WeakRef<DType>>();
const forgetting = new FinalizationRegistry((key: string) => {
  if (!known.get(key)?.deref()) known.delete(key);
});

function interned(key: string, make: () => DType): DType {
  const found = known.get(key)?.deref();
  if (found) return found;
  const dtype = make();
  known.set(key, new WeakRef(dtype));
  forgetting.register(dtype, key);
  return dtype;
}

function checkSize(bytes: number): void {
  if (!(bytes <= MAX_ITEMSIZE)) refuse('ValueError', `an element has at most ${MAX_ITEMSIZE} bytes, not ${bytes}`);
}

function rawType(itemsize: number, makeup: Omit<Makeup, 'word'>): DType {
  checkSize(itemsize);
  const word = itemsize % 4 === 0 ? uint32 : itemsize % 2 === 0 ? uint16 : uint8;
  return new DType(`void${8 * itemsize || ''}`, 'V', itemsize, 'V', { ...makeup, word });
}

/** Text of `length` characters, or as many raw bytes. A length of 0 is open, and is taken from the data. */
export function flexibleType(kind: 'S' | 'U' | 'V', length: number): DType {
  return interned(`${kind}${length}`, () => {
    if (kind === 'V') return rawType(length, {});
    const word = kind === 'U' ? uint32 : uint8;
    const itemsize = length * word.itemsize;
    checkSize(itemsize);
    return new DType(`${kind === 'U' ? 'str' : 'bytes'}${8 * itemsize || ''}`, kind, itemsize, kind, { word });
  });
}

export function timeType(kind: 'M' | 'm', tick: Tick | undefined): DType {
  const name = `${kind === 'M' ? 'datetime64' : 'timedelta64'}${showTick(tick)}`;
  return interned(name, () => new DType(name, kind, 8, kind, { word: int64, tick }));
}

export function subarrayType(element: DType, outer: Shape): DType {
  if (outer.length === 0) return element;
  const [{ base }, shape] = [element, [...outer, ...element.shape]];
  const reordered = (order: ByteOrder): DType => subarrayType(base.newbyteorder(order), shape);
  return interned(`${base.id}(${shape})`, () =>
    rawType(sizeOf(shape) * base.itemsize, { subarray: [base, shape], reordered }),
  );
}

const depths = new WeakMap<DType, number>();

function checkFields(fields: readonly Field[], itemsize: number): void {
  const seen = new Set<string>();
  for (const { name, title, dtype, offset } of fields) {
    for (const key of title === undefined ? [name] : [name, title]) {
      if (seen.has(key))
        refuse('ValueError', `the field name ${quoted(key)} comes twice; give each field a name of its own`);
      seen.add(key);
    }
    if (offset + dtype.itemsize > itemsize)
      refuse(
        'ValueError',
        `the field ${quoted(name)} ends at byte ${offset + dtype.itemsize}, past the itemsize ${itemsize}`,
      );
  }
  for (const holder of fields.filter(({ dtype }) => dtype.hasobject)) {
    const meets = ({ offset, dtype }: Field): boolean =>
      offset < holder.offset + holder.dtype.itemsize && holder.offset < offset + dtype.itemsize;
    if (fields.some((other) => other !== holder && meets(other)))
      refuse('TypeError', `the object field ${quoted(holder.name)} must not overlap another`);
  }
}

/** A field that may leave its offset to `recordType`. */
export type FieldSpec = Omit<Field, 'offset'> & { readonly offset?: number };

/** Fields without an offset follow the one before, padded as in C if `aligned`. */
export function recordType(
  specs: readonly FieldSpec[],
  { aligned = false, itemsize }: { aligned?: boolean; itemsize?: number } = {},
): DType {
  const roundUp = (bytes: number, unit: number): number => (aligned ? Math.ceil(bytes / unit) * unit : bytes);
  let [end, alignment, depth] = [0, 1, 1];
  const fields = specs.map(({ name, title, dtype, offset = roundUp(end, dtype.alignment) }): Field => {
    if (roundUp(offset, dtype.alignment) !== offset)
      refuse(
        'ValueError',
        `the offset ${offset} of ${quoted(name)} is no multiple of its alignment ${dtype.alignment}; leave out align`,
      );
    end = Math.max(end, offset + dtype.itemsize);
    alignment = Math.max(alignment, dtype.alignment);
    depth = Math.max(depth, 1 + (depths.get(dtype.base) ?? 0));
    return { name, title, dtype, offset };
  });
  const size = itemsize ?? roundUp(end, alignment);
  if (roundUp(size, alignment) !== size)
    refuse('ValueError', `the itemsize ${size} is no multiple of the alignment ${alignment}; leave out align`);
  if (depth > MAX_NESTING) refuse('ValueError', `records nest at most ${MAX_NESTING} deep`);
  return interned(
    JSON.stringify([size, aligned, fields.map(({ name, title, dtype, offset }) => [name, title, dtype.id, offset])]),
    () => {
      checkFields(fields, size);
      const reordered = (order: ByteOrder): DType =>
        recordType(
          fields.map((field) => ({ ...field, dtype: field.dtype.newbyteorder(order) })),
          { aligned, itemsize: size },
        );
      const dtype = rawType(size, { fields, aligned, reordered });
      depths.set(dtype, depth);
      return dtype;
    },
  );
}

type Run = [start: number, end: number];

/** The runs of an element's bytes that belong to some field, in order. A subarray counts as one. */
export function usedBytes(dtype: DType): Run[] {
  const fields = fieldsOf(dtype);
  if (!fields) return [[0, dtype.itemsize]];
  const runs: Run[] = [];
  const all = fields.flatMap(({ dtype: part, offset }) =>
    usedBytes(part).map(([start, end]): Run => [offset + start, offset + end]),
  );
  for (const [start, end] of all.sort((a, b) => a[0] - b[0])) {
    const last = runs.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (end > start) runs.push([start, end]);
  }
  return runs;
}

export const hasGaps = (dtype: DType): boolean =>
  fieldsOf(dtype) !== undefined &&
  usedBytes(dtype).reduce((bytes, [start, end]) => bytes + end - start, 0) < dtype.itemsize;
