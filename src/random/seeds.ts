// Seeds of any quality, hashed into well-mixed state: O'Neill's seed_seq_fe, with NumPy's spawn keys.

import { refuse } from '../../compiler/errors.js';
import { uint32, uint64 } from '../../compiler/types/dtype.js';
import { bigIntegerOf, countOf, integerOf, integersOf, MAX_DIMENSIONS } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { type DTypeLike, dtypeOf } from '../array/dtypes/spelling.js';
import { NDArray } from '../array/ndarray.js';
import type { TypedArray } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { drawn } from './draw.js';
import { joinWords } from './source.js';

/** A whole number that is not negative, or a list of them. */
export type Entropy = number | bigint | NDArray | TypedArray | readonly Entropy[];

interface SeedSequenceOptions {
  entropy?: Entropy | null;
  spawn_key?: readonly number[];
  pool_size?: number;
  n_children_spawned?: number;
}

const SEED_SEQUENCE = signature<SeedSequenceOptions>()(['entropy'], ['spawn_key', 'pool_size', 'n_children_spawned']);
const GENERATE_STATE = signature<{ dtype?: DTypeLike }>()(['dtype']);
const MIN_POOL = 4;
/** Mixing takes time in proportion to the square of the pool. */
const MAX_POOL = 1024;
const MAX_CHILDREN = 2 ** 20;

/** A seed as the caller gave it, but safe from later changes. */
function ownEntropy(seed: unknown, depth = 0): bigint | Entropy[] {
  if (depth > MAX_DIMENSIONS) refuse('ValueError', 'a seed is nested too deeply; does it contain itself?');
  const given = seed instanceof NDArray || ArrayBuffer.isView(seed) ? toArray(seed).tolist({ bigint: true }) : seed;
  if (Array.isArray(given)) return Array.from(given, (each) => ownEntropy(each, depth + 1));
  const value = bigIntegerOf('a seed', given);
  return value < 0n ? refuse('ValueError', `a seed must not be negative, but is ${value}`) : value;
}

function entropyWords(entropy: Entropy): number[] {
  if (Array.isArray(entropy)) return entropy.flatMap(entropyWords);
  const digits = BigInt(entropy as number | bigint).toString(16);
  const words: number[] = [];
  for (let end = digits.length; end > 0; end -= 8)
    words.push(Number.parseInt(digits.slice(Math.max(end - 8, 0), end), 16));
  return words;
}

/** Words from the system's entropy. */
export function freshWords(count: number): Uint32Array {
  return crypto.getRandomValues(new Uint32Array(count));
}

const fold = (word: number): number => word ^ (word >>> 16);

/** A hash whose multiplier moves on at each call. */
function runningHash(start: number, step: number): (word: number) => number {
  let multiplier = start;
  return (word) => {
    const mixed = word ^ multiplier;
    multiplier = Math.imul(multiplier, step);
    return fold(Math.imul(mixed, multiplier));
  };
}

function mixedPool(words: readonly number[], size: number): Uint32Array {
  const hash = runningHash(0x43b0d7e5, 0x931e8875);
  const pool = Uint32Array.from({ length: size }, (_, at) => hash(words[at] ?? 0));
  for (let from = 0; from < Math.max(size, words.length); from++) {
    const word = from < size ? pool[from] : words[from];
    for (let to = 0; to < size; to++)
      if (to !== from) pool[to] = fold(Math.imul(0xca01f9dd, pool[to]) - Math.imul(0x4973f715, hash(word)));
  }
  return pool;
}

/** Turns a seed into the state of a generator, and into seeds for independent ones. */
export class SeedSequence {
  /** The seed, as bigints. Keep it to repeat a run that was seeded by the system. */
  readonly entropy: bigint | readonly Entropy[];
  /** Which child of which child of the first sequence this is. */
  readonly spawn_key: readonly number[];
  /** The 32-bit words that the seed is mixed into. */
  readonly pool_size: number;
  readonly #pool: Uint32Array;
  #spawned: number;

  constructor(...rest: Rest<typeof SEED_SEQUENCE>) {
    const {
      entropy,
      spawn_key = [],
      pool_size = MIN_POOL,
      n_children_spawned = 0,
    } = SEED_SEQUENCE('SeedSequence', rest);
    this.pool_size = integerOf('pool_size', pool_size);
    if (this.pool_size < MIN_POOL || this.pool_size > MAX_POOL)
      refuse('ValueError', `pool_size must be from ${MIN_POOL} to ${MAX_POOL}, not ${this.pool_size}`);
    this.spawn_key = Object.freeze(integersOf('a spawn key', spawn_key).map((each) => countOf('a spawn key', each)));
    this.#spawned = countOf('n_children_spawned', n_children_spawned);
    this.entropy = ownEntropy(entropy ?? joinWords(freshWords(this.pool_size)));
    const words = entropyWords(this.entropy);
    // Without the padding, a child could equal a longer seed.
    while (words.length < this.pool_size) words.push(0);
    this.#pool = mixedPool(words.concat(entropyWords(this.spawn_key)), this.pool_size);
  }

  /** How many children `spawn` has made. */
  get n_children_spawned(): number {
    return this.#spawned;
  }

  /** @internal Fills `words` with state. */
  fill(words: Uint32Array): Uint32Array {
    const hash = runningHash(0x8b51f9dd, 0x58f38ded);
    for (let at = 0; at < words.length; at++) words[at] = hash(this.#pool[at % this.#pool.length]);
    return words;
  }

  /** `n_words` words of state, as uint32 or uint64. */
  generate_state(n_words: number, ...rest: Rest<typeof GENERATE_STATE>): NDArray<'uint32' | 'uint64'> {
    const dtype = dtypeOf(GENERATE_STATE('generate_state', rest).dtype ?? uint32);
    if (dtype !== uint32 && dtype !== uint64) refuse('ValueError', `state is uint32 or uint64, not ${dtype}`);
    return drawn(dtype, [countOf('n_words', n_words)], 'u32', (words) => this.fill(words));
  }

  /** Sequences that are independent of this one, of each other and of those spawned before. */
  spawn(n_children: number): SeedSequence[] {
    const length = countOf('n_children', n_children);
    if (length > MAX_CHILDREN)
      refuse('MemoryError', `cannot spawn ${length} children at once; the most is ${MAX_CHILDREN}`);
    const { entropy, spawn_key, pool_size } = this;
    return Array.from(
      { length },
      () => new SeedSequence(entropy, { spawn_key: [...spawn_key, this.#spawned++], pool_size }),
    );
  }
}
