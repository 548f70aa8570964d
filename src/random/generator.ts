import { refuse } from '../../compiler/errors.js';
import { float32 } from '../../compiler/types/dtype.js';
import { describe } from '../array/arguments/describe.js';
import type { IntegerLike, ShapeLike } from '../array/arguments/integers.js';
import { countOf, integersOf } from '../array/arguments/integers.js';
import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import { optionalDType } from '../array/dtypes/spelling.js';
import type { NDArray } from '../array/ndarray.js';
import type { ArrayLike, Of, TypedArray } from '../array/types.js';
import { type ChoiceOptions, drawChoice } from './choice.js';
import { gammaVariate, standardExponentialVariate, standardNormalVariate } from './continuous.js';
import type { Floats } from './distributions.js';
import {
  drawnCounts,
  drawShape,
  type FloatOptions,
  NOT_NEGATIVE,
  parameter,
  SIZED,
  sampleFloats,
  unitVariate,
  type Variate,
} from './draw.js';
import { drawIntegers, type IntegersOptions } from './integers.js';
import { PCG64 } from './pcg64.js';
import { RarerDistributions } from './rarer.js';
import type { Entropy, SeedSequence } from './seeds.js';
import { drawPermutation, drawPermuted, shuffleInPlace } from './shuffle.js';
import type { Source } from './source.js';
import { hypergeometricVariate } from './variates.js';
import { invertedExponential } from './ziggurat.js';

type AnyFloats = NDArray<'float64' | 'float32'>;
/** The dtype of a sample of `A`, which is int64 where `A` is a count. */
export type ItemsOf<A> = A extends number | bigint ? 'int64' : Of<A>;

const FLOATS = signature<FloatOptions>()(['size', 'dtype', 'out']);
const EXPONENTIAL = signature<FloatOptions & { method?: 'zig' | 'inv' }>()(['size', 'dtype', 'method', 'out']);
const GAMMA = signature<FloatOptions & { shape?: ArrayLike }>()(['shape', 'size', 'dtype', 'out']);
const INTEGERS = signature<IntegersOptions & { low?: ArrayLike }>()(['low', 'high', 'size', 'dtype', 'endpoint']);
const CHOICE = signature<ChoiceOptions>()(['size', 'replace', 'p', 'axis', 'shuffle']);
const ALONG = signature<{ axis?: number }>()(['axis']);
const PERMUTED = signature<{ axis?: number | null; out?: NDArray | null }>()([], ['axis', 'out']);
const DEFAULT_RNG = signature<{ seed?: Entropy | SeedSequence | PCG64 | Generator | null }>()(['seed']);

const singleVariate: Variate = (source) => (source.next32() >>> 8) * 2 ** -24;

/** Draws from distributions with the bits of a `PCG64`. Make one with `default_rng`. */
export class Generator extends RarerDistributions {
  /** The source of the bits, which holds all the state. */
  readonly bit_generator: PCG64;
  /** @internal */
  readonly source: Source;
  /** @internal */
  readonly allowsReversedBounds = false;

  constructor(bit_generator: PCG64) {
    super();
    if (!(bit_generator instanceof PCG64))
      refuse('TypeError', `Generator takes a PCG64, not ${describe(bit_generator)}; give a seed to default_rng`);
    this.bit_generator = bit_generator;
    this.source = bit_generator.source;
  }

  /** New generators, independent of this one and of each other. */
  spawn(n_children: number): Generator[] {
    return this.bit_generator.spawn(n_children).map((each) => new Generator(each));
  }

  /** How many of each of `colors` are among `nsample` that are drawn without replacement, along a last axis. */
  multivariate_hypergeometric(colors: ShapeLike, nsample: IntegerLike, ...rest: Rest<typeof SIZED>): NDArray<'int64'> {
    const [counts, wanted] = [
      integersOf('colors', colors).map((each) => countOf('colors', each)),
      countOf('nsample', nsample),
    ];
    const all = counts.reduce((sum, each) => sum + each, 0);
    if (wanted > all || all >= 1e9)
      refuse('ValueError', `nsample must be at most the ${all} items, and those below 10**9`);
    const taken = Math.min(wanted, all - wanted);
    let [left, others] = [0, 0];
    return drawnCounts([...drawShape(SIZED('multivariate_hypergeometric', rest).size), counts.length], (at) => {
      if (at % counts.length === 0) [left, others] = [taken, all];
      const count = counts[at % counts.length];
      others -= count;
      const found = left === 0 || others === 0 ? left : hypergeometricVariate(this.source, count, others, left);
      left -= found;
      return taken < wanted ? count - found : found;
    });
  }

