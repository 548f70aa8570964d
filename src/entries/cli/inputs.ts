// Files as arrays. The contents tell the format.

import { refuse } from '../../../compiler/errors.js';
import { OpenFile } from '../../../runtime/files/file.js';
import { describe } from '../../array/arguments/describe.js';
import { NDArray } from '../../array/ndarray.js';
import { MAGIC } from '../../io/binary/header.js';
import { load } from '../../io/binary/load.js';
import { isArchive } from '../../io/binary/zip-directory.js';
import type { ReadCsvOptions } from '../../io/csv/options.js';
import { read_csv } from '../../io/csv/read.js';
import { firstBytes, withText } from '../../io/gzip.js';
import { read_jsonl } from '../../io/jsonl/read.js';
import type { Source } from '../../io/source.js';
import { type Bytes, bytesOfStream, withSource } from '../../io/source.js';
import { slice } from '../../operations/indexing/entries.js';
import { arrow, parquet, recordsOfColumns } from './formats.js';

type Opened = NDArray | ReadonlyMap<string, NDArray>;

/** What was read from a pipe is passed on, since a pipe cannot be opened again. */
function sourceAt(path: string): Source {
  const whole = (bytes: Bytes): Source => {
    if (bytes.size === 0) refuse('EOFError', `${bytes.name} is empty; expected an array or a table`);
    if (bytes.stamp !== undefined) return path;
    const piped = new Uint8Array(bytes.size);
    bytes.read(piped, 0);
    return piped;
  };
  return path === '-' ? whole(bytesOfStream(new OpenFile(0, 'standard input'))) : withSource(path, whole);
}

async function openPath(path: string, csv: ReadCsvOptions): Promise<Opened> {
  const source = sourceAt(path);
  const [start, isZip] = withSource(source, (bytes) => [firstBytes(bytes, 256), isArchive(bytes)] as const);
  if (/\.(xls[xmb]?|ods)$/i.test(path) || (isZip && /\[Content_Types\]|xl\/|mimetype/.test(start)))
    refuse('ValueError', `${describe(path)} is a spreadsheet (xlsx, xls or ods); save it as CSV`);
  if (/\.np[yz]$/i.test(path) || isZip || start.startsWith(MAGIC))
    return load<Opened>(source, { mmap_mode: source === path ? 'r' : null });
  const columns = csv.usecols as string[] | undefined;
  const cut = (table: NDArray): NDArray => table.at(slice(csv.max_rows ?? null));
  if (start.startsWith('PAR1\x15') || /\.parquet$/i.test(path))
    return cut(recordsOfColumns(await (await parquet()).read_parquet(source, { columns })));
  if (/\.(arrow|feather)$/i.test(path) || start.startsWith('ARROW1\0') || start.startsWith('\xff\xff\xff\xff'))
    return cut(recordsOfColumns(await (await arrow()).read_ipc(source, { columns })));
  const text =
    start.startsWith('\x1f\x8b') && !/\.[ct]sv\.gz$/i.test(path)
      ? withText(source, { ...csv, max_rows: 1 }, (bytes) => firstBytes(bytes, 256))
      : start;
  const isJson =
    /\.(jsonl|ndjson)(\.gz)?$/i.test(path) || (/^(\xef\xbb\xbf)?\s*\{\s*"/.test(text) && csv.delimiter === undefined);
  const { max_rows, encoding, max_unpacked_bytes } = csv;
  return isJson
    ? read_jsonl(source, { usecols: columns, max_rows, encoding, max_unpacked_bytes })
    : read_csv(source, csv);
}

/** The array `name` of an archive. */
export function memberOf(archive: ReadonlyMap<string, NDArray>, name: string, path: string): NDArray {
  const known = [...archive.keys()].slice(0, 40).map(describe).join(', ') || 'nothing';
  return (
    archive.get(name) ??
    refuse('KeyError', `${describe(path)} has no array ${describe(name)}, but ${known}; choose one with FILE.npz:NAME`)
  );
}

/** What `FILE` or `FILE.npz:NAME` holds. A .npy file stays on disk. */
export async function openInput(operand: string, csv: ReadCsvOptions): Promise<Opened> {
  const [, path = operand, member] = /^(.*\.npz):([^/\\].*)$/is.exec(operand) ?? [];
  const opened = await openPath(path, csv);
  return member === undefined || opened instanceof NDArray ? opened : memberOf(opened, member, path);
}
