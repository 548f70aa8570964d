import { refuse } from '../../../compiler/errors.js';
import { uint8 } from '../../../compiler/types/dtype.js';
import { showShape, sizeOf } from '../../../compiler/types/shape.js';
import { countOf, type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import { oneOf, signature } from '../../array/arguments/keywords.js';
import type { DTypeLike, NameOf } from '../../array/dtypes/names.js';
import { optionalDType } from '../../array/dtypes/spelling.js';
import type { NDArray } from '../../array/ndarray.js';
import type { WithDType } from '../../operations/creation/copies.js';
import { type PathLike, pathOf } from '../source.js';
import { checkMappable, createArray, type MapMode, modeOf, openArray } from './mapping.js';

/** The keywords of `memmap`, beside `dtype`. */
export interface MemmapOptions {
  /** `'r+'` by default. */
  mode?: MapMode;
  /** The bytes before the array. */
  offset?: number;
  /** By default a vector of all that follows. In the mode `'r+'`, a larger one makes the file grow. */
  shape?: ShapeLike | null;
  order?: 'C' | 'F';
}

const MEMMAP = signature<MemmapOptions & { dtype?: DTypeLike | null }>()(['dtype', 'mode', 'offset', 'shape', 'order']);

/** An array that stays in a file of raw elements, uint8 by default. Kernels read and write it block by block. */
export function memmap(filename: PathLike, options?: MemmapOptions): NDArray<'uint8'>;
export function memmap<const T extends DTypeLike>(
  filename: PathLike,
  ...rest: WithDType<T, MemmapOptions> | [dtype: T, mode: MapMode, offset?: number | MemmapOptions, shape?: ShapeLike]
): NDArray<NameOf<T>>;
export function memmap(filename: PathLike, ...rest: unknown[]): NDArray {
  const options = MEMMAP('memmap', rest);
  const [path, mode, dtype] = [pathOf(filename), modeOf(options.mode ?? 'r+'), optionalDType(options.dtype) ?? uint8];
  const offset = countOf('the offset', options.offset ?? 0);
  const fortran = oneOf('order', options.order ?? 'C', ['C', 'F']) === 'F';
  const given = options.shape === undefined || options.shape === null ? undefined : shapeOf(options.shape);
  checkMappable(dtype);
  if (mode === 'w+')
    return createArray(path, new Uint8Array(), {
      dtype,
      fortran,
      offset,
      shape: given ?? refuse('ValueError', "the mode 'w+' needs a shape"),
    });
  return openArray(path, mode, (file, size) => {
    const shape = given ?? [(size - offset) / dtype.itemsize];
    if (!given && (size < offset || !Number.isInteger(shape[0]))) {
      refuse(
        'ValueError',
        `${JSON.stringify(path)} has ${size} bytes, which from offset ${offset} on are no whole number of ${dtype.itemsize}-byte elements; check the dtype, or pass a shape`,
      );
    }
    const end = offset + sizeOf(shape) * dtype.itemsize;
    if (end > size && mode !== 'r+')
      refuse(
        'ValueError',
        `shape ${showShape(shape)} needs ${end} bytes, but ${JSON.stringify(path)} has ${size}; open it with the mode 'r+' to make it grow`,
      );
    if (end > size) file.resize(end);
    return { dtype, shape, fortran, offset };
  });
}
