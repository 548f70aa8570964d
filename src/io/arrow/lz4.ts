// The LZ4 frame format, in which pyarrow compresses by default. Its blocks refer back into each other, which the
// decoders of single blocks that come with Parquet cannot follow.

const MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 8, 16];
const IS_STORED = 2 ** 31;
const MIN_MATCH = 4;

export function decodeLz4Frame(input: Uint8Array): Uint8Array {
  const words = new DataView(input.buffer, input.byteOffset, input.length);
  const flags = input[4];
  if (words.getUint32(0, true) !== MAGIC || flags & HAS_DICTIONARY) throw new Error('expected an LZ4 frame');
  let output = new Uint8Array(4 * input.length);
  let [at, size] = [flags & HAS_SIZE ? 15 : 7, 0];

  function reserve(bytes: number): void {
    if (size + bytes <= output.length) return;
    const larger = new Uint8Array(2 * (size + bytes));
    larger.set(output);
    output = larger;
  }
  function take(bytes: number, end: number): void {
    if (at + bytes > Math.min(end, input.length)) throw new Error('an LZ4 block is cut short');
    reserve(bytes);
    if (bytes > 32) output.set(input.subarray(at, at + bytes), size);
    else for (let next = 0; next < bytes; next++) output[size + next] = input[at + next];
    at += bytes;
    size += bytes;
  }
  function lengthFrom(start: number): number {
    let length = start;
    for (let byte = start === 15 ? 255 : 0; byte === 255; length += byte) byte = input[at++] ?? 0;
    return length;
  }

  for (let head = words.getUint32(at, true); head !== 0; head = words.getUint32(at, true)) {
    at += 4;
    const end = at + (head % IS_STORED);
    if (head >= IS_STORED) take(end - at, end);
    while (at < end) {
      const token = input[at++];
      take(lengthFrom(token >> 4), end);
      if (at === end) break;
      const back = input[at++] | (input[at++] << 8);
      const length = MIN_MATCH + lengthFrom(token & 15);
      if (back === 0 || back > size) throw new Error('an LZ4 block points outside its frame');
      reserve(length);
      for (const stop = size + length; size < stop; size++) output[size] = output[size - back];
    }
    if (flags & HAS_BLOCK_CHECKSUMS) at += 4;
  }
  return output.subarray(0, size);
}
