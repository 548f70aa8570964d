// What every reader of text shares: the names of encodings, the first bytes of a file, and decoding.

import { refuse } from '../../compiler/errors.js';
import { textDecoder } from '../../runtime/platform.js';
import { describe } from '../array/arguments/describe.js';
import { partOf, type TextBytes } from './source.js';

/** Python's names, where the web lacks them or means something else. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(utf-?8(-sig)?|u8)$/, 'utf-8'],
  [/^utf-?16(-?le)?$/, 'utf-16le'],
  [/^utf-?16-?be$/, 'utf-16be'],
  [/^(latin-?1?|l1|iso-?8859-1|bytes)$/, 'latin1'],
  [/^(us-)?ascii$/, 'ascii'],
  [/^mac-?roman$/, 'macintosh'],
  [/^cp932$/, 'shift_jis'],
];

/** The standard name of an encoding; UTF-8 if none is given. */
export function encodingNamed(given: unknown): string {
  const spelt = given ?? 'utf-8';
  if (typeof spelt !== 'string') refuse('TypeError', `encoding must be a string, not ${describe(given)}`);
  const name = spelt.toLowerCase().replaceAll('_', '-');
  try {
    return ALIASES.find(([pattern]) => pattern.test(name))?.[1] ?? textDecoder(name).encoding;
  } catch {
    return refuse(
      'ValueError',
      `the encoding ${describe(given)} is unknown; use one such as 'utf-8', 'utf-16', 'cp1252' or 'latin1'`,
    );
  }
}

const MARKS: readonly (readonly [start: string, encoding: string])[] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

const UNPACK = 'unpack it first';
const RESAVE = 'save it as text in UTF-8';
const FOREIGN: readonly (readonly [start: string, what: string, remedy: string])[] = [
  ['\x1f\x8b', 'compressed with gzip', UNPACK],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard', UNPACK],
  ['PAR1\x15', 'a Parquet file', 'read it with read_parquet of numfuse/parquet'],
  ['ARROW1\0', 'an Arrow file', 'read it with read_ipc of numfuse/arrow'],
  ['\xff\xff\xff\xff', 'an Arrow stream', 'read it with read_ipc of numfuse/arrow'],
  ['FEA1\0', 'a Feather file of version 1', 'save it as version 2'],
  ['\x89HDF', 'an HDF5 file', RESAVE],
  ['SQLite format 3\0', 'an SQLite database', RESAVE],
  ['Obj\x01', 'an Avro file', RESAVE],
  ['%PDF-', 'a PDF document', RESAVE],
  ['BZh91AY', 'compressed with bzip2', UNPACK],
  ['\xfd7zXZ', 'compressed with xz', UNPACK],
  ['PK\x03\x04', 'a zip archive or an Excel workbook (xlsx)', `${UNPACK} or ${RESAVE}; np.load reads .npz`],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook', RESAVE],
  ['\x93NUMPY', 'a .npy file', 'read it with np.load'],
  ['\xff\xfe\0\0', 'UTF-32', RESAVE],
  ['\0\0\xfe\xff', 'UTF-32', RESAVE],
];

/** The byte-order mark that `source` starts with, if any. A file whose start shows another format is refused. */
export function byteOrderMark(source: TextBytes): { encoding: string; length: number } | undefined {
  const head = String.fromCharCode(...partOf(source, 0, 16));
  const foreign = FOREIGN.find(([start]) => head.startsWith(start));
  if (foreign) refuse('ValueError', `${source.name} is ${foreign[1]}; ${foreign[2]}`);
  const mark = MARKS.find(([start]) => head.startsWith(start));
  return mark && { encoding: mark[1], length: mark[0].length };
}

/** The first characters of a text whose encoding is not known, without a byte-order mark and the zeros of UTF-16. */
export const asciiStart = (source: TextBytes): string =>
  String.fromCharCode(...partOf(source, 0, 512)).replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\0/g, '');

/** The text of the next bytes, or nothing if they are not valid. With `isCut`, they may end inside a character. */
export type Decoder = (bytes: Uint8Array, isCut?: boolean) => string | undefined;

/** A decoder for a name that `encodingNamed` gave. */
export function decoderOf(encoding: string): Decoder {
  // The web's 'latin1' and 'ascii' are both Windows-1252.
  if (encoding === 'latin1') return (bytes) => textDecoder('utf-16le').decode(new Uint16Array(bytes));
  const decoder = textDecoder(encoding, { fatal: true, ignoreBOM: true });
  return (bytes, isCut = false) => {
    if (encoding === 'ascii' && bytes.some((byte) => byte > 127)) return undefined;
    try {
      if (encoding === 'utf-8' && !isCut) return decoder.decode(bytes);
      // Some versions of Node decode Windows-1252 as Latin-1 unless they stream.
      return decoder.decode(bytes, { stream: true }) + (isCut ? '' : decoder.decode());
    } catch {
      return undefined;
    }
  };
}

let strictUtf8: Decoder | undefined;

/** The text to write for a value of dtype `S`, given as Latin-1. Bytes that are UTF-8 thus reach a file as they are. */
export function textOfBytes(latin1: string): string {
  if (!/[\xc2-\xf4][\x80-\xbf]/.test(latin1)) return latin1;
  strictUtf8 ??= decoderOf('utf-8');
  return strictUtf8(Uint8Array.from(latin1, (byte) => byte.charCodeAt(0))) ?? latin1;
}
