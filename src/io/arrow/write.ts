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
import { dtypeOf } from '../../array/dtypes/spelling.js';
import type { NDArray } from '../../array/ndarray.js';
import { copyOut } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import type { MaskedLike } from '../../ma/creation.js';
import { frombuffer } from '../../operations/bytes.js';
import { where } from '../../operations/ufuncs/where.js';
import { type Column, split } from '../../records/columns.js';
import { packbits } from '../../routines/bits.js';
import { listedCells, listedKind } from '../columnar/listed.js';
import { ARROW_UNITS, arrowTimeType, exactlyAs, missingTimes, unitOf } from '../columnar/times.js';
import { variableData } from './text.js';

const bitsOf = (flags: NDArray): Uint8Array => packbits(flags, { bitorder: 'little' }).tobytes();

const validityOf = (mask: NDArray | undefined): { nullBitmap?: Uint8Array } =>
  mask?.any().item() ? { nullBitmap: bitsOf(mask.not()) } : {};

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
  const [{ kind }, mask] = [data.dtype, missingTimes(column)];
  if (kind === 'M' && ['Y', 'M', 'W', 'D'].includes(unitOf(data.dtype))) {
    const days = where(mask, 0, data.astype('M8[D]').astype('i8'));
    if (days.astype('i4').ne(days).any().item())
      refuse('OverflowError', "Arrow counts days in 32 bits, which these dates exceed; use astype('M8[s]')");
    return fixedData(new DateDay(), days.astype('i4'), mask);
  }
  // Dates without a unit are all NaT.
  const dtype = arrowTimeType(kind === 'M' && !unitOf(data.dtype) ? dtypeOf('M8[ms]') : data.dtype);
  if (!dtype) refuseColumn(column, String(data.dtype), `cast it to one of the units ${ARROW_UNITS.join(', ')}`);
  const times =
    exactlyAs(column, dtype) ?? refuse('OverflowError', `these times do not fit Arrow's ${dtype}; cast them to int64`);
  const unit = ARROW_UNITS.indexOf(unitOf(dtype));
  return fixedData(kind === 'M' ? new Timestamp(unit) : new Duration(unit), times, mask);
}

function listedData(column: Column): Data {
  const kind = listedKind(column, (what, remedy) => refuseColumn(column, what, remedy));
  const cells = listedCells(column, kind);
  const flags = (wanted: unknown): NDArray =>
    frombuffer(
      Uint8Array.from(cells, (cell) => Number(cell === wanted)),
      bool,
    );
  if (kind === 'boolean') return fixedData(new Bool(), flags(true), flags(null));
  return variableData(cells as (string | Uint8Array | null)[], kind === 'text', validityOf(flags(null)));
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

export function arrowTable(columns: readonly Column[], length: number): Table {
  const data = structData(columns, length);
  return new Table(new RecordBatch(new Schema(data.type.children), data));
}

/** A copy of a vector of records, or of named columns, as an Arrow table. */
export function to_arrow_table(source: MaskedLike | Readonly<Record<string, MaskedLike>>): Table {
  return scope(() => {
    const { columns, length } = columnsOfTable(source);
    return arrowTable(columns, length);
  });
}
