// Conversions between number types. Where AVX2 has no instruction for one, it is a formula over the others.
import { isBig, isFloat, type ScalarType, SIZE } from '../../types/scalar.js';
import { wholeToInteger } from '../../ufuncs/cast.js';
import type { Term } from '../../ufuncs/term.js';
import type { LaneEmitter } from '../lanes.js';
import type { Vector, Vectors } from './vectors.js';

const NAMES: Partial<Record<ScalarType, string>> = {
  f32: 'ps',
  f64: 'pd',
  i32: 'dq',
  u32: 'udq',
  i64: 'qq',
  u64: 'uqq',
};

/** Each 32-bit half goes under an exponent that makes it exact, and one addition rounds. */
function bigToDouble(x: Term): Term {
  const signBias = x.type === 'i64' ? 0x80000000n : 0n;
  const bits = x.bits('u64');
  const low = bits.and(0xffffffffn).or(0x433n << 52n);
  const high = bits.shr(32).xor((0x453n << 52n) | signBias);
  const excess = 2 ** 84 + 2 ** 52 + Number(signBias << 32n);
  return high.bits('f64').sub(excess).add(low.bits('f64'));
}

/** Rounding twice could go wrong. So the bits that a double has no room for are first merged into the one above them. */
function bigToSingle(x: Term): Term {
  const sticky = x.or(x.and(0x7ff).add(0x7ff)).and(x.constant(0x7ff).not());
  return sticky
    .when(
      x
        .to('f64')
        .abs()
        .ge(2 ** 53),
      x,
    )
    .to('f64')
    .to('f32');
}

/** Takes the two halves apart as doubles, where that is exact. */
function doubleToBig(x: Term): Term {
  const whole = x.trunc();
  const high = whole.mul(2 ** -32).floor();
  return wholeToInteger(high, 'i64')
    .shl(32)
    .add(wholeToInteger(whole.sub(high.mul(2 ** 32)), 'i64'));
}

export function convert(emit: LaneEmitter<Vector, Vectors>, x: Term, type: ScalarType): Term {
  const { vectors } = emit;
  const vector = emit.vectorOf(x);
  if (x.type === 'bool') return emit.literal(type, 1).when(x, 0);
  if (!isFloat(x.type) && !isFloat(type)) {
    const { lanes, width, registers } = vectors.resize(vector, SIZE[type]);
    return emit.term({ type, lanes, width, registers });
  }
  const name = `vcvt${isFloat(type) ? '' : 't'}${NAMES[x.type]}2${NAMES[type]}`;
  if (vectors.code.has(name)) return emit.term(vectors.convert(vector, type, SIZE[type], name));
  if (SIZE[x.type] < 4 || SIZE[type] < 4) return x.to('i32').to(type);
  if (isBig(x.type)) return type === 'f64' ? bigToDouble(x) : bigToSingle(x);
  if (x.type === 'u32') return x.to('i64').to('f64').to(type);
  if (x.type === 'f32') return x.to('f64').to(type);
  return (type === 'u32' ? x.to('i64') : doubleToBig(x)).to(type);
}
