// Parquet's types and ours.

import type { SchemaElement } from 'hyparquet';
import type { ParquetWriter } from 'hyparquet-writer';
import { type DType, float16, int64, isTime } from '../../../compiler/types/dtype.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import type { ArrowType } from '../columnar/arrow-schema.js';
import { damaged } from '../columnar/damage.js';
import { ARROW_UNITS, unitOf } from '../columnar/times.js';

/** A column as the writer takes it. */
export type Element = ConstructorParameters<typeof ParquetWriter>[0]['schema'][number];

const UNITS = { MILLIS: 'ms', MICROS: 'us', NANOS: 'ns' } as const;
const PHYSICAL: Partial<Record<string, string>> = {
  BOOLEAN: 'bool',
  INT32: 'int32',
  INT64: 'int64',
  FLOAT: 'float32',
  DOUBLE: 'float64',
};

/** The dtype of a column of booleans, floats, or integers that are no decimals. */
export function plainTypeOf({ type, converted_type: older, logical_type: logical }: SchemaElement): DType | undefined {
  const stored = PHYSICAL[type ?? ''];
  if (type !== 'INT32' && type !== 'INT64') return stored === undefined ? undefined : dtypeOf(stored);
  const [kind, detail] = (older ?? '').split('_');
  if (logical?.type === 'INTEGER') {
    if (![8, 16, 32, 64].includes(logical.bitWidth)) damaged(`its schema has integers of ${logical.bitWidth} bits`);
    return dtypeOf(`${logical.isSigned ? 'int' : 'uint'}${logical.bitWidth}`);
  }
  if (logical?.type === 'TIMESTAMP' || logical?.type === 'TIME')
    return dtypeOf(`${logical.type === 'TIME' ? 'm' : 'M'}8[${UNITS[logical.unit]}]`);
  if (logical?.type === 'DATE' || kind === 'DATE') return dtypeOf('M8[D]');
  if (kind === 'TIMESTAMP' || kind === 'TIME')
    return dtypeOf(`${kind === 'TIME' ? 'm' : 'M'}8[${UNITS[detail as 'MILLIS']}]`);
  return dtypeOf(kind === 'INT' || kind === 'UINT' ? kind.toLowerCase() + detail : stored);
}

/** Arrow's type for a column as we write it. `durations` is the dtype that its int64 count in, if Arrow has that. */
export function arrowTypeOf(element: SchemaElement, durations: DType | undefined): ArrowType {
  const plain = element.logical_type?.type === 'FLOAT16' ? float16 : plainTypeOf(element);
  const dtype = plain === int64 ? (durations ?? plain) : plain;
  if (!dtype) return { kind: element.converted_type === 'UTF8' ? 'Utf8' : 'Binary' };
  const { kind, itemsize } = dtype;
  if (kind === 'b') return { kind: 'Bool' };
  if (kind === 'f') return { kind: 'FloatingPoint', precision: Math.log2(itemsize) - 1 };
  if (!isTime(dtype)) return { kind: 'Int', bitWidth: 8 * itemsize, isSigned: Number(kind === 'i') };
  if (unitOf(dtype) === 'D') return { kind: 'Date', unit: 0 };
  return { kind: kind === 'm' ? 'Duration' : 'Timestamp', unit: ARROW_UNITS.indexOf(unitOf(dtype)) };
}

/** How numbers or times of `dtype` are written, and the dtypes that they are cast through. */
export function elementFor(dtype: DType): [element: Omit<Element, 'name'>, ...casts: string[]] | undefined {
  const { kind, itemsize } = dtype;
  const unit = unitOf(dtype);
  if (kind === 'b') return [{ type: 'BOOLEAN' }];
  if (dtype.native === float16)
    return [{ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 2, logical_type: { type: 'FLOAT16' } }, 'f4'];
  if (kind === 'f') return [{ type: itemsize === 4 ? 'FLOAT' : 'DOUBLE' }, `f${itemsize}`];
  if (kind === 'i' || kind === 'u') {
    const converted_type = `${kind === 'u' ? 'U' : ''}INT_${8 * itemsize}` as 'INT_8';
    return itemsize === 8
      ? [{ type: 'INT64', converted_type }, `${kind}8`]
      : [{ type: 'INT32', converted_type }, itemsize === 4 ? `${kind}4` : 'i4'];
  }
  if (kind === 'm') return [{ type: 'INT64' }, 'i8'];
  if (kind !== 'M' || ['ps', 'fs', 'as'].includes(unit)) return undefined;
  if (['Y', 'M', 'W', 'D'].includes(unit))
    return [{ type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } }, 'M8[D]', 'i4'];
  const written = unit === 'ns' ? 'NANOS' : unit === 'us' ? 'MICROS' : 'MILLIS';
  return [
    { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: written } },
    `M8[${UNITS[written]}]`,
    'i8',
  ];
}
