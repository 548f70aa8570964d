// Thrift's compact protocol, in which Parquet writes its footer and the headers of its pages.

import type { Cursor } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';

const [TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, STRUCT] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12];
const MAX_DEPTH = 32;

/** The fields of a struct by their ids. One that is no integer, boolean or struct is `null`. */
export type Struct = (number | boolean | Struct | null | undefined)[];

function signed(input: Cursor): number {
  const zigzag = input.varint();
  return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
}

/** Passes a value. Each item of a list takes a byte at least, so no count can outlast the input. */
function skipValue(input: Cursor, type: number, depth: number): null {
  if (depth > MAX_DEPTH) damaged('its metadata is nested without end');
  if (type === I16 || type === I32 || type === I64) input.varint();
  else if (type === BYTE || type === DOUBLE) input.skip(type === BYTE ? 1 : 8);
  else if (type === BINARY) input.skip(input.varint());
  else if (type === STRUCT) {
    for (let head = input.byte(); head !== 0; head = input.byte()) {
      if (head < 16) input.varint();
      if ((head & 15) !== TRUE && (head & 15) !== FALSE) skipValue(input, head & 15, depth + 1);
    }
  } else if (type === LIST) {
    const head = input.byte();
    const itemType = (head & 15) === TRUE || (head & 15) === FALSE ? BYTE : head & 15;
    for (let left = head >> 4 === 15 ? input.varint() : head >> 4; left > 0; left--)
      skipValue(input, itemType, depth + 1);
  } else damaged('its metadata has a field of no known type');
  return null;
}

export function readStruct(input: Cursor, depth = 0): Struct {
  const fields: Struct = [];
  for (let id = 0, head = input.byte(); head !== 0; head = input.byte()) {
    const type = head & 15;
    id = head < 16 ? signed(input) : id + (head >> 4);
    if (type === TRUE || type === FALSE) fields[id] = type === TRUE;
    else if (type === I32) fields[id] = signed(input);
    else if (type === STRUCT && depth < MAX_DEPTH) fields[id] = readStruct(input, depth + 1);
    else fields[id] = skipValue(input, type, depth + 1);
  }
  return fields;
}

/** The bytes of a struct of int32, booleans and such structs, whose ids are below 16. */
export function structBytes(fields: Struct): number[] {
  const bytes: number[] = [];
  let last = 0;
  for (const [id, value] of fields.entries()) {
    if (value === undefined || value === null) continue;
    const type = typeof value === 'number' ? I32 : typeof value === 'object' ? STRUCT : value ? TRUE : FALSE;
    bytes.push(((id - last) << 4) | type);
    last = id;
    if (typeof value === 'object') bytes.push(...structBytes(value));
    if (typeof value !== 'number') continue;
    let zigzag = ((value << 1) ^ (value >> 31)) >>> 0;
    for (; zigzag > 127; zigzag >>>= 7) bytes.push(128 | (zigzag & 127));
    bytes.push(zigzag);
  }
  return [...bytes, 0];
}
