// Where bytes come from.

import type * as urls from 'node:url';
import { refuse } from '../../compiler/errors.js';
import { fileSystem, OpenFile, onFile } from '../../runtime/files/file.js';
import { newBuffer } from '../../runtime/memory/allocate.js';
import { builtin, freeHeapBytes } from '../../runtime/platform.js';
import { describe, isBuffer, isUrl } from '../array/arguments/describe.js';

/** The path of a file, or its `file:` URL. */
export type PathLike = string | URL;

/** A file, or its contents. */
export type Source = PathLike | ArrayBufferLike | ArrayBufferView;

export interface Bytes {
  /** For messages: the quoted path, or `the data`. */
  readonly name: string;
  readonly size: number;
  /** Set where the bytes are read from a file on demand. It differs once that file is changed or replaced. */
  readonly stamp?: string;
  /** Fills `into` from `position` on. It must not reach past `size`. */
  read(into: Uint8Array, position: number): void;
}

/** The bytes of a text, whose size may be known only once all have been unpacked. */
export interface TextBytes extends Pick<Bytes, 'name' | 'read'> {
  /** How many bytes there are, counted no further than `most`. Those can then be read. */
  sizeUpTo(most: number): number;
}

export const textBytesOf = (bytes: Bytes): TextBytes => ({
  name: bytes.name,
  sizeUpTo: (most) => Math.min(most, bytes.size),
  read: (into, position) => bytes.read(into, position),
});

/** A copy of the bytes from `position` on: `most` of them, or as many as there are. */
export function partOf(bytes: TextBytes, position: number, most: number): Uint8Array {
  const part = new Uint8Array(bytes.sizeUpTo(position + most) - position);
  bytes.read(part, position);
  return part;
}

export const endsAt = (bytes: TextBytes, position: number): boolean => bytes.sizeUpTo(position + 1) <= position;

export function pathOf(path: unknown): string {
  fileSystem();
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  if (!isUrl(path)) return refuse('TypeError', `expected the path or URL of a file, not ${describe(path)}`);
  if (path.protocol !== 'file:')
    refuse('ValueError', `only file: URLs can be opened, not ${describe(path.href)}; fetch it and pass the bytes`);
  return onFile('open', path.href, () => (builtin('url') as typeof urls).fileURLToPath(path));
}

export const isPath = (source: unknown): source is PathLike => typeof source === 'string' || isUrl(source);

export function bytesIn(contents: Uint8Array, name = 'the data'): Bytes {
  return {
    name,
    size: contents.length,
    read(into, position) {
      if (into.length === 0) return;
      if (position + into.length > contents.length)
        refuse('ValueError', `${name} has shrunk to ${contents.length} bytes; was its buffer transferred?`);
      into.set(contents.subarray(position, position + into.length));
    },
  };
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(newBuffer(parts.reduce((bytes, part) => bytes + part.length, 0)));
  parts.reduce((at, part) => {
    whole.set(part, at);
    return at + part.length;
  }, 0);
  return whole;
}

const PIPE_BYTES = 1 << 20;
/** A pipe or a device has no size, and is read to its end first. */
const MAX_PIPE_BYTES = 2 ** 31;

/** Reads on from the file's own position, to its end or for `most` bytes. */
export function bytesOfStream(file: OpenFile, most: number = Infinity): Bytes {
  const [name, parts] = [JSON.stringify(file.name), [] as Uint8Array[]];
  for (let got = PIPE_BYTES, done = 0; got === PIPE_BYTES; done += got) {
    if (done >= MAX_PIPE_BYTES)
      refuse('MemoryError', `${name} is a stream of more than 2 GiB; save it to a file first`);
    const part = new Uint8Array(Math.min(PIPE_BYTES, most - done));
    got = file.read(part, null);
    parts.push(part.subarray(0, got));
  }
  return bytesIn(joinBytes(parts), name);
}

export function bytesOfFile(file: OpenFile): Bytes {
  const stats = file.stat();
  if (!stats.isFile() || stats.size === 0) return bytesOfStream(file);
  return {
    name: JSON.stringify(file.name),
    size: stats.size,
    stamp: [stats.dev, stats.ino, stats.size, stats.mtimeMs].join(),
    read: (into, position) => file.readExactly(into, position),
  };
}

/** Calls `use` on the bytes of `source`. A file is closed afterwards. */
export function withSource<T>(source: unknown, use: (bytes: Bytes) => T): T {
  if (ArrayBuffer.isView(source) || isBuffer(source)) {
    const view = ArrayBuffer.isView(source) ? source : undefined;
    const buffer = view?.buffer ?? (source as ArrayBuffer);
    // A buffer that was transferred has no bytes, and cannot be viewed.
    return use(
      bytesIn(buffer.byteLength ? new Uint8Array(buffer, view?.byteOffset, view?.byteLength) : new Uint8Array()),
    );
  }
  if (!isPath(source)) refuse('TypeError', `expected a path, a URL or bytes, not ${describe(source)}`);
  const file = OpenFile.open(pathOf(source), 'r');
  try {
    return use(bytesOfFile(file));
  } finally {
    file.close();
  }
}

/** What a short string takes in JavaScript's heap, with its place in a list that grows. */
export const VALUE_BYTES = 48;

/** Refuses a table whose values would end the process by filling JavaScript's heap. */
export function checkHeapFor(source: string, bytes: number): void {
  if (bytes > 1 << 20 && bytes > freeHeapBytes())
    refuse(
      'MemoryError',
      `the text of ${source} does not fit JavaScript's heap; read fewer columns or rows, or raise --max-old-space-size`,
    );
}
