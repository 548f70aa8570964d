import type * as os from 'node:os';
import type * as paths from 'node:path';
import { invariant } from '../../compiler/errors.js';
import { OpenFile, onFile } from '../files/file.js';
import { builtin } from '../platform.js';
import { totals } from '../settings.js';

/** Bytes that are reached by positional reads and writes. */
export interface Backing {
  read(into: Uint8Array, position: number): void;
  write(bytes: Uint8Array, position: number): void;
}

const abandoned = new FinalizationRegistry((file: OpenFile) => file.close());

/** A file that is closed by `close`, or else once this is garbage. */
export class FileBacking implements Backing {
  private isOpen = true;

  constructor(readonly file: OpenFile) {
    abandoned.register(this, file, this);
  }

  /** A file without a name, which the system removes however the process ends. */
  static temporary(bytes: number): FileBacking {
    const path = (builtin('path') as typeof paths).join(
      (builtin('os') as typeof os).tmpdir(),
      `numfuse-${crypto.randomUUID()}`,
    );
    const backing = new FileBacking(OpenFile.open(path, 'wx+'));
    onFile('remove', path, (system) => system.unlinkSync(path));
    backing.file.resize(bytes);
    return backing;
  }

  read(into: Uint8Array, position: number): void {
    invariant(this.isOpen, 'a file stays open while it is read');
    this.file.readExactly(into, position);
    totals.bytesRead += into.length;
  }

  write(bytes: Uint8Array, position: number): void {
    invariant(this.isOpen, 'a file stays open while it is written');
    this.file.write(bytes, position);
  }

  close(): void {
    if (!abandoned.unregister(this)) return;
    this.isOpen = false;
    this.file.close();
  }
}
