// An archive of arrays as a map.

import type * as paths from 'node:path';
import { refuse } from '../../../compiler/errors.js';
import { uint8 } from '../../../compiler/types/dtype.js';
import { builtin } from '../../../runtime/platform.js';
import { describe } from '../../array/arguments/describe.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { type Bytes, pathOf, withSource } from '../source.js';
import { readElements } from './elements.js';
import { latin1, MAGIC } from './header.js';
import { readNpy } from './npy.js';
import { readDirectory } from './zip-directory.js';
import type { Member } from './zip-format.js';
import { MemberBytes } from './zip-member.js';

type Reopen = (use: (bytes: Bytes) => NDArray) => NDArray;

/** A file is opened anew for each member, so that nothing has to be closed. */
function reopener(source: unknown, first: Bytes): Reopen {
  if (first.stamp === undefined) return (use) => use(first);
  const path = (builtin('path') as typeof paths).resolve(pathOf(source));
  return (use) =>
    withSource(path, (bytes) =>
      bytes.stamp === first.stamp
        ? use(bytes)
        : refuse('OSError', `${first.name} has been changed or replaced since it was loaded; load it again`),
    );
}

function holdsArray(archive: Bytes, member: Member): boolean {
  if (member.name.endsWith('.npy')) return true;
  const start = new Uint8Array(Math.min(member.size, MAGIC.length));
  new MemberBytes(archive, member).read(start, 0);
  return latin1(start) === MAGIC;
}

function readMember(archive: Bytes, member: Member, maxHeaderBytes: number | undefined): NDArray {
  const bytes = new MemberBytes(archive, member);
  return scope(() => {
    const a = holdsArray(archive, member)
      ? readNpy(bytes, maxHeaderBytes)
      : readElements(bytes, 0, uint8, [bytes.size]);
    bytes.verify();
    return a;
  });
}

const refuseChange = (): never => refuse('TypeError', 'a loaded archive is read-only; copy it with new Map(archive)');

/** The map itself holds only the names. Each `get` reads a fresh array, so none is kept alive or shared. */
export class Archive extends Map<string, NDArray> {
  readonly #members = new Map<string, Member>();
  readonly #read: (member: Member) => NDArray;

  constructor(source: unknown, bytes: Bytes, maxHeaderBytes: number | undefined) {
    super();
    const reopen = reopener(source, bytes);
    this.#read = (member) => reopen((archive) => readMember(archive, member, maxHeaderBytes));
    for (const member of readDirectory(bytes)) {
      if (member.name.endsWith('/') && member.size === 0) continue;
      const key = member.name.replace(/\.npy$/, '');
      this.#members.set(key, member);
      super.set(key, undefined as never);
    }
  }

  override get(name: string): NDArray | undefined {
    const member = this.#members.get(name);
    return member && this.#read(member);
  }

  override *entries(): MapIterator<[string, NDArray]> {
    for (const [name, member] of this.#members) yield [name, this.#read(member)];
  }

  override *values(): MapIterator<NDArray> {
    for (const [, a] of this) yield a;
  }

  override [Symbol.iterator](): MapIterator<[string, NDArray]> {
    return this.entries();
  }

  override forEach(use: (a: NDArray, name: string, map: Map<string, NDArray>) => void, self?: unknown): void {
    for (const [name, a] of this) use.call(self, a, name, this);
  }

  override set(): never {
    return refuseChange();
  }

  override delete(): never {
    return refuseChange();
  }

  override clear(): never {
    return refuseChange();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Archive(${this.size}) { ${[...this.keys()].map(describe).join(', ')} }`;
  }
}
