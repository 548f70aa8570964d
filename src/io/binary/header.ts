// The header of a .npy file: a magic string, a version, a length, and a Python dictionary of that length.

import { NumfuseError, refuse } from '../../../compiler/errors.js';
import { type FieldSpec, recordType, subarrayType } from '../../../compiler/types/composite.js';
import { quoted } from '../../../compiler/types/description.js';
import { type Description, type DType, object_ } from '../../../compiler/types/dtype.js';
import { type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { textDecoder, textEncoder } from '../../../runtime/platform.js';
import { shapeOf } from '../../array/arguments/integers.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import type { Bytes } from '../source.js';
import { type Literal, parseLiteral, Tuple } from './literal.js';

export interface Header {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly fortran: boolean;
  /** Where the elements start. */
  readonly dataOffset: number;
}

export const MAGIC = '\x93NUMPY';
const MAX_HEADER_BYTES = 2 ** 20;
const MAX_TYPE_LENGTH = 1000;
const ALIGNMENT = 64;
/** Spaces leave room for the slowest axis to grow to this many digits without moving the data. */
const GROWTH_DIGITS = 21;

/** Where the dictionary starts: its length takes two bytes in version 1, and four later. */
const textOffset = (version: number): number => (version === 1 ? 10 : 12);

export function latin1(bytes: Uint8Array): string {
  return bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');
}

/** Refuses a file that ends before byte `end`. */
function checkReaches({ name, size }: Bytes, end: number, what: string): void {
  if (end > size) refuse('ValueError', `${name} is truncated: expected ${end} bytes with ${what}, but found ${size}`);
}

function headerPart(bytes: Bytes, start: number, end: number): Uint8Array {
  checkReaches(bytes, end, 'the header');
  const part = new Uint8Array(end - start);
  bytes.read(part, start);
  return part;
}

function extentsOf(value: Literal | undefined): number[] {
  const items = value instanceof Tuple ? value.items : undefined;
  if (!items?.every((each) => typeof each === 'number'))
    refuse('ValueError', 'a shape must be a tuple of whole numbers');
  return shapeOf(items);
}

const withExtents = (dtype: DType, shape: Literal): DType =>
  subarrayType(dtype, extentsOf(shape instanceof Tuple ? shape : new Tuple([shape].flat())));

function recordFrom(list: readonly Literal[]): DType {
  const fields: FieldSpec[] = [];
  let offset = 0;
  for (const entry of list) {
    const items = entry instanceof Tuple ? entry.items : entry;
    if (!Array.isArray(items) || items.length < 2 || items.length > 3)
      refuse('ValueError', 'a field must be (name, type) or (name, type, shape)');
    const [key, type, shape] = items as Literal[];
    const [title, name] = key instanceof Tuple && key.items.length === 2 ? key.items : [null, key];
    if (typeof name !== 'string' || (title !== null && typeof title !== 'string'))
      refuse('ValueError', "a field's name and title must be strings");
    const dtype = shape === undefined ? dtypeFrom(type) : withExtents(dtypeFrom(type), shape);
    const isPadding = key === '' && dtype.kind === 'V' && !dtype.names;
    if (!isPadding) fields.push({ name, title: title ?? undefined, dtype, offset });
    offset += dtype.itemsize;
  }
  return recordType(fields, { itemsize: offset });
}

function dtypeFrom(descr: Literal | undefined): DType {
  if (Array.isArray(descr)) return recordFrom(descr);
  if (descr instanceof Tuple && descr.items.length === 2) return withExtents(dtypeFrom(descr.items[0]), descr.items[1]);
  if (typeof descr !== 'string' || descr.length > MAX_TYPE_LENGTH)
    refuse('ValueError', 'descr must be a type code or a list of fields');
  if (/^.?(f12|f16|c24|c32)$/.test(descr))
    refuse('ValueError', `there are no long doubles (${descr}); save the array as float64 or complex128`);
  const dtype = /^.?O\d*$/.test(descr) ? object_ : dtypeOf(descr);
  if (dtype.hasobject)
    refuse('ValueError', 'it describes pickled objects, which are never loaded; save them as numbers or text');
  return dtype;
}

function interpret(encoded: Uint8Array, version: number): Omit<Header, 'dataOffset'> {
  const text = version === 3 ? textDecoder().decode(encoded) : latin1(encoded);
  if (text.includes('\ufffd') && latin1(textEncoder().encode(text)) !== latin1(encoded))
    refuse('ValueError', 'it is not valid UTF-8');
  const entries = parseLiteral(text);
  if (!(entries instanceof Map) || [...entries.keys()].sort().join() !== 'descr,fortran_order,shape')
    refuse('ValueError', 'expected a dictionary of just descr, fortran_order and shape');
  const [dtype, fortran] = [dtypeFrom(entries.get('descr')), entries.get('fortran_order')];
  if (typeof fortran !== 'boolean') refuse('ValueError', 'fortran_order must be True or False');
  if (dtype.subdtype) refuse('ValueError', `the subarray ${dtype} can only be a field`);
  return { dtype, shape: extentsOf(entries.get('shape')), fortran };
}

/** Reads the header, each byte once and in order, and checks that the file has all the data that it describes. */
export function readHeader(bytes: Bytes, maxBytes: number = MAX_HEADER_BYTES): Header {
  const { name, size } = bytes;
  if (size === 0) refuse('EOFError', `${name} is empty; expected a .npy or .npz file`);
  const start = latin1(headerPart(bytes, 0, Math.min(size, MAGIC.length)));
  if (!MAGIC.startsWith(start))
    refuse(
      'ValueError',
      `${name} is no .npy or .npz file: it starts with ${quoted(start)}, not ${quoted(MAGIC)}; read text with read_csv and raw bytes with fromfile (pickles are never loaded)`,
    );
  const [version, minor] = headerPart(bytes, MAGIC.length, 8);
  if (version < 1 || version > 3 || minor !== 0)
    refuse('ValueError', `${name} has the .npy version ${version}.${minor}; expected 1.0, 2.0 or 3.0`);
  const length = headerPart(bytes, 8, textOffset(version)).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const [limit, dataOffset] = [Math.min(maxBytes, MAX_HEADER_BYTES), textOffset(version) + length];
  if (length > limit) refuse('ValueError', `${name} claims a header of ${length} bytes; at most ${limit} are read`);
  const encoded = headerPart(bytes, textOffset(version), dataOffset);
  let header: Header;
  try {
    header = { ...interpret(encoded, version), dataOffset };
  } catch (error) {
    if (!(error instanceof NumfuseError)) throw error;
    refuse('ValueError', `cannot use the header of ${name}: ${error.message}`);
  }
  const { dtype, shape } = header;
  checkReaches(bytes, dataOffset + sizeOf(shape) * dtype.itemsize, `the data of shape ${showShape(shape)}`);
  return header;
}

function showType(type: string | Description[]): string {
  if (typeof type === 'string') return quoted(type);
  const fields = type.map(([key, inner, shape]) => {
    const name = typeof key === 'string' ? quoted(key) : `(${key.map(quoted).join(', ')})`;
    return `(${name}, ${showType(inner)}${shape ? `, ${showShape(shape)}` : ''})`;
  });
  return `[${fields.join(', ')}]`;
}

/** All that precedes the data, as NumPy writes it: in the oldest version that can hold it. */
export function headerBytes(dtype: DType, shape: Shape, fortran: boolean): Uint8Array {
  if (dtype.hasobject)
    refuse('ValueError', "objects would need a pickle, which is never written; cast them first, as with astype('U')");
  const growth = shape.length > 0 ? GROWTH_DIGITS - String(shape.at(fortran ? -1 : 0)).length : 0;
  const descr = showType(dtype.names ? dtype.descr : dtype.str);
  const text = `{'descr': ${descr}, 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': ${showShape(shape)}, }`;
  const isWide = /[\u0100-\uffff]/.test(text);
  const encoded = isWide ? textEncoder().encode(text) : Uint8Array.from(text, (each) => each.charCodeAt(0));
  const lengthIn = (version: number): number => {
    const unpadded = encoded.length + growth + 1;
    return unpadded + ALIGNMENT - ((textOffset(version) + unpadded) % ALIGNMENT);
  };
  const version = isWide ? 3 : lengthIn(1) < 2 ** 16 ? 1 : 2;
  const length = lengthIn(version);
  if (length > MAX_HEADER_BYTES)
    refuse(
      'ValueError',
      `the header would take ${length} bytes, but at most ${MAX_HEADER_BYTES} are read; save fewer fields`,
    );
  const header = new Uint8Array(textOffset(version) + length).fill(0x20);
  header.set([...Array.from(MAGIC, (each) => each.charCodeAt(0)), version, 0]);
  // In version 1 the text takes the place of the upper two bytes.
  new DataView(header.buffer).setUint32(8, length, true);
  header.set(encoded, textOffset(version));
  header[header.length - 1] = 0x0a;
  return header;
}
