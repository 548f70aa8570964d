// Text in any encoding, as chunks of valid UTF-8.
import { refuse } from '../../../compiler/errors.js';
import { textDecoder, textEncoder } from '../../../runtime/platform.js';
import { byteOrderMark, decoderOf, encodingNamed } from '../encodings.js';
import { endsAt, partOf, type TextBytes } from '../source.js';

/** Gives the next chunk, which holds until the next call, or nothing at the end. */
export type Chunks = () => Uint8Array | undefined;

/** Stops a reader that took a file for UTF-8, so that it can start again. */
export class NotUtf8 extends Error {}

const CHUNK_BYTES = 1 << 16;
const REMEDY = "pass its encoding, as in { encoding: 'windows-1250' }";

/** The text of valid UTF-8. */
export function textIn(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  if (end - start > 12) return lenient(bytes.subarray(start, end));
  for (let at = start; at < end; at++) {
    if (bytes[at] > 127) return lenient(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

// Made on first use.
let decoder: TextDecoder | undefined;
let encoder: TextEncoder | undefined;

function lenient(bytes: Uint8Array): string {
  decoder ??= textDecoder('utf-8', { ignoreBOM: true });
  return decoder.decode(bytes);
}

/** `text` as UTF-8. */
export function utf8Of(text: string): Uint8Array {
  encoder ??= textEncoder();
  return encoder.encode(text);
}

/** The encoding that a mark names, that is given, or that zero bytes show. Nothing if it is UTF-8 or Windows-1252. */
export function encodingOf(source: TextBytes, given: unknown): string | undefined {
  const wanted = given === undefined || given === null ? undefined : encodingNamed(given);
  const known = byteOrderMark(source)?.encoding ?? wanted;
  if (known) return known;
  const first = partOf(source, 0, 512);
  const [even, odd] = [0, 1].map((side) => first.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.abs(even - odd) * 8 > first.length) return odd > even ? 'utf-16le' : 'utf-16be';
  return undefined;
}

/** How many characters past ASCII lie before `end`, or -1 if the bytes are not UTF-8. `words` are the same bytes. */
function countWide(bytes: Uint8Array, words: Int32Array, end: number): number {
  let count = 0;
  for (let at = 0; at < end; ) {
    let word = at >> 2;
    while (word < words.length && (words[word] & 0x80808080) === 0) word++;
    at = Math.max(at, word << 2);
    while (at < end && bytes[at] < 128) at++;
    if (at >= end) break;
    const lead = bytes[at++];
    const stop = at + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
    const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (lead < 0xc2 || lead > 0xf4 || stop > end || bytes[at] < least || bytes[at] > most) return -1;
    while (++at < stop) if ((bytes[at] & 0xc0) !== 0x80) return -1;
    count++;
    while (at & 3 && at < end && bytes[at] < 128) at++;
  }
  return count;
}

/** Refuses the first text that `pattern` finds. Only a refusal needs its line, so lines are counted here. */
function refuseText(source: TextBytes, encoding: string, pattern: RegExp, problem: string): never {
  const decoder = textDecoder(encoding);
  let [line, rest] = [1, ''];
  for (let at = 0, found = -1; found < 0 && !endsAt(source, at); at += CHUNK_BYTES) {
    const text = decoder.decode(partOf(source, at, CHUNK_BYTES), { stream: !endsAt(source, at + CHUNK_BYTES) });
    found = text.search(pattern);
    const lines = (rest + (found < 0 ? text : text.slice(0, found))).split(
      found < 0 ? /\r\n|\n|\r(?!$)/ : /\r\n|\n|\r/,
    );
    line += lines.length - 1;
    rest = lines[lines.length - 1].slice(-CHUNK_BYTES);
  }
  return refuse('ValueError', `${source.name}, line ${line}, character ${rest.length + 1}: ${problem}`);
}

/** Bytes that Windows-1252 lacks, whole words outside ASCII, and letters in UTF-8. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[^\0-\x7f]{5}|[ÂÃ][^\0-\x7f\xc0-\xff]|â[€\x80][^\0-\x7f]/;

/** Without an `encoding` it reads UTF-8 and may throw `NotUtf8`. A guessed one must give plausible text. */
export function chunksOf(source: TextBytes, encoding: string | undefined, isGuess: boolean): Chunks {
  const name = encoding ?? 'utf-8';
  const decode = decoderOf(name);
  const buffer = new Uint8Array((source.sizeUpTo(CHUNK_BYTES) + 3) & ~3);
  const words = new Int32Array(buffer.buffer);
  let [position, sawUtf8] = [0, false];
  function reject(chunk: Uint8Array): never {
    if (!encoding && !sawUtf8 && !/[^\0-\x7f\ufffd]/.test(lenient(chunk))) throw new NotUtf8();
    const problem = `this is not ${name}; the file is damaged, or else ${REMEDY}`;
    return refuseText(source, name, name === 'ascii' ? /[^\0-\x7f]/ : /\ufffd/, problem);
  }
  return () => {
    if (endsAt(source, position)) return undefined;
    let chunk = buffer.subarray(0, source.sizeUpTo(position + buffer.length) - position);
    source.read(chunk, position);
    const isLast = endsAt(source, position + chunk.length);
    if (name === 'utf-8') {
      // The last character is left for the next chunk, since it may be cut.
      const cut = chunk.findLastIndex((byte, at) => (byte & 0xc0) !== 0x80 || at === chunk.length - 4);
      if (!isLast) chunk = chunk.subarray(0, cut);
      const wide = countWide(buffer, words, chunk.length);
      if (wide < 0) reject(chunk);
      sawUtf8 ||= wide > 0;
      position += chunk.length;
      return chunk;
    }
    position += chunk.length;
    const text = decode(chunk, !isLast) ?? reject(chunk);
    if (isGuess && NOT_WESTERN.test(text))
      refuseText(source, name, NOT_WESTERN, `this is neither UTF-8 nor Windows-1252 throughout; ${REMEDY}`);
    return utf8Of(text);
  };
}
