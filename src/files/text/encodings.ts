// Text as bytes and back, by Python's names for encodings.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../arguments/describe.js';
import { stringOf } from './options.js';

const MARKS: readonly (readonly [encoding: string, bytes: readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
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
export function encodingOf(given: unknown): string {
  const name = stringOf('encoding', given ?? 'utf-8')
    .toLowerCase()
    .replaceAll('_', '-');
  try {
    return ALIASES.find(([pattern]) => pattern.test(name))?.[1] ?? new TextDecoder(name).encoding;
  } catch {
    return refuse(
      'ValueError',
      `the encoding ${describe(given)} is unknown; use one such as 'utf-8', 'utf-16', 'cp1252' or 'latin1'`,
    );
  }
}

/** The encoding that a byte-order mark at the start of `head` names, and the bytes of the mark. */
export const byteOrderMark = (head: Uint8Array): (typeof MARKS)[number] | undefined =>
  MARKS.find(([, mark]) => mark.every((byte, at) => head[at] === byte));

/** Nothing if `bytes` are not valid. With `isCut`, they may end inside a character. */
export function tryDecode(bytes: Uint8Array, encoding: string, isCut = false): string | undefined {
  if (encoding === 'ascii' && bytes.some((byte) => byte > 127)) return undefined;
  // The web's 'latin1' is Windows-1252.
  if (encoding === 'latin1') return new TextDecoder('utf-16le').decode(new Uint16Array(bytes));
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  try {
    if (encoding === 'utf-8' && !isCut) return decoder.decode(bytes);
    // Some versions of Node decode Windows-1252 as Latin-1 unless they stream.
    return decoder.decode(bytes, { stream: true }) + (isCut ? '' : decoder.decode());
  } catch {
    return undefined;
  }
}

/** The text before the first bytes that are not valid. */
export function validStart(bytes: Uint8Array, encoding: string): string {
  let [text, valid, invalid] = ['', 0, bytes.length + 1];
  while (invalid - valid > 1) {
    const middle = (valid + invalid) >>> 1;
    const start = tryDecode(bytes.subarray(0, middle), encoding, true);
    if (start === undefined) invalid = middle;
    else [text, valid] = [start, middle];
  }
  return text;
}

export interface Encoder {
  /** What the file starts with. */
  readonly mark: string;
  /** The bytes of `text`, which starts on this `line` of the file. */
  encode(text: string, line: number): Uint8Array;
}

function utf16Bytes(text: string, isLittle: boolean): Uint8Array {
  const data = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) data.setUint16(2 * at, text.charCodeAt(at), isLittle);
  return new Uint8Array(data.buffer);
}

export function encoderOf(given: string | null | undefined): Encoder {
  const encoding = encodingOf(given);
  const mark = /(sig|16)$/i.test(given ?? '') && encoding.startsWith('utf') ? '\ufeff' : '';
  if (encoding === 'utf-8') return { mark, encode: (text) => new TextEncoder().encode(text) };
  if (encoding.startsWith('utf')) return { mark, encode: (text) => utf16Bytes(text, encoding === 'utf-16le') };
  const codes = new Map(Array.from({ length: 256 }, (_, byte) => [tryDecode(Uint8Array.of(byte), encoding), byte]));
  const refuseAt = (text: string, at: number, line: number): never =>
    refuse(
      'ValueError',
      `${placeIn(text, at, line)}: cannot write ${describe(String.fromCodePoint(text.codePointAt(at) as number))} in ${encoding}; pass encoding: 'utf-8'`,
    );
  return {
    mark,
    encode: (text, line) => new Uint8Array(text.length).map((_, at) => codes.get(text[at]) ?? refuseAt(text, at, line)),
  };
}

/** Where position `at` lies in `text`, which starts on `firstLine`. */
export function placeIn(text: string, at: number, firstLine = 1): string {
  let [line, start] = [firstLine, 0];
  for (const end of text.slice(0, at).matchAll(/\r\n?|\n/g)) [line, start] = [line + 1, end.index + end[0].length];
  return `line ${line}, column ${at - start + 1}`;
}
