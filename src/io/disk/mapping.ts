// Arrays whose storage is a file.

import { refuse } from '../../../compiler/errors.js';
import type { DType } from '../../../compiler/types/dtype.js';
import { denseStrides, type Shape, sizeOf } from '../../../compiler/types/shape.js';
import { mapFile } from '../../../runtime/disk/memory.js';
import { OpenFile, onFile } from '../../../runtime/files/file.js';
import { replaceFile } from '../../../runtime/files/replace.js';
import { Lazy } from '../../../runtime/graph/lazy.js';
import { checkShape } from '../../array/arguments/integers.js';
import { oneOf } from '../../array/arguments/keywords.js';
import { arrayOf } from '../../array/core.js';
import { refuseObjectBytes } from '../../array/nodes/cast.js';
import type { Made } from '../../array/types.js';

/** Read only; read and write; create or replace; or write without changing the file. */
export type MapMode = 'r' | 'r+' | 'w+' | 'c' | 'readonly' | 'readwrite' | 'write' | 'copyonwrite';

const MODES = {
  r: 'r',
  'r+': 'r+',
  'w+': 'w+',
  c: 'c',
  readonly: 'r',
  readwrite: 'r+',
  write: 'w+',
  copyonwrite: 'c',
} as const;

export const modeOf = (mode: unknown): 'r' | 'r+' | 'w+' | 'c' =>
  MODES[oneOf('the mode', mode, Object.keys(MODES) as MapMode[])];

/** Where an array lies in a file. */
export interface Extent {
  readonly dtype: DType;
  readonly shape: Shape;
  readonly fortran: boolean;
  readonly offset: number;
}

export function checkMappable(dtype: DType): void {
  if (dtype.hasobject) refuseObjectBytes();
  if (dtype.itemsize === 0) refuse('ValueError', `${dtype} has no size; give it a length, as in 'U8'`);
}

/** An array on `file`, which it takes over. */
export function arrayOnFile(
  file: OpenFile,
  path: string,
  { dtype, shape, fortran, offset }: Extent,
  mode: string,
): Made {
  const { base, shape: inner } = dtype;
  const block = mapFile(file, offset, sizeOf(shape) * dtype.itemsize, {
    path: onFile('open', path, (system) => system.realpathSync(path)),
    isPrivate: mode === 'c',
  });
  const whole = checkShape([...shape, ...inner]);
  const outer = fortran
    ? denseStrides(shape.toReversed(), dtype.itemsize).reverse()
    : denseStrides(shape, dtype.itemsize);
  const layout = { dtype: base, shape: whole, strides: [...outer, ...denseStrides(inner, base.itemsize)], offset: 0 };
  return arrayOf(Lazy.stored(base, whole, block), layout, mode !== 'r');
}

/** Opens `path` as an array where `locate` finds it. The file is closed again if that is refused. */
export function openArray(
  path: string,
  mode: 'r' | 'r+' | 'c',
  locate: (file: OpenFile, size: number) => Extent,
): Made {
  if (!onFile('open', path, (system) => system.statSync(path).isFile()))
    refuse('OSError', `${JSON.stringify(path)} is not a regular file, so no array can stay in it`);
  const file = OpenFile.open(path, mode === 'r+' ? 'r+' : 'r');
  try {
    return arrayOnFile(file, path, locate(file, file.stat().size), mode);
  } catch (error) {
    file.close();
    throw error;
  }
}

/** Makes a file of `header` and zeros in place of any old one, whose open arrays keep their elements. */
export function createArray(path: string, header: Uint8Array, extent: Extent): Made {
  checkMappable(extent.dtype);
  replaceFile(path, (file) => {
    file.write(header, 0);
    file.resize(extent.offset + sizeOf(extent.shape) * extent.dtype.itemsize);
  });
  return openArray(path, 'r+', () => extent);
}
