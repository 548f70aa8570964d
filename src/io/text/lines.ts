// The lines of a source, decoded a chunk at a time.

import { refuse } from '../../../compiler/errors.js';
import { byteOrderMark, decoderOf, encodingNamed } from '../encodings.js';
import { endsAt, partOf, type TextBytes } from '../source.js';
import { validStart } from './encodings.js';

const CHUNK_BYTES = 1 << 16;
const MAX_LINE_BYTES = 1 << 26;
const [LF, CR] = [10, 13];

export class TextLines {
  /** Of the line that `next` gave last, from 1. */
  number = 0;
  private readonly encoding: string;
  private position: number;
  private text = '';
  private at = 0;
  /** Why the line after those in `text` cannot be read, and where in it. */
  private fault: { column: number; cause: string } | undefined;

  constructor(
    private readonly bytes: TextBytes,
    encoding: unknown,
  ) {
    const [wanted, mark] = [encodingNamed(encoding), byteOrderMark(bytes)];
    this.encoding = mark?.encoding ?? wanted;
    this.position = mark?.length ?? 0;
  }

  /** The next line without its ending, or nothing after the last. */
  next(): string | undefined {
    while (this.at >= this.text.length) if (!this.refill()) return undefined;
    const found = this.text.indexOf('\n', this.at);
    const end = found < 0 ? this.text.length : found;
    const line = this.text.slice(this.at, end);
    this.at = end + 1;
    this.number++;
    return line;
  }

  skip(count: number): this {
    while (this.number < count && this.next() !== undefined);
    return this;
  }

  /** A place for a message. `column` counts from 0. */
  place(column: number, line = this.number): string {
    return `${this.bytes.name}, line ${line}, column ${column + 1}`;
  }

  /** The bytes of the whole lines in `chunk`. A last CR may be half of a CRLF, and so ends nothing. */
  private wholeLines(chunk: Uint8Array): number {
    const data = new DataView(chunk.buffer);
    const step = this.encoding.startsWith('utf-16') ? 2 : 1;
    for (let end = chunk.length; end > 0; end -= step) {
      const code = step === 1 ? chunk[end - 1] : data.getUint16(end - 2, this.encoding === 'utf-16le');
      if (code === LF || (code === CR && end < chunk.length)) return end;
    }
    return 0;
  }

  private nextChunk(): Uint8Array {
    for (let size = CHUNK_BYTES; size <= MAX_LINE_BYTES; size *= 2) {
      const chunk = partOf(this.bytes, this.position, size);
      const length = endsAt(this.bytes, this.position + size) ? chunk.length : this.wholeLines(chunk);
      if (length > 0) return chunk.subarray(0, length);
    }
    return refuse(
      'ValueError',
      `${this.place(0, this.number + 1)}: the line is longer than 64 MiB; break it into rows`,
    );
  }

  private refill(): boolean {
    const { fault, encoding } = this;
    if (fault) refuse('ValueError', `${this.place(fault.column, this.number + 1)}: ${fault.cause}`);
    if (endsAt(this.bytes, this.position)) return false;
    const chunk = this.nextChunk();
    const decoded = decoderOf(encoding)(chunk);
    const text = decoded ?? validStart(chunk, encoding);
    this.text = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
    this.at = 0;
    this.position += chunk.length;
    const zero = this.text.indexOf('\0');
    if (zero >= 0)
      this.stopAt(zero, "a zero byte is not text; if the file is UTF-16, pass encoding: 'utf-16le' or 'utf-16be'");
    else if (decoded === undefined)
      this.stopAt(
        this.text.length,
        `these bytes are not valid ${encoding}; name the file's encoding, as in encoding: 'cp1252'`,
      );
    return true;
  }

  /** The lines before a fault stay readable, since the caller may need no more. */
  private stopAt(at: number, cause: string): void {
    const start = this.text.slice(0, at).lastIndexOf('\n') + 1;
    this.text = this.text.slice(0, start);
    this.fault = { column: at - start, cause };
  }
}
