import type * as paths from 'node:path';
import { builtin } from '../platform.js';
import { OpenFile, onFile } from './file.js';

/** Follows links, also to a file that does not exist yet, so that the file is replaced and not the link. */
function targetOf(path: string): string {
  const { dirname, resolve } = builtin('path') as typeof paths;
  let target = resolve(path);
  onFile('write', path, (system) => {
    for (let links = 0; links < 40 && system.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); links++) {
      target = resolve(system.realpathSync(dirname(target)), system.readlinkSync(target));
    }
  });
  return target;
}

export const isDraft = (name: string): boolean => /^\.numfuse-[\da-f-]{36}\.tmp$/.test(name);

/** A file that takes the name `path` only once it is complete. Until then, and after any failure, the old one is whole. */
export class Replacement {
  readonly file: OpenFile;
  /** Where the file lies meanwhile. Unset for a pipe or a device, which is written directly. */
  readonly draft: string | undefined;
  private readonly target: string;

  constructor(path: string) {
    const old = onFile('write', path, (system) => system.statSync(path, { throwIfNoEntry: false }));
    if (old && !old.isFile()) {
      [this.file, this.target] = [OpenFile.open(path, 'w'), path];
      return;
    }
    const { dirname, join } = builtin('path') as typeof paths;
    this.target = targetOf(path);
    if (old) onFile('write', path, (system) => system.accessSync(path, system.constants.W_OK));
    this.draft = join(dirname(this.target), `.numfuse-${crypto.randomUUID()}.tmp`);
    this.file = OpenFile.open(this.draft, 'wx+', path);
    if (old) onFile('write', path, (system) => system.fchmodSync(this.file.descriptor, old.mode & 0o777));
  }

  commit(): void {
    const { file, draft, target } = this;
    try {
      if (draft) file.sync();
      if (draft) onFile('write', file.name, (system) => system.renameSync(draft, target));
    } catch (error) {
      this.abandon();
      throw error;
    }
    file.close();
  }

  abandon(): void {
    const { file, draft } = this;
    if (draft) onFile('remove', draft, (system) => system.rmSync(draft, { force: true }));
    file.close();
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
