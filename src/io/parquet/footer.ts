// A file's footer: its columns, and where their chunks lie. What it states twice must agree.

import {
  type ColumnChunk,
  type CompressionCodec,
  type FileMetaData,
  type KeyValue,
  parquetMetadata,
  type SchemaElement,
} from 'hyparquet';
import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { Cursor, hasMark, liesWithin, partOf, viewOf } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import type { Bytes } from '../source.js';
import { readStruct } from './thrift.js';

/** What our files have as `created_by`. A program that changes them puts its own name there. */
export const WRITER = 'numfuse';

const MARK = 'PAR1';
/** The ids of two fields of the footer. */
const [CREATED_BY, ENCRYPTION] = [6, 8];

/** The pages of one column in one row group. */
export interface Chunk {
  readonly start: number;
  readonly size: number;
  readonly rows: number;
  readonly codec: CompressionCodec;
}

export interface FileColumn {
  readonly element: SchemaElement;
  readonly isNested: boolean;
  /** The chunks of a column that is not nested. They are checked only now, so that others cannot spoil it. */
  chunks(): Chunk[];
}

export interface Footer {
  readonly columns: readonly FileColumn[];
  readonly entries: readonly KeyValue[];
  /** Whether `write_parquet` was the last to write it. */
  readonly isOurs: boolean;
}

/** The footer with its length and the last mark, once its lists and texts are known to lie inside it. */
function footerBytes(file: Bytes): Uint8Array {
  const [starts, ends] = [hasMark(file, 0, MARK), hasMark(file, file.size - 4, MARK)];
  if (!starts && !ends) refuse('ValueError', `${file.name} is no Parquet file, or a damaged or encrypted one`);
  if (!starts || !ends) damaged(starts ? 'it is cut short' : 'it lacks its first mark');
  const length = viewOf(partOf(file, file.size - 8, 4)).getUint32(0, true);
  const bytes = partOf(file, file.size - 8 - length, length + 8);
  const input = new Cursor(bytes.subarray(0, length), 'its footer');
  const fields = readStruct(input);
  // A signature follows the footer of a file with encrypted columns.
  if (Array.isArray(fields[ENCRYPTION])) return bytes;
  const rest = input.take(input.left);
  // Ids are steps from the one before, so one wrong step or length can hide the entries, and `created_by` with them.
  const hasStrayed = fields[CREATED_BY] === undefined && (rest.length > 0 || fields.length > ENCRYPTION);
  if (hasStrayed || rest.some(Boolean)) damaged('its footer has lost its last fields');
  return bytes;
}

function metadataOf(footer: Uint8Array): FileMetaData {
  try {
    return parquetMetadata(footer.buffer as ArrayBuffer, { geoparquet: false });
  } catch {
    return damaged('its footer lacks a field, or has one of the wrong type');
  }
}

/** The children of the schema's root, each with the place of its first leaf, and the number of all leaves. */
function topOf([root, ...elements]: SchemaElement[]): { top: [SchemaElement, number][]; leaves: number } {
  const top: [SchemaElement, number][] = [];
  let [leaves, owed] = [0, 0];
  for (const element of elements) {
    const { name, type, num_children: children = 0 } = element;
    if (typeof name !== 'string' || !(children >= 0)) damaged('its schema has a column without a name or a count');
    if (owed === 0) top.push([element, leaves]);
    else owed--;
    owed += children;
    if (children === 0 && type) leaves++;
  }
  if (owed !== 0 || top.length !== (root?.num_children ?? 0)) damaged('its schema miscounts its columns');
  return { top, leaves };
}

/** Some writers put 0 for a page that is not there. */
function startOf({ meta_data: stated }: ColumnChunk): number {
  const [dictionary, data] = [Number(stated?.dictionary_page_offset), Number(stated?.data_page_offset)];
  return dictionary > 0 && !(data > 0 && data < dictionary) ? dictionary : data;
}

export function readFooter(file: Bytes): Footer {
  const bytes = footerBytes(file);
  const metadata = metadataOf(bytes);
  const [{ top, leaves }, groups] = [topOf(metadata.schema), metadata.row_groups];
  if (groups.some(({ columns }) => columns.length !== leaves)) damaged('its schema and its rows differ in columns');
  const [rows, stated] = [groups.reduce((sum, group) => sum + Number(group.num_rows), 0), Number(metadata.num_rows)];
  // Some writers leave the total at 0.
  if (rows !== stated && stated !== 0) damaged(`it states ${stated} rows, but its row groups have ${rows}`);
  const uses = new Map<number, number>();
  for (const { columns, num_rows } of groups) {
    for (const [element, leaf] of top) {
      const path = columns[leaf]?.meta_data?.path_in_schema;
      if (path && !element.num_children && path[0] !== element.name)
        damaged(`its schema and its rows differ on the name ${describe(element.name)}`);
    }
    for (const start of num_rows ? columns.map(startOf) : []) uses.set(start, (uses.get(start) ?? 0) + 1);
  }

  function chunkOf({ name, type }: SchemaElement, chunk: ColumnChunk, rows: number): Chunk {
    const { meta_data: stated, file_path, crypto_metadata } = chunk;
    if (file_path || crypto_metadata)
      refuse(
        'ValueError',
        `the column ${describe(name)} of ${file.name} is damaged, encrypted or kept in another file; leave it out with { columns }`,
      );
    if (!stated?.codec || stated.type !== type || Number(stated.num_values) !== rows || rows < 0)
      damaged(`its footer contradicts itself on ${describe(name)}`);
    const [start, size] = [startOf(chunk), Number(stated.total_compressed_size)];
    if (
      rows > 0 &&
      !(liesWithin(start - MARK.length, size, file.size - MARK.length - bytes.length) && uses.get(start) === 1)
    )
      damaged(`the pages of ${describe(name)} lie outside its data, or on those of another column`);
    return { start, size, rows, codec: stated.codec };
  }

  const columns = top.map(([element, leaf]) => ({
    element,
    isNested: !element.type || Boolean(element.num_children) || element.repetition_type === 'REPEATED',
    chunks: () =>
      groups
        .map((group) => chunkOf(element, group.columns[leaf], Number(group.num_rows)))
        .filter(({ rows }) => rows > 0),
  }));
  const entries = metadata.key_value_metadata ?? [];
  if (entries.some(({ key }) => key === undefined)) damaged('its footer has an entry without a key');
  return { columns, entries, isOurs: metadata.created_by === WRITER };
}
