// Arrow's files and streams, which Feather is too.

import { CompressionType, compressionRegistry, tableFromIPC, tableToIPC } from 'apache-arrow';
import { decompress } from 'fzstd';
import { refuse } from '../../../compiler/errors.js';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import type { Columns, ReadColumnsOptions, TableLike } from '../columns.js';
import { chosenNames, READ_COLUMNS, refuseDamaged } from '../columns.js';
import { firstBytes } from '../gzip.js';
import type { Saved } from '../sink.js';
import { withSink } from '../sink.js';
import type { PathLike, Source } from '../source.js';
import { withSource } from '../source.js';
import { decodeLz4Frame } from './lz4.js';
import { columns_from_arrow } from './read.js';
import { to_arrow_table } from './write.js';

const CODECS = [
  [CompressionType.LZ4_FRAME, decodeLz4Frame],
  // A copy, since Arrow needs its buffers aligned.
  [CompressionType.ZSTD, (bytes: Uint8Array) => decompress(bytes).slice()],
] as const;

/** The columns of an Arrow file or stream, compressed or not. */
export async function read_ipc(source: Source, options?: ReadColumnsOptions): Promise<Columns> {
  const chosen = READ_COLUMNS('read_ipc', [options]);
  for (const [type, decode] of CODECS)
    if (!compressionRegistry.get(type)?.decode)
      compressionRegistry.set(type, { ...compressionRegistry.get(type), decode });
  return withSource(source, (bytes) => {
    const start = firstBytes(bytes, 6);
    if (start !== 'ARROW1' && !start.startsWith('\xff\xff\xff\xff'))
      refuse('ValueError', `${bytes.name} is no Arrow file or stream, nor Feather of version 2`);
    const contents = new Uint8Array(newBuffer(bytes.size));
    bytes.read(contents, 0);
    if (start !== 'ARROW1' && contents.subarray(-8).join() !== '255,255,255,255,0,0,0,0')
      console.warn(`read_ipc: ${bytes.name} lacks the mark that ends a stream, so rows may be missing`);
    try {
      const table = tableFromIPC(contents);
      const known = table.schema.fields.map(({ name }) => name);
      const places = new Map(known.map((name, at) => [name, at]));
      const columns = columns_from_arrow(
        table.selectAt(chosenNames(bytes.name, known, chosen).map((name) => places.get(name) as number)),
      );
      // Copies can be written to, and let go of the file's bytes.
      return Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column.copy()]));
    } catch (error) {
      return refuseDamaged(bytes.name, 'Arrow', error);
    }
  });
}

/** Saves a table as an Arrow file, without compression. With a path of `null` it gives the bytes. */
export async function write_ipc<Path extends PathLike | null>(path: Path, table: TableLike): Promise<Saved<Path>> {
  const bytes = tableToIPC(to_arrow_table(table), 'file');
  return withSink(path, (sink) => sink(bytes));
}
