// The WebAssembly instructions that kernels use, with their types and encodings from the specification.
export type WasmType = 'i32' | 'i64' | 'f32' | 'f64' | 'v128';

export interface Opcode {
  readonly bytes: readonly number[];
  readonly takes: readonly WasmType[];
  readonly gives: WasmType | undefined;
}

/** The unsigned LEB128 encoding. */
export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) | 128, ...unsigned(Math.floor(value / 128))];
}

export const OPCODES = new Map<string, Opcode>();

function define(
  prefix: number[],
  shape: string,
  takes: WasmType[],
  gives: WasmType | undefined,
  codes: Record<string, number>,
): void {
  for (const [name, code] of Object.entries(codes)) {
    OPCODES.set(`${shape}.${name}`, {
      bytes: prefix.length > 0 ? [...prefix, ...unsigned(code)] : [code],
      takes,
      gives,
    });
  }
}

const scalar = (shape: string, takes: WasmType[], gives: WasmType | undefined, codes: Record<string, number>): void =>
  define([], shape, takes, gives, codes);
const simd = (shape: string, takes: WasmType[], gives: WasmType | undefined, codes: Record<string, number>): void =>
  define([0xfd], shape, takes, gives, codes);
const unary = (shape: string, codes: Record<string, number>): void => simd(shape, ['v128'], 'v128', codes);
const binary = (shape: string, codes: Record<string, number>): void => simd(shape, ['v128', 'v128'], 'v128', codes);
const from = (base: number, offsets: Record<string, number>): Record<string, number> =>
  Object.fromEntries(Object.entries(offsets).map(([name, offset]) => [name, base + offset]));

scalar('i32', ['i32'], 'i32', { eqz: 0x45, clz: 0x67, load: 0x28 });
scalar('i32', ['i32', 'i32'], 'i32', {
  eq: 0x46,
  ne: 0x47,
  lt_u: 0x49,
  le_u: 0x4d,
  add: 0x6a,
  sub: 0x6b,
  mul: 0x6c,
  and: 0x71,
  or: 0x72,
  shl: 0x74,
  shr_s: 0x75,
  shr_u: 0x76,
});
scalar('i32', ['i32', 'i32', 'i32'], 'i32', { select: 0x1b });
scalar('i32', ['i64'], 'i32', { wrap_i64: 0xa7 });
scalar('i64', ['i64'], 'i64', { clz: 0x79, ctz: 0x7a });
scalar('i64', ['i64', 'i64'], 'i32', { lt_s: 0x53, lt_u: 0x54 });
scalar('i32', ['i32', 'i32'], undefined, { store: 0x36 });
scalar('i64', ['i32', 'i64'], undefined, { store: 0x37 });
scalar('i64', ['i64', 'i64'], 'i64', {
  rotr: 0x8a,
  add: 0x7c,
  sub: 0x7d,
  mul: 0x7e,
  div_s: 0x7f,
  div_u: 0x80,
  xor: 0x85,
  shl: 0x86,
  shr_s: 0x87,
  shr_u: 0x88,
});
scalar('i64', ['i64', 'i64', 'i32'], 'i64', { select: 0x1b });
scalar('i64', ['i32'], 'i64', { load: 0x29, extend_i32_s: 0xac, extend_i32_u: 0xad });
scalar('f32', ['i64'], 'f32', { convert_i64_s: 0xb4, convert_i64_u: 0xb5 });
scalar('f32', ['f64'], 'f32', { demote_f64: 0xb6 });
scalar('f64', ['f32'], 'f64', { promote_f32: 0xbb });
scalar('f64', ['i32'], 'f64', { load: 0x2b, convert_i32_s: 0xb7 });
scalar('f64', ['i32', 'f64'], undefined, { store: 0x39 });
define([0xfc], 'i64', ['f64'], 'i64', { trunc_sat_f64_s: 6, trunc_sat_f64_u: 7 });

