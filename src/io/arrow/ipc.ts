// Arrow's files and streams, which Feather is too.

import { type Data, type DataType, Message, RecordBatchFileWriter, type Schema } from 'apache-arrow';
import { NumfuseError } from '../../../compiler/errors.js';
import { scope } from '../../array/scope.js';
import type { Column } from '../../records/columns.js';
import { DTYPE_KEY } from '../columnar/arrow-schema.js';
import { damaged, refusingDamage } from '../columnar/damage.js';
import { arrowDurations, countedAs, missingTimes, notedTimeType } from '../columnar/times.js';
import type { Columns, ReadColumnsOptions, TableLike } from '../columns.js';
import { arrayOfColumn, chosenNames, columnsOfTable, READ_COLUMNS } from '../columns.js';
import type { Saved } from '../sink.js';
import { withSink } from '../sink.js';
import type { Bytes, PathLike, Source } from '../source.js';
import { withSource } from '../source.js';
import { Batches } from './load.js';
import { contentsOf } from './messages.js';
import { readColumn } from './read.js';
import { dataTypeOf } from './types.js';
import { arrowTable } from './write.js';

/** In a file, values that no writer can have meant are damage: text that is not UTF-8, or a key without an entry. */
function columnOfFile(name: string, type: DataType, chunks: readonly Data[]): Column {
  try {
    return readColumn(name, type, chunks);
  } catch (error) {
    if (error instanceof NumfuseError && error.name === 'ValueError') damaged(error.message);
    throw error;
  }
}

function readColumns(file: Bytes, chosen: ReadColumnsOptions): Columns {
  const contents = contentsOf(file);
  const [{ fields }, batches] = [contents, new Batches(file, contents)];
  const known = fields.map(({ name }) => name);
  const places = new Map(known.map((name, at) => [name, at]));
  const wanted = [...new Set(chosenNames(file.name, known, chosen))].map((name) => places.get(name) as number);
  const types = wanted.map((place) => dataTypeOf(fields[place], known[place]));
  const columns = wanted.map((place, at) =>
    scope(() => {
      const { name, dtype } = fields[place];
      const column = columnOfFile(name, types[at], batches.chunksOf(place, types[at]));
      // A copy can be written to, and lets go of the file's bytes.
      return [name, arrayOfColumn(countedAs(column, notedTimeType(dtype))).copy()] as const;
    }),
  );
  batches.checkApart();
  return Object.fromEntries(columns);
}

/** The columns of an Arrow file or stream, compressed or not. Only those that are asked for are read. */
export async function read_ipc(source: Source, options?: ReadColumnsOptions): Promise<Columns> {
  const chosen = READ_COLUMNS('read_ipc', [options]);
  return withSource(source, (file) => refusingDamage(file.name, 'Arrow', () => readColumns(file, chosen)));
}

/** The library's writer puts the schema only in the footer, but the format has a whole stream follow the first mark. */
class FileWriter extends RecordBatchFileWriter {
  protected override _writeSchema(schema: Schema): this {
    return this._writeMagic()._writePadding(2)._writeMessage(Message.from(schema));
  }
}

/** Saves a table as an Arrow file, without compression. With a path of `null` it gives the bytes. */
export async function write_ipc<Path extends PathLike | null>(path: Path, table: TableLike): Promise<Saved<Path>> {
  const arrow = scope(() => {
    const { columns, length } = columnsOfTable(table);
    // Durations that none of Arrow's units can count are int64, and their field tells their dtype.
    const isCounted = columns.map((column) => column.data.dtype.kind === 'm' && !arrowDurations(column));
    const stored = columns.map((column, at) =>
      isCounted[at] ? { ...column, data: column.data.astype('i8'), mask: missingTimes(column) } : column,
    );
    const made = arrowTable(stored, length);
    for (const [at, { metadata }] of made.schema.fields.entries())
      if (isCounted[at]) metadata.set(DTYPE_KEY, columns[at].data.dtype.native.str);
    return made;
  });
  const bytes = new FileWriter().writeAll(arrow).toUint8Array(true);
  return withSink(path, (sink) => sink(bytes));
}
