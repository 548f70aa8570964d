// Whole numbers from 0 to a limit, without bias: by Lemire's multiplication (2019), or by masking and rejecting.
import { carryOf, type Source, WORD, wordOf } from './source.js';

/** How random bits are brought into a range. `Generator` multiplies, and the older functions mask. */
export type Reduction = 'multiply' | 'mask';

const maskFor = (limit: number): number => 0xffffffff >>> Math.clz32(limit);

/** Draws numbers of up to `bits` bits: 1, 8, 16 or 32. Narrow ones share a word of the source. */
export class Bounded {
  readonly #values: number;
  #word = 0;
  #bitsLeft = 0;

  constructor(
    private readonly source: Source,
    private readonly reduction: Reduction,
    private readonly bits = 32,
  ) {
    this.#values = 2 ** bits;
  }

  #next(): number {
    if (this.bits === 32) return this.source.next32();
    if (this.#bitsLeft === 0) {
      this.#word = this.source.next32() | 0;
      this.#bitsLeft = 32;
    }
    const part = this.#word & (this.#values - 1);
    this.#word >>= this.bits;
    this.#bitsLeft -= this.bits;
    return part;
  }

  /** A number from 0 to `limit`, which fits the bits. */
  upTo(limit: number): number {
    if (limit === 0) return 0;
    const values = this.#values;
    const count = limit + 1;
    for (;;) {
      const x = this.#next();
      if (this.reduction === 'mask') {
        const masked = (x & maskFor(limit)) >>> 0;
        if (masked <= limit) return masked;
      } else {
        const low = (Math.imul(x, count) & (values - 1)) >>> 0;
        if (low >= count || low >= values % count) return Math.floor((x * count - low) / values + 0.5);
      }
    }
  }

  /** A function that leaves a number from 0 to `limit`, of up to 64 bits, in the source's `halves`. */
  wide(limit: bigint): () => void {
    const { source } = this;
    const { halves } = source;
    const [low, high] = [wordOf(limit), wordOf(limit, 32)];
    if (high === 0) {
      return () => {
        halves[0] = this.upTo(low);
        halves[1] = 0;
      };
    }
    if (this.reduction === 'multiply' && limit < 2n ** 64n - 1n) return multiplying(source, limit + 1n);
    return () => {
      do {
        source.next64();
        halves[1] &= maskFor(high);
      } while (halves[1] > high || (halves[1] === high && halves[0] > low));
    };
  }

  /** A number from 0 to `limit`, a safe integer. */
  position(limit: number): number {
    if (limit < WORD) return this.upTo(limit);
    this.wide(BigInt(limit))();
    return this.source.halves[1] * WORD + this.source.halves[0];
  }
}

/** Keeps the high 64 bits of a draw times `count`, unless the low 64 fall in the part that would bias them. */
function multiplying(source: Source, count: bigint): () => void {
  const { halves } = source;
  const biased = 2n ** 64n % count;
  const [c0, c1, b0, b1] = [wordOf(count), wordOf(count, 32), wordOf(biased), wordOf(biased, 32)];
  return () => {
    for (;;) {
      source.next64();
      const x0 = halves[0];
      const x1 = halves[1];
      const r0 = Math.imul(x0, c0) >>> 0;
      let carry = carryOf(x0 * c0, r0);
      const r1 = (Math.imul(x0, c1) + Math.imul(x1, c0) + carry) >>> 0;
      if (r1 < b1 || (r1 === b1 && r0 < b0)) continue;
      carry = carryOf(x0 * c1 + x1 * c0 + carry, r1);
      halves[0] = Math.imul(x1, c1) + carry;
      halves[1] = carryOf(x1 * c1 + carry, halves[0]);
      return;
    }
  };
}
