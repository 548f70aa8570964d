// Text as bytes, and the place where bytes or text go wrong.

import { refuse } from '../../../compiler/errors.js';
import { textEncoder } from '../../../runtime/platform.js';
import { describe } from '../../array/arguments/describe.js';
import { decoderOf, encodingNamed } from '../encodings.js';

/** The text before the first bytes that are not valid. */
export function validStart(bytes: Uint8Array, encoding: string): string {
  let [text, valid, invalid] = ['', 0, bytes.length + 1];
  while (invalid - valid > 1) {
    const middle = (valid + invalid) >>> 1;
    const start = decoderOf(encoding)(bytes.subarray(0, middle), true);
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
  const encoding = encodingNamed(given);
  const mark = /(sig|16)$/i.test(given ?? '') && encoding.startsWith('utf') ? '\ufeff' : '';
  if (encoding === 'utf-8') return { mark, encode: (text) => textEncoder().encode(text) };
  if (encoding.startsWith('utf')) return { mark, encode: (text) => utf16Bytes(text, encoding === 'utf-16le') };
  const codes = new Map(Array.from({ length: 256 }, (_, byte) => [decoderOf(encoding)(Uint8Array.of(byte)), byte]));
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
