// Single elements, read and written without a kernel.
import { type DType, isHalf } from '../../compiler/types/dtype.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import type { Memory } from './memory.js';

function halfFromBits(bits: number): number {
  const [exponent, digits] = [(bits >> 10) & 31, bits & 1023];
  const magnitude =
    exponent === 31
      ? digits
        ? NaN
        : Infinity
      : exponent === 0
        ? digits * 2 ** -24
        : (1024 + digits) * 2 ** (exponent - 25);
  return bits & 0x8000 ? -magnitude : magnitude;
}

function halfToBits(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const magnitude = Math.min(Math.abs(value), 65536);
  const exponent = Math.max(-14, 31 - Math.clz32(magnitude * 2 ** 14) - 14);
  // Adding 2^52 leaves no digits for a fraction, so it rounds halves to even.
  const steps = magnitude * 2 ** (10 - exponent) + 2 ** 52 - 2 ** 52;
  return (value < 0 || Object.is(value, -0) ? 0x8000 : 0) | (((exponent + 14) << 10) + steps);
}

export const roundToHalf = (value: number): number => halfFromBits(halfToBits(value));

export function readElement({ data }: Memory, address: number, dtype: DType): Scalar {
  const little = dtype.native === dtype;
  switch (dtype.scalar) {
    case 'f64':
      return data.getFloat64(address, little);
    case 'f32':
      return isHalf(dtype) ? halfFromBits(data.getUint16(address, little)) : data.getFloat32(address, little);
    case 'i64':
      return data.getBigInt64(address, little);
    case 'u64':
      return data.getBigUint64(address, little);
    case 'i32':
      return data.getInt32(address, little);
    case 'u32':
      return data.getUint32(address, little);
    case 'i16':
      return data.getInt16(address, little);
    case 'u16':
      return data.getUint16(address, little);
    case 'i8':
      return data.getInt8(address);
    case 'u8':
      return data.getUint8(address);
    case 'bool':
      return data.getUint8(address) === 0 ? 0 : 1;
  }
}

/** `value` must fit `dtype`, unless that is a float. */
export function writeElement({ data }: Memory, address: number, dtype: DType, value: Scalar): void {
  const little = dtype.native === dtype;
  if (dtype.itemsize === 8) {
    if (dtype.kind === 'f') data.setFloat64(address, Number(value), little);
    else data.setBigUint64(address, BigInt(value), little);
  } else if (dtype.itemsize === 4) {
    if (dtype.kind === 'f') data.setFloat32(address, Number(value), little);
    else data.setUint32(address, Number(value), little);
  } else if (dtype.itemsize === 2)
    data.setUint16(address, dtype.kind === 'f' ? halfToBits(Number(value)) : Number(value), little);
  else data.setUint8(address, Number(value));
}
