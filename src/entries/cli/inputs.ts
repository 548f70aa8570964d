// Files as arrays. The contents tell the format.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { NDArray } from '../../array/ndarray.js';
import { latin1, MAGIC } from '../../io/binary/header.js';
import { load } from '../../io/binary/load.js';
import { isArchive } from '../../io/binary/zip-directory.js';
import type { ReadCsvOptions } from '../../io/csv/options.js';
import { read_csv } from '../../io/csv/read.js';
import { type Bytes, withSource } from '../../io/source.js';

type Opened = NDArray | ReadonlyMap<string, NDArray>;

function isNumpyFile(bytes: Bytes): boolean {
  const start = new Uint8Array(Math.min(bytes.size, MAGIC.length));
  bytes.read(start, 0);
  return latin1(start) === MAGIC || isArchive(bytes);
}

function openPath(path: string, csv: ReadCsvOptions): Opened {
  return withSource(path, (bytes) => {
    if (/\.(xlsx?|ods)$/i.test(path)) refuse('ValueError', `${bytes.name} is a spreadsheet; save it as CSV`);
    if (/\.(arrow|feather|parquet)$/i.test(path))
      refuse('ValueError', `${bytes.name} is an Arrow or Parquet file; read it in a program, with numfuse/arrow`);
    if (bytes.size === 0) refuse('EOFError', `${bytes.name} is empty; expected a .npy, .npz or CSV file`);
    // A pipe cannot be opened again, so what was read from it is passed on.
    const piped = bytes.stamp === undefined ? new Uint8Array(bytes.size) : undefined;
    if (piped) bytes.read(piped, 0);
    if (!/\.np[yz]$/i.test(path) && !isNumpyFile(bytes)) return read_csv(piped ?? path, csv);
    return load<Opened>(piped ?? path, { mmap_mode: piped ? null : 'r' });
  });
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
export function openInput(operand: string, csv: ReadCsvOptions): Opened {
  const [, path = operand, member] = /^(.*\.npz):([^/\\].*)$/is.exec(operand) ?? [];
  const opened = openPath(path, csv);
  return member === undefined || opened instanceof NDArray ? opened : memberOf(opened, member, path);
}
