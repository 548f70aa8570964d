// A batch of a file: which of its buffers belong to which column, and their bytes.

import type { ArrowField, Kind } from '../columnar/arrow-schema.js';
import { V4 } from '../columnar/arrow-schema.js';
import { LZ4_RATIO } from '../columnar/codecs/lz4.js';
import { unpackedBy } from '../columnar/codecs/output.js';
import { decodeZstd, ZSTD_RATIO } from '../columnar/codecs/zstd.js';
import { liesWithin, partOf, viewOf } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import type { FlatTable } from '../columnar/flatbuffer.js';
import type { Bytes } from '../source.js';
import { decodeLz4Frame } from './lz4.js';
import type { Message } from './messages.js';

/** The buffers of each kind that has other than two. Views have more, as each batch states. */
const BUFFERS: { readonly [Each in Kind]?: number } = {
  Unknown: NaN,
  Null: 0,
  RunEndEncoded: 0,
  Struct: 1,
  FixedSizeList: 1,
  Binary: 3,
  Utf8: 3,
  LargeBinary: 3,
  LargeUtf8: 3,
  ListView: 3,
  LargeListView: 3,
};

/** By their number in Arrow's Message.fbs. */
const CODECS = [
  [decodeLz4Frame, LZ4_RATIO],
  [decodeZstd, ZSTD_RATIO],
] as const;
/** The size that a buffer of a compressed batch states if it is not compressed. */
const AS_IT_IS = -1;

/** The part of a batch that belongs to a field. */
export interface Part {
  readonly length: number;
  readonly nulls: number;
  /** Its buffers, counted from the first of its column. */
  readonly first: number;
  readonly count: number;
  readonly children: readonly Part[];
}

export class Batch {
  readonly length: number;
  readonly columns: readonly Part[];
  /** The first buffer of each column, or NaN where types of unknown layouts lie on both sides of it. */
  private readonly firsts: number[];
  private readonly buffers: number[][];
  private readonly read = new Set<number[]>();
  private readonly compression: FlatTable | undefined;

  /** `header` is the RecordBatch in `message`. */
  constructor(
    private readonly file: Bytes,
    private readonly message: Message,
    header: FlatTable,
    fields: readonly ArrowField[],
  ) {
    this.length = header.integer(0, 8);
    this.buffers = header.structs(2, [8, 8]);
    this.compression = header.table(3);
    const [nodes, variadic] = [header.structs(1, [8, 8]).reverse(), header.structs(4, [8]).reverse()];
    const miscounted = (): never => damaged('a batch does not have the columns of its schema');
    let used = 0;
    function partFor({ type, children, dictionary }: ArrowField): Part {
      const [[length, nulls], first] = [nodes.pop() ?? miscounted(), used];
      const { kind, isDense } = dictionary?.keys ?? type;
      let count = BUFFERS[kind] ?? 2;
      if (kind === 'Union') count = 1 + Number(isDense);
      // Before version 5 these two had a buffer for nulls as well.
      if (message.version === V4 && (kind === 'Union' || kind === 'RunEndEncoded')) count++;
      if (kind === 'BinaryView' || kind === 'Utf8View') count += (variadic.pop() ?? miscounted())[0];
      if (count < 0) miscounted();
      used += count;
      return { length, nulls, first, count, children: dictionary ? [] : children.map(partFor) };
    }
    const counts: number[] = [];
    this.columns = fields.map((field) => {
      used = 0;
      const part = partFor(field);
      counts.push(used);
      return part;
    });
    // A column after one of an unknown layout is found from the end.
    let [before, after] = [0, this.buffers.length];
    this.firsts = counts.map((count) => {
      const first = before;
      before += count;
      return first;
    });
    for (let at = counts.length - 1; at >= 0 && Number.isNaN(this.firsts[at]); at--) {
      after -= counts[at];
      this.firsts[at] = after;
    }
    if (nodes.length > 0 || this.length < 0 || !(Number.isNaN(before) || before === this.buffers.length)) miscounted();
  }

  /** Refuses buffers that were read and overlap, since one of them then has a wrong offset or size. */
  checkApart(): void {
    let end = 0;
    for (const [offset, size] of [...this.read].sort((a, b) => a[0] - b[0])) {
      if (offset < end) damaged('two buffers overlap');
      end = offset + size;
    }
  }

  /** The bytes of the buffers of `part`, which is in the column at `column`. Each starts on a multiple of 8. */
  buffersOf(column: number, { first, count }: Part): Uint8Array[] {
    const start = this.firsts[column] + first;
    if (!liesWithin(start, count, this.buffers.length)) damaged('a column lies between two of unknown types');
    return this.buffers.slice(start, start + count).map((buffer) => this.bytesOf(buffer));
  }

  private bytesOf(buffer: number[]): Uint8Array {
    const [[offset, size], { body, end }] = [buffer, this.message];
    if (size === 0) return new Uint8Array();
    if (!liesWithin(offset, size, end - body)) damaged('a buffer lies outside its batch');
    this.read.add(buffer);
    const bytes = partOf(this.file, body + offset, size);
    if (!this.compression) return bytes;
    const [decode, ratio] = CODECS[this.compression.integer(0, 1)] ?? damaged('a batch has an unknown codec');
    if (size < 8) damaged('a buffer is cut short');
    const stated = Number(viewOf(bytes).getBigInt64(0, true));
    const packed = bytes.subarray(8);
    if (stated === AS_IT_IS) return packed;
    // The writer of apache-arrow states the packed size. The rows tell later whether what comes out is enough.
    if (stated === packed.length) return decode(packed, ratio * packed.length);
    return stated === 0 ? new Uint8Array() : unpackedBy(decode, ratio, packed, stated);
  }
}
