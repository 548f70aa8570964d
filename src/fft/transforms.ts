import { refuse } from '../../compiler/errors.js';
import { topologicalOrder } from '../../compiler/graph/node.js';
import { complex64, complex128, float16, float32, float64, isHalf } from '../../compiler/types/dtype.js';
import { sameShape, showShape, sizeOf } from '../../compiler/types/shape.js';
import { copyOf } from '../../runtime/graph/lazy.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { allAxes, axisOf, integerOf, integersOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { oneOf, signature } from '../array/arguments/keywords.js';
import { currentOf } from '../array/core.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { complexNode, pairOf } from '../operations/complex.js';
import { zeros } from '../operations/creation/filled.js';
import { into, writeable } from '../operations/ufuncs/deliver.js';
import { Real } from '../operations/ufuncs/real.js';
import type { Parts } from './passes.js';
import { eachPart, fitted, forward, swapped } from './passes.js';
import { forwardReal, inverseReal } from './real.js';

/** Which direction is divided by the length: the inverse by default, or with `'ortho'` both by its root. */
export type FftNorm = 'backward' | 'ortho' | 'forward' | null;

interface Scaled {
  norm?: FftNorm;
  out?: NDArray | null;
}
const ALONG_ONE = signature<Scaled & { n?: IntegerLike | null; axis?: number }>()(['n', 'axis', 'norm', 'out']);
const ALONG_MANY = signature<
  Scaled & { s?: readonly (IntegerLike | null)[] | null; axes?: readonly number[] | null }
>()(['s', 'axes', 'norm', 'out']);

const MAX_FUSED_NODES = 24;

type Spectrum = NDArray<'complex128' | 'complex64'>;
type Signal = NDArray<'float64' | 'float32' | 'float16'>;

interface Kind {
  readonly isInverse: boolean;
  /** Which side holds real numbers, and so half a spectrum on the other. */
  readonly real?: 'input' | 'output';
}

function along(
  name: string,
  input: NDArray,
  { isInverse, real: side }: Kind,
  n: unknown,
  given: unknown,
  norm: unknown,
): NDArray {
  if (!(side === 'input' ? 'biuf' : 'biufc').includes(input.dtype.kind))
    refuse(
      'TypeError',
      `${name} takes ${side === 'input' ? 'real ' : ''}numbers, not ${input.dtype}${input.dtype.kind === 'c' ? '; use fft' : ''}`,
    );
  const axis = axisOf(given, input.ndim);
  const length =
    n === null || n === undefined
      ? side === 'output'
        ? 2 * (input.shape[axis] - 1)
        : input.shape[axis]
      : integerOf('n', n);
  if (length < 1) refuse('ValueError', `${name} needs at least 1 point, not ${length}`);
  const mode = oneOf('norm', norm ?? 'backward', ['backward', 'ortho', 'forward']);
  const divisor = mode === 'ortho' ? Math.sqrt(length) : (mode === 'backward') === isInverse ? length : 1;
  // A graph that grew too large within a transform would be cut at each part by itself, and run twice.
  // A copy is computed, since its memory comes back at once, while that of the caller's array would have to be found.
  const a = topologicalOrder([currentOf(input)]).length > MAX_FUSED_NODES ? input.copy().compute() : input;
  const isSingle = 'fc'.includes(a.dtype.kind) && a.dtype.word.itemsize < 8;
  const folded = [sizeOf(a.shape.slice(0, axis)), a.shape[axis], sizeOf(a.shape.slice(axis + 1))];
  const [re, im] =
    a.dtype.kind === 'c'
      ? Object.values(pairOf(a.node())).map(({ node }) => fromNode(copyOf(node)))
      : [a, side === 'input' ? a : zeros(a.shape)];
  const parts = eachPart([re, im], (part) => part.astype(isSingle ? float32 : float64).reshape(folded));
  const scaled = (part: NDArray): NDArray => (divisor === 1 ? part : part.mul(1 / divisor));
  const unfolded = (part: NDArray): NDArray => scaled(part).reshape(a.shape.with(axis, part.shape[1]));
  // Taking conjugates turns each real transform into that of the other direction.
  const turned = ([x, y]: Parts): Parts => [x, isInverse === (side === 'input') ? y.neg() : y];
  if (side === 'output') {
    const numbers = inverseReal(turned(parts), length, scaled).node();
    return fromNode(copyOf(numbers, isHalf(a.dtype) ? float16 : numbers.dtype), a.shape.with(axis, length));
  }
  const whole = eachPart(parts, (part) => fitted(part, length));
  const result = side ? turned(forwardReal(whole[0])) : isInverse ? swapped(forward(swapped(whole))) : forward(whole);
  const [x, y] = result.map((part) => new Real(unfolded(part).node()));
  return fromNode(complexNode({ re: x, im: y }, isSingle ? complex64 : complex128));
}

