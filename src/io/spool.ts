// Bytes that arrive once and are read several times: in memory while they are few, and then in a temporary file.

import type * as paths from 'node:path';
import { OpenFile, onFile } from '../../runtime/files/file.js';
import { newBuffer } from '../../runtime/memory/allocate.js';
import { builtin } from '../../runtime/platform.js';

const KEPT_BYTES = 32 << 20;

/** A file without a name, which is gone once it is closed. */
function temporaryFile(name: string): OpenFile {
  const path = (builtin('path') as typeof paths).join(builtin('os')?.tmpdir() ?? '', `numfuse-${crypto.randomUUID()}`);
  const file = OpenFile.open(path, 'wx+', name, 0o600);
  onFile('remove', path, (system) => system.rmSync(path));
  return file;
}

export class Spool {
  size = 0;
  private kept: Uint8Array = new Uint8Array();
  private file: OpenFile | undefined;

  /** `name` stands for the temporary file in messages. */
  constructor(private readonly name: string) {}

  append(part: Uint8Array): void {
    const end = this.size + part.length;
    if (!this.file && end > KEPT_BYTES && builtin('fs')) {
      this.file = temporaryFile(this.name);
      this.file.write(this.kept.subarray(0, this.size), 0);
      this.kept = new Uint8Array();
    }
    if (this.file) this.file.write(part, this.size);
    else {
      if (end > this.kept.length) this.grow(end);
      this.kept.set(part, this.size);
    }
    this.size = end;
  }

  read(into: Uint8Array, position: number): void {
    if (this.file) this.file.readExactly(into, position);
    else into.set(this.kept.subarray(position, position + into.length));
  }

  close(): void {
    this.file?.close();
  }

  private grow(least: number): void {
    const larger = new Uint8Array(newBuffer(Math.max(least, 2 * this.size)));
    larger.set(this.kept.subarray(0, this.size));
    this.kept = larger;
  }
}
