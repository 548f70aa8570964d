// Cuts UTF-8 into rows of cells, without making strings.

import { refuse } from '../../../compiler/errors.js';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import { type Chunks, textIn } from './encoding.js';

/** The bytes that give a file its structure; -1 for none. */
export interface Dialect {
  readonly delimiter: number;
  readonly quote: number;
  readonly comment: number;
  readonly escape?: number;
  /** Whether any run of spaces and tabs is one delimiter. */
  readonly hasRuns?: boolean;
  readonly keepsSpaces?: boolean;
}

const [TAB, LF, CR, END_OF_FILE, SPACE] = [9, 10, 13, 26, 32];
const [QUOTED, ESCAPED] = [1, 2];
const MAX_ROW_BYTES = 1 << 28;
const MAX_COLUMNS = 1 << 17;

function doubled(list: Int32Array): Int32Array {
  const longer = new Int32Array(2 * list.length);
  longer.set(list);
  return longer;
}

/** A cursor over rows. Cell `k` lies in `bytes` from `starts[k]` to `ends[k]`, without its quotes and outer spaces. */
export class Scanner {
  bytes: Uint8Array = new Uint8Array(1 << 12);
  starts: Int32Array = new Int32Array(16);
  ends: Int32Array = new Int32Array(16);
  quoted: Int32Array = new Int32Array(16);
  count = 0;
  /** The line on which the row starts. */
  line = 0;
  /** The first cell whose quotes are wrong, or -1. */
  broken = -1;
  private nextLine = 1;
  private position = 0;
  private size = 0;
  private isDrained = false;
  private words = new DataView(this.bytes.buffer);

  constructor(
    readonly name: string,
    private readonly chunks: Chunks,
    readonly dialect: Dialect,
    private readonly maxRowBytes = MAX_ROW_BYTES,
  ) {
    this.refill();
    const { bytes } = this;
    while (bytes[this.position] === 0xef && bytes[this.position + 1] === 0xbb && bytes[this.position + 2] === 0xbf)
      this.position += 3;
  }

  /** Moves to the next row, if there is one. */
  next(): boolean {
    while (this.hasMore()) {
      if (this.bytes[this.position] === this.dialect.comment) this.skipLine();
      else if (this.scanRow()) return true;
      else this.refill();
    }
    return false;
  }

  /** Passes over lines until `line` is the next, whatever quotes they hold. */
  skipTo(line: number): this {
    while (this.nextLine < line && this.hasMore()) this.skipLine();
    return this;
  }

  /** Whether the row holds nothing, not even quotes. */
  isBlank(): boolean {
    for (let at = 0; at < this.count; at++) if (this.ends[at] > this.starts[at] || this.quoted[at]) return false;
    return true;
  }

  isQuoted(cell: number): boolean {
    return (this.quoted[cell] & QUOTED) !== 0;
  }

  /** Gives the row empty cells up to `count`. */
  padTo(count: number): void {
    while (this.starts.length < count) this.widen();
    this.starts.fill(0, this.count, count);
    this.ends.fill(0, this.count, count);
  }

  text(cell: number): string {
    return textIn(this.bytes, this.starts[cell], this.ends[cell]);
  }

  /** Where a cell is, for a message. */
  place(cell: number): string {
    return `${this.name}, line ${this.line}, column ${cell + 1}`;
  }

  private hasMore(): boolean {
    while (this.position >= this.size && !this.isDrained) this.refill();
    return this.position < this.size;
  }

  private skipLine(): void {
    let at = this.position;
    while (this.bytes[at] !== LF && this.bytes[at] !== CR) at++;
    if (!this.endRow(at, 0)) this.refill();
  }

  /** At least doubles the unread bytes, so that a long row is scanned only a few times. */
  private refill(): void {
    const kept = this.size - this.position;
    this.checkLength(kept - 2);
    this.bytes.copyWithin(0, this.position, this.size);
    [this.position, this.size] = [0, kept];
    while (this.size <= Math.min(2 * kept, this.maxRowBytes + 2) && !this.isDrained) {
      const chunk = this.chunks();
      if (chunk) this.append(chunk);
      else this.isDrained = true;
    }
    if (this.isDrained && this.bytes[this.size - 1] === END_OF_FILE) this.size--;
    // A line break after the last byte ends every loop.
    this.bytes[this.size] = LF;
  }

  private checkLength(bytes: number): void {
    if (bytes > this.maxRowBytes)
      refuse(
        'ValueError',
        `${this.name}, line ${this.nextLine}: the row is too long, at over 256 MiB; is a quote left open?`,
      );
  }

  /** Whether an odd number of escape characters lies between `start` and `at`, right before that. */
  private isEscaped(start: number, at: number): boolean {
    let first = at;
    while (first > start && this.bytes[first - 1] === this.dialect.escape) first--;
    return (at - first) % 2 === 1 && at < this.size;
  }

