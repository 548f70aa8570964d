// Saving arrays as .npy and .npz.

import { refuse } from '../../../compiler/errors.js';
import { describe, isMap, isPlainObject } from '../../array/arguments/describe.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { NDArray } from '../../array/ndarray.js';
import { isLongRun } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { streamToNpy } from '../disk/npy.js';
import { type Saved, withSink } from '../sink.js';
import { type PathLike, pathOf } from '../source.js';
import { writeNpy } from './npy.js';
import { ZipWriter } from './zip-writer.js';

export function withExtension<Path>(path: Path, extension: string): Path {
  if (path === null) return path;
  const name = pathOf(path);
  return (name.endsWith(extension) ? name : name + extension) as Path;
}

const SAVE = signature<{ allow_pickle?: boolean }>()(['allow_pickle']);

/** Writes `a` as a .npy file, whole or not at all, adding that extension if need be. A `null` path gives the bytes. */
export function save<Path extends PathLike | null>(path: Path, a: ArrayLike, ...rest: Rest<typeof SAVE>): Saved<Path> {
  SAVE('save', rest);
  const target = withExtension(path, '.npy');
  if (typeof target !== 'string' || !(a instanceof NDArray) || !isLongRun(a) || a.dtype.hasobject)
    return withSink(target, (sink) => writeNpy(a, sink));
  return streamToNpy(target, a) as Saved<Path>;
}

/** Arrays by position, which are named `arr_0`, `arr_1`…, and then arrays by name. */
type Contents =
  ArrayLike[] | [...unnamed: ArrayLike[], named: Readonly<Record<string, ArrayLike>> | ReadonlyMap<string, ArrayLike>];

function namedContents(contents: readonly unknown[]): Map<string, unknown> {
  const last = contents.at(-1);
  const entries = isMap(last) ? [...last] : isPlainObject(last) ? Object.entries(last) : undefined;
  const named = new Map(entries as [string, unknown][] | undefined);
  if (typeof named.get('allow_pickle') === 'boolean') named.delete('allow_pickle');
  for (const name of named.keys())
    if (typeof name !== 'string') refuse('TypeError', `an array's name is a string, not ${describe(name)}`);
  for (const [at, value] of (entries ? contents.slice(0, -1) : contents).entries()) {
    if (named.has(`arr_${at}`)) refuse('ValueError', `arr_${at} is also the name of an unnamed array; choose another`);
    named.set(`arr_${at}`, value);
  }
  return named;
}

function saveArchive<Path>(path: Path, contents: readonly unknown[], compresses: boolean): Saved<Path> {
  return scope(() => {
    const arrays = Array.from(namedContents(contents), ([name, value]) => [name, toArray(value)] as const);
    return withSink(withExtension(path, '.npz'), (sink) => {
      const archive = new ZipWriter(sink);
      for (const [name, a] of arrays) archive.add(`${name}.npy`, compresses, (member) => writeNpy(a, member));
      archive.finish();
    });
  });
}

/** Writes several arrays as one .npz file, as in `savez(path, { a, b })`. The path is treated as by `save`. */
export function savez<Path extends PathLike | null>(path: Path, ...contents: Contents): Saved<Path> {
  return saveArchive(path, contents, false);
}

/** As `savez`, with each array compressed. */
export function savez_compressed<Path extends PathLike | null>(path: Path, ...contents: Contents): Saved<Path> {
  return saveArchive(path, contents, true);
}
