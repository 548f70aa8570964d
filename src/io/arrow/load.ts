// The columns of a file as chunks of apache-arrow, whose lengths, counts and offsets are known to fit their buffers.

import { type Data, DataType, makeData, Vector } from 'apache-arrow';
import { type ArrowField, DICTIONARY_BATCH } from '../columnar/arrow-schema.js';
import { liesWithin, viewOf } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import type { FlatTable } from '../columnar/flatbuffer.js';
import type { Bytes } from '../source.js';
import { Batch, type Part } from './batch.js';
import type { Contents, Message } from './messages.js';
import { INLINE_BYTES } from './text.js';

/** A dictionary with all that is added to it until another replaces it. */
interface Dictionary {
  readonly parts: { message: Message; header: FlatTable; dictionaries: Dictionaries }[];
  /** Its values, once a field has asked for them. */
  readonly loaded: Map<ArrowField, Vector>;
}
type Dictionaries = ReadonlyMap<number, Dictionary>;

/** One column of one batch. */
interface Place {
  readonly file: Bytes;
  readonly batch: Batch;
  readonly column: number;
  readonly dictionaries: Dictionaries;
}

const firstBytes = (buffer: Uint8Array, length: number): Uint8Array =>
  length <= buffer.length ? buffer.subarray(0, length) : damaged('a buffer is too short for its rows');

const isSet = (bits: Uint8Array, at: number): boolean => ((bits[Math.floor(at / 8)] >> (at & 7)) & 1) === 1;

function validityOf(bits: Uint8Array, { length, nulls }: Part): { nullBitmap?: Uint8Array; nullCount: number } {
  if (nulls <= 0 && bits.length < length / 8) return { nullCount: 0 };
  const nullBitmap = firstBytes(bits, Math.ceil(length / 8));
  let nullCount = 0;
  for (let start = 0; start < length; start += 8) {
    if (nullBitmap[start / 8] === 255) continue;
    for (let row = start; row < Math.min(length, start + 8); row++) if (!isSet(nullBitmap, row)) nullCount++;
  }
  // A writer that has not counted them puts -1.
  if (nullCount !== nulls && nulls !== -1) damaged('a batch miscounts its nulls');
  return { nullBitmap, nullCount };
}

function checkedOffsets(bytes: Uint8Array, isLarge: boolean, length: number, size: number): Int32Array | BigInt64Array {
  const { buffer, byteOffset } = firstBytes(bytes, length === 0 ? 0 : (length + 1) * (isLarge ? 8 : 4));
  const offsets = new (isLarge ? BigInt64Array : Int32Array)(buffer as ArrayBuffer, byteOffset, length && length + 1);
  for (let at = 0, last = 0; at < offsets.length; at++) {
    const offset = Number(offsets[at]);
    if (offset < last || offset > size) damaged('a value lies outside its buffer');
    last = offset;
  }
  return offsets;
}

function checkedViews(bytes: Uint8Array, length: number, buffers: Uint8Array[], bits?: Uint8Array): Uint8Array {
  const views = firstBytes(bytes, 16 * length);
  const words = viewOf(views);
  for (let row = 0; row < length; row++) {
    const size = words.getInt32(16 * row, true);
    if ((bits && !isSet(bits, row)) || (size >= 0 && size <= INLINE_BYTES)) continue;
    if (!liesWithin(words.getInt32(16 * row + 12, true), size, buffers[words.getInt32(16 * row + 8, true)]?.length))
      damaged('a value lies outside its buffer');
  }
  return views;
}

/** The bits of a value in a buffer of a fixed width. */
function bitsOf(type: DataType): number {
  if (DataType.isDictionary(type)) return type.indices.bitWidth;
  if (DataType.isInt(type) || DataType.isDecimal(type) || DataType.isTime(type)) return type.bitWidth;
  if (DataType.isFloat(type)) return 16 << type.precision;
  if (DataType.isDate(type)) return 32 << type.unit;
  if (DataType.isFixedSizeBinary(type)) return 8 * type.byteWidth;
  return DataType.isBool(type) ? 1 : 64;
}

