// The LZ4 frame format, in which pyarrow compresses by default.

import { addLz4Block, LZ4_RATIO } from '../columnar/codecs/lz4.js';
import { Output } from '../columnar/codecs/output.js';
import { Cursor } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';

const MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 8, 16];
const IS_STORED = 2 ** 31;

/** The contents of a frame, which may be at most `most` bytes. */
export function decodeLz4Frame(bytes: Uint8Array, most: number = LZ4_RATIO * bytes.length): Uint8Array {
  const [input, output] = [new Cursor(bytes, 'an LZ4 frame'), new Output(most, bytes.length)];
  const [magic, flags] = [input.unsigned(4), input.byte()];
  if (magic !== MAGIC || flags & HAS_DICTIONARY) damaged('an LZ4 frame lacks its mark, or needs a dictionary');
  input.skip(flags & HAS_SIZE ? 10 : 2);
  for (let head = input.unsigned(4); head !== 0; head = input.unsigned(4)) {
    const block = input.take(head % IS_STORED);
    if (head >= IS_STORED) output.add(block, 0, block.length);
    else addLz4Block(block, output);
    if (flags & HAS_BLOCK_CHECKSUMS) input.skip(4);
  }
  return output.finish();
}
