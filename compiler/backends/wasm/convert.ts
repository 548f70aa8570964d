import { isBig, isFloat, isUnsigned, type ScalarType, SIZE } from '../../types/scalar.js';
import { type Code, i32, op } from './assembler.js';
import { laneOf, registerOf, shuffle, type Vector, type Vectors } from './vectors.js';

const signOf = (type: ScalarType): string => (isUnsigned(type) ? 'u' : 's');

/** From 4-byte to 8-byte lanes, by an instruction that reads the low half of a register. */
function fromLowHalves(vectors: Vectors, { lanes, registers }: Vector, type: ScalarType, instruction: string): Vector {
  return vectors.make(type, lanes, 8, (at) => {
    const register = registers[at >> 1];
    return op(instruction, [at % 2 ? shuffle(register, register, (byte) => 8 + (byte % 8)) : register]);
  });
}

/** From 8-byte to 4-byte lanes, by an instruction that fills the low half of a register. */
function toLowHalves(vectors: Vectors, vector: Vector, type: ScalarType, instruction: string): Vector {
  const halves = {
    ...vector,
    registers: vector.registers.map((register) => vectors.hold(op(instruction, [register]))),
  };
  return vectors.make(type, vector.lanes, 4, (at) =>
    shuffle(registerOf(halves, 2 * at), registerOf(halves, 2 * at + 1), (byte) => (byte < 8 ? byte : byte + 8)),
  );
}

/** SIMD has no such conversion. Each 32-bit half goes under an exponent that makes it exact, and one addition rounds. */
function bigToDouble(vectors: Vectors, vector: Vector): Vector {
  const bits = (value: bigint): Code => vectors.literal('u64', value).registers[0];
  const signBias = vector.type === 'i64' ? 0x80000000n : 0n;
  const excess = vectors.literal('f64', 2 ** 84 + 2 ** 52 + Number(signBias << 32n)).registers[0];
  return vectors.map('f64', [vector], (x) => {
    const low = op('v128.or', [op('v128.and', [x, bits(0xffffffffn)]), bits(0x433n << 52n)]);
    const high = op('v128.xor', [op('i64x2.shr_u', [x, i32(32)]), bits((0x453n << 52n) | signBias)]);
    return op('f64x2.add', [op('f64x2.sub', [high, excess]), low]);
  });
}

function integerToFloat(vectors: Vectors, vector: Vector, type: ScalarType): Vector {
  if (isBig(vector.type)) {
    if (type === 'f64') return bigToDouble(vectors, vector);
    return vectors.gather(type, vector.lanes, (lane) =>
      op(`f32.convert_i64_${signOf(vector.type)}`, [laneOf(vector, lane)]),
    );
  }
  const sign = vector.type === 'u32' ? 'u' : 's';
  const words = vectors.resize(vector, 4);
  if (type === 'f64') return fromLowHalves(vectors, words, type, `f64x2.convert_low_${sign}`);
  return vectors.map(type, [words], (x) => op(`f32x4.convert_${sign}`, [x]));
}

function floatToInteger(vectors: Vectors, vector: Vector, type: ScalarType): Vector {
  if (isBig(type)) {
    const doubles = convert(vectors, vector, 'f64');
    return vectors.gather(type, vector.lanes, (lane) =>
      op(`i64.trunc_sat_f64_${signOf(type)}`, [laneOf(doubles, lane)]),
    );
  }
  const instruction = `i32x4.trunc_${vector.type}_${type === 'u32' ? 'u' : 's'}`;
  const words =
    vector.type === 'f64'
      ? toLowHalves(vectors, vector, 'i32', instruction)
      : vectors.map('i32', [vector], (x) => op(instruction, [x]));
  return convert(vectors, words, type);
}

/** The same values as another number type. */
export function convert(vectors: Vectors, vector: Vector, type: ScalarType): Vector {
  if (vector.type === type) return vector;
  if (vector.type === 'bool') {
    return vectors.map(type, [vectors.resize(vector, SIZE[type]), vectors.literal(type, 1)], (mask, one) =>
      op('v128.and', [mask, one]),
    );
  }
  if (!isFloat(vector.type)) {
    if (isFloat(type)) return integerToFloat(vectors, vector, type);
    const { lanes, width, registers } = vectors.resize(vector, SIZE[type]);
    return { type, lanes, width, registers };
  }
  if (!isFloat(type)) return floatToInteger(vectors, vector, type);
  return type === 'f64'
    ? fromLowHalves(vectors, vector, type, 'f64x2.promote_low')
    : toLowHalves(vectors, vector, type, 'f32x4.demote');
}
