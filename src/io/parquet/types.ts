// Parquet's types and ours.

import type { SchemaElement } from 'hyparquet';
import type { ParquetWriter } from 'hyparquet-writer';
import { type DType, float16 } from '../../../compiler/types/dtype.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';

/** The key of a file's metadata that lists `[name, dtype]` for times, since Parquet has few units and no durations. */
export const DTYPES_KEY = 'numfuse.dtypes';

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

/** The dtype that a column's numbers are stored in, and the one that they mean. Nothing unless a cast is all it takes. */
export function plainTypeOf({
  type,
  converted_type: older = '' as never,
  logical_type: logical,
}: SchemaElement): [stored: DType, meant: DType] | undefined {
  const stored = PHYSICAL[type ?? ''];
  const [kind, detail] = (older as string).split('_');
  if (!stored || kind === 'DECIMAL' || logical?.type === 'DECIMAL') return undefined;
  let meant = stored;
  if (logical?.type === 'INTEGER') meant = `${logical.isSigned ? 'int' : 'uint'}${logical.bitWidth}`;
  else if (logical?.type === 'TIMESTAMP' || logical?.type === 'TIME')
    meant = `${logical.type === 'TIME' ? 'm' : 'M'}8[${UNITS[logical.unit]}]`;
  else if (logical?.type === 'DATE' || kind === 'DATE') meant = 'M8[D]';
  else if (kind === 'INT' || kind === 'UINT') meant = kind.toLowerCase() + detail;
  else if (kind === 'TIMESTAMP' || kind === 'TIME')
    meant = `${kind === 'TIME' ? 'm' : 'M'}8[${UNITS[detail as 'MILLIS']}]`;
  return [dtypeOf(stored), dtypeOf(meant)];
}

/** How numbers or times of `dtype` are written, and the dtypes that they are cast through. */
export function elementFor(dtype: DType): [element: Omit<Element, 'name'>, ...casts: string[]] | undefined {
  const { kind, itemsize } = dtype;
  const unit = dtype.makeup?.tick?.unit ?? '';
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
