// .npy files as arrays on disk.

import { refuse } from '../../../compiler/errors.js';
import { type DType, float64 } from '../../../compiler/types/dtype.js';
import { type Shape, sizeOf } from '../../../compiler/types/shape.js';
import { OpenFile } from '../../../runtime/files/file.js';
import { Replacement } from '../../../runtime/files/replace.js';
import { type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { DTypeLike, NameOf } from '../../array/dtypes/names.js';
import { optionalDType } from '../../array/dtypes/spelling.js';
import type { NDArray } from '../../array/ndarray.js';
import type { Made } from '../../array/types.js';
import { headerBytes, readHeader } from '../binary/header.js';
import { bytesOfFile, type PathLike, pathOf } from '../source.js';
import { arrayOnFile, createArray, type MapMode, modeOf, openArray } from './mapping.js';

export function mapNpy(path: unknown, mode: unknown, maxHeaderBytes?: number): Made {
  const chosen = modeOf(mode);
  if (chosen === 'w+')
    refuse('ValueError', "the mode 'w+' would erase the file; use 'r+', or make a new one with open_memmap");
  return openArray(pathOf(path), chosen, (file) => {
    const { dataOffset, ...header } = readHeader(bytesOfFile(file), maxHeaderBytes);
    return { ...header, offset: dataOffset };
  });
}

/** The keywords of `open_memmap`, beside `dtype`. The dtype, shape and order are those of a new file. */
export interface OpenMemmapOptions {
  /** `'r+'` by default. */
  mode?: MapMode;
  shape?: ShapeLike | null;
  fortran_order?: boolean;
}

const OPEN_MEMMAP = signature<OpenMemmapOptions & { dtype?: DTypeLike | null }>()([
  'mode',
  'dtype',
  'shape',
  'fortran_order',
]);

/** An array that stays in a .npy file. The mode `'w+'` makes a new file of zeros, float64 by default. */
export function open_memmap<const T extends DTypeLike>(
  filename: PathLike,
  options: OpenMemmapOptions & { dtype: T },
): NDArray<NameOf<T>>;
export function open_memmap(filename: PathLike, ...rest: Rest<typeof OPEN_MEMMAP>): NDArray;
export function open_memmap(filename: PathLike, ...rest: unknown[]): NDArray {
  const { mode = 'r+', dtype, shape: given, fortran_order = false } = OPEN_MEMMAP('open_memmap', rest);
  if (modeOf(mode) !== 'w+') return mapNpy(filename, mode);
  const { base, shape: inner } = optionalDType(dtype) ?? float64;
  const shape = [...shapeOf(given ?? refuse('ValueError', "the mode 'w+' needs a shape")), ...inner];
  const header = headerBytes(base, shape, fortran_order);
  return createArray(pathOf(filename), header, { dtype: base, shape, fortran: fortran_order, offset: header.length });
}

/** A .npy file that kernels fill, and that takes its name only when they are done. */
export class DraftNpy {
  readonly array: NDArray;
  private readonly replacement: Replacement;

  constructor(path: string, dtype: DType, shape: Shape) {
    const header = headerBytes(dtype, shape, false);
    this.replacement = new Replacement(path);
    try {
      const { file, draft = refuse('OSError', `${JSON.stringify(path)} is not a regular file`) } = this.replacement;
      file.write(header, 0);
      file.resize(header.length + sizeOf(shape) * dtype.itemsize);
      this.array = arrayOnFile(
        OpenFile.open(draft, 'r+', path),
        draft,
        { dtype, shape, fortran: false, offset: header.length },
        'r+',
      );
    } catch (error) {
      this.replacement.abandon();
      throw error;
    }
  }

  finish(isComplete: boolean): void {
    this.array.dispose();
    if (isComplete) this.replacement.commit();
    else this.replacement.abandon();
  }
}

/** Computes `a` straight into the file, so that it is never in memory. */
export function streamToNpy(path: string, a: NDArray): void {
  const draft = new DraftNpy(path, a.dtype, a.shape);
  let isComplete = false;
  try {
    draft.array.set('...', a);
    isComplete = true;
  } finally {
    draft.finish(isComplete);
  }
}
