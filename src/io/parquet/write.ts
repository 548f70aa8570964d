import type { DecodedArray } from 'hyparquet';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { refuse } from '../../../compiler/errors.js';
import { isTime, uint32 } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { type Slice, slice } from '../../operations/indexing/entries.js';
import type { Column } from '../../records/columns.js';
import type { TableLike } from '../columns.js';
import { checkWhole, columnsOfTable } from '../columns.js';
import type { Saved } from '../sink.js';
import { withSink } from '../sink.js';
import type { PathLike } from '../source.js';
import type { Element } from './types.js';
import { DTYPES_KEY, elementFor } from './types.js';

/** Only this many rows are in JavaScript's memory at a time. */
const GROUP_ROWS = 1 << 17;

interface Written {
  readonly element: Element;
  cells(rows: Slice): DecodedArray;
}

function refuseType({ name }: Column, what: string, remedy: string): never {
  return refuse('TypeError', `Parquet has no type for ${what} in ${describe(name)}; ${remedy}`);
}

/** Objects are all strings, all booleans or all bytes, apart from `null`. */
function listedElement(column: Column): Omit<Element, 'name'> {
  const { data, mask } = column;
  if (!['U', 'S', 'O'].includes(data.dtype.kind))
    refuseType(column, String(data.dtype), 'give each part a column of its own');
  const values = data.dtype.kind === 'O' ? ((mask ? data.at(mask.not()) : data).tolist() as unknown[]) : [];
  const kinds = new Set(
    values.flatMap((value) =>
      value === null || value === undefined ? [] : value instanceof Uint8Array ? 'bytes' : typeof value,
    ),
  );
  const [kind = 'string'] = kinds;
  if (kinds.size > 1 || !['string', 'boolean', 'bytes'].includes(kind))
    refuseType(column, 'these objects', 'they must be all strings, all booleans or all bytes, or null');
  if (kind === 'boolean') return { type: 'BOOLEAN' };
  return kind === 'bytes' ? { type: 'BYTE_ARRAY' } : { type: 'BYTE_ARRAY', converted_type: 'UTF8' };
}

function written(column: Column): Written {
  const { name, data } = column;
  if (data.ndim > 1) refuseType(column, `the shape ${showShape(data.shape)}`, 'give each part a column of its own');
  const [element, ...casts] = elementFor(data.dtype) ?? [listedElement(column)];
  let { mask } = column;
  if (isTime(data.dtype)) {
    mask = mask ? mask.or(data.ne(data)) : data.ne(data);
    const back = [...casts, ...casts.slice(0, -1), data.dtype].reduce((a: NDArray, dtype) => a.astype(dtype), data);
    if (back.ne(data).and(mask.not()).any().item())
      refuseType(column, 'times so far away', 'leave them out, or cast them to int64');
  }
  const hidden = mask?.any().item() ? mask : undefined;
  const isOptional = hidden !== undefined || data.dtype.kind === 'O';
  function cells(rows: Slice): DecodedArray {
    const part = casts.reduce((a: NDArray, dtype) => a.astype(dtype), data.at(rows));
    // The writer takes the upper half of uint32 only from a list.
    if (casts.length > 0 && !isOptional && part.dtype !== uint32) return part.toTypedArray() as DecodedArray;
    const flags = hidden?.at(rows).tobytes();
    return (part.tolist({ bigint: true }) as unknown[]).map((value, at) =>
      flags?.[at] ? null : typeof value === 'string' ? checkWhole(value) : (value ?? null),
    );
  }
  return { element: { ...element, name, repetition_type: isOptional ? 'OPTIONAL' : 'REQUIRED' }, cells };
}

/** Saves a table as Parquet, with Snappy. Masked values and NaT are nulls. With a path of `null` it gives the bytes. */
export async function write_parquet<Path extends PathLike | null>(path: Path, table: TableLike): Promise<Saved<Path>> {
  return scope(() => {
    const { columns, length } = columnsOfTable(table);
    if (columns.length === 0) refuse('ValueError', 'write_parquet needs at least one column');
    const parts = columns.map(written);
    const times = columns.flatMap(({ name, data }) => (isTime(data.dtype) ? [[name, data.dtype.native.str]] : []));
    const writer = new ByteWriter();
    const file = new ParquetWriter({
      writer,
      schema: [{ name: 'root', num_children: parts.length }, ...parts.map(({ element }) => element)],
      kvMetadata: times.length > 0 ? [{ key: DTYPES_KEY, value: JSON.stringify(times) }] : undefined,
    });
    return withSink(path, (sink) => {
      function flush(): void {
        sink(writer.getBytes());
        writer.index = 0;
      }
      for (let start = 0; start < length; start += GROUP_ROWS) {
        const rows = slice(start, start + GROUP_ROWS);
        const columnData = parts.map(({ element, cells }) => ({
          name: element.name,
          data: scope(() => cells(rows)),
          offsetIndex: false,
        }));
        file.write({ columnData, rowGroupSize: GROUP_ROWS });
        flush();
      }
      file.finish();
      flush();
    });
  });
}