  private append(chunk: Uint8Array): void {
    const needed = this.size + chunk.length + 8;
    if (needed > this.bytes.length) {
      const larger = new Uint8Array(newBuffer(Math.max(needed, Math.min(2 * this.size, this.maxRowBytes + (1 << 18)))));
      larger.set(this.bytes.subarray(0, this.size));
      [this.bytes, this.words] = [larger, new DataView(larger.buffer)];
    }
    this.bytes.set(chunk, this.size);
    this.size += chunk.length;
  }

  /** Moves past the line break at `at`, unless the row may go on in the next chunk. */
  private endRow(at: number, innerLines: number): boolean {
    if (at + 2 >= this.size && !this.isDrained) return false;
    this.checkLength(at - this.position);
    this.position = Math.min(this.size, at + (this.bytes[at] === CR && this.bytes[at + 1] === LF ? 2 : 1));
    this.line = this.nextLine;
    this.nextLine += innerLines + 1;
    return true;
  }

  private widen(): void {
    if (this.starts.length >= MAX_COLUMNS)
      refuse('ValueError', `${this.name}, line ${this.nextLine}: a row has at most ${MAX_COLUMNS} cells`);
    [this.starts, this.ends, this.quoted] = [this.starts, this.ends, this.quoted].map(doubled);
  }

  private scanRow(): boolean {
    const { bytes, words, size } = this;
    const { delimiter, quote, escape: escaper = -1, hasRuns = false, keepsSpaces = false } = this.dialect;
    const delimiters = Math.imul(delimiter, 0x01010101);
    let at = this.position;
    let count = 0;
    let lines = 0;
    let escapes = 0;
    this.broken = -1;
    for (; ; at++) {
      let byte = bytes[at];
      while ((byte === SPACE || byte === TAB) && (hasRuns || (byte !== delimiter && !keepsSpaces))) byte = bytes[++at];
      if (hasRuns && count > 0 && (byte === LF || byte === CR)) break;
      let start = at;
      let end = -1;
      let quoting = 0;
      if (byte === quote) {
        quoting = QUOTED;
        for (start = ++at; at < size; at++) {
          byte = bytes[at];
          if (byte === quote) {
            if (bytes[at + 1] !== quote) break;
            escapes = quoting = QUOTED | ESCAPED;
            at++;
          } else if (byte === escaper && at + 1 < size) {
            escapes = quoting = QUOTED | ESCAPED;
            if (bytes[++at] === LF) lines++;
          } else if (byte <= CR && (byte === CR || (byte === LF && bytes[at - 1] !== CR))) lines++;
        }
        end = at;
        if (at < size) at++;
        else if (this.broken < 0) this.broken = count;
      }
      const rest = at;
      for (;;) {
        // Four bytes at a time: the lowest mark is on the first that is a delimiter or a control character.
        const word = words.getInt32(at, true);
        const other = word ^ delimiters;
        const marks = ((((other - 0x01010101) | 0) & ~other) | (((word - 0x0e0e0e0e) | 0) & ~word)) & 0x80808080;
        if (marks === 0) at += 4;
        else {
          at += (31 - Math.clz32(marks & ~((marks - 1) | 0))) >> 3;
          byte = bytes[at];
          if (byte === TAB && hasRuns) byte = delimiter;
          if (byte === delimiter || byte === LF || byte === CR) {
            if (escaper < 0 || !this.isEscaped(rest, at)) break;
            if (byte === LF) lines++;
          }
          at++;
        }
      }
      let last = at;
      while (last > rest && (bytes[last - 1] === SPACE || bytes[last - 1] === TAB)) last--;
      if (quoting === 0 && escaper >= 0 && bytes.subarray(start, at).includes(escaper)) {
        escapes = quoting = ESCAPED;
        end = keepsSpaces ? at : last + Number(last < at && this.isEscaped(start, last));
      } else if (quoting === 0 && keepsSpaces) end = at;
      else if (quoting === 0) {
        // No-break spaces.
        while (last > start && bytes[last - 1] === 0xa0 && bytes[last - 2] === 0xc2) last -= 2;
        while (last > start && bytes[start] === 0xc2 && bytes[start + 1] === 0xa0) start += 2;
        end = last;
      } else if (last > rest && this.broken < 0) this.broken = count;
      if (count === this.starts.length) this.widen();
      this.starts[count] = start;
      this.ends[count] = end;
      this.quoted[count++] = quoting;
      if (byte !== delimiter) break;
    }
    if (!this.endRow(at, lines)) return false;
    this.count = count;
    if (escapes) for (let cell = 0; cell < count; cell++) if (this.quoted[cell] & ESCAPED) this.unescape(cell);
    return true;
  }

  private unescape(cell: number): void {
    const { bytes } = this;
    let to = this.starts[cell];
    // A database's mark for null.
    if (this.ends[cell] === to + 2 && bytes[to] === 92 && bytes[to + 1] === 78) return;
    const [quote, end] = [this.quoted[cell] & QUOTED ? this.dialect.quote : -1, this.ends[cell]];
    for (let at = to; at < end; at++) {
      if ((bytes[at] === quote || bytes[at] === this.dialect.escape) && at + 1 < end) at++;
      bytes[to++] = bytes[at];
    }
    this.ends[cell] = to;
  }
}
