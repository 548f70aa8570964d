import { refuse } from '../../../compiler/errors.js';
import { int64, isTime } from '../../../compiler/types/dtype.js';
import { textEncoder } from '../../../runtime/platform.js';
import { describe, isPlainObject } from '../../array/arguments/describe.js';
import { formatFloat } from '../../array/printing/floats.js';
import { scope } from '../../array/scope.js';
import { type Slice, slice } from '../../operations/indexing/entries.js';
import type { Column } from '../../records/columns.js';
import type { TableLike } from '../columns.js';
import { columnsOfTable } from '../columns.js';
import { withTextSink } from '../gzip.js';
import type { Saved } from '../sink.js';
import type { PathLike } from '../source.js';

const BLOCK_ROWS = 1 << 12;

/** As `JSON.stringify`, but with bigints. */
function nestedJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(nestedJson)}]`;
  if (isPlainObject(value))
    return `{${Object.entries(value).map(([name, each]) => `${JSON.stringify(name)}:${nestedJson(each)}`)}}`;
  return typeof value === 'bigint' ? String(value) : (JSON.stringify(value) ?? 'null');
}

function jsonOf(value: unknown, { name, data: { dtype } }: Column): string {
  if (typeof value === 'number' && Math.abs(value) === Infinity) return value > 0 ? '1e999' : '-1e999';
  if (typeof value === 'number' && dtype.kind === 'f' && !Number.isNaN(value))
    return formatFloat(value, dtype.itemsize);
  try {
    return nestedJson(value);
  } catch (error) {
    return refuse(
      'TypeError',
      `the field ${describe(name)} holds a value that JSON cannot: ${(error as Error).message}`,
    );
  }
}

function cellsIn(column: Column, rows: Slice): string[] {
  const [data, { kind }] = [column.data.at(rows), column.data.dtype];
  if (data.ndim > 1 || 'cV'.includes(kind))
    refuse(
      'TypeError',
      `the field ${describe(column.name)} holds more than one value in a row; give each part a field of its own`,
    );
  const [hidden, isBlank] = [column.mask?.at(rows).tobytes(), isTime(data.dtype) ? data.ne(data).tobytes() : undefined];
  const values = (kind === 'M' ? data.astype('U') : kind === 'm' ? data.astype(int64) : data).tolist({
    bigint: true,
  }) as unknown[];
  return values.map(
    (value, at) => `${JSON.stringify(column.name)}:${hidden?.[at] || isBlank?.[at] ? 'null' : jsonOf(value, column)}`,
  );
}

/** Saves a table as a JSON object on each line. NaN, NaT and masked values are `null`. With a path of `null` it returns the bytes. */
export function write_jsonl<Path extends PathLike | null>(path: Path, table: TableLike): Saved<Path> {
  return scope(() => {
    const [{ columns, length }, encoder] = [columnsOfTable(table), textEncoder()];
    return withTextSink(path, (sink) => {
      for (let start = 0; start < length; start += BLOCK_ROWS) {
        const cells = columns.map((column) => scope(() => cellsIn(column, slice(start, start + BLOCK_ROWS))));
        sink(encoder.encode(cells[0].map((_, row) => `{${cells.map((each) => each[row])}}\n`).join('')));
      }
    });
  });
}