function dictionaryOf({ file, dictionaries }: Place, field: ArrowField, type: DataType): Vector | undefined {
  const dictionary = dictionaries.get(field.dictionary?.id as number);
  if (dictionary && !dictionary.loaded.has(field)) {
    const values = { ...field, dictionary: undefined };
    const chunks = dictionary.parts.map(({ message, header, dictionaries }) => {
      const batch = new Batch(file, message, header, [values]);
      const chunk = columnData({ file, batch, column: 0, dictionaries }, values, type);
      batch.checkApart();
      return chunk;
    });
    dictionary.loaded.set(field, new Vector(chunks));
  }
  return dictionary?.loaded.get(field);
}

/** What `makeData` needs for `type`, beside the length and the nulls. */
function contentsOf(
  place: Place,
  part: Part,
  field: ArrowField,
  type: DataType,
  buffers: Uint8Array[],
  bits?: Uint8Array,
): object {
  const [{ length }, [first, ...rest]] = [part, buffers];
  if (DataType.isStruct(type) || DataType.isFixedSizeList(type)) {
    const wanted = length * (DataType.isStruct(type) ? 1 : type.listSize);
    if (part.children.some((child) => child.length !== wanted)) damaged('the parts of a column differ in length');
    const children = type.children.map((child, at) => dataOf(place, part.children[at], field.children[at], child.type));
    return DataType.isStruct(type) ? { children } : { child: children[0] };
  }
  if (field.dictionary === undefined && /View$/.test(field.type.kind))
    return { views: checkedViews(first, length, rest, bits), variadicBuffers: rest };
  if (rest.length > 0)
    return {
      valueOffsets: checkedOffsets(first, /^Large/.test(field.type.kind), length, rest[0].length),
      data: rest[0],
    };
  const data = firstBytes(first, Math.ceil((length * bitsOf(type)) / 8));
  return DataType.isDictionary(type) ? { data, dictionary: dictionaryOf(place, field, type.dictionary) } : { data };
}

function dataOf(place: Place, part: Part, field: ArrowField, type: DataType): Data {
  const { length } = part;
  if (DataType.isNull(type)) return makeData({ type, length });
  const [bits, ...buffers] = place.batch.buffersOf(place.column, part);
  const validity = validityOf(bits, part);
  const contents = contentsOf(place, part, field, type, buffers, validity.nullBitmap);
  return makeData({ type, length, ...validity, ...contents } as Parameters<typeof makeData>[0]);
}

function columnData(place: Place, field: ArrowField, type: DataType): Data {
  const part = place.batch.columns[place.column];
  if (part.length !== place.batch.length) damaged('a column is not as long as its batch');
  return dataOf(place, part, field, type);
}

const dictionaryIds = (fields: readonly ArrowField[]): number[] =>
  fields.flatMap(({ dictionary, children }) => [...(dictionary ? [dictionary.id] : []), ...dictionaryIds(children)]);

/** The batches of rows of a file, whose buffers are read when a column is asked for. */
export class Batches {
  private readonly batches: { batch: Batch; dictionaries: Dictionaries }[] = [];

  constructor(
    private readonly file: Bytes,
    private readonly contents: Contents,
  ) {
    const ids = new Set(dictionaryIds(contents.fields));
    let dictionaries: Dictionaries = new Map();
    for (const message of contents.batches) {
      if (message.kind !== DICTIONARY_BATCH) {
        this.batches.push({ batch: new Batch(file, message, message.header, contents.fields), dictionaries });
        continue;
      }
      const [id, header, isDelta] = [
        message.header.integer(0, 8),
        message.header.table(1),
        message.header.integer(2, 1),
      ];
      if (!header || !ids.has(id)) damaged('it has a dictionary that no column uses');
      const [part, extended] = [{ message, header, dictionaries }, isDelta ? dictionaries.get(id) : undefined];
      if (extended) extended.parts.push(part);
      else dictionaries = new Map(dictionaries).set(id, { parts: [part], loaded: new Map() });
    }
  }

  chunksOf(column: number, type: DataType): Data[] {
    return this.batches.map((each) =>
      columnData({ ...each, file: this.file, column }, this.contents.fields[column], type),
    );
  }

  checkApart(): void {
    for (const { batch } of this.batches) batch.checkApart();
  }
}
