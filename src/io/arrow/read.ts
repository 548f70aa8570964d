// Arrow to arrays.

import '../../ma/methods.js';
import type { Decimal } from 'apache-arrow';
import { type Data, DataType, DateUnit, type Dictionary, type Field, RecordBatch, Table, Vector } from 'apache-arrow';
import { refuse } from '../../../compiler/errors.js';
import { bool } from '../../../compiler/types/dtype.js';
import { describe } from '../../array/arguments/describe.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { toArray } from '../../array/values/convert.js';
import { MaskedArray } from '../../ma/masked-array.js';
import { eitherMask, maskDType } from '../../ma/masks.js';
import { frombuffer } from '../../operations/bytes.js';
import { zeros } from '../../operations/creation/filled.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { blankLike, type Column, tableOf } from '../../records/columns.js';
import { Decimals } from '../columnar/decimals.js';
import { ARROW_UNITS } from '../columnar/times.js';
import { arrayOfColumn, bytesArray, textArray } from '../columns.js';
import { bytesAt, fixedValues, flagsOf, nullsOf, rowsIn } from './buffers.js';
import { cellsOf, isArrowBytes, isArrowText, stringsOf } from './text.js';

/** `column`, with all of each row masked that has a 1 in `nulls`. */
function withNulls(column: Column, nulls: Uint8Array | undefined): Column {
  if (!nulls) return column;
  const { shape, dtype } = column.data;
  const rows = frombuffer(nulls, bool).reshape(shape.map((extent, axis) => (axis === 0 ? extent : 1)));
  const mask = broadcast_to(rows, shape).astype(maskDType(dtype));
  return { ...column, mask: column.mask ? eitherMask(column.mask, mask) : mask };
}

function textColumn(name: string, strings: readonly (string | null)[]): Column {
  const nulls = strings.includes(null) ? Uint8Array.from(strings, (text) => Number(text === null)) : undefined;
  return withNulls({ name, data: textArray(strings) }, nulls);
}

/** Each chunk may have a dictionary of its own. This joins them, and gives each row's place there, or -1 for null. */
function entriesOf(name: string, chunks: readonly Data[]): { entries: Data[]; places: Float64Array } {
  const [starts, entries] = [new Map<Vector | undefined, number>(), [] as Data[]];
  const places = new Float64Array(rowsIn(chunks));
  let [row, count] = [0, 0];
  for (const chunk of chunks) {
    const { dictionary, values, length } = chunk;
    const [start, size] = [starts.get(dictionary) ?? count, dictionary?.length ?? 0];
    if (!starts.has(dictionary)) {
      starts.set(dictionary, start);
      for (const part of dictionary?.data ?? []) entries.push(part);
      count += size;
    }
    for (let at = 0; at < length; at++) {
      const [key, isValid] = [Number(values[at]), chunk.getValid(at)];
      if (isValid && !(key >= 0 && key < size))
        refuse('ValueError', `${describe(name)} has the key ${key}, but its dictionary has ${size} entries`);
      places[row++] = isValid ? start + key : -1;
    }
  }
  return { entries, places };
}

function dictionaryColumn(name: string, { dictionary: type }: Dictionary, chunks: readonly Data[]): Column {
  const { entries, places } = entriesOf(name, chunks);
  if (isArrowText(type)) {
    const strings = stringsOf(name, entries);
    return textColumn(
      name,
      Array.from(places, (place) => strings[place] ?? null),
    );
  }
  const values = readColumn(name, type, entries);
  if (values.data.length === 0) return blankLike(values, places.length);
  return withNulls({ name, data: values.data.take(places, 0), mask: values.mask?.take(places, 0) }, nullsOf(chunks));
}

/** The child `at` of each chunk, with `size` rows for each of its own. */
const childrenOf = (chunks: readonly Data[], at: number, size = 1): Data[] =>
  chunks.map(({ children, length }) => children[at].slice(0, length * size));

const fieldColumns = (fields: readonly Field[], chunks: readonly Data[]): Column[] =>
  fields.map(({ name, type }, at) => readColumn(name, type, childrenOf(chunks, at)));

function recordColumn(name: string, fields: readonly Field[], chunks: readonly Data[]): Column {
  const columns = fieldColumns(fields, chunks);
  const table = tableOf(columns, rowsIn(chunks), { usemask: columns.some(({ mask }) => mask) });
  return table instanceof MaskedArray ? { name, data: table.data, mask: table.mask } : { name, data: table };
}

