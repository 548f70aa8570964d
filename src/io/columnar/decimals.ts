// Decimals as float64.

import { describe } from '../../array/arguments/describe.js';

/** Every decimal of up to 15 digits has a float64 of its own. */
const SHORT = 1e15;
/** Powers of ten up to this one are exact, so a division by one rounds correctly. */
const EXACT_SCALE = 22;

const significantDigits = (text: string): string => text.replace(/e.*|\D/g, '').replace(/0+$/, '');

/** Turns the whole numbers in which a column stores its decimals into the nearest float64. */
export class Decimals {
  private readonly divisor: number | undefined;
  private wasRounded = false;

  constructor(private readonly scale: number) {
    this.divisor = scale >= 0 && scale <= EXACT_SCALE ? Number(`1e${scale}`) : undefined;
  }

  /** The decimal in two's complement from `start` up to `end`. */
  at(bytes: Uint8Array, start: number, end: number, order: 'big' | 'little'): number {
    if (start === end) return 0;
    const step = order === 'big' ? 1 : -1;
    const stop = order === 'big' ? end : start - 1;
    let at = order === 'big' ? start : end - 1;
    let high = (bytes[at] << 24) >> 24;
    for (at += step; at !== stop && Math.abs(high) < 2 ** 44; at += step) high = high * 256 + bytes[at];
    if (at === stop && this.divisor && Math.abs(high) < SHORT) return high / this.divisor;
    let whole = BigInt(high);
    for (; at !== stop; at += step) whole = (whole << 8n) | BigInt(bytes[at]);
    return this.byDigits(String(whole));
  }

  private byDigits(whole: string): number {
    const value = Number(`${whole}e${-this.scale}`);
    if (!this.wasRounded) {
      // Nothing is lost if the float64 prints as the decimal, as 19.99 does, or equals it, as 2^60 does.
      const digits = significantDigits(whole);
      this.wasRounded =
        digits !== significantDigits(value.toExponential()) && digits !== significantDigits(value.toExponential(100));
    }
    return value;
  }

  warnIfRounded(name: string): void {
    if (this.wasRounded)
      console.warn(
        `numfuse: the decimals${name && ` of ${describe(name)}`} have more digits than a float64, and are rounded; cast them to integers or text at their source`,
      );
  }
}
