// Where bytes come from.

import type * as urls from 'node:url';
import { refuse } from '../../compiler/errors.js';
import { fileSystem, OpenFile, onFile } from '../../runtime/files/file.js';
import { newBuffer } from '../../runtime/memory/allocate.js';
import { builtin } from '../../runtime/platform.js';
import { cannotTrace, isTracing } from '../../runtime/tracing.js';
import { describe } from '../arguments/describe.js';

/** The path of a file, or its `file:` URL. */
export type PathLike = string | URL;

/** A file, or its contents. */
export type Source = PathLike | ArrayBufferLike | ArrayBufferView;

export interface Bytes {
  /** For messages: the quoted path, or `the data`. */
  readonly name: string;
  readonly size: number;
  /** Fills `into` from `position` on. It must not reach past `size`. */
  read(into: Uint8Array, position: number): void;
}

export function pathOf(path: unknown): string {
  fileSystem();
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  if (!(path instanceof URL)) return refuse('TypeError', `expected the path or URL of a file, not ${describe(path)}`);
  if (path.protocol !== 'file:')
    refuse('ValueError', `only file: URLs can be opened, not ${describe(path.href)}; fetch it and pass the bytes`);
  return onFile('open', path.href, () => (builtin('url') as typeof urls).fileURLToPath(path));
}

export const isPath = (source: unknown): source is PathLike => typeof source === 'string' || source instanceof URL;

export function bytesIn(contents: Uint8Array, name = 'the data'): Bytes {
  return {
    name,
    size: contents.length,
    read: (into, position) => into.set(contents.subarray(position, position + into.length)),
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

export function bytesOfFile(file: OpenFile): Bytes {
  const [name, stats] = [JSON.stringify(file.name), file.stat()];
  if (stats.isFile() && stats.size > 0)
    return { name, size: stats.size, read: (into, position) => file.readExactly(into, position) };
  const parts: Uint8Array[] = [];
  for (let got = PIPE_BYTES; got === PIPE_BYTES; ) {
    if (parts.length * PIPE_BYTES >= MAX_PIPE_BYTES)
      refuse('MemoryError', `${name} is a stream of more than 2 GiB; save it to a file first`);
    const part = new Uint8Array(PIPE_BYTES);
    got = file.read(part, null);
    parts.push(part.subarray(0, got));
  }
  return bytesIn(joinBytes(parts), name);
}

/** Calls `use` on the bytes of `source`. A file is closed afterwards. */
export function withSource<T>(source: unknown, use: (bytes: Bytes) => T): T {
  if (isTracing()) cannotTrace();
  if (ArrayBuffer.isView(source))
    return use(bytesIn(new Uint8Array(source.buffer, source.byteOffset, source.byteLength)));
  if (/ArrayBuffer\]$/.test(Object.prototype.toString.call(source)))
    return use(bytesIn(new Uint8Array(source as ArrayBuffer)));
  if (!isPath(source)) refuse('TypeError', `expected a path, a URL or bytes, not ${describe(source)}`);
  const file = OpenFile.open(pathOf(source), 'r');
  try {
    return use(bytesOfFile(file));
  } finally {
    file.close();
  }
}
