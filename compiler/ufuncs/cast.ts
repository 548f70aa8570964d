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