/** What lies under a null is left alone, since it may be anything. */
function decimalValues(name: string, { bitWidth, scale }: Decimal, chunks: readonly Data[]): NDArray {
  const [numbers, width, decimals] = [new Float64Array(rowsIn(chunks)), bitWidth / 8, new Decimals(scale)];
  let row = 0;
  for (const chunk of chunks) {
    const bytes = bytesAt(chunk.values, chunk.length * width);
    for (let at = 0; at < chunk.length; at++, row++)
      if (chunk.getValid(at)) numbers[row] = decimals.at(bytes, at * width, (at + 1) * width, 'little');
  }
  decimals.warnIfRounded(name);
  return toArray(numbers);
}

export const refuseType = (type: string, name: string): never =>
  refuse(
    'TypeError',
    `no dtype holds the Arrow type ${type}${name && ` of ${describe(name)}`}; cast it, or leave it out with select or { columns }`,
  );

function flatValues(name: string, type: DataType, chunks: readonly Data[]): NDArray {
  const as = (spec: string): NDArray => fixedValues(chunks, dtypeOf(spec));
  if (DataType.isInt(type)) return as(`${type.isSigned ? 'int' : 'uint'}${type.bitWidth}`);
  if (DataType.isFloat(type)) return as(`f${2 << type.precision}`);
  if (DataType.isBool(type))
    return frombuffer(
      flagsOf(chunks, ({ values }) => values, 1),
      bool,
    );
  if (DataType.isTimestamp(type)) return as(`M8[${ARROW_UNITS[type.unit]}]`);
  if (DataType.isDecimal(type)) return decimalValues(name, type, chunks);
  if (isArrowBytes(type)) return bytesArray(cellsOf(chunks));
  if (DataType.isTime(type)) return as(`i${type.bitWidth / 8}`).astype(`m8[${ARROW_UNITS[type.unit]}]`);
  if (DataType.isDuration(type)) return as(`m8[${ARROW_UNITS[type.unit]}]`);
  if (DataType.isDate(type)) return type.unit === DateUnit.DAY ? as('i4').astype('M8[D]') : as('M8[ms]');
  return refuseType(String(type), name);
}

export function readColumn(name: string, type: DataType, all: readonly Data[]): Column {
  const chunks = all.filter(({ length }) => length > 0);
  if (isArrowText(type)) return textColumn(name, stringsOf(name, chunks));
  if (DataType.isDictionary(type)) return dictionaryColumn(name, type, chunks);
  if (DataType.isNull(type)) return blankLike({ name, data: zeros(0) }, rowsIn(chunks));
  if (DataType.isStruct(type)) return withNulls(recordColumn(name, type.children, chunks), nullsOf(chunks));
  if (!DataType.isFixedSizeList(type))
    return withNulls({ name, data: flatValues(name, type, chunks) }, nullsOf(chunks));
  const { data, mask } = readColumn(name, type.valueType, childrenOf(chunks, 0, type.listSize));
  const shape = [rowsIn(chunks), type.listSize, ...data.shape.slice(1)];
  return withNulls({ name, data: data.reshape(shape), mask: mask?.reshape(shape) }, nullsOf(chunks));
}

function batchesOf(table: unknown, expected: string): Data[] {
  if (Table.isTable(table)) return table.data;
  if (RecordBatch.isRecordBatch(table)) return [table.data];
  return refuse('TypeError', `${expected}, not ${describe(table)}; read Arrow bytes with tableFromIPC first`);
}

/**
 * A vector as an array, or a table as records. The result is masked if there are nulls.
 * A vector of numbers or times in one chunk is borrowed, and read-only.
 */
export function from_arrow(source: Vector | Table | RecordBatch): NDArray | MaskedArray {
  return scope(() => {
    if (Vector.isVector(source)) return arrayOfColumn(readColumn('', source.type, source.data));
    const batches = batchesOf(source, 'from_arrow takes an Arrow Vector, Table or RecordBatch');
    return arrayOfColumn(recordColumn('', source.schema.fields, batches));
  });
}

/** Each column of a table as `from_arrow` gives it, by name. Unlike records, columns can be borrowed. */
export function columns_from_arrow(table: Table | RecordBatch): Record<string, NDArray | MaskedArray> {
  const batches = batchesOf(table, 'columns_from_arrow takes an Arrow Table or RecordBatch');
  const { fields } = table.schema;
  const seen = new Set<string>();
  const again = fields.find(({ name }) => seen.size === seen.add(name).size);
  if (again) refuse('ValueError', `two columns are named ${describe(again.name)}; choose one with selectAt`);
  return scope(() =>
    Object.fromEntries(fieldColumns(fields, batches).map((column) => [column.name, arrayOfColumn(column)])),
  );
}
