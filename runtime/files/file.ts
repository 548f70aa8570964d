// Positional reads and writes, with the system's errors as refusals that name the file.

import type * as fs from 'node:fs';
import { NumfuseError, refuse } from '../../compiler/errors.js';
import { builtin } from '../platform.js';

/** Node reads and writes less than 2 GiB in one call. */
const CALL_BYTES = 2 ** 30;

const CAUSES: Readonly<Record<string, string | undefined>> = {
  ENOENT: 'there is no such file or folder; check the path',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder; name a file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full; free some space and try again',
  EDQUOT: 'the disk quota is used up; free some space and try again',
  EFBIG: 'the file would be larger than the system allows',
  EMFILE: 'too many files are open; close() arrays on disk that are no longer needed',
  EBADF: 'it is not open for that',
};

/** @internal The published declarations must not need the types of Node. */
export function fileSystem(): typeof fs {
  return (
    builtin('fs') ??
    refuse('OSError', 'there are no files on this platform; read from bytes, and save with the path null')
  );
}

/** @internal Runs `action`. `doing` is a verb for the message, as in `cannot read "a.npy"`. */
export function onFile<T>(doing: string, name: string, action: (system: typeof fs) => T): T {
  try {
    return action(fileSystem());
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof NumfuseError || typeof code !== 'string') throw error;
    return refuse(
      code === 'ENOENT' ? 'FileNotFoundError' : 'OSError',
      `cannot ${doing} ${JSON.stringify(name)}: ${CAUSES[code] ?? message}`,
    );
  }
}

const MAX_PAUSE_MS = 20;

/** Node makes some pipes non-blocking, and those refuse a call while the other end is not ready. */
function patiently(call: () => number): number {
  for (let pause = 0.05; ; pause = Math.min(2 * pause, MAX_PAUSE_MS)) {
    try {
      return call();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

export class OpenFile {
  /** `name` is for messages. */
  constructor(
    readonly descriptor: number,
    readonly name: string,
  ) {}

  static open(path: string, flags: 'r' | 'r+' | 'w' | 'w+' | 'wx+', name: string = path, mode?: number): OpenFile {
    return new OpenFile(
      onFile('open', name, (system) => system.openSync(path, flags, mode)),
      name,
    );
  }

  /** @internal */
  stat(): fs.Stats {
    return onFile('read', this.name, (system) => system.fstatSync(this.descriptor));
  }

  /** Fills `bytes` as far as the file goes, and says how far that was. A `position` of `null` reads on from the last. */
  read(bytes: Uint8Array, position: number | null): number {
    let done = 0;
    for (let got = -1; got !== 0 && done < bytes.length; done += got) {
      const part = bytes.subarray(done, done + CALL_BYTES);
      got = onFile('read', this.name, (system) =>
        patiently(() =>
          system.readSync(this.descriptor, part, 0, part.length, position === null ? null : position + done),
        ),
      );
    }
    return done;
  }

  readExactly(bytes: Uint8Array, position: number): void {
    if (this.read(bytes, position) < bytes.length) this.refuseShrunk(position + bytes.length);
  }

  refuseShrunk(needed: number): never {
    return refuse(
      'OSError',
      `${JSON.stringify(this.name)} has ${this.stat().size} bytes, but those up to ${needed} are needed; it has shrunk since it was opened`,
    );
  }

  write(bytes: Uint8Array, position: number | null): void {
    for (let done = 0; done < bytes.length; ) {
      const part = bytes.subarray(done, done + CALL_BYTES);
      done += onFile('write', this.name, (system) =>
        patiently(() =>
          system.writeSync(this.descriptor, part, 0, part.length, position === null ? null : position + done),
        ),
      );
    }
  }

  resize(bytes: number): void {
    onFile('resize', this.name, (system) => system.ftruncateSync(this.descriptor, bytes));
  }

  /** Waits until the disk has what was written. */
  sync(): void {
    onFile('write', this.name, (system) => system.fsyncSync(this.descriptor));
  }

  close(): void {
    onFile('close', this.name, (system) => system.closeSync(this.descriptor));
  }
}
