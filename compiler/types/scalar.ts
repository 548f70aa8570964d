/** The types that a kernel computes in. Arrays have dtypes; lowering maps each dtype onto these. */
export type ScalarType = 'bool' | IntegerType | FloatType;
export type IntegerType = 'i8' | 'i16' | 'i32' | 'i64' | 'u8' | 'u16' | 'u32' | 'u64';
export type FloatType = 'f32' | 'f64';

/** One value of a scalar type: a bigint for the 64-bit integers, 0 or 1 for bool, otherwise a number. */
export type Scalar = number | bigint;

export const SIZE: Readonly<Record<ScalarType, number>> = {
  bool: 1,
  i8: 1,
  u8: 1,
  i16: 2,
  u16: 2,
  i32: 4,
  u32: 4,
  f32: 4,
  i64: 8,
  u64: 8,
  f64: 8,
};

export const isFloat = (type: ScalarType): type is FloatType => type === 'f64' || type === 'f32';
export const isSigned = (type: ScalarType): boolean => type[0] === 'i';
export const isUnsigned = (type: ScalarType): boolean => type[0] === 'u';
export const isBig = (type: ScalarType): boolean => type === 'i64' || type === 'u64';

export function integerType(size: number, signed: boolean): IntegerType {
  return `${signed ? 'i' : 'u'}${size * 8}` as IntegerType;
}

/** The least and greatest values of a type. */
export function limits(type: ScalarType): [Scalar, Scalar] {
  if (type === 'bool') return [0, 1];
  if (isFloat(type)) return [-Infinity, Infinity];
  const span = 1n << BigInt(SIZE[type] * 8);
  const least = isSigned(type) ? -span / 2n : 0n;
  return [toScalar(least, type), toScalar(least + span - 1n, type)];
}

/** Rounds or wraps `value` into `type`. For an integer type it must be whole. */
export function toScalar(value: Scalar, type: ScalarType): Scalar {
  if (type === 'f64') return Number(value);
  if (type === 'f32') return Math.fround(Number(value));
  if (type === 'bool') return Number(value) === 0 ? 0 : 1;
  const wrapped = (isSigned(type) ? BigInt.asIntN : BigInt.asUintN)(SIZE[type] * 8, BigInt(value));
  return isBig(type) ? wrapped : Number(wrapped);
}

/** A value as text that keeps the sign of zero, which `String` loses. */
export const showScalar = (value: Scalar): string => (Object.is(value, -0) ? '-0' : String(value));
