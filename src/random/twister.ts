// Matsumoto and Nishimura's MT19937, with their two seedings of 2002.

import { refuse } from '../../compiler/errors.js';
import { countOf, integersOf } from '../array/arguments/integers.js';
import { oneOf } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { array } from '../operations/creation/copies.js';
import { freshWords } from './seeds.js';
import { type Source, WORD } from './source.js';
import { invertedExponential } from './ziggurat.js';

const LENGTH = 624;
const SHIFT = 397;

const spread = (word: number, factor: number): number => Math.imul(word ^ (word >>> 30), factor);

function stateFromWord(seed: number): Uint32Array {
  const state = new Uint32Array(LENGTH);
  state[0] = seed;
  for (let at = 1; at < LENGTH; at++) state[at] = spread(state[at - 1], 1812433253) + at;
  return state;
}

function stateFromKey(key: readonly number[]): Uint32Array {
  const state = stateFromWord(19650218);
  let at = 1;
  const stir = (factor: number, term: number): void => {
    state[at] = (state[at] ^ spread(state[at - 1], factor)) + term;
    if (++at < LENGTH) return;
    state[0] = state[LENGTH - 1];
    at = 1;
  };
  for (let step = 0; step < Math.max(LENGTH, key.length); step++)
    stir(1664525, key[step % key.length] + (step % key.length));
  for (let step = 1; step < LENGTH; step++) stir(1566083941, -at);
  state[0] = 0x80000000;
  return state;
}

function seededState(seed: unknown): Uint32Array {
  if (seed === undefined || seed === null) return stateFromKey([...freshWords(8)]);
  const key = integersOf('a seed', seed);
  if (key.length === 0) refuse('ValueError', 'a seed must not be an empty list');
  for (const word of key)
    if (word < 0 || word >= WORD)
      refuse('ValueError', `this seed must be from 0 to 2**32 - 1, not ${word}; default_rng takes larger ones`);
  return key.length === 1 && !Array.isArray(seed) ? stateFromWord(key[0]) : stateFromKey(key);
}

/** All that a `RandomState` remembers, in NumPy's form. */
export type TwisterState = [
  name: 'MT19937',
  key: NDArray<'uint32'>,
  pos: number,
  has_gauss: number,
  cached_gaussian: number,
];

/** The source of NumPy's older functions. */
export class Twister implements Source {
  readonly halves = new Uint32Array(2);
  readonly #state: Uint32Array;
  #position = LENGTH;
  /** Normal numbers come in pairs. */
  #spareNormal: number | undefined;

  constructor(seed: unknown) {
    this.#state = seededState(seed);
  }

  get state(): TwisterState {
    return [
      'MT19937',
      array(this.#state),
      this.#position,
      Number(this.#spareNormal !== undefined),
      this.#spareNormal ?? 0,
    ];
  }

  set state([name, key, position, hasNormal = 0, normal = 0]: TwisterState) {
    oneOf("the state's generator", name, ['MT19937']);
    const [words, at] = [scope(() => array(key, 'u4').toTypedArray()), countOf('the position', position)];
    if (words.length !== LENGTH || at > LENGTH || !words.some((word, place) => (place > 0 ? word : word >>> 31)))
      refuse('ValueError', `a state has ${LENGTH} words that are not all 0, and a position among them`);
    this.#state.set(words);
    [this.#position, this.#spareNormal] = [at, hasNormal ? normal : undefined];
  }

  #twist(): void {
    const state = this.#state;
    for (let at = 0; at < LENGTH; at++) {
      const joined = (state[at] & 0x80000000) | (state[(at + 1) % LENGTH] & 0x7fffffff);
      state[at] = state[(at + SHIFT) % LENGTH] ^ (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
    }
    this.#position = 0;
  }

  next32(): number {
    if (this.#position === LENGTH) this.#twist();
    let word = this.#state[this.#position++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }

  next64(): void {
    this.halves[1] = this.next32();
    this.halves[0] = this.next32();
  }

  uniform(): number {
    return ((this.next32() >>> 5) * 2 ** 26 + (this.next32() >>> 6)) * 2 ** -53;
  }

  /** Marsaglia's polar method. */
  normal(): number {
    const spare = this.#spareNormal;
    this.#spareNormal = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.#spareNormal = scale * x;
      return scale * y;
    }
  }

  exponential(): number {
    return invertedExponential(this);
  }
}
