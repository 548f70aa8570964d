import { refuse } from '../../compiler/errors.js';
import { describe } from '../array/arguments/describe.js';
import type { IntegerLike, ShapeLike } from '../array/arguments/integers.js';
import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, TypedArray } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { type ChoiceOptions, drawChoice } from './choice.js';
import { standardNormalVariate } from './continuous.js';
import type { Floats } from './distributions.js';
import { SIZED, type Sized, sampleFloats, unitVariate } from './draw.js';
import type { ItemsOf } from './generator.js';
import { drawIntegers, type IntegersOptions } from './integers.js';
import { RarerDistributions } from './rarer.js';
import { drawPermutation, shuffleInPlace } from './shuffle.js';
import type { TwisterState } from './twister.js';
import { Twister } from './twister.js';

const SEED = signature<{ seed?: ShapeLike | TypedArray | null }>()(['seed']);
const GAMMA = signature<Sized & { shape?: ArrayLike }>()(['shape', 'size']);
const RANDINT = signature<Omit<IntegersOptions, 'endpoint'> & { low?: ArrayLike }>()(['low', 'high', 'size', 'dtype']);
const CHOICE = signature<Omit<ChoiceOptions, 'axis' | 'shuffle'>>()(['size', 'replace', 'p']);

/** NumPy's older generator, on MT19937. The functions of `np.random` share one. */
export class RandomState extends RarerDistributions {
  /** @internal */
  source: Twister;
  /** @internal */
  readonly allowsReversedBounds = true;

  constructor(...rest: Rest<typeof SEED>) {
    super();
    this.source = new Twister(SEED('RandomState', rest).seed);
  }

  /** Restarts from a seed below 2**32, from a list of them, or from fresh entropy. */
  seed(...rest: Rest<typeof SEED>): void {
    this.source = new Twister(SEED('seed', rest).seed);
  }

  /** A copy of the state. */
  get_state(...rest: []): TwisterState {
    if (rest.length > 0) refuse('TypeError', 'get_state takes no arguments, and gives the list that set_state takes');
    return this.source.state;
  }

  /** Goes back to a state that `get_state` gave. */
  set_state(state: TwisterState): void {
    this.source.state = Array.isArray(state)
      ? state
      : refuse('TypeError', `a state is a list such as get_state gives, not ${describe(state)}`);
  }

  /** Uniform numbers in [0, 1). */
  random(...rest: Rest<typeof SIZED>): Floats {
    return sampleFloats(this.source, unitVariate, SIZED('random', rest));
  }

  /** The same as `random`. */
  random_sample(...rest: Rest<typeof SIZED>): Floats {
    return this.random(SIZED('random_sample', rest));
  }

  /** Uniform numbers in [0, 1), with one argument for each axis. */
  rand(...shape: IntegerLike[]): Floats {
    return this.random(shape);
  }

  /** Normal numbers with mean 0 and standard deviation 1. */
  standard_normal(...rest: Rest<typeof SIZED>): Floats {
    return sampleFloats(this.source, standardNormalVariate, SIZED('standard_normal', rest));
  }

  /** Standard normal numbers, with one argument for each axis. */
  randn(...shape: IntegerLike[]): Floats {
    return this.standard_normal(shape);
  }

  /** Exponential numbers with mean 1. */
  standard_exponential(...rest: Rest<typeof SIZED>): Floats {
    return this.exponential(SIZED('standard_exponential', rest));
  }

  /** Gamma numbers with scale 1. */
  standard_gamma(...rest: Rest<typeof GAMMA>): Floats {
    return this.gamma(GAMMA('standard_gamma', rest));
  }

  /** Integers from `low` to below `high`, or from 0 to below `low`. */
  randint(low: ArrayLike, high?: ArrayLike | null, size?: ShapeLike | null): NDArray<'int64'>;
  randint(...rest: Rest<typeof RANDINT>): NDArray;
  randint(...rest: unknown[]): NDArray {
    const { low, ...options } = RANDINT('randint', rest);
    return drawIntegers(this.source, 'mask', low, options);
  }

  /** A sample of the items of `a`, which has one axis, or of the integers below `a`. */
  choice<A extends ArrayLike>(a: A, ...rest: Rest<typeof CHOICE>): NDArray<ItemsOf<A>> {
    return scope(() => {
      const items = toArray(a);
      if (items.ndim > 1)
        refuse('ValueError', `choice takes one axis of items, not ${items.ndim}; default_rng().choice takes more`);
      return drawChoice(this.source, 'mask', items, CHOICE('choice', rest));
    });
  }

  /** Shuffles the rows of an array, or a list, in place. */
  shuffle(x: NDArray | TypedArray | unknown[], ...rest: []): void {
    NO_OPTIONS('shuffle', rest);
    shuffleInPlace(this.source, x, 0);
  }

  /** A copy of `x` with its rows shuffled, or the integers below `x` in a random order. */
  permutation<A extends ArrayLike>(x: A, ...rest: []): NDArray<ItemsOf<A>> {
    NO_OPTIONS('permutation', rest);
    return drawPermutation(this.source, x, 0);
  }
}
