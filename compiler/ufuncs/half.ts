// Kernels hold a float16 as the f32 of the same value. These forms move between that and the stored bits.
import type { Term } from './term.js';

const GREATEST = 65504;
/** Scales a float16's bits, moved into an f32's fields, to its value: 2 to the difference of the exponent biases. */
const REBIAS = 2 ** 112;
const WIDER_BY = 13;

export function decodeHalf(bits: Term): Term {
  const wide = bits.to('u32');
  const fields = wide.and(0x7fff).shl(WIDER_BY);
  const finite = fields.bits('f32').mul(REBIAS).bits('u32');
  const magnitude = finite.except(wide.and(0x7c00).eq(0x7c00), fields.or(0x7f800000));
  return magnitude.or(wide.and(0x8000).shl(16)).bits('f32');
}

/** Of an f32 that a float16 holds exactly. */
export function encodeHalf(x: Term): Term {
  const magnitude = x
    .abs()
    .mul(1 / REBIAS)
    .bits('u32')
    .shr(WIDER_BY)
    .and(0x7fff);
  return magnitude.or(x.bits('u32').shr(16).and(0x8000)).except(x.isNaN(), 0x7e00).to('u16');
}

/** The nearest float16 to an f32 or f64, in one rounding. */
export function roundHalf(x: Term): Term {
  const [bits, exponentMask, spareDigits] =
    x.type === 'f64' ? (['u64', 0x7ffn << 52n, 42] as const) : (['u32', 0xffn << 23n, 13] as const);
  const magnitude = x.abs().lesser(2 * GREATEST);
  // Adding a number whose last digit is worth one float16 step makes the processor round to that step.
  const binade = magnitude
    .bits(bits)
    .and(exponentMask)
    .bits(x.type)
    .greater(2 ** -14);
  const shifter = binade.mul(2 ** spareDigits);
  const rounded = magnitude.add(shifter).sub(shifter);
  return rounded.except(rounded.gt(GREATEST), Infinity).copysign(x).to('f32');
}
