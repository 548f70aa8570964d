import {
  type AsyncBuffer,
  type DecodedArray,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaElement,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { refuse } from '../../../compiler/errors.js';
import { bool, type DType, float16, float32, float64, int64, isInteger } from '../../../compiler/types/dtype.js';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import { describe } from '../../array/arguments/describe.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { toArray } from '../../array/values/convert.js';
import { floorDivide } from '../../array/values/dates.js';
import type { MaskedArray } from '../../ma/masked-array.js';
import { frombuffer } from '../../operations/bytes.js';
import { array } from '../../operations/creation/copies.js';
import { zeros } from '../../operations/creation/filled.js';
import { slice } from '../../operations/indexing/entries.js';
import type { Column } from '../../records/columns.js';
import type { Columns, ReadColumnsOptions } from '../columns.js';
import {
  arrayOfColumn,
  bytesArray,
  checkedDecimals,
  chosenNames,
  READ_COLUMNS,
  refuseDamaged,
  textOrBytes,
} from '../columns.js';
import { firstBytes } from '../gzip.js';
import type { Bytes, Source } from '../source.js';
import { checkHeapFor, VALUE_BYTES, withSource } from '../source.js';
import { DTYPES_KEY, plainTypeOf } from './types.js';

type Cells = { readonly length: number; readonly [at: number]: unknown };

/** A file is opened for each part that is read, so that none stays open while others run. */
function bufferOver(source: Source): AsyncBuffer & { name: string } {
  const sliceOf = (bytes: Bytes, start: number, end: number): ArrayBuffer => {
    if (!(start >= 0 && start <= end && end <= bytes.size)) throw new Error('it points outside itself');
    const part = new Uint8Array(newBuffer(end - start));
    bytes.read(part, start);
    return part.buffer as ArrayBuffer;
  };
  return withSource(source, (first) => {
    const { name, size, stamp } = first;
    if (firstBytes(first, 4) !== 'PAR1') refuse('ValueError', `${name} is no Parquet file, or an encrypted one`);
    const slice = (start: number, end = size): ArrayBuffer =>
      stamp === undefined
        ? sliceOf(first, start, end)
        : withSource(source, (bytes) =>
            bytes.stamp === stamp ? sliceOf(bytes, start, end) : refuse('OSError', `${name} changed while it was read`),
          );
    return { name, byteLength: size, slice };
  });
}

/** Numbers page by page, straight into an array. */
class Numbers {
  readonly data: NDArray;
  nulls: Uint8Array | undefined;

  constructor(
    private readonly dtype: DType,
    private readonly rows: number,
  ) {
    this.data = zeros(rows, dtype).compute();
  }

  put(cells: Cells, first: number): void {
    const isBig = isInteger(this.dtype) && this.dtype.itemsize === 8;
    let typed = cells as Float64Array | BigInt64Array;
    if (!ArrayBuffer.isView(cells)) {
      typed = isBig ? new BigInt64Array(cells.length) : new Float64Array(cells.length);
      for (let at = 0; at < cells.length; at++) {
        const cell = cells[at];
        if (cell !== null && cell !== undefined)
          (typed as Float64Array)[at] = (isBig ? BigInt(cell as bigint) : cell) as number;
        else {
          this.nulls ??= new Uint8Array(this.rows);
          this.nulls[first + at] = 1;
        }
      }
    }
    scope(() => this.data.set(slice(first, first + cells.length), toArray(typed).astype(this.dtype, { copy: false })));
  }
}

/** Timestamps of 96 bits, in nanoseconds unless they reach too far for that. */
function wideTimes(cells: readonly (bigint | null)[]): NDArray {
  const isNear = cells.every((cell) => BigInt.asIntN(64, cell ?? 0n) === (cell ?? 0n));
  return array(BigInt64Array.from(cells, (cell) => floorDivide(cell ?? 0n, isNear ? 1n : 1000n))).astype(
    isNear ? 'M8[ns]' : 'M8[us]',
  );
}

async function readColumn(
  file: ReturnType<typeof bufferOver>,
  metadata: FileMetaData,
  element: SchemaElement,
): Promise<Column> {
  const { name, type, logical_type: logical } = element;
  const rows = metadata.row_groups.reduce((count, { num_rows }) => count + Number(num_rows), 0);
  const isDecimal = element.converted_type === 'DECIMAL' || logical?.type === 'DECIMAL';
  const plain = plainTypeOf(element);
  const [stored, meant] =
    plain ?? (isDecimal ? [float64, float64] : logical?.type === 'FLOAT16' ? [float32, float16] : []);
  // Without its annotation, hyparquet leaves a column of numbers in typed arrays.
  if (plain) Object.assign(element, { converted_type: undefined, logical_type: undefined });
  if (logical?.type === 'DECIMAL') Object.assign(element, { converted_type: 'DECIMAL', scale: logical.scale });
  if (!stored) checkHeapFor(file.name, 16 * rows);

  const numbers = stored && new Numbers(stored, rows);
  const cells: unknown[] = stored ? [] : Array(rows).fill(null);
  const parsers = {
    timestampFromNanoseconds: (nanoseconds: bigint) => nanoseconds,
    stringFromBytes: decode,
    jsonFromBytes: decode,
  };
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const pages: [DecodedArray, number][] = [];
    const own = { ...metadata, num_rows: group.num_rows, row_groups: [group] };
    await parquetRead({
      file,
      metadata: own,
      columns: [name],
      compressors,
      parsers,
      onChunk: (page) => void pages.push([page.columnData, rowStart + page.rowStart]),
    });
    if (pages.reduce((count, [page]) => count + page.length, 0) !== Number(group.num_rows))
      throw new Error(`${describe(name)} lacks some of its rows`);
    for (const [page, first] of pages) {
      if (numbers) numbers.put(page, first);
      else for (let at = 0; at < page.length; at++) cells[first + at] = page[at] ?? null;
    }
    if (!numbers) checkHeapFor(file.name, VALUE_BYTES * Number(group.num_rows));
    rowStart += Number(group.num_rows);
  }
  const nulls = numbers
    ? numbers.nulls
    : cells.includes(null)
      ? Uint8Array.from(cells, (cell) => Number(cell === null))
      : undefined;
  const data = numbers
    ? numbers.data.astype(meant as DType, { copy: false })
    : type === 'INT96'
      ? wideTimes(cells as bigint[])
      : bytesArray(cells as string[]);
  if (isDecimal) checkedDecimals(name, data, element.scale ?? 0);
  return { name, data, mask: nulls && frombuffer(nulls, bool).copy() };
}

