// What each dtype can hold.
import { refuse } from '../../../compiler/errors.js';
import type { DType } from '../../../compiler/types/dtype.js';
import { fit } from '../arguments/scalars.js';
import { type DTypeLike, dtypeOf, type NameOf } from './spelling.js';

/** The limits of an integer dtype. Those of 64-bit integers are bigints, since no number holds them exactly. */
export interface IntegerInfo<Limit extends number | bigint = number | bigint> {
  readonly dtype: DType;
  readonly kind: 'i' | 'u';
  readonly bits: number;
  readonly min: Limit;
  readonly max: Limit;
}

/** The limits of a float dtype. */
export interface FloatInfo {
  readonly dtype: DType;
  readonly bits: number;
  /** The gap from 1 to the next float above, `2 ** machep`. */
  readonly eps: number;
  readonly machep: number;
  /** The gap from 1 to the next float below, `2 ** negep`. */
  readonly epsneg: number;
  readonly negep: number;
  /** The least and the greatest finite value. */
  readonly min: number;
  readonly max: number;
  /** The least positive value with full precision, `2 ** minexp`, under both its names. */
  readonly smallest_normal: number;
  readonly tiny: number;
  readonly smallest_subnormal: number;
  readonly minexp: number;
  /** The least power of 2 that overflows. */
  readonly maxexp: number;
  /** The bits of the fraction. */
  readonly nmant: number;
  /** The bits of the exponent, under both its names. */
  readonly nexp: number;
  readonly iexp: number;
  /** The decimal digits that can be trusted. */
  readonly precision: number;
  /** `10 ** -precision` */
  readonly resolution: number;
}

/** IEEE 754's bits of fraction, by the bytes of the float. */
const FRACTION_BITS: Readonly<Record<number, number>> = { 2: 10, 4: 23, 8: 52 };

type LimitOf<Name> = Name extends 'int64' | 'uint64' ? bigint : number;

/** The limits of an integer dtype. */
export function iinfo<const T extends DTypeLike>(type: T): IntegerInfo<LimitOf<NameOf<T>>> {
  const dtype = dtypeOf(type);
  const { kind } = dtype;
  if (kind !== 'i' && kind !== 'u')
    refuse('ValueError', `iinfo takes an integer dtype, not ${dtype}; floats have finfo`);
  const bits = 8 * dtype.itemsize;
  const beyond = 1n << BigInt(kind === 'i' ? bits - 1 : bits);
  const [min, max] = [kind === 'i' ? -beyond : 0n, beyond - 1n].map((limit) => (bits < 64 ? Number(limit) : limit));
  return Object.freeze({ dtype, kind, bits, min, max }) as IntegerInfo<never>;
}

/** The limits of a float dtype. */
export function finfo(type: DTypeLike): FloatInfo {
  const dtype = dtypeOf(type).native;
  if (dtype.kind !== 'f') refuse('ValueError', `finfo takes a float dtype, not ${dtype}; integers have iinfo`);
  const [bits, nmant] = [8 * dtype.itemsize, FRACTION_BITS[dtype.itemsize]];
  const nexp = bits - nmant - 1;
  const maxexp = 2 ** (nexp - 1);
  const [eps, tiny] = [2 ** -nmant, 2 ** (2 - maxexp)];
  const max = (2 - eps) * 2 ** (maxexp - 1);
  const precision = Math.floor(-Math.log10(eps));
  return Object.freeze({
    dtype,
    bits,
    eps,
    machep: -nmant,
    epsneg: eps / 2,
    negep: -nmant - 1,
    min: -max,
    max,
    smallest_normal: tiny,
    tiny,
    smallest_subnormal: tiny * eps,
    minexp: 2 - maxexp,
    maxexp,
    nmant,
    nexp,
    iexp: nexp,
    precision,
    resolution: Number(fit(Number(`1e-${precision}`), dtype)),
  });
}
