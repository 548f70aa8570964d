import { refuse } from '../../../compiler/errors.js';
import { int64, isTime } from '../../../compiler/types/dtype.js';
import { textEncoder } from '../../../runtime/platform.js';
import { describe, isBuffer, isMap, isPlainObject } from '../../array/arguments/describe.js';
import { formatFloat } from '../../array/printing/floats.js';
import { scope } from '../../array/scope.js';
import { type Slice, slice } from '../../operations/indexing/entries.js';
import type { Column } from '../../records/columns.js';
import type { TableLike } from '../columns.js';
import { columnsOfTable } from '../columns.js';
import { textOfBytes } from '../encodings.js';
import { withTextSink } from '../gzip.js';
import type { Saved } from '../sink.js';
import type { PathLike } from '../source.js';
import { INFINITY } from './numbers.js';

const BLOCK_ROWS = 1 << 12;

/** The items of a list, a set, or bytes and other typed arrays. */
function itemsOf(value: unknown): unknown[] | undefined {
  if (isBuffer(value)) return [...new Uint8Array(value as ArrayBuffer)];
  if (ArrayBuffer.isView(value) && !(Symbol.iterator in value))
    return [...new Uint8Array(value.buffer, value.byteOffset, value.byteLength)];
  const isList = Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Set;
  return isList ? Array.from(value as Iterable<unknown>) : undefined;
}

/** Spells the values of one column. */
class Speller {
  sawInfinity = false;

  constructor(readonly column: Column) {}

  cell(value: unknown): string {
    const { name, data } = this.column;
    const { kind, itemsize } = data.dtype;
    if (kind === 'f' && Number.isFinite(value)) return formatFloat(value as number, itemsize);
    try {
      return this.json(kind === 'S' ? textOfBytes(value as string) : value);
    } catch (error) {
      return refuse(
        'TypeError',
        `the field ${describe(name)} holds a value that JSON cannot: ${(error as Error).message}`,
      );
    }
  }

  /** As `JSON.stringify`, which would refuse bigints, lose infinity and maps, and make bytes an object of positions. */
  private json(value: unknown): string {
    if (typeof value === 'bigint') return String(value);
    if (value === Infinity || value === -Infinity) {
      this.sawInfinity = true;
      return value > 0 ? INFINITY : `-${INFINITY}`;
    }
    if (typeof value !== 'object') return JSON.stringify(value) ?? 'null';
    const items = itemsOf(value);
    if (items) return `[${items.map((item) => this.json(item))}]`;
    const members = isMap(value) ? [...value] : isPlainObject(value) && Object.entries(value);
    if (members) return `{${members.map(([name, each]) => `${JSON.stringify(String(name))}:${this.json(each)}`)}}`;
    return JSON.stringify(value) ?? 'null';
  }
}

function cellsIn(speller: Speller, rows: Slice): string[] {
  const { column } = speller;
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
    (value, at) => `${JSON.stringify(column.name)}:${hidden?.[at] || isBlank?.[at] ? 'null' : speller.cell(value)}`,
  );
}

/** Saves a table as a JSON object on each line. NaN, NaT and masked values are `null`. With a path of `null` it returns the bytes. */
export function write_jsonl<Path extends PathLike | null>(path: Path, table: TableLike): Saved<Path> {
  return scope(() => {
    const [{ columns, length }, encoder] = [columnsOfTable(table), textEncoder()];
    const spellers = columns.map((column) => new Speller(column));
    const saved = withTextSink(path, (sink) => {
      for (let start = 0; start < length; start += BLOCK_ROWS) {
        const cells = spellers.map((speller) => scope(() => cellsIn(speller, slice(start, start + BLOCK_ROWS))));
        sink(encoder.encode(cells[0].map((_, row) => `{${cells.map((each) => each[row])}}\n`).join('')));
      }
    });
    const infinite = spellers.filter(({ sawInfinity }) => sawInfinity).map(({ column }) => describe(column.name));
    if (infinite.length > 0)
      console.warn(
        `write_jsonl: JSON has no infinity, so that of ${infinite.join(', ')} is written as ${INFINITY}, which only read_jsonl takes for infinity; mask it to write null`,
      );
    return saved;
  });
}
