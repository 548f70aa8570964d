import { isFloat, limits, type ScalarType, SIZE } from '../types/scalar.js';
import type { Term } from './term.js';

/** Truncates as x86 does, whose answers NumPy users know: NaN and all that does not fit give the least integer. */
function truncate(x: Term, type: 'i32' | 'i64'): Term {
  const [least] = limits(type);
  return x.when(x.abs().lt(-Number(least)), least).to(type);
}

/** NumPy's `astype` between scalar types. */
export function cast(x: Term, type: ScalarType): Term {
  if (type === x.type) return x;
  if (type === 'bool') return x.ne(0);
  if (!isFloat(x.type) || isFloat(type)) return x.to(type);
  if (type === 'u64') {
    const high = x.ge(2 ** 63);
    const low = truncate(x.except(high, x.sub(2 ** 63)), 'i64').to('u64');
    return low.except(high, low.xor(1n << 63n));
  }
  return truncate(x, type === 'u32' || SIZE[type] === 8 ? 'i64' : 'i32').to(type);
}

/** A whole float below `2**51`, or `2**22` for an f32, as an integer: adding a large number moves it into the last bits. */
export function wholeToInteger(whole: Term, type: ScalarType): Term {
  const [bits, digits] = whole.type === 'f64' ? (['i64', 52] as const) : (['i32', 23] as const);
  const shifter = whole.constant(1.5 * 2 ** digits);
  const shifted = whole.add(shifter).bits(bits);
  return (SIZE[type] < SIZE[bits] ? shifted : shifted.sub(shifter.bits(bits))).to(type);
}

/** As `cast`. SIMD's own conversions from floats take many instructions or go lane by lane, so only rare values use them. */
export function castLanes(x: Term, type: ScalarType): Term {
  if (!isFloat(x.type) || isFloat(type) || type === 'bool' || (x.type === 'f32' && type === 'i32'))
    return cast(x, type);
  const wide = SIZE[type] > 2 ? x.to('f64') : x;
  const bound = wide.type === 'f32' ? 2 ** 22 : type === 'u32' || SIZE[type] === 8 ? 2 ** 51 : 2 ** 31;
  return wholeToInteger(wide.trunc(), type).unless(x.abs().lt(bound).not(), () => cast(x, type));
}
