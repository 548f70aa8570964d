import type { ColumnMetaData, DecodedArray, RowGroup } from 'hyparquet';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { refuse } from '../../../compiler/errors.js';
import { isTime, uint32 } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { slice } from '../../operations/indexing/entries.js';
import type { Column } from '../../records/columns.js';
import { Cursor } from '../columnar/cursor.js';
import { listedCells, listedKind } from '../columnar/listed.js';
import { arrowDurations, missingTimes } from '../columnar/times.js';
import type { TableLike } from '../columns.js';
import { checkWhole, columnsOfTable } from '../columns.js';
import type { Saved, Sink } from '../sink.js';
import { withSink } from '../sink.js';
import type { PathLike } from '../source.js';
import { WRITER } from './footer.js';
import { entriesFor, type TimeNote } from './notes.js';
import { withChecksums } from './pages.js';
import { type Element, elementFor } from './types.js';

/** Only this many rows are in JavaScript's memory at a time. */
const GROUP_ROWS = 1 << 17;

interface Written {
  readonly element: Element;
  readonly note?: TimeNote;
  cells(start: number, end: number): DecodedArray;
}

const LISTED = {
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  bytes: { type: 'BYTE_ARRAY' },
  boolean: { type: 'BOOLEAN' },
} as const;

function refuseType({ name }: Column, what: string, remedy: string): never {
  return refuse('TypeError', `Parquet has no type for ${what} in ${describe(name)}; ${remedy}`);
}

const named = (element: Omit<Element, 'name'>, name: string, isOptional: boolean): Element => ({
  ...element,
  name: checkWhole(name),
  repetition_type: isOptional ? 'OPTIONAL' : 'REQUIRED',
});

function writtenList(column: Column): Written {
  const { name, data, mask } = column;
  if (!['U', 'S', 'O'].includes(data.dtype.kind))
    refuseType(column, String(data.dtype), 'give each part a column of its own');
  const kind = listedKind(column, (what, remedy) => refuseType(column, what, remedy));
  return {
    element: named(LISTED[kind], name, data.dtype.kind === 'O' || Boolean(mask?.any().item())),
    cells: (start, end) => listedCells(column, kind, start, end),
  };
}

function written(column: Column): Written {
  const { name, data: given } = column;
  if (given.ndim > 1) refuseType(column, `the shape ${showShape(given.shape)}`, 'give each part a column of its own');
  const durations = given.dtype.kind === 'm' ? arrowDurations(column) : undefined;
  const data = durations ?? given;
  const [element, ...casts] = elementFor(data.dtype) ?? [];
  if (!element) return writtenList(column);
  const mask = isTime(data.dtype) ? missingTimes(column) : column.mask;
  if (data.dtype.kind === 'M') {
    const back = [...casts, ...casts.slice(0, -1), data.dtype].reduce((a: NDArray, dtype) => a.astype(dtype), data);
    if (!back.eq(data).or(missingTimes(column)).all().item())
      refuseType(column, 'times so far away', 'leave them out, or cast them to int64');
  }
  const hidden = mask?.any().item() ? mask : undefined;
  function cells(start: number, end: number): DecodedArray {
    const part = casts.reduce((a: NDArray, dtype) => a.astype(dtype), data.at(slice(start, end)));
    // The writer takes the upper half of uint32 only from a list.
    if (casts.length > 0 && !hidden && part.dtype !== uint32) return part.toTypedArray() as DecodedArray;
    const flags = hidden?.at(slice(start, end)).tobytes();
    return (part.tolist({ bigint: true }) as unknown[]).map((value, at) => (flags?.[at] ? null : value));
  }
  const note = isTime(data.dtype) ? { given: given.dtype.native, arrowDuration: durations?.dtype } : undefined;
  return { element: named(element, name, hidden !== undefined), note, cells };
}

/** The writer's dictionary of floats cannot tell the two zeros apart, so a chunk with -0 gets none. */
const needsPlain = ({ type }: Element, cells: DecodedArray): boolean =>
  (type === 'FLOAT' || type === 'DOUBLE') && (cells as unknown[]).some((cell) => Object.is(cell, -0));

/** Sends the pages of `group` with checksums, and moves its offsets to where they then lie. Gives its new end. */
function sendGroup(group: RowGroup, bytes: Uint8Array, start: number, sink: Sink): number {
  const input = new Cursor(bytes, 'a row group');
  let end = start;
  for (const chunk of group.columns) {
    const [stated, first] = [chunk.meta_data as ColumnMetaData, BigInt(end)];
    const dictionaries = Number(stated.dictionary_page_offset !== undefined);
    for (const [at, { header, body }] of withChecksums(input.take(Number(stated.total_compressed_size))).entries()) {
      if (at === dictionaries) stated.data_page_offset = BigInt(end);
      sink(header);
      sink(body);
      end += header.length + body.length;
    }
    const added = BigInt(end) - first - stated.total_compressed_size;
    chunk.file_offset = first;
    if (dictionaries > 0) stated.dictionary_page_offset = first;
    stated.total_compressed_size += added;
    stated.total_uncompressed_size += added;
    group.total_byte_size += added;
  }
  group.total_compressed_size = BigInt(end - start);
  return end;
}

/** Saves a table as Parquet, with Snappy. Masked values and NaT are nulls. With a path of `null` it gives the bytes. */
export async function write_parquet<Path extends PathLike | null>(path: Path, table: TableLike): Promise<Saved<Path>> {
  return scope(() => {
    const { columns, length } = columnsOfTable(table);
    if (columns.length === 0) refuse('ValueError', 'write_parquet needs at least one column');
    const parts = columns.map(written);
    const elements = parts.map(({ element }) => element);
    const notes = new Map(parts.flatMap(({ element, note }) => (note ? [[element.name, note]] : [])));
    const writer = new ByteWriter();
    const file = new ParquetWriter({
      writer,
      schema: [{ name: 'root', num_children: parts.length }, ...elements],
      kvMetadata: entriesFor(elements, notes),
      createdBy: WRITER,
    });
    function drained(): Uint8Array {
      const bytes = writer.getBytes();
      writer.index = 0;
      return bytes;
    }
    return withSink(path, (sink) => {
      let sent = writer.offset;
      sink(drained());
      for (let start = 0; start < length; start += GROUP_ROWS) {
        const columnData = parts.map(({ element, cells }) => {
          const data = scope(() => cells(start, start + GROUP_ROWS));
          const encoding = needsPlain(element, data) ? ('PLAIN' as const) : undefined;
          return { name: element.name, data, encoding, offsetIndex: false };
        });
        file.write({ columnData, rowGroupSize: GROUP_ROWS });
        sent = sendGroup(file.row_groups.at(-1) as RowGroup, drained(), sent, sink);
      }
      file.finish();
      sink(drained());
    });
  });
}
