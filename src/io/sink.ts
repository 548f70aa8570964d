// Where bytes go.

import { replaceFile } from '../../runtime/files/replace.js';
import { joinBytes, pathOf } from './source.js';

/** Takes the next bytes. The caller may reuse them afterwards. */
export type Sink = (bytes: Uint8Array) => void;

/** What a save returns: the bytes if the path is `null`. */
export type Saved<Path> = Path extends null ? Uint8Array : undefined;

/** Saves what `write` gives to its sink, whole or not at all. With a path of `null` it returns those bytes instead. */
export function withSink<Path>(path: Path, write: (sink: Sink) => void): Saved<Path> {
  if (path !== null) {
    replaceFile(pathOf(path), (file) => write((bytes) => file.write(bytes, null)));
    return undefined as Saved<Path>;
  }
  const parts: Uint8Array[] = [];
  write((bytes) => parts.push(new Uint8Array(bytes)));
  return joinBytes(parts) as Saved<Path>;
}
