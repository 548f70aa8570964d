// Arrays to Arrow. Every buffer is a copy, since the heap's memory is reused.

import { columnsOfTable, rowsOf } from '../columns.js';
import '../../ma/methods.js';
import {
  Bool,
  type Data,
  type DataType,
  DateDay,
  Duration,
  Field,
  FixedSizeList,
  Float,
  Int,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  Timestamp,
  Vector,
} from 'apache-arrow';
import { refuse } from '../../../compiler/errors.js';
import { bool, isInteger, isText, isTime } from '../../../compiler/types/dtype.js';
import { describe } from '../../array/arguments/describe.js';
import type { NDArray } from '../../array/ndarray.js';
import { copyOut } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import type { MaskedLike } from '../../ma/creation.js';
import { frombuffer } from '../../operations/bytes.js';
import { where } from '../../operations/ufuncs/where.js';
import { type Column, split } from '../../records/columns.js';
import { packbits } from '../../routines/bits.js';
import { ARROW_UNITS } from './buffers.js';
import { textData } from './text.js';

const bitsOf = (flags: NDArray): Uint8Array => packbits(flags, { bitorder: 'little' }).tobytes();

const validityOf = (mask: NDArray | undefined): { nullBitmap?: Uint8Array } =>
  mask?.any().item() ? { nullBitmap: bitsOf(mask.not()) } : {};

const orMask = (flags: NDArray, mask: NDArray | undefined): NDArray => (mask ? flags.or(mask) : flags);

function refuseColumn({ name }: Column, what: string, remedy: string): never {
  return refuse('TypeError', `Arrow has no type for ${what}${name && ` in ${describe(name)}`}; ${remedy}`);
}

/** `makeData` views the buffer as the typed array that `type` needs. */
const fixedData = (type: DataType, values: NDArray, mask: NDArray | undefined): Data =>
  makeData({
    type,
    length: values.length,
    data: values.dtype === bool ? bitsOf(values) : copyOut(values, values.dtype.native).buffer,
    ...validityOf(mask),
  } as Parameters<typeof makeData>[0]);

function timeData(column: Column): Data {
  const { data } = column;
  const { kind, makeup } = data.dtype;
  const given = makeup?.tick?.unit ?? '';
  const mask = orMask(data.ne(data), column.mask);
  if (kind === 'M' && ['Y', 'M', 'W', 'D'].includes(given)) {
    const days = where(mask, 0, data.astype('M8[D]').astype('i8'));
    if (days.astype('i4').ne(days).any().item())
      refuse('OverflowError', "Arrow counts days in 32 bits, which these dates exceed; use astype('M8[s]')");
    return fixedData(new DateDay(), days.astype('i4'), mask);
  }
  const unit = ['W', 'D', 'h', 'm'].includes(given) ? 0 : (ARROW_UNITS as readonly string[]).indexOf(given);
  if (unit < 0) refuseColumn(column, String(data.dtype), `cast it to one of the units ${ARROW_UNITS.join(', ')}`);
  const type = kind === 'M' ? new Timestamp(unit) : new Duration(unit);
  return fixedData(type, data.astype(`${kind}8[${ARROW_UNITS[unit]}]`), mask);
}

/** Text, or objects that are all strings or all booleans, apart from `null`. */
function listedData(column: Column): Data {
  const hidden = column.mask?.tobytes();
  const values = (column.data.tolist() as unknown[]).map((value, row) => (hidden?.[row] ? null : (value ?? null)));
  const kind = typeof values.find((value) => value !== null) === 'boolean' ? 'boolean' : 'string';
  const odd = values.find((value) => value !== null && typeof value !== kind);
  if (odd !== undefined)
    refuseColumn(column, `the object ${describe(odd)}`, 'objects must be all strings or all booleans, or null');
  const flags = (wanted: unknown): NDArray =>
    frombuffer(
      Uint8Array.from(values, (value) => Number(value === wanted)),
      bool,
    );
  if (kind === 'boolean') return fixedData(new Bool(), flags(true), flags(null));
  return textData(
    values.map((value) => (value ?? '') as string),
    validityOf(flags(null)),
  );
}

function structData(columns: readonly Column[], length: number): Data<Struct> {
  const children = columns.map(columnData);
  const type = new Struct(columns.map(({ name }, at) => new Field(name, children[at].type, true)));
  return makeData({ type, length, children });
}

function columnData(column: Column): Data {
  const { name, data, mask } = column;
  const [{ dtype }, [length, size, ...inner]] = [data, data.shape];
  if (size !== undefined) {
    const shape = [length * size, ...inner];
    const child = columnData({ name, data: data.reshape(shape), mask: mask?.reshape(shape) });
    return makeData({ type: new FixedSizeList(size, new Field('item', child.type, true)), length, child });
  }
  if (dtype.names) return structData(split(column), length);
  if (dtype.kind === 'b') return fixedData(new Bool(), data, mask);
  if (isInteger(dtype)) return fixedData(new Int(dtype.kind === 'i', (8 * dtype.itemsize) as 8), data, mask);
  if (dtype.kind === 'f') return fixedData(new Float(Math.log2(dtype.itemsize) - 1), data, mask);
  if (isTime(dtype)) return timeData(column);
  if (isText(dtype) || dtype.kind === 'O') return listedData(column);
  return refuseColumn(column, String(dtype), dtype.kind === 'c' ? 'send real and imag apart' : 'view it as numbers');
}

/** A copy of `a` as an Arrow vector. Further axes become fixed-size lists, records structs, and what is masked null. */
export const to_arrow_vector = (a: MaskedLike): Vector => new Vector([scope(() => columnData(rowsOf('', a)))]);

/** A copy of a vector of records, or of named columns, as an Arrow table. */
export function to_arrow_table(source: MaskedLike | Readonly<Record<string, MaskedLike>>): Table {
  const data = scope(() => {
    const { columns, length } = columnsOfTable(source);
    return structData(columns, length);
  });
  return new Table(new RecordBatch(new Schema(data.type.children), data));
}
