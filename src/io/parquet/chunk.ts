// The rows of a chunk, page by page. Whatever its type, a value is one or more words of 32 bits here.

import type { CompressionCodec } from 'hyparquet';
import { Cursor } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import { newWords, readRuns } from './bits.js';
import { unpacked } from './codecs.js';
import { PLAIN, PLAIN_DICTIONARY, RLE, RLE_DICTIONARY, readValues, sizedRuns } from './encodings.js';
import { type Page, verify } from './pages.js';
import type { Reading } from './readings.js';

/** The rows of a page. */
export interface Rows {
  readonly count: number;
  /** Those of a null are zeros. */
  readonly words: Int32Array;
  /** 1 for a value and 0 for a null; nothing if there is no null. */
  readonly levels?: Int32Array;
}

/** A page's values, unpacked, and the level of each row if the column may have nulls. */
function opened(page: Page, codec: CompressionCodec, isOptional: boolean): { input: Cursor; levels?: Int32Array } {
  const body = new Cursor(page.body, 'a page');
  body.skip(page.levels?.skipped ?? 0);
  let runs = new Cursor(body.take(page.levels?.size ?? 0), 'a page');
  const size = page.size - body.at;
  const input = new Cursor(unpacked(page.isPacked ? codec : 'UNCOMPRESSED', body.take(body.left), size), 'a page');
  if (!isOptional || page.kind === 'dictionary' || page.count === 0) return { input };
  if (page.kind === 'data')
    runs =
      page.levelEncoding === RLE ? sizedRuns(input) : damaged('a page marks its nulls in an unknown or retired way');
  return { input, levels: readRuns(runs, 1, page.count) };
}

function gathered(dictionary: Int32Array, codes: Int32Array, words: number): Int32Array {
  const [values, entries] = [words === 1 ? codes : newWords(codes.length * words), dictionary.length / words];
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at];
    if (code < 0 || code >= entries) damaged('a page refers to a value that its dictionary lacks');
    for (let word = 0; word < words; word++) values[at * words + word] = dictionary[code * words + word];
  }
  return values;
}

function spread(values: Int32Array, levels: Int32Array, words: number): Int32Array {
  const rows = newWords(levels.length * words);
  for (let row = 0, from = 0; row < levels.length; row++)
    if (levels[row] === 1) for (let word = 0; word < words; word++) rows[row * words + word] = values[from++];
  return rows;
}

function sumOf(levels: Int32Array): number {
  let sum = 0;
  for (let row = 0; row < levels.length; row++) sum += levels[row];
  return sum;
}

export function* rowsOfPages(
  pages: readonly Page[],
  codec: CompressionCodec,
  reading: Reading,
  isOptional: boolean,
): Generator<Rows> {
  const { physical, words, wordsOf } = reading;
  let dictionary = newWords(0);
  function valuesOf(input: Cursor, encoding: number, count: number): Int32Array {
    if (count === 0) return newWords(0);
    return encoding === PLAIN_DICTIONARY || encoding === RLE_DICTIONARY
      ? gathered(dictionary, readRuns(input, input.byte(), count), words)
      : wordsOf(readValues(input, encoding, count, physical));
  }
  for (const page of pages) {
    verify(page);
    const [{ input, levels }, { count }] = [opened(page, codec, isOptional), page];
    if (page.kind === 'dictionary') {
      // Under either of its names, a dictionary's encoding is the plain one.
      if (page.encoding !== PLAIN && page.encoding !== PLAIN_DICTIONARY) damaged('a dictionary is not plain');
      dictionary = valuesOf(input, PLAIN, count);
      continue;
    }
    const present = levels ? sumOf(levels) : count;
    if (page.levels && page.levels.nulls !== count - present) damaged('a page miscounts its nulls');
    const values = valuesOf(input, page.encoding, present);
    yield levels && present < count
      ? { count, words: spread(values, levels, words), levels }
      : { count, words: values };
  }
}