function delivered(result: NDArray, out: NDArray | null | undefined): Made {
  if (out && !sameShape(writeable(out).shape, result.shape))
    refuse('ValueError', `out must have the shape ${showShape(result.shape)}, not ${showShape(out.shape)}`);
  return into(result, out, 'same_kind');
}

const overOne =
  <Result>(name: string, kind: Kind) =>
  (a: ArrayLike, ...rest: Rest<typeof ALONG_ONE>): Result => {
    const { n, axis = -1, norm, out } = ALONG_ONE(name, rest);
    return scope(() => delivered(along(name, toArray(a), kind, n, axis, norm), out)) as Result;
  };

const overMany =
  <Result>(name: string, kind: Kind, usualAxes: readonly number[] | null = null) =>
  (a: ArrayLike, ...rest: Rest<typeof ALONG_MANY>): Result => {
    const { s, axes: given = usualAxes, norm, out } = ALONG_MANY(name, rest);
    return scope(() => {
      const source: NDArray = toArray(a);
      const lengths = s ? Array.from(s, (each) => (each === null ? each : integerOf('s', each))) : undefined;
      const axes = given
        ? integersOf('an axis', given)
        : allAxes(lengths?.length ?? source.ndim).map((at, _, all) => at - all.length);
      if (lengths && lengths.length !== axes.length)
        refuse('ValueError', `s has ${lengths.length} lengths, but there are ${axes.length} axes`);
      if (kind.real && axes.length === 0) refuse('IndexError', `${name} needs at least one axis`);
      const steps = kind.real === 'output' ? [...axes.keys()] : [...axes.keys()].reverse();
      const result = steps.reduce((sofar, at) => {
        const n = lengths?.[at] === -1 ? source.shape[axisOf(axes[at], source.ndim)] : lengths?.[at];
        return along(name, sofar, at === axes.length - 1 ? kind : { isInverse: kind.isInverse }, n, axes[at], norm);
      }, source);
      return delivered(result, out);
    }) as Result;
  };

const [FORWARD, INVERSE] = [{ isInverse: false }, { isInverse: true }];
const [FROM_REAL, TO_REAL] = [
  { isInverse: false, real: 'input' },
  { isInverse: true, real: 'output' },
] as const;

/** The discrete Fourier transform along an axis, the last by default, cut or padded to `n` points. */
export const fft = overOne<Spectrum>('fft', FORWARD);
/** The inverse of `fft`. */
export const ifft = overOne<Spectrum>('ifft', INVERSE);
/** The transform of real numbers, without the negative frequencies. */
export const rfft = overOne<Spectrum>('rfft', FROM_REAL);
/** The inverse of `rfft`. Pass `n` for an odd length. */
export const irfft = overOne<Signal>('irfft', TO_REAL);
/** The real transform of half a Hermitian signal. */
export const hfft = overOne<Signal>('hfft', { isInverse: false, real: 'output' });
/** The inverse of `hfft`. */
export const ihfft = overOne<Spectrum>('ihfft', { isInverse: true, real: 'input' });
/** The transform along `axes`, or all, with the lengths `s`. */
export const fftn = overMany<Spectrum>('fftn', FORWARD);
/** The inverse of `fftn`. */
export const ifftn = overMany<Spectrum>('ifftn', INVERSE);
/** `fftn` of real numbers, without the negative frequencies of the last axis. */
export const rfftn = overMany<Spectrum>('rfftn', FROM_REAL);
/** The inverse of `rfftn`. */
export const irfftn = overMany<Signal>('irfftn', TO_REAL);
/** `fftn` along the last two axes. */
export const fft2 = overMany<Spectrum>('fft2', FORWARD, [-2, -1]);
/** The inverse of `fft2`. */
export const ifft2 = overMany<Spectrum>('ifft2', INVERSE, [-2, -1]);
/** `rfftn` along the last two axes. */
export const rfft2 = overMany<Spectrum>('rfft2', FROM_REAL, [-2, -1]);
/** The inverse of `rfft2`. */
export const irfft2 = overMany<Signal>('irfft2', TO_REAL, [-2, -1]);
