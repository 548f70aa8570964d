// O'Neill's PCG XSL RR 128/64: a 128-bit congruential step, whose halves are xored and rotated.

import { PCG_FRAME } from '../../compiler/backends/wasm/pcg.js';
import { refuse } from '../../compiler/errors.js';
import { uint64 } from '../../compiler/types/dtype.js';
import { FRAME_ADDRESS, type Heap, scratchAddress, theHeap } from '../../runtime/memory/heap.js';
import { pcgKernel } from '../../runtime/run/kernels.js';
import { currentBackend } from '../../runtime/run/targets.js';
import { describe, isPlainObject } from '../array/arguments/describe.js';
import { bigIntegerOf } from '../array/arguments/integers.js';
import { oneOf, type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { slice } from '../operations/indexing/entries.js';
import { drawn, drawShape, SIZED } from './draw.js';
import { jumped, MULTIPLIER, rawWords, unitsOf } from './pcg-kernel.js';
import { type Entropy, SeedSequence } from './seeds.js';
import { carryOf, joinWords, type Source, WORD, wordOf } from './source.js';
import { coreNormals, zigguratExponential, zigguratNormal } from './ziggurat.js';

/** From this many uniform numbers on, lanes and threads are quicker. */
const BULK = 1 << 16;
/** Words are drawn ahead: few at first, and twice as many each time. From the second number on, WebAssembly draws them. */
const AHEAD = { least: 8, compiled: 256, most: 4096 };
const NO_WORDS = new Uint32Array();

/** The multiplier's words, lowest first. */
const M0 = 0x9fccf645;
const M1 = 0x4385df64;
const M2 = 0x1fc65da4;
const M3 = 0x2360ed05;
const { imul } = Math;

function setWords(words: Uint32Array, value: bigint): void {
  for (let at = 0; at < words.length; at++) words[at] = wordOf(value, 32 * at);
}

/** Turns the halves `first..end-1` into integers of `target` from `start` on, but for those that would bias them. Gives where they end. */
function multiplied(
  halves: Uint32Array,
  first: number,
  end: number,
  target: Uint32Array,
  start: number,
  least: number,
  count: number,
): number {
  // The conversions tell the JIT that all but `scale` are whole.
  const biased = (WORD % count) >>> 0;
  const factor = count | 0;
  const offset = least | 0;
  const scale = count / WORD;
  let at = start;
  for (let next = first | 0; next < end; next++) {
    const half = halves[next];
    if (imul(half, factor) >>> 0 < biased) continue;
    target[2 * at] = (offset + ((half * scale) | 0)) | 0;
    target[2 * at++ + 1] = 0;
  }
  return at;
}

class PcgSource implements Source {
  readonly halves = new Uint32Array(2);
  readonly state = new Uint32Array(4);
  readonly increment = new Uint32Array(4);
  /** The high half of a draw whose low half `next32` gave. */
  readonly spare = new Uint32Array(1);
  hasSpare = false;
  /** The halves of the draws that have been made ahead, which `state` has passed, and how many halves have been used. */
  private words: Uint32Array = NO_WORDS;
  private used = 0;

  readonly bulk: Source['bulk'] = {
    pays: (count) => count >= BULK && currentBackend() === 'wasm',
    units: (count) => {
      this.skip(0n);
      const words = rawWords(joinWords(this.state), joinWords(this.increment), count);
      this.skip(BigInt(count));
      return unitsOf(words).compute().reshape(-1).at(slice(count));
    },
    normals: (target) => {
      for (let at = 0; at < target.length; ) {
        const done = coreNormals(this.words, this.used, target, at);
        this.used += 2 * done;
        at += done;
        if (at < target.length) target[at++] = zigguratNormal(this);
      }
    },
    integers: (target, start, stop, least, count) => {
      for (let at = start; at < stop; ) {
        // Whole words go through one loop. A half that is left over, or that needs more words, goes by itself.
        const [{ words, used }, pairs] = [
          this,
          this.hasSpare ? 0 : Math.min(this.words.length - this.used, stop - at) >> 1,
        ];
        if (pairs === 0) at = multiplied(Uint32Array.of(this.next32()), 0, 1, target, at, least, count);
        else {
          this.used += 2 * pairs;
          this.spare[0] = words[this.used - 1];
          at = multiplied(words, used, this.used, target, at, least, count);
        }
      }
    },
  };

  /** Hands back what was drawn ahead, and moves on by `steps`. */
  skip(steps: bigint): void {
    const unused = BigInt((this.words.length - this.used) / 2);
    setWords(this.state, jumped(joinWords(this.state), joinWords(this.increment), steps - unused));
    [this.words, this.used] = [NO_WORDS, 0];
  }

  private refill(): void {
    const count = Math.min(Math.max(this.words.length, AHEAD.least), AHEAD.most);
    const words = this.words.length === 2 * count ? this.words : new Uint32Array(2 * count);
    const heap = count >= AHEAD.compiled && currentBackend() === 'wasm' && theHeap();
    if (heap) this.drawOn(heap, words);
    else for (let at = 0; at < words.length; at += 2) this.step(words, at);
    this.words = words;
    this.used = 0;
  }

  private drawOn(heap: Heap, words: Uint32Array): void {
    const slotOf = (field: keyof typeof PCG_FRAME): number => FRAME_ADDRESS / 4 + 2 * PCG_FRAME[field];
    heap.settle();
    heap.slots.set(this.state, slotOf('state'));
    heap.slots.set(this.increment, slotOf('increment'));
    heap.slots.set([M0, M1, M2, M3], slotOf('multiplier'));
    pcgKernel(heap).run(FRAME_ADDRESS, scratchAddress(0), 0, words.length / 2);
    words.set(heap.memory.slice('u32', scratchAddress(0), words.length) as Uint32Array);
    this.state.set(heap.slots.subarray(slotOf('state'), slotOf('increment')));
  }

  next64(): void {
    if (this.used === this.words.length) this.refill();
    this.halves[0] = this.words[this.used];
    this.halves[1] = this.words[this.used + 1];
    this.used += 2;
  }

  private step(words: Uint32Array, at: number): void {
    const { state, increment } = this;
    const s0 = state[0];
    const s1 = state[1];
    const s2 = state[2];
    let carry = increment[0];
    const r0 = (imul(s0, M0) + carry) >>> 0;
    carry = carryOf(s0 * M0 + carry, r0) + increment[1];
    const r1 = (imul(s0, M1) + imul(s1, M0) + carry) >>> 0;
    carry = carryOf(s0 * M1 + s1 * M0 + carry, r1) + increment[2];
    const r2 = (imul(s0, M2) + imul(s1, M1) + imul(s2, M0) + carry) >>> 0;
    carry = carryOf(s0 * M2 + s1 * M1 + s2 * M0 + carry, r2) + increment[3];
    const r3 = (imul(s0, M3) + imul(s1, M2) + imul(s2, M1) + imul(state[3], M0) + carry) >>> 0;
    state[0] = r0;
    state[1] = r1;
    state[2] = r2;
    state[3] = r3;
    const low = r0 ^ r2;
    const high = r1 ^ r3;
    const turn = (r3 >>> 26) & 31;
    // A rotation by 32 or more swaps the halves.
    const swap = r3 >>> 31;
    words[at + swap] = (low >>> turn) | ((high << 1) << (31 - turn));
    words[at + (swap ^ 1)] = (high >>> turn) | ((low << 1) << (31 - turn));
  }

  next32(): number {
    this.hasSpare = !this.hasSpare;
    if (!this.hasSpare) return this.spare[0];
    if (this.used === this.words.length) this.refill();
    const { words, used } = this;
    this.used = used + 2;
    this.spare[0] = words[used + 1];
    return words[used];
  }

  uniform(): number {
    this.next64();
    return (this.halves[1] * 2 ** 21 + (this.halves[0] >>> 11)) * 2 ** -53;
  }

  normal(): number {
    return zigguratNormal(this);
  }

  exponential(): number {
    return zigguratExponential(this);
  }
}

/** All that a `PCG64` remembers. */
export interface PCG64State {
  bit_generator: 'PCG64';
  state: { state: bigint; inc: bigint };
  has_uint32: number;
  uinteger: number;
}

const SEED = signature<{ seed?: Entropy | SeedSequence | null }>()(['seed']);

function unsignedOf(what: string, value: unknown, bits: number): bigint {
  const whole = bigIntegerOf(what, value);
  return BigInt.asUintN(bits, whole) === whole
    ? whole
    : refuse('OverflowError', `${what} must fit ${bits} unsigned bits, but is ${whole}`);
}

/** NumPy's default source of random bits. */
export class PCG64 {
  /** The sequence that seeded it. */
  readonly seed_seq: SeedSequence;
  /** @internal */
  readonly source = new PcgSource();

  constructor(...rest: Rest<typeof SEED>) {
    const { seed } = SEED('PCG64', rest);
    this.seed_seq = seed instanceof SeedSequence ? seed : new SeedSequence({ entropy: seed });
    const words = this.seed_seq.fill(new Uint32Array(8));
    const [start, stream] = [0, 4].map(
      (at) => (joinWords(words.subarray(at, at + 2)) << 64n) | joinWords(words.subarray(at + 2, at + 4)),
    );
    const increment = 2n * stream + 1n;
    setWords(this.source.increment, increment);
    setWords(this.source.state, (start + increment) * MULTIPLIER + increment);
  }

  /** A copy of the state. Assign one to go back to it. */
  get state(): PCG64State {
    this.source.skip(0n);
    const { state, increment, hasSpare, spare } = this.source;
    return {
      bit_generator: 'PCG64',
      state: { state: joinWords(state), inc: joinWords(increment) },
      has_uint32: Number(hasSpare),
      uinteger: spare[0],
    };
  }

  set state(value: PCG64State) {
    if (!isPlainObject(value)) refuse('TypeError', `a state is an object such as .state gives, not ${describe(value)}`);
    oneOf('the bit_generator of the state', value.bit_generator, ['PCG64']);
    const state = unsignedOf('state.state', value.state?.state, 128);
    const increment = unsignedOf('state.inc', value.state?.inc, 128);
    const spare = unsignedOf('uinteger', value.uinteger, 32);
    // An even increment can leave the stream constant, and a sampler that rejects would then never end.
    if (increment % 2n === 0n) refuse('ValueError', `state.inc must be odd, but is ${increment}`);
    this.source.skip(0n);
    this.source.hasSpare = bigIntegerOf('has_uint32', value.has_uint32) !== 0n;
    setWords(this.source.spare, spare);
    setWords(this.source.state, state);
    setWords(this.source.increment, increment);
  }

  /** The next draws of 64 bits, as they are. */
  random_raw(...rest: Rest<typeof SIZED>): NDArray<'uint64'> {
    const { source } = this;
    return drawn(uint64, drawShape(SIZED('random_raw', rest).size), 'u32', (words) => {
      for (let at = 0; at < words.length; at += 2) {
        source.next64();
        words[at] = source.halves[0];
        words[at + 1] = source.halves[1];
      }
    });
  }

  /** Skips `delta` draws of 64 bits, or goes back if it is negative, in at most 128 steps. */
  advance(delta: number | bigint): this {
    const { source } = this;
    source.skip(bigIntegerOf('delta', delta));
    source.hasSpare = false;
    source.spare[0] = 0;
    return this;
  }

  /** New, independent bit generators. */
  spawn(n_children: number): PCG64[] {
    return this.seed_seq.spawn(n_children).map((seed) => new PCG64(seed));
  }
}
