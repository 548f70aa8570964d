// The messages of an Arrow file or stream: a schema, and then batches of dictionaries and of rows.

import { refuse } from '../../../compiler/errors.js';
import type { ArrowField } from '../columnar/arrow-schema.js';
import { areSameFields, DICTIONARY_BATCH, fieldsOf, RECORD_BATCH, SCHEMA, V4, V5 } from '../columnar/arrow-schema.js';
import { hasMark, liesWithin, partOf, viewOf } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import { FlatTable } from '../columnar/flatbuffer.js';
import type { Bytes } from '../source.js';

const MARK = 'ARROW1';
/** Since Arrow 0.15 this comes before the length of each message. */
const CONTINUATION = '\xff\xff\xff\xff';

export interface Message {
  readonly kind: number;
  readonly version: number;
  readonly header: FlatTable;
  /** Where its body starts and ends in the file. */
  readonly body: number;
  readonly end: number;
}

export interface Contents {
  readonly fields: readonly ArrowField[];
  /** Each dictionary comes before the rows that use it. */
  readonly batches: readonly Message[];
}

const int32At = (file: Bytes, start: number): number => viewOf(partOf(file, start, 4)).getInt32(0, true);

/** The message at `start`. Nothing at the mark that ends a stream. */
function messageAt(file: Bytes, start: number): Message | undefined {
  const metadata = start + (int32At(file, start) === -1 ? 8 : 4);
  const length = int32At(file, metadata - 4);
  if (length === 0) return undefined;
  const message = FlatTable.root(partOf(file, metadata, length));
  const [body, size] = [metadata + length, message.integer(3, 8)];
  if (!liesWithin(body, size, file.size)) damaged('it is cut short, or points outside itself');
  const header = message.table(2) ?? damaged('a message is empty');
  return { kind: message.integer(1, 1), version: message.integer(0, 2), header, body, end: body + size };
}

/** What `read` gives, or nothing where the bytes are not what it expects. */
function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if ((error as Error).name === 'OSError') throw error;
    return undefined;
  }
}

function checkedFields(file: Bytes, schema: FlatTable): ArrowField[] {
  if (schema.integer(0, 2) !== 0)
    refuse('ValueError', `${file.name} is damaged, or big-endian; read and write it again with pyarrow`);
  return fieldsOf(schema);
}

function checkedBatch(file: Bytes, message: Message | undefined, kinds: readonly number[]): Message {
  if (!message || !kinds.includes(message.kind)) damaged('a message is of the wrong kind for its place');
  if (message.version !== V4 && message.version !== V5)
    refuse('ValueError', `${file.name} is damaged, or in a version of Arrow's format other than 4 and 5`);
  return message;
}

/** Where the first byte from `start` on lies that is not zero, or the end of the file. */
function pastZeros(file: Bytes, start: number): number {
  for (let at = start; at < file.size; at += 4096) {
    const found = partOf(file, at, Math.min(4096, file.size - at)).findIndex(Boolean);
    if (found >= 0) return at + found;
  }
  return file.size;
}

function streamContents(file: Bytes): Contents {
  const first = hasMark(file, 0, CONTINUATION) ? messageAt(file, 0) : ifReadable(() => messageAt(file, 0));
  if (first?.kind !== SCHEMA)
    refuse('ValueError', `${file.name} is no Arrow file or stream, nor Feather of version 2, or else it is damaged`);
  const [fields, batches] = [checkedFields(file, first.header), [] as Message[]];
  for (let at = first.end; at < file.size; ) {
    const message = messageAt(file, at);
    if (!message) {
      if (pastZeros(file, at + 4) < file.size) damaged('it goes on after the mark that ends a stream');
      return { fields, batches };
    }
    batches.push(checkedBatch(file, message, [DICTIONARY_BATCH, RECORD_BATCH]));
    at = message.end;
  }
  console.warn(`read_ipc: ${file.name} lacks the mark that ends a stream, so rows may be missing`);
  return { fields, batches };
}

function fileContents(file: Bytes): Contents {
  if (!hasMark(file, file.size - MARK.length, MARK)) damaged('it is cut short');
  const lengthAt = file.size - MARK.length - 4;
  const footerAt = lengthAt - int32At(file, lengthAt);
  const footer = FlatTable.root(partOf(file, footerAt, lengthAt - footerAt));
  const fields = checkedFields(file, footer.table(1) ?? damaged('its footer has no schema'));
  const starts = new Set<number>();
  const listed = (slot: number, kind: number): Message[] =>
    footer.structs(slot, [8, 4, 8]).map(([start, metadataLength]) => {
      const message = checkedBatch(file, messageAt(file, start), [kind]);
      if (message.body !== start + metadataLength || starts.has(start)) damaged('its footer misplaces a batch');
      starts.add(start);
      return message;
    });
  const batches = [...listed(2, DICTIONARY_BATCH), ...listed(3, RECORD_BATCH)];

  // A file holds a stream, which shows whether the footer has lost a column or a batch. Some writers pad before that
  // stream, and some leave out its schema or the prefix of that.
  const unlisted = (start: number): Message | undefined =>
    start < footerAt && !starts.has(start) ? ifReadable(() => messageAt(file, start)) : undefined;
  const start = pastZeros(file, 8) & ~7;
  const isMarked = hasMark(file, start, CONTINUATION) && !starts.has(start);
  const first = isMarked ? messageAt(file, start) : unlisted(start);
  if (first?.kind === SCHEMA && !areSameFields(fieldsOf(first.header), fields)) damaged('its two schemas differ');
  const others = [first, ...[...(first ? [first] : []), ...batches].map(({ end }) => unlisted(end))];
  if (others.some((message) => message?.kind === RECORD_BATCH || message?.kind === DICTIONARY_BATCH))
    damaged('it has a batch that its footer does not list');
  return { fields, batches };
}

export const contentsOf = (file: Bytes): Contents =>
  hasMark(file, 0, MARK) ? fileContents(file) : streamContents(file);