  /** Uniform numbers in [0, 1). */
  random(size?: ShapeLike | null): Floats;
  random(...rest: Rest<typeof FLOATS>): AnyFloats;
  random(...rest: unknown[]): NDArray {
    const options = FLOATS('random', rest);
    return sampleFloats(this.source, optionalDType(options.dtype) === float32 ? singleVariate : unitVariate, options);
  }

  /** Normal numbers with mean 0 and standard deviation 1. */
  standard_normal(size?: ShapeLike | null): Floats;
  standard_normal(...rest: Rest<typeof FLOATS>): AnyFloats;
  standard_normal(...rest: unknown[]): NDArray {
    return sampleFloats(this.source, standardNormalVariate, FLOATS('standard_normal', rest));
  }

  /** Exponential numbers with mean 1. */
  standard_exponential(size?: ShapeLike | null): Floats;
  standard_exponential(...rest: Rest<typeof EXPONENTIAL>): AnyFloats;
  standard_exponential(...rest: unknown[]): NDArray {
    const { method = 'zig', ...options } = EXPONENTIAL('standard_exponential', rest);
    const inverts = oneOf('method', method, ['zig', 'inv']) === 'inv';
    return sampleFloats(this.source, inverts ? invertedExponential : standardExponentialVariate, options);
  }

  /** Gamma numbers with scale 1. */
  standard_gamma(shape: ArrayLike, size?: ShapeLike | null): Floats;
  standard_gamma(...rest: Rest<typeof GAMMA>): AnyFloats;
  standard_gamma(...rest: unknown[]): NDArray {
    const { shape, ...options } = GAMMA('standard_gamma', rest);
    return sampleFloats(this.source, gammaVariate, options, parameter('shape', shape, NOT_NEGATIVE));
  }

  /** Integers from `low` to below `high`, or from 0 to below `low`. */
  integers(low: ArrayLike, high?: ArrayLike | null, size?: ShapeLike | null): NDArray<'int64'>;
  integers(...rest: Rest<typeof INTEGERS>): NDArray;
  integers(...rest: unknown[]): NDArray {
    const { low, ...options } = INTEGERS('integers', rest);
    return drawIntegers(this.source, 'multiply', low, options);
  }

  /** A sample of the items of `a` along an axis, or of the integers below `a`. */
  choice<A extends ArrayLike>(a: A, ...rest: Rest<typeof CHOICE>): NDArray<ItemsOf<A>> {
    return drawChoice(this.source, 'multiply', a, CHOICE('choice', rest));
  }

  /** Shuffles an array along an axis, or a list, in place. */
  shuffle(x: NDArray | TypedArray | unknown[], ...rest: Rest<typeof ALONG>): void {
    shuffleInPlace(this.source, x, ALONG('shuffle', rest).axis ?? 0);
  }

  /** A copy of `x` shuffled along an axis, or the integers below `x` in a random order. */
  permutation<A extends ArrayLike>(x: A, ...rest: Rest<typeof ALONG>): NDArray<ItemsOf<A>> {
    return drawPermutation(this.source, x, ALONG('permutation', rest).axis ?? 0);
  }

  /** `x` with each line along `axis` shuffled on its own. Without an axis, all elements are shuffled. */
  permuted<A extends ArrayLike>(x: A, ...rest: Rest<typeof PERMUTED>): NDArray<Of<A>> {
    const { axis = null, out = null } = PERMUTED('permuted', rest);
    return drawPermuted(this.source, x, axis, out);
  }
}

/** A generator from a seed, or from fresh entropy without one. A generator is returned as it is. */
export function default_rng(...rest: Rest<typeof DEFAULT_RNG>): Generator {
  const { seed } = DEFAULT_RNG('default_rng', rest);
  if (seed instanceof Generator) return seed;
  return new Generator(seed instanceof PCG64 ? seed : new PCG64({ seed }));
}