simd('v128', ['i32'], 'v128', {
  load: 0x00,
  load8_splat: 0x07,
  load16_splat: 0x08,
  load32_splat: 0x09,
  load64_splat: 0x0a,
  load32_zero: 0x5c,
  load64_zero: 0x5d,
});
simd('v128', ['i32', 'v128'], 'v128', { load8_lane: 0x54, load16_lane: 0x55, load32_lane: 0x56, load64_lane: 0x57 });
simd('v128', ['i32', 'v128'], undefined, {
  store: 0x0b,
  store8_lane: 0x58,
  store16_lane: 0x59,
  store32_lane: 0x5a,
  store64_lane: 0x5b,
});
simd('v128', [], 'v128', { const: 0x0c });
simd('v128', ['v128'], 'i32', { any_true: 0x53 });
simd('v128', ['v128', 'v128', 'v128'], 'v128', { bitselect: 0x52 });
unary('v128', { not: 0x4d });
binary('v128', { and: 0x4e, andnot: 0x4f, or: 0x50, xor: 0x51 });
binary('i8x16', { shuffle: 0x0d, narrow_s: 0x65 });
binary('i16x8', { narrow_s: 0x85 });

const LANES: readonly [string, WasmType, splat: number, extract: number, replace: number][] = [
  ['i8x16', 'i32', 0x0f, 0x16, 0x17],
  ['i16x8', 'i32', 0x10, 0x19, 0x1a],
  ['i32x4', 'i32', 0x11, 0x1b, 0x1c],
  ['i64x2', 'i64', 0x12, 0x1d, 0x1e],
  ['f32x4', 'f32', 0x13, 0x1f, 0x20],
  ['f64x2', 'f64', 0x14, 0x21, 0x22],
];
for (const [shape, type, splat, extract_lane, replace_lane] of LANES) {
  simd(shape, [type], 'v128', { splat });
  simd(shape, ['v128'], type, { extract_lane });
  simd(shape, ['v128', type], 'v128', { replace_lane });
}
simd('i8x16', ['v128'], 'i32', { extract_lane_s: 0x15 });
simd('i16x8', ['v128'], 'i32', { extract_lane_s: 0x18 });

// The integer shapes repeat one layout of codes.
for (const [shape, base, compare] of [
  ['i8x16', 0x60, 0x23],
  ['i16x8', 0x80, 0x2d],
  ['i32x4', 0xa0, 0x37],
  ['i64x2', 0xc0, 0],
] as const) {
  unary(shape, from(base, { abs: 0, neg: 1 }));
  simd(shape, ['v128'], 'i32', from(base, { bitmask: 4 }));
  simd(shape, ['v128', 'i32'], 'v128', from(base, { shl: 11, shr_s: 12, shr_u: 13 }));
  binary(shape, from(base, { add: 14, sub: 17 }));
  if (shape !== 'i8x16') {
    unary(shape, from(base, { extend_low_s: 7, extend_high_s: 8, extend_low_u: 9, extend_high_u: 10 }));
    binary(shape, from(base, { mul: 21 }));
  }
  if (shape !== 'i64x2') {
    binary(shape, from(base, { min_s: 22, min_u: 23, max_s: 24, max_u: 25 }));
    binary(shape, from(compare, { eq: 0, ne: 1, lt_s: 2, lt_u: 3, le_s: 6, le_u: 7 }));
  }
}
binary('i64x2', { eq: 0xd6, ne: 0xd7, lt_s: 0xd8, le_s: 0xda });

for (const [shape, base, compare] of [
  ['f32x4', 0xe0, 0x41],
  ['f64x2', 0xec, 0x47],
] as const) {
  unary(shape, from(base, { abs: 0, neg: 1, sqrt: 3 }));
  binary(shape, from(base, { add: 4, sub: 5, mul: 6, div: 7, pmin: 10, pmax: 11 }));
  binary(shape, from(compare, { eq: 0, ne: 1, lt: 2, le: 4 }));
}
unary('f32x4', { ceil: 0x67, floor: 0x68, trunc: 0x69, nearest: 0x6a, demote: 0x5e, convert_s: 0xfa, convert_u: 0xfb });
unary('f64x2', {
  ceil: 0x74,
  floor: 0x75,
  trunc: 0x7a,
  nearest: 0x94,
  promote_low: 0x5f,
  convert_low_s: 0xfe,
  convert_low_u: 0xff,
});
unary('i32x4', { trunc_f32_s: 0xf8, trunc_f32_u: 0xf9, trunc_f64_s: 0xfc, trunc_f64_u: 0xfd });
simd('f32x4', ['v128', 'v128', 'v128'], 'v128', { relaxed_madd: 0x105 });
simd('f64x2', ['v128', 'v128', 'v128'], 'v128', { relaxed_madd: 0x107 });
