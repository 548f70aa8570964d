// Elements without a header.

import { refuse } from '../../../compiler/errors.js';
import { type DType, float64 } from '../../../compiler/types/dtype.js';
import { OpenFile } from '../../../runtime/files/file.js';
import { describe } from '../../array/arguments/describe.js';
import { checkShape, countOf, integerOf } from '../../array/arguments/integers.js';
import { signature } from '../../array/arguments/keywords.js';
import type { DTypeLike, NameOf } from '../../array/dtypes/names.js';
import { optionalDType } from '../../array/dtypes/spelling.js';
import { viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { WithDType } from '../../operations/creation/copies.js';
import { type Bytes, bytesOfFile, bytesOfStream, isPath, pathOf, type Source, withSource } from '../source.js';
import { fileOfDescriptor, skip } from './descriptor.js';
import { readElements } from './elements.js';
import { parseSeparated } from './separated.js';

/** The keywords of `fromfile`, beside `dtype`. */
export interface FromFileOptions {
  /** The most elements to read; -1 for all. */
  count?: number;
  /** What stands between numbers written as text. Empty for raw bytes. */
  sep?: string;
  /** The bytes to skip first. */
  offset?: number;
}

const FROMFILE = signature<FromFileOptions & { dtype?: DTypeLike | null }>()(['dtype', 'count', 'sep', 'offset']);

interface Request {
  readonly dtype: DType;
  /** Infinite for all. */
  readonly count: number;
  readonly sep: string;
  readonly offset: number;
}

function checkOffset(offset: number, size: number): void {
  if (offset > size) refuse('ValueError', `the offset ${offset} is past the end, which comes after ${size} bytes`);
}

function rawElements(bytes: Bytes, { dtype, count }: Request, offset: number): NDArray {
  checkOffset(offset, bytes.size);
  const length = Math.min(count, Math.floor((bytes.size - offset) / dtype.itemsize));
  return readElements(bytes, offset, dtype.base, checkShape([length, ...dtype.shape]));
}

function fromBytes(bytes: Bytes, request: Request): NDArray {
  if (request.sep === '') return rawElements(bytes, request, request.offset);
  let position = 0;
  const next = (into: Uint8Array): number => {
    const length = Math.min(into.length, bytes.size - position);
    bytes.read(into.subarray(0, length), position);
    position += length;
    return length;
  };
  return rawElements(parseSeparated(bytes.name, next, request, false), request, 0);
}

/** Reads from the file's own position, and leaves that after what was read. */
function fromPosition(file: OpenFile, request: Request): NDArray {
  const { dtype, count, sep, offset } = request;
  if (sep !== '')
    return rawElements(
      parseSeparated(file.name, (into) => file.read(into, null), request, count < Infinity),
      request,
      0,
    );
  const [stats, wanted] = [file.stat(), count * dtype.itemsize];
  checkOffset(offset, skip(file, offset));
  if (!stats.isFile() || stats.size === 0) return rawElements(bytesOfStream(file, wanted), request, 0);
  // How far it is to the end shows where the position was.
  if (wanted > stats.size)
    return rawElements(bytesOfFile(file), request, Math.max(0, stats.size - skip(file, stats.size)));
  let got = 0;
  const read = (into: Uint8Array): void => {
    got += file.read(into, null);
  };
  const a = rawElements({ name: file.name, size: wanted, read }, request, 0);
  return got === wanted ? a : viewAs(a, { shape: a.shape.with(0, Math.floor(got / dtype.itemsize)) }).copy();
}

function fromSource(source: unknown, request: Request): NDArray {
  if (typeof source === 'number') return fromPosition(fileOfDescriptor(source), request);
  if (!isPath(source)) return withSource(source, (bytes) => fromBytes(bytes, request));
  const file = OpenFile.open(pathOf(source), 'r');
  try {
    // A pipe or a device may never end, so no more than `count` is taken from it.
    return file.stat().isFile() ? fromBytes(bytesOfFile(file), request) : fromPosition(file, request);
  } finally {
    file.close();
  }
}

/**
 * The elements in a file that has no header, float64 by default. As in NumPy, a short file gives fewer than `count`.
 * A number is an open file descriptor: it is read from its position, which moves on.
 */
export function fromfile(source: Source | number, options?: FromFileOptions): NDArray<'float64'>;
export function fromfile<const T extends DTypeLike>(
  source: Source | number,
  ...rest:
    | WithDType<T, FromFileOptions>
    | [dtype: T, count: number, options?: FromFileOptions]
    | [dtype: T, count: number, sep: string, offset?: number | FromFileOptions]
): NDArray<NameOf<T>>;
export function fromfile(source: Source | number, ...rest: unknown[]): NDArray {
  const { dtype: spec, count = -1, sep = '', offset = 0 } = FROMFILE('fromfile', rest);
  const dtype = optionalDType(spec) ?? float64;
  if (dtype.hasobject) refuse('ValueError', 'objects cannot be read from a file; use a dtype of numbers or text');
  if (dtype.itemsize === 0) refuse('ValueError', `${dtype} has no size; give it a length, as in 'S8'`);
  if (typeof sep !== 'string') refuse('TypeError', `sep must be a string, not ${describe(sep)}`);
  const most = integerOf('count', count);
  const request = { dtype, count: most < 0 ? Infinity : most, sep, offset: countOf('the offset', offset) };
  if (sep !== '' && request.offset !== 0) refuse('TypeError', 'offset is for raw bytes only; leave out sep or offset');
  return scope(() => fromSource(source, request));
}
