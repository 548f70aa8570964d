import { refuse } from '../../../compiler/errors.js';
import { countOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { mapNpy } from '../disk/npy.js';
import { isPath, type Source, withSource } from '../source.js';
import { readNpy } from './npy.js';
import { Archive } from './npz.js';
import { isArchive } from './zip-directory.js';

/** The keywords of `load`. */
export interface LoadOptions {
  /** Leaves the array of a .npy file on disk: to read, to read and write, or to write without changing the file. */
  mmap_mode?: 'r' | 'r+' | 'c' | null;
  /** Has no effect: pickles are never loaded. */
  allow_pickle?: boolean;
  /** The longest header to accept, in bytes. It is never more than 1 MiB. */
  max_header_size?: number;
}

type Arrays = ReadonlyMap<string, NDArray>;

/** `fix_imports` and `encoding` only concern pickles. */
const LOAD = signature<LoadOptions & { fix_imports?: boolean; encoding?: string }>()(
  ['mmap_mode', 'allow_pickle', 'fix_imports', 'encoding'],
  ['max_header_size'],
);

/**
 * The array in a .npy file, or for a .npz file a read-only map whose arrays are read when they are asked for.
 * The contents decide which. Where the path does not show an archive, say so: `load<ReadonlyMap<string, NDArray>>(bytes)`.
 */
export function load(source: `${string}.npz`, ...rest: Rest<typeof LOAD>): Arrays;
export function load<Result extends NDArray | Arrays = NDArray>(source: Source, ...rest: Rest<typeof LOAD>): Result;
export function load(source: Source, ...rest: unknown[]): NDArray | Arrays {
  const { mmap_mode, max_header_size } = LOAD('load', rest);
  const maxHeaderBytes = max_header_size === undefined ? undefined : countOf('max_header_size', max_header_size);
  return withSource(source, (bytes) => {
    if (isArchive(bytes)) return new Archive(source, bytes, maxHeaderBytes);
    if (mmap_mode && !isPath(source))
      refuse('ValueError', 'only a file can stay on disk; leave out mmap_mode for bytes');
    if (mmap_mode) return mapNpy(source, mmap_mode, maxHeaderBytes);
    return readNpy(bytes, maxHeaderBytes);
  });
}
