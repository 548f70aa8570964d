// Saves replace a file whole or not at all, and leave it what it was to everyone else: its owner, mode and other names.

import type * as fs from 'node:fs';
import type * as paths from 'node:path';
import { refuse } from '../../compiler/errors.js';
import { builtin } from '../platform.js';
import { fileSystem, OpenFile, onFile } from './file.js';

const MAX_LINKS = 40;
const COPY_BYTES = 1 << 22;
const STANDARD = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];

/**
 * The file that `path` names, also one that does not exist yet, or the descriptor of this process that it stands for.
 * The system resolves the folders, since `link/..` is the parent of the link's target.
 */
function targetOf(path: string): string | number {
  const { basename, dirname, isAbsolute, join, sep } = builtin('path') as typeof paths;
  if (STANDARD.includes(path)) return STANDARD.indexOf(path);
  if (path.endsWith(sep)) refuse('OSError', `cannot write ${JSON.stringify(path)}: it names a folder; name a file`);
  return onFile('write', path, (system) => {
    let target = path;
    for (let links = 0; links < MAX_LINKS; links++) {
      const [folder, name] = [system.realpathSync.native(dirname(target)), basename(target)];
      if (
        /^\d+$/.test(name) &&
        (folder === '/dev/fd' || new RegExp(`^/proc/${process.pid}(/task/\\d+)?/fd$`).test(folder))
      )
        return Number(name);
      target = join(folder, name);
      if (!system.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
      const next = system.readlinkSync(target);
      target = isAbsolute(next) ? next : folder + sep + next;
    }
    return target;
  });
}

export const isDraft = (name: string): boolean => /^\.numfuse-[\da-f-]{36}\.tmp$/.test(name);

/** Hears of each draft before it is made, so that whoever handles signals can remove it. */
export const drafts: { onStart?: (path: string) => void } = {};

/** Whether `action` worked. Not every system or user can do it. */
function attempt(action: (system: typeof fs) => void): boolean {
  try {
    action(fileSystem());
    return true;
  } catch {
    return false;
  }
}

/** A new name lasts through a power cut only once its folder is on the disk. */
function syncFolder(file: string): void {
  attempt((system) => {
    const folder = system.openSync((builtin('path') as typeof paths).dirname(file), 'r');
    attempt(() => system.fsyncSync(folder));
    system.closeSync(folder);
  });
}

/** A file that takes the name `path` only once it is complete. Until then, and after any failure, the old one is whole. */
export class Replacement {
  readonly file: OpenFile;
  /** Where the file lies meanwhile. Unset for a descriptor, a pipe or a device, which is written directly. */
  readonly draft: string | undefined;
  private readonly target: string | number;
  /** Whether the old file itself must get the new bytes: it has other names, or an owner whom we cannot give a file. */
  private readonly keepsFile: boolean = false;

  constructor(path: string) {
    const old = onFile('write', path, (system) => system.statSync(path, { throwIfNoEntry: false }));
    this.target = targetOf(path);
    if (typeof this.target === 'number' || (old && !old.isFile())) {
      this.file = typeof this.target === 'number' ? new OpenFile(this.target, path) : OpenFile.open(path, 'w');
      return;
    }
    const { dirname, join } = builtin('path') as typeof paths;
    if (old) onFile('write', path, (system) => system.accessSync(path, system.constants.W_OK));
    this.draft = join(dirname(this.target), `.numfuse-${crypto.randomUUID()}.tmp`);
    drafts.onStart?.(this.draft);
    this.file = OpenFile.open(this.draft, 'wx+', path, old && 0o600);
    if (!old) return;
    const { descriptor } = this.file;
    const isOwned = attempt((system) => {
      const { uid, gid } = system.fstatSync(descriptor);
      if (uid !== old.uid || gid !== old.gid) system.fchownSync(descriptor, old.uid, old.gid);
    });
    this.keepsFile = old.nlink > 1 || !isOwned;
    if (!this.keepsFile) attempt((system) => system.fchmodSync(descriptor, old.mode & 0o777));
  }

  commit(): void {
    const { file, draft, target } = this;
    if (!draft || typeof target === 'number') {
      this.abandon();
      return;
    }
    try {
      if (this.keepsFile) this.copyInto(target);
      else {
        file.sync();
        onFile('write', file.name, (system) => system.renameSync(draft, target));
        syncFolder(target);
      }
    } finally {
      this.abandon();
    }
  }

  abandon(): void {
    const { file, draft } = this;
    if (draft) onFile('remove', draft, (system) => system.rmSync(draft, { force: true }));
    if (typeof this.target !== 'number') file.close();
  }

  /** What lies past the old end goes first, so that a full disk shows before any old byte is lost. */
  private copyInto(target: string): void {
    const [from, to] = [this.file, OpenFile.open(target, 'r+', this.file.name)];
    const [size, oldSize, room] = [from.stat().size, to.stat().size, new Uint8Array(COPY_BYTES)];
    function copy(start: number, end: number): void {
      for (let at = start; at < end; at += COPY_BYTES) {
        const part = room.subarray(0, end - at);
        from.readExactly(part, at);
        to.write(part, at);
      }
    }
    let isGrown = false;
    try {
      copy(oldSize, size);
      isGrown = true;
      copy(0, Math.min(size, oldSize));
    } finally {
      to.resize(isGrown ? size : oldSize);
      to.sync();
      to.close();
    }
  }
}

export function replaceFile(path: string, write: (file: OpenFile) => void): void {
  const replacement = new Replacement(path);
  try {
    write(replacement.file);
  } catch (error) {
    replacement.abandon();
    throw error;
  }
  replacement.commit();
}