const decode = (bytes: Uint8Array | undefined): unknown => bytes && textOrBytes(bytes);

/** The dtypes that `write_parquet` noted. */
function notedTypes({ key_value_metadata: entries = [] }: FileMetaData): Map<string, string> {
  return new Map(JSON.parse(entries.find(({ key }) => key === DTYPES_KEY)?.value ?? '[]'));
}

/** The columns of a Parquet file. Only those that are asked for are read. */
export async function read_parquet(source: Source, options?: ReadColumnsOptions): Promise<Columns> {
  const chosen = READ_COLUMNS('read_parquet', [options]);
  const file = bufferOver(source);
  try {
    const metadata = await parquetMetadataAsync(file, { geoparquet: false });
    const { children } = parquetSchema(metadata);
    const trees = new Map(children.map((tree) => [tree.element.name, tree]));
    const names = new Set(
      chosenNames(
        file.name,
        children.map(({ element }) => element.name),
        chosen,
      ),
    );
    const elements = [...names].map((name) => {
      const { element, children: parts } = trees.get(name) as (typeof children)[number];
      const isNested = parts.length > 0 || element.repetition_type === 'REPEATED';
      if (isNested || /INTERVAL|BSON|GEO/.test(`${element.converted_type} ${element.logical_type?.type}`))
        refuse(
          'TypeError',
          `the column ${describe(name)} of ${file.name} is ${isNested ? 'nested' : 'of a type that no dtype holds'}; leave it out with { columns }`,
        );
      return element;
    });
    const [noted, columns] = [notedTypes(metadata), [] as [string, NDArray | MaskedArray][]];
    for (const element of elements) {
      const { name, data, mask } = await readColumn(file, metadata, element);
      const dtype = noted.has(name) ? dtypeOf(noted.get(name)) : data.dtype;
      const isSame = dtype.kind === 'm' ? data.dtype === int64 : dtype.kind === 'M' && data.dtype.kind === 'M';
      columns.push([name, arrayOfColumn({ name, data: isSame ? data.astype(dtype, { copy: false }) : data, mask })]);
    }
    return Object.fromEntries(columns);
  } catch (error) {
    return refuseDamaged(file.name, 'Parquet', error);
  }
}
