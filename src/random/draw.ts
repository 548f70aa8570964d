// Arrays of draws: their parameters, their shape and their memory.

import { refuse } from '../../compiler/errors.js';
import { type DType, float32, float64, int64 } from '../../compiler/types/dtype.js';
import { SIZE, showScalar } from '../../compiler/types/scalar.js';
import {
  broadcastStrides,
  denseStrides,
  type Shape,
  sameShape,
  showShape,
  sizeOf,
} from '../../compiler/types/shape.js';
import { Lazy } from '../../runtime/graph/lazy.js';
import { allocate } from '../../runtime/memory/allocate.js';
import { MAX_ELEMENTS } from '../../runtime/memory/memory.js';
import { checkShape, type ShapeLike, shapeOf } from '../array/arguments/integers.js';
import { signature } from '../array/arguments/keywords.js';
import { type DTypeLike, optionalDType } from '../array/dtypes/spelling.js';
import { fromNode, made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { checkBroadcastsTo, commonShape } from '../array/nodes/views.js';
import { scope } from '../array/scope.js';
import type { Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { into, writeable } from '../operations/ufuncs/deliver.js';
import { type Source, WORD } from './source.js';

/** The shape of a draw. Without one, it is that of the parameters. */
export interface Sized {
  size?: ShapeLike | null;
}

/** The keywords of draws that come as float32 too. */
export interface FloatOptions extends Sized {
  dtype?: DTypeLike;
  out?: NDArray | null;
}

export const SIZED = signature<Sized>()(['size']);

interface Views {
  u8: Uint8Array;
  u16: Uint16Array;
  u32: Uint32Array;
  f32: Float32Array;
  f64: Float64Array;
}

/** A new array, whose memory `fill` writes as elements of `type`. */
export function drawn<Type extends keyof Views>(
  dtype: DType,
  shape: Shape,
  type: Type,
  fill: (elements: Views[Type]) => void,
): Made {
  const bytes = sizeOf(checkShape(shape)) * dtype.itemsize;
  const length = bytes / SIZE[type];
  if (length > MAX_ELEMENTS)
    refuse('MemoryError', `cannot draw an array of shape ${showShape(shape)} at once; draw it in parts`);
  const block = allocate(bytes);
  fill(block.memory.slice(type, block.address, length) as unknown as Views[Type]);
  return fromNode(Lazy.stored(dtype, shape, block));
}

/** The largest double that is an int64. */
const MAX_COUNT = 2 ** 63 - 1024;

/** An int64 array of the whole numbers, none negative, that `next` gives for each position in turn. */
export function drawnCounts(shape: Shape, next: (at: number) => number): Made {
  return drawn(int64, shape, 'u32', (words) => {
    for (let at = 0; 2 * at < words.length; at++) {
      const count = Math.min(next(at), MAX_COUNT);
      words[2 * at] = count;
      words[2 * at + 1] = count / WORD;
    }
  });
}

/** `size`, to which the parameters' shapes must broadcast, or else their common shape. */
export function drawShape(size: unknown, ...shapes: Shape[]): Shape {
  const common = checkShape(commonShape(shapes));
  if (size === undefined || size === null) return common;
  const shape = shapeOf(size);
  checkBroadcastsTo(common, shape);
  return shape;
}

/** The values that a parameter may have. */
export interface Domain {
  readonly text: string;
  holds(value: number): boolean;
}

// As in NumPy, NaN passes where the result is a float, and gives NaN.
export const NOT_NEGATIVE: Domain = { text: 'at least 0', holds: (value) => !(value < 0 || Object.is(value, -0)) };
export const POSITIVE: Domain = { text: 'above 0', holds: (value) => !(value <= 0) };
export const PROBABILITY: Domain = { text: 'from 0 to 1', holds: (value) => value >= 0 && value <= 1 };
export const TRIALS: Domain = {
  text: 'a whole number from 0 to 2**63',
  holds: (value) => Number.isInteger(value) && value >= 0 && value <= 2 ** 63,
};

/** The checked values of a parameter, in C order. */
export interface Parameter {
  readonly shape: Shape;
  readonly values: Float64Array;
}

/** Reads a parameter, and refuses values outside `domain`. */
export function parameter(name: string, value: unknown, domain?: Domain): Parameter {
  if (value === undefined) refuse('TypeError', `the parameter ${name} is missing`);
  const read =
    typeof value === 'number'
      ? { shape: [], values: Float64Array.of(value) }
      : scope(() => {
          const given = toArray(value);
          return { shape: given.shape, values: given.astype(float64).toTypedArray() };
        });
  if (domain)
    for (const each of read.values)
      if (!domain.holds(each)) refuse('ValueError', `${name} must be ${domain.text}, not ${showScalar(each)}`);
  return read;
}

/** For each position of `shape` in C order, the position in an array of shape `from` that is broadcast to it. */
export function broadcastPosition(from: Shape, shape: Shape): (at: number) => number {
  const count = sizeOf(from);
  if (count === 1) return () => 0;
  if (count === sizeOf(shape)) return (at) => at;
  const strides = broadcastStrides(from, denseStrides(from, 1), shape);
  return (at) => {
    let position = 0;
    for (let axis = shape.length - 1, rest = at; axis >= 0; rest = Math.floor(rest / shape[axis--]))
      position += (rest % shape[axis]) * strides[axis];
    return position;
  };
}

/** Draws one number from a distribution with up to three parameters. */
export type Variate = (source: Source, first: number, second: number, third: number) => number;

/** What a source can draw in bulk. Shifted, it is the first parameter plus the second times that. */
type Standard = `${'' | 'shifted '}${'units' | 'normals'}`;

const STANDARDS = new Map<Variate, Standard>();

export function madeFrom(standard: Standard, variate: Variate): Variate {
  STANDARDS.set(variate, standard);
  return variate;
}

export const unitVariate = madeFrom('units', (source) => source.uniform());

/** From this many on, normal numbers are drawn in one loop and shifted by a kernel. */
const MANY_NORMALS = 256;

const UNUSED: Parameter = { shape: [], values: new Float64Array(1) };

/** An array of draws of `variate`: float64, float32 or int64. */
export function sample(
  source: Source,
  variate: Variate,
  dtype: DType,
  size: unknown,
  first = UNUSED,
  second = UNUSED,
  third = UNUSED,
): Made {
  const shape = drawShape(size, first.shape, second.shape, third.shape);
  const [a, b, c] = [first.values, second.values, third.values];
  const [inA, inB, inC] = [first, second, third].map((each) => broadcastPosition(each.shape, shape));
  const next = (at: number): number => variate(source, a[inA(at)], b[inB(at)], c[inC(at)]);
  const draw = (): Made =>
    dtype === int64
      ? drawnCounts(shape, next)
      : drawn(dtype, shape, dtype === float32 ? 'f32' : 'f64', (floats) => {
          if (a.length * b.length * c.length === 1)
            for (let at = 0; at < floats.length; at++) floats[at] = variate(source, a[0], b[0], c[0]);
          else for (let at = 0; at < floats.length; at++) floats[at] = next(at);
        });
  const [{ bulk }, count, standard] = [source, sizeOf(shape), STANDARDS.get(variate)];
  if (count > MAX_ELEMENTS || !bulk || !standard || a.length * b.length !== 1) return draw();
  const [isShifted, isUniform] = [standard.startsWith('shifted'), standard.endsWith('units')];
  if (isUniform ? !bulk.pays(count) : count < MANY_NORMALS) return draw();
  return scope(() => {
    const draws: NDArray = isUniform
      ? bulk.units(count).reshape(shape).copy()
      : drawn(float64, shape, 'f64', bulk.normals);
    return made((isShifted ? draws.mul(b[0]).add(a[0]) : draws).astype(dtype, { copy: false }).compute());
  });
}

/** Whether the elements of `a` lie in Fortran order, and not in C order too. */
export const isColumnMajor = (a: NDArray): boolean => a.flags.f_contiguous && !a.flags.c_contiguous;

/** As `sample`, with the keywords `dtype` and `out`. */
export function sampleFloats(source: Source, variate: Variate, options: FloatOptions, first = UNUSED): Made {
  const { size, out } = options;
  const dtype = optionalDType(options.dtype) ?? float64;
  if (dtype !== float64 && dtype !== float32) refuse('TypeError', `these draws are float64 or float32, not ${dtype}`);
  if (out === undefined || out === null) return sample(source, variate, dtype, size, first);
  const { shape, flags } = writeable(out);
  if (out.dtype !== dtype)
    refuse('TypeError', `out is ${out.dtype}, but the draws are ${dtype}; make dtype and out agree`);
  if (!flags.c_contiguous && !flags.f_contiguous)
    refuse('ValueError', 'out must be contiguous; draw first, then assign with set');
  if (!sameShape(drawShape(size ?? shape), shape))
    refuse('ValueError', `size must be the shape of out, ${showShape(shape)}, or be left out`);
  // NumPy fills `out` in memory order.
  const isTurned = isColumnMajor(out) && first.values.length === 1;
  scope(() => {
    const draws = sample(source, variate, dtype, shape, first);
    into(isTurned ? draws.reshape(shape.toReversed()).T : draws, out);
  });
  return made(out);
}
